"""The lectures of `examples/` run, draw their pictures, and print what their prose says."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib.image import imread
from sage.plot.graphics import Graphics
from sage.plot.multigraphics import MultiGraphics
from sage.repl.preparse import preparse

from examples import kernel
from sage_latticeideals import session

EXAMPLES = Path(kernel.__file__).parent

#: For each lecture, the number of its pictures, and lines of output on which its argument rests.
LECTURES = {
    "01_toric_ideals": (3, ["True", "False", "[(0, 1, 1, 0), (1, 0, 0, 1)]", "(True, True)"]),
    "02_project_and_lift": (3, ["(False, True)", "x5 lifted: 4 moves, connected: True"]),
    "03_integer_programming": (3, ["[ 2 -2  1]", "[-1  3 -2]", "(32, 32)"]),
    "04_groebner_walk": (
        2,
        ["x^3 - 2*x^2 + 4*x*y^2 + x - y^4", "generic: 6 steps, initial forms of up to 2 terms"],
    ),
    "05_cones": (2, ["(35, 13, 3)", "([y^3 - z, x^2*y*z^4 - 1, x^2*z^5 - y^2], True)"]),
    "06_graver_and_atomic_fibers": (
        2,
        ["lex 4 True", "[(0, 3, 0)]", "[(1), (2), (3), (4), (6)]", "((0, 1, 7), (0, 1, 7))"],
    ),
    "07_exact_tests": (2, ["(17/35, 17/35, 0.157)", "(27, 81, False)"]),
    "08_groebner_fan": (
        3,
        ["(2, 8, 8)", "[1, 2, 3] 3 5 5", "[1, 2, 4] 3 3 4", "[(2, 1, -1)]"],
    ),
}


def read(name):
    return json.loads((EXAMPLES / f"{name}.ipynb").read_text(encoding="utf-8"))


def code_cells(notebook):
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]


def skip_without_packages(name):
    if any("import pandas\n" in cell["source"] for cell in code_cells(read(name))):
        pytest.importorskip("pandas")


def run_cell(cell, names):
    """Run a cell as Sage does, and return the value of its last line, if that has one."""
    code = ast.parse(preparse("".join(cell["source"])))
    last = code.body.pop().value if isinstance(code.body[-1], ast.Expr) else ast.Constant(None)
    exec(compile(code, cell["id"], "exec"), names)
    return eval(ast.unparse(last), names)


def test_every_notebook_is_tested_and_listed():
    assert sorted(path.stem for path in EXAMPLES.glob("*.ipynb")) == list(LECTURES)
    listing = (EXAMPLES / "README.md").read_text(encoding="utf-8")
    assert [name for name in LECTURES if f"({name}.ipynb)" not in listing] == []


@pytest.mark.parametrize("name", LECTURES)
def test_a_lecture_is_stored_clean(name):
    notebook = read(name)
    assert notebook["metadata"]["kernelspec"]["name"] == "sagemath"
    assert not any(cell["outputs"] or cell["execution_count"] for cell in code_cells(notebook))


@pytest.mark.parametrize("name", LECTURES)
def test_a_lecture_runs(name, tmp_path, monkeypatch, capsys):
    skip_without_packages(name)
    pictures = []

    def show(picture, **options):
        pictures.append(tmp_path / f"{len(pictures)}.png")
        picture.save(str(pictures[-1]), **options)

    monkeypatch.setattr(Graphics, "show", show)
    monkeypatch.setattr(MultiGraphics, "show", show)
    names = vars(session).copy()
    for cell in code_cells(read(name)):
        value = run_cell(cell, names)
        if isinstance(value, Graphics | MultiGraphics):
            value.show()
        elif value is not None:
            print(repr(value))

    count, lines = LECTURES[name]
    assert set(lines) <= set(capsys.readouterr().out.splitlines())
    assert len(pictures) == count
    for path in pictures:
        # Axes and lettering are grey, so an empty frame has no colour.
        red, _, blue = imread(path).T[:3]
        assert (abs(red - blue) > 0.1).sum() > 200, path


@pytest.mark.slow
@pytest.mark.parametrize("name", LECTURES)
def test_a_lecture_runs_in_jupyter(name, tmp_path, monkeypatch):
    skip_without_packages(name)
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    subprocess.run([sys.executable, kernel.__file__, "--prefix", tmp_path], check=True)
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share" / "jupyter"))
    monkeypatch.chdir(EXAMPLES.parent)
    notebook = nbformat.read(EXAMPLES / f"{name}.ipynb", as_version=4)
    nbformat.validate(notebook)
    nbclient.execute(notebook, timeout=300, startup_timeout=300)

    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    shown = [output.get("data") or {"text/plain": output.text} for output in outputs]
    count, lines = LECTURES[name]
    assert set(lines) <= {line for data in shown for line in data["text/plain"].splitlines()}
    assert sum("image/png" in data for data in shown) == count
