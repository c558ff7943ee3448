"""
Run a notebook of the course in this process, for the tests and for the manual.

A Jupyter kernel would load Sage afresh for each notebook, which takes longer than the lecture.
"""

import ast
import json
from collections.abc import Iterator
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

from sage_latticeideals import session

# isort: split
from sage.plot.graphics import Graphics
from sage.plot.multigraphics import MultiGraphics
from sage.repl.display.fancy_repr import TallListRepr
from sage.repl.preparse import preparse


class Output(NamedTuple):
    """What a cell gives: its printed text, the files of its pictures, and its last line's value."""

    printed: str
    pictures: list[Path]
    value: Any

    def text(self) -> str:
        """Return the text that Jupyter shows, where matrices in a list stand side by side."""
        if self.value is None:
            return self.printed
        tall = TallListRepr().format_string(self.value)
        return f"{self.printed}{tall if len(tall.splitlines()) > 1 else repr(self.value)}\n"


def cells(path: Path) -> list[tuple[str, str]]:
    """Return the kind of each cell, such as ``"markdown"`` or ``"code"``, and its source."""
    notebook = json.loads(path.read_text(encoding="utf-8"))
    return [(cell["cell_type"], "".join(cell["source"])) for cell in notebook["cells"]]


def run_cell(source: str, names: dict[str, Any], stem: Path) -> Output:
    """Run code in Sage's syntax. Its pictures go to files whose paths begin with ``stem``."""
    pictures: list[Path] = []

    def show(picture: Any, **options: Any) -> None:
        pictures.append(Path(f"{stem}-{len(pictures)}.png"))
        picture.save(str(pictures[-1]), **options)

    code = ast.parse(preparse(source))
    ends_in_value = code.body and isinstance(code.body[-1], ast.Expr)
    last = ast.unparse(code.body.pop()) if ends_in_value else "None"
    with (
        patch.object(Graphics, "show", show),
        patch.object(MultiGraphics, "show", show),
        redirect_stdout(StringIO()) as printed,
    ):
        exec(compile(code, "<cell>", "exec"), names)
        value = eval(last, names)
        if isinstance(value, Graphics | MultiGraphics):
            value = value.show()
    return Output(printed.getvalue(), pictures, value)


def run(path: Path, folder: Path) -> Iterator[tuple[str, Output | None]]:
    """Yield the source of each cell, with its output if it is code. Pictures go to ``folder``."""
    names = vars(session).copy()
    for number, (kind, source) in enumerate(cells(path)):
        try:
            stem = folder / f"{path.stem}-{number}"
            output = run_cell(source, names, stem) if kind == "code" else None
        except Exception as error:
            error.add_note(f"This cell of {path} failed:\n{source}")
            raise
        yield source, output
