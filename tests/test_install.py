"""Each way to install gives a package that works outside the checkout. Run `make test-install`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

pytestmark = pytest.mark.install


def python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_the_demo_runs_after_installing(kind, tmp_path):
    if kind == "git":
        source = f"git+{ROOT.resolve().as_uri()}"
    else:
        python("-m", "build", f"--{kind}", "--outdir", tmp_path / "dist", ROOT)
        [source] = (tmp_path / "dist").iterdir()
    site = tmp_path / "site"
    python("-m", "pip", "install", "--no-deps", "--target", site, source)
    shutil.copy(ROOT / "examples" / "demo.py", tmp_path)
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    locate = "from sage_latticeideals.engine import _core; print(_core.__file__)"
    assert python("-c", locate, **outside).startswith(str(site))
    assert "Markov basis of 4068 vectors" in python("demo.py", **outside)
