"""Each way to install gives a package that works outside the checkout, and each build is itself."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sage_latticeideals.engine import _core, settings

ROOT = Path(__file__).parent.parent


def python(*arguments, executable=sys.executable, **options):
    command = [executable, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def check_the_demo(folder, **options):
    """Run the demo in a folder, with the package that is installed somewhere below it."""
    shutil.copy(ROOT / "examples" / "demo.py", folder)
    locate = "from sage_latticeideals.engine import _core; print(_core.__file__)"
    assert python("-c", locate, cwd=folder, **options).startswith(str(folder))
    assert "Markov basis of 4068 vectors" in python("demo.py", cwd=folder, **options)


@pytest.mark.install
@pytest.mark.parametrize("kind", ["sdist", "git"])
def test_the_demo_runs_after_installing_from_source(kind, tmp_path):
    if kind == "git":
        source = f"git+{ROOT.resolve().as_uri()}"
    else:
        python("-m", "build", "--sdist", "--outdir", tmp_path / "dist", ROOT)
        [source] = (tmp_path / "dist").iterdir()
    site = tmp_path / "site"
    python("-m", "pip", "install", "--no-deps", "--target", site, source)
    check_the_demo(tmp_path, env=os.environ | {"PYTHONPATH": str(site)})


@pytest.mark.install
def test_the_wheel_needs_no_compiler(tmp_path):
    wheel = max((ROOT / "dist").glob("*.whl"), key=os.path.getmtime)
    assert "manylinux" in wheel.name
    python("-m", "venv", tmp_path / "venv")
    programs = tmp_path / "venv" / "bin"
    kept = {name: os.environ[name] for name in os.environ.keys() - {"CC", "CXX", "PYTHONPATH"}}
    bare = {"executable": programs / "python", "env": kept | {"PATH": str(programs)}}
    python("-m", "pip", "install", f"{wheel}[passagemath]", cwd=tmp_path, **bare)
    check_the_demo(tmp_path, **bare)


@pytest.mark.other_build
@pytest.mark.parametrize("build", ["clang", "generic", "asan"])
def test_the_intended_build_is_loaded(build):
    binary = Path(_core.__file__).read_bytes()
    is_loaded = {
        "clang": b"clang version" in binary,
        "generic": settings.INSTRUCTION_SETS == ("portable",),
        "asan": b"__asan_init" in binary and b"__ubsan_handle" in binary,
    }
    assert is_loaded[build], f"{_core.__file__} is not the {build} build"
