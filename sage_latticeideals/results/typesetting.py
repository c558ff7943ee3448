"""
The LaTeX of results, for papers and for notebooks alike.

Everything here is a formula that needs only ``amsmath`` and ``amssymb``, and keeps to what MathJax
knows too. A result that is too long for one line becomes a summary above its first members.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from textwrap import wrap
from typing import Any

from sage.misc.latex import LatexExpr, latex

#: A line has about this many symbols at most.
LINE = 80

#: A list is shown whole up to the first length. Of a longer one, the second number is shown.
_WHOLE, _FIRST = 20, 10

#: Members of at most this many symbols may share a line.
_TINY = 9

#: Vectors with more entries than this are too wide for a matrix.
_COLUMNS = 16

#: An integer with more digits than this loses its middle.
_DIGITS = 50

#: Characters that LaTeX and MathJax both know only outside of text.
_SYMBOLS = {character: "\\" + character for character in "{}#$%&_"} | {
    "\\": r"\backslash ",
    "^": r"\wedge ",
    "~": r"\sim ",
    "|": "|",
    "<": "{<}",
    ">": "{>}",
    "<=": r"{\leq}",
}

#: Plain text names a space as ``ZZ^4``, a variable as ``x3``, and a shape as ``2 x 4``.
_SPECIAL = re.compile(
    r"(\bZZ\^\d+|\bx\d+\b|(?<=\d) x (?=\d)|"
    + "|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True)))
    + ")"
)


def _symbol(name: str) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name == " x ":
        return r" \times "
    return f"x_{{{name[1:]}}}" if name[0] == "x" else rf"\mathbb{{Z}}^{{{name[3:]}}}"


def words(text: str) -> str:
    """Return a line of plain text as a formula."""
    parts = enumerate(_SPECIAL.split(text))
    return "".join(_symbol(part) if i % 2 else rf"\text{{{part}}}" for i, part in parts if part)


def array(columns: str, body: str) -> str:
    """Return the environment ``array``. MathJax has no ``tabular``."""
    return f"\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}"


def join_rows(lines: Iterable[str]) -> str:
    """Join the lines of an array."""
    # After a line break, LaTeX would take a bracket or a star for an argument.
    return " \\\\\n".join("{}" * line.startswith(("[", "*")) + line for line in lines)


def stack(lines: Sequence[str]) -> str:
    """Return formulas one below the other."""
    return lines[0] if len(lines) == 1 else array("l", join_rows(lines))


def paragraph(text: str) -> list[str]:
    """Return plain text as formulas, one for each line."""
    return [words(line) for line in wrap(text, LINE, break_on_hyphens=False)]


def width(formula: str) -> int:
    """Estimate how many symbols wide a formula is."""
    bare = re.sub(r"\\(left|right|math[a-z]+|text|operatorname|[,;])|[\s{}^_]", "", formula)
    return len(re.sub(r"\\[a-zA-Z]+", "x", bare))


def _abridged(formula: Any) -> str:
    """Return a formula or an integer, in which very long numbers have lost their middle."""

    def ends(found: re.Match[str]) -> str:
        digits = found[0]
        return rf"\underbrace{{{digits[:8]}\ldots {digits[-8:]}}}_{{{len(digits)}\text{{ digits}}}}"

    return re.sub(rf"\d{{{_DIGITS + 1},}}", ends, str(formula))


def _first(terms: Iterable[str], room: int) -> tuple[list[str], bool]:
    """Return the terms that fit, and at least one. Tell too whether there are more."""
    kept: list[str] = []
    for term in terms:
        room -= width(term) + 1
        if kept and room < 0:
            return kept, True
        kept.append(term)
    return kept, False


def _terms(formula: str) -> Iterator[str]:
    """Cut a sum before each sign that is outside of all brackets."""
    depth = start = 0
    for found in re.finditer(r"([({]|\\left\b)|([)}]|\\right\b)| [+-] ", formula):
        if found[1] or found[2]:
            depth += 1 if found[1] else -1
        elif not depth:
            yield formula[start : found.start()]
            start = found.start()
    yield formula[start:]


def shortened(formula: str) -> str:
    """Return as many terms of a sum as fit a line."""
    kept, is_cut = _first(map(_abridged, _terms(formula)), LINE)
    return "".join(kept) + r" + \cdots" * is_cut


def vector(entries: Any) -> str:
    """Return as much of a Sage vector of integers as fits a line."""
    kept, is_cut = _first(map(_abridged, entries), LINE - 10)
    return r"\left(" + r",\,".join(kept + [r"\ldots"] * is_cut) + r"\right)"


def _in_unit_vectors(entries: Any) -> str:
    factors = ((i, str(entry)) for i, entry in enumerate(entries) if entry)
    terms = (f"{c[:-1] if c in ('1', '-1') else c}e_{{{i}}}" for i, c in factors)
    return shortened(" + ".join(terms).replace(" + -", " - ") or "0")


def polynomial(f: Any) -> str:
    """Return as many terms of a polynomial as fit a line."""
    return shortened(str(latex(f)))


def short_set(members: Sequence[Any], typeset: Callable[[Any], str] = vector) -> str | None:
    """Return the set of the members if it fits a line, and else ``None``."""
    if len(members) > _WHOLE:
        return None
    formula = r"\left\{" + ", ".join(map(typeset, members)) + r"\right\}"
    return formula if width(formula) <= LINE and r"\ldots\right)" not in formula else None


def _shown(members: Sequence[Any]) -> tuple[Sequence[Any], list[str]]:
    """Return the members to show, and a line that counts the others if there are any."""
    if len(members) <= _WHOLE:
        return members[:_WHOLE], []
    return members[:_FIRST], [words(f"and {len(members) - _FIRST} more")]


def _indented(lines: Iterable[str]) -> list[str]:
    return [rf"\quad {line}" for line in lines]


def listing(heading: str, members: Sequence[Any], typeset: Callable[[Any], str]) -> str:
    """Return a heading above the first members. Each has its own line, unless all are tiny."""
    shown, rest = _shown(members)
    lines = list(map(typeset, shown))
    if all(width(line) <= _TINY for line in lines):
        lines = [r",\quad ".join(lines[i : i + 5]) for i in range(0, len(lines), 5)]
    return stack([*paragraph(f"{heading}:"), *_indented(lines + rest)])


def vector_listing(heading: str, vectors: Sequence[Any]) -> str:
    """
    Return a heading above the first vectors. They are the rows of a matrix if that fits, and else
    sums of the unit vectors `e_0, e_1, ...`, since long vectors tend to have many zeros.
    """
    shown, rest = _shown(vectors)
    if not shown:
        return stack(paragraph(heading))
    if len(shown[0]) <= _COLUMNS:
        entries = [list(map(_abridged, row)) for row in shown]
        widths = [max(map(width, column)) + 2 for column in zip(*entries, strict=True)]
        if 0 < sum(widths) <= LINE:
            matrix = array("r" * len(widths), join_rows(map(" & ".join, entries)))
            lines = _indented([rf"\left({matrix}\right)", *rest])
            return stack([*paragraph(f"{heading}:"), *lines])
    return listing(heading, vectors, _in_unit_vectors)


def polynomials_in_html(whole: Any, heading: str, polynomials: Sequence[Any]) -> str:
    """
    Return what a notebook shows of polynomials: the LaTeX of the ``whole``, if they fit a line.

    This is for results that stand in for a list or an ideal of Sage's, whose LaTeX stays complete.
    """
    from sage.misc.html import MathJax

    is_short = short_set(polynomials, latex) and width(latex(whole)) <= 2 * LINE
    formula = latex(whole) if is_short else listing(heading, polynomials, polynomial)
    return str(MathJax().eval(LatexExpr(rf"\displaystyle {formula}"), mode="inline"))
