"""The one form of all traces and summaries: a table for terminals, notebooks and LaTeX."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from html import escape
from itertools import compress
from typing import Any, NamedTuple, Self

from sage.misc.latex import latex

from .storage import Data, Stored
from .typesetting import LINE, array, join_rows, paragraph, shortened, stack, words

#: With more characters than this in its formulas, a table would hold up the browser for long.
_MOST_TYPESET = 50_000


class Cell(NamedTuple):
    """The lines of a table's cell as text and, unless they are mere words, as LaTeX formulas."""

    text: tuple[str, ...]
    formulas: tuple[str, ...]

    def tex(self) -> tuple[str, ...]:
        """Return a formula for each line, also for words."""
        return self.formulas or tuple(part for line in self.text for part in paragraph(line))


def _cell(value: Any) -> Cell:
    if isinstance(value, Cell):
        return value
    items = value if isinstance(value, list) else [] if value is None else [value]
    text = tuple(line for item in items for line in str(item).splitlines())
    if all(isinstance(item, str) for item in items):
        return Cell(text, ())
    return Cell(text, tuple(words(x) if isinstance(x, str) else str(latex(x)) for x in items))


def _saved_cell(text: list[str], tex: list[str], version: int) -> Cell:
    """Read a cell whose formulas stand between dollars. Before format 3, words had LaTeX too."""
    is_formula = version >= 3 or all(re.fullmatch(r"\$([^$]|\\\$)*\$", line) for line in tex)
    return Cell(tuple(text), tuple(line[1:-1] for line in tex) if is_formula else ())


def _needs_typesetting(cell: Cell) -> bool:
    """Tell whether a cell has formulas other than integers and their vectors."""
    return bool(cell.formulas) and any(re.search(r"[^-\d(), ]", line) for line in cell.text)


def _html_words(text: str) -> str:
    # Two dollars in one element would start and end a formula.
    html = escape(text).replace("$", "<span>$</span>")
    return re.sub(r"\bx(\d+)\b(?!;)", r"<i>x</i><sub>\1</sub>", html)


def _html_cell(cell: Cell, is_typeset: bool, tag: str = "td") -> str:
    if is_typeset and cell.formulas:
        lines = [rf"\({escape(shortened(formula))}\)" for formula in cell.formulas if formula]
    else:
        lines = list(map(escape if cell.formulas else _html_words, cell.text))
    is_long = any(len(line) > LINE for line in cell.text)
    breaks = "white-space: pre-wrap; overflow-wrap: anywhere" if is_long else "white-space: pre"
    style = f"text-align: left; vertical-align: top; line-height: 1.7; {breaks}"
    return f'<{tag} style="{style}">{"<br>".join(lines)}</{tag}>'


class Table(Stored, tag="table"):
    r"""
    A table with a header. A cell is a string, a Sage object, ``None``, or a list of lines. The
    lines of a ``caption`` stand above the header.

    EXAMPLES::

        sage: from sage_latticeideals.results.tables import Table
        sage: T = Table(["step", "moves"], [[1, [vector([1, -1]), vector([0, 2])]], [2, None]]); T
        step | moves
        -----+--------
        1    | (1, -1)
             | (0, 2)
        2    |
        sage: T.column("step")
        ['1', '2']
    """

    _format = 3

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[Any]], *, caption: Sequence[str] = ()
    ):
        self._header, self._caption = tuple(header), tuple(caption)
        self._rows = tuple(tuple(map(_cell, row)) for row in rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return (tuple("\n".join(cell.text) for cell in row) for row in self._rows)

    def column(self, title: str) -> list[str]:
        """
        Return the text of the cells under a title.

        EXAMPLES::

            sage: from sage_latticeideals.results.tables import Table
            sage: Table(["n", "square"], [[n, n^2] for n in (2, 3)]).column("square")
            ['4', '9']
        """
        if title not in self._header:
            raise ValueError(f"there is no column {title!r}; the columns are {self._header}")
        return [row[self._header.index(title)] for row in self]

    def _lines(self, content: Callable[[Cell], Sequence[str]]) -> Iterator[list[list[str]]]:
        """Yield each row as a list of lines, each with a string for every column."""
        for row in self._rows:
            cells = list(map(content, row))
            height = max(1, *map(len, cells))
            yield [[cell[i] if i < len(cell) else "" for cell in cells] for i in range(height)]

    def _repr_(self) -> str:
        rows = self._lines(lambda cell: cell.text)
        lines = [list(self._header), *(line for row in rows for line in row)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        text = [" | ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        text.insert(1, "-+-".join("-" * width for width in widths))
        return "\n".join([*self._caption, *text])

    def _formula(self) -> str:
        rows = [[list(map(words, self._header))], *self._lines(Cell.tex)]
        body = " \\\\ \\hline\n".join(join_rows(map(" & ".join, row)) for row in rows)
        caption = [part for line in self._caption for part in paragraph(line)]
        return stack([*caption, array("l" * len(self._header), body)])

    def _latex_(self) -> str:
        # In this form the table can stand in the text of a paper as well as in a formula.
        return rf"\text{{${self._formula()}$}}"

    def _repr_html_(self) -> str:
        columns = list(zip(*self._rows, strict=True))
        typeset = [any(map(_needs_typesetting, column)) for column in columns]
        formulas = (f for cells in compress(columns, typeset) for c in cells for f in c.formulas)
        if sum(len(shortened(formula)) for formula in formulas) > _MOST_TYPESET:
            typeset = [False] * len(columns)
        rows = [
            [_html_cell(_cell(title), False, "th") for title in self._header],
            *(list(map(_html_cell, row, typeset)) for row in self._rows),
        ]
        body = "\n".join(f"<tr>{''.join(row)}</tr>" for row in rows)
        caption = "".join(f"<div>{_html_words(line)}</div>" for line in self._caption)
        return f'{caption}<table style="margin-left: 0; table-layout: auto">{body}</table>'

    def _rich_repr_(self, display_manager: Any) -> Any:
        html = display_manager.types.OutputHtml
        return html(self._repr_html_()) if html in display_manager.supported_output() else None

    def _key(self) -> Hashable:
        return self._header, self._rows, self._caption

    def _data(self) -> Data:
        rows = [
            [[list(cell.text), [f"${formula}$" for formula in cell.formulas]] for cell in row]
            for row in self._rows
        ]
        return {"header": list(self._header), "rows": rows, "caption": list(self._caption)}

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        rows = [[_saved_cell(text, tex, version) for text, tex in row] for row in data["rows"]]
        return cls(data["header"], rows, caption=data.get("caption", ()))


def as_formula(table: Table) -> str:
    """Return a table in LaTeX, for use in a formula only."""
    return table._formula()
