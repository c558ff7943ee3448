"""The one form of all traces and summaries: a table for terminals, notebooks and LaTeX."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from html import escape
from typing import Any, NamedTuple, Self

from sage.misc.latex import latex

from .storage import Data, Stored

_TEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "{}#$%&_"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}"}
    | {"<": "$<$", ">": "$>$"}
)


class Cell(NamedTuple):
    """The lines of a table's cell, as text and as LaTeX."""

    text: tuple[str, ...]
    tex: tuple[str, ...]


def _cell(value: Any) -> Cell:
    if isinstance(value, Cell):
        return value
    items = value if isinstance(value, list) else [] if value is None else [value]
    return Cell(
        tuple(line for item in items for line in str(item).splitlines()),
        tuple(
            item.translate(_TEX_ESCAPES) if isinstance(item, str) else f"${latex(item)}$"
            for item in items
        ),
    )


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

    _format = 2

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

    def _lines(self, kind: str) -> Iterator[list[list[str]]]:
        """Yield each row as a list of lines, each with a string for every column."""
        for row in self._rows:
            cells = [getattr(cell, kind) for cell in row]
            height = max(1, *map(len, cells))
            yield [[cell[i] if i < len(cell) else "" for cell in cells] for i in range(height)]

    def _repr_(self) -> str:
        lines = [list(self._header), *(line for row in self._lines("text") for line in row)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        text = [" | ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        text.insert(1, "-+-".join("-" * width for width in widths))
        return "\n".join([*self._caption, *text])

    def _latex_(self) -> str:
        rows = [[[title.translate(_TEX_ESCAPES) for title in self._header]], *self._lines("tex")]
        body = " \\\\ \\hline\n".join(" \\\\\n".join(map(" & ".join, row)) for row in rows)
        for line in reversed(self._caption):
            text = line.translate(_TEX_ESCAPES)
            body = f"\\multicolumn{{{len(self._header)}}}{{l}}{{{text}}} \\\\\n{body}"
        return f"\\begin{{tabular}}{{{'l' * len(self._header)}}}\n{body}\n\\end{{tabular}}"

    def _repr_html_(self) -> str:
        style = 'style="text-align: left; vertical-align: top; white-space: pre"'
        rows = [
            "<tr>" + "".join(f"<{tag} {style}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for tag, row in [("th", self._header), *(("td", row) for row in self)]
        ]
        caption = "".join(f"<div>{escape(line)}</div>" for line in self._caption)
        return f"{caption}<table>" + "\n".join(rows) + "</table>"

    def _rich_repr_(self, display_manager: Any) -> Any:
        html = display_manager.types.OutputHtml
        return html(self._repr_html_()) if html in display_manager.supported_output() else None

    def _key(self) -> Hashable:
        return self._header, self._rows, self._caption

    def _data(self) -> Data:
        rows = [[[list(cell.text), list(cell.tex)] for cell in row] for row in self._rows]
        return {"header": list(self._header), "rows": rows, "caption": list(self._caption)}

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        rows = [[Cell(tuple(text), tuple(tex)) for text, tex in row] for row in data["rows"]]
        return cls(data["header"], rows, caption=data.get("caption", ()))
