"""
Tables of pandas, which have labels and come in several layouts.

A frame is a cross-table, a list of single cases, or a long list of cells with their counts. Its
types and labels must show which. Objects are recognised by name, and pandas is never imported.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np
from sage.rings.integer import Integer

from ..engine.arrays import Rows
from .containers import is_a
from .lattices import check_size
from .numbers import is_truth_value
from .weights import is_float

#: The usual labels of a row or column of totals, and of a column of counts.
_TOTALS = re.compile(r"all|overall|sum|.*(?<![a-z])totals?(?![a-z]).*", re.IGNORECASE)
_COUNTS = ("count", "counts", "freq", "frequency", "n", "size", "weight")

#: A factor would repeat some level among this many cases.
_MANY_CASES = 10

#: Checks an entry of a table, given a function that names its cell.
CellReader = Callable[[Any, Callable[[], str]], Any]


class Labels(NamedTuple):
    """The name of each axis, or ``None`` where it has none, and the labels of its levels."""

    names: tuple[Any, ...]
    levels: tuple[tuple[Any, ...], ...]
    #: Whether the frame was itself the array of the counts.
    is_array: bool = False
    #: The number of the cell in each line of the frame, if it lists distinct cells out of order.
    order: tuple[int, ...] = ()

    def cell(self, indices: Sequence[int]) -> tuple[Any, ...]:
        """Return the labels of a cell."""
        return tuple(levels[i] for levels, i in zip(self.levels, indices, strict=True))


class _Factor(NamedTuple):
    """A name, the levels, and the position among them of each line of a frame."""

    name: Any
    levels: list[Any]
    codes: list[int]


def is_frame(value: Any) -> bool:
    """Tell whether a value is a series or a data frame."""
    return is_a(value, "pandas.Series", "pandas.DataFrame")


def read_frame(
    frame: Any, counts: Any, read_cell: CellReader, is_two_way: bool
) -> tuple[Rows, Labels, bool]:
    """
    Return the counts as an array of objects, their labels, and whether the axes were columns of the
    frame. ``counts`` names the column of frequencies, if there is one.
    """
    if not frame.size:
        raise ValueError("the table has no cells")
    if is_a(frame, "pandas.Series"):
        if counts is not None:
            raise ValueError("counts names a column of a data frame, but the table is a Series")
        if not _is_categorical(frame):
            return *read_cross_table(frame, read_cell), False
        frame = frame.to_frame()
    columns = [frame.iloc[:, j] for j in range(frame.shape[1])]
    if counts is not None:
        return *_read_long(frame, columns, counts, read_cell), True
    if not any(map(_is_categorical, columns)):
        _refuse_numbered_cases(frame, columns)
        return *read_cross_table(frame, read_cell, is_two_way), False
    for column in columns:
        _refuse_other_than_factor(column)
    return *_tallied(list(map(_column_factor, columns)), [1] * len(frame)), True


def read_cross_table(
    frame: Any, read_cell: CellReader, is_two_way: bool = False
) -> tuple[Rows, Labels]:
    """
    Read a frame whose entries are cells. Each level of a MultiIndex is an axis, unless the rows and
    the columns of a data frame are to make a two-way table.
    """
    if frame.ndim == 2 and frame.shape[1] == 1 and frame.index.nlevels > 1:
        frame = frame.iloc[:, 0]
    check_size(frame.size)
    lines = [labels.tolist() for labels in frame.axes]
    cells = zip(frame.astype(object).to_numpy().flat, product(*lines), strict=True)
    entries = [read_cell(entry, cell.__repr__) for entry, cell in cells]
    _refuse_margins(np.array(entries, dtype=object).reshape(frame.shape), lines)
    is_tally = frame.ndim == 1 and frame.name == "count"  # as value_counts() names its result
    positions = np.indices(frame.shape).reshape(frame.ndim, -1)
    factors = [
        factor._replace(codes=np.array(factor.codes, dtype=int)[places].tolist())
        for labels, places in zip(frame.axes, positions, strict=True)
        for factor in _index_factors(labels, is_tally, is_two_way and frame.ndim == 2)
    ]
    table, labels = _tallied(factors, entries)
    return table, labels._replace(is_array=len(factors) == frame.ndim)


def _read_long(
    frame: Any, columns: list[Any], counts: Any, read_cell: CellReader
) -> tuple[Rows, Labels]:
    names = frame.columns.tolist()
    is_named = [isinstance(counts, str | int | Integer | tuple) and n == counts for n in names]
    if sum(is_named) != 1 or is_truth_value(counts):
        raise ValueError(f"counts must name one of the columns {names}, not {counts!r}")
    frequencies = columns.pop(is_named.index(True))
    if not columns:
        table, labels = read_cross_table(frequencies, read_cell)
        return table, labels._replace(is_array=False)
    if named := [name for name in frame.index.names if name is not None]:
        raise ValueError(
            f"the index {named[0]!r} may or may not be a factor; call reset_index() if it is, and "
            "reset_index(drop=True) if it is not"
        )
    factors = list(map(_column_factor, columns))
    for column, (name, levels, _) in zip(columns, factors, strict=True):
        if not _is_categorical(column) and any(is_float(x) and x % 1 for x in levels):
            raise ValueError(
                f"the column {name!r} has fractions, so it may be a measurement and not a factor; "
                "drop it, or convert it with astype('category')"
            )
    cells = zip(*(column.tolist() for column in columns), strict=True)
    pairs = zip(frequencies.tolist(), cells, strict=True)
    return _tallied(factors, [read_cell(entry, cell.__repr__) for entry, cell in pairs])


def _tallied(factors: list[_Factor], entries: list[Any]) -> tuple[Rows, Labels]:
    """Add up the entries by cell. A cell that is not listed is empty."""
    shape = [len(factor.levels) for factor in factors]
    check_size(prod(shape))
    table = np.zeros(shape, dtype=object)
    np.add.at(table, tuple(factor.codes for factor in factors), np.array(entries, dtype=object))
    _refuse_margins(table, [factor.levels for factor in factors])
    levels = tuple(tuple(map(_plain, factor.levels)) for factor in factors)
    cells = np.ravel_multi_index([factor.codes for factor in factors], shape).tolist()
    order = tuple(cells) if len(set(cells)) == len(cells) and cells != sorted(cells) else ()
    return table, Labels(tuple(_plain(factor.name) for factor in factors), levels, order=order)


def _plain(label: Any) -> Any:
    return int(label) if isinstance(label, Integer | np.integer) else label


def _is_categorical(column: Any) -> bool:
    if column.dtype.name == "category" or column.dtype.kind == "b":
        return True
    items = column.tolist() if column.dtype.kind in "OUS" else []
    return any(isinstance(item, str) or is_truth_value(item) for item in items)


def _column_factor(column: Any) -> _Factor:
    """Levels come in the order of their categories, or else sorted, as in ``crosstab``."""
    if (missing := np.flatnonzero(column.isna().to_numpy())).size:
        raise ValueError(
            f"the column {column.name!r} has a missing value in the row "
            f"{column.index.tolist()[missing[0]]!r}; drop such rows with dropna(), or make them a "
            "level of their own with fillna()"
        )
    levels = list(dict.fromkeys(column.tolist()))
    if column.dtype.name == "category":
        levels = column.cat.categories.tolist()
    else:
        with suppress(TypeError):
            levels = sorted(levels)
    return _factor(column, levels)


def _factor(column: Any, levels: list[Any]) -> _Factor:
    position = {level: i for i, level in enumerate(levels)}
    return _Factor(column.name, levels, [position[item] for item in column.tolist()])


def _index_factors(index: Any, by_frequency: bool, is_one_axis: bool) -> list[_Factor]:
    """The levels of a MultiIndex keep their order only if it lists a whole grid on purpose."""
    if index.nlevels == 1 or is_one_axis:
        name = index.name if index.nlevels == 1 else tuple(index.names)
        return [_Factor(name, index.tolist(), list(range(len(index))))]
    for k in range(index.nlevels):
        if (missing := np.flatnonzero(index.get_level_values(k).isna())).size:
            raise ValueError(
                f"the label {index.tolist()[missing[0]]!r} has a missing value; drop those cases, "
                "or make them a level of their own with fillna()"
            )
    columns = [index.get_level_values(k).to_series() for k in range(index.nlevels)]
    shown = [list(dict.fromkeys(column.tolist())) for column in columns]
    is_grid = prod(map(len, shown)) == len(index) and list(product(*shown)) == index.tolist()
    if is_grid and not by_frequency:
        return list(map(_factor, columns, shown))
    return list(map(_column_factor, columns))


def _is_number(item: Any) -> bool:
    try:
        float(item)
    except (TypeError, ValueError):
        return False
    return True


def _looks_like_codes(column: Any) -> bool:
    """Tell whether a column repeats a few values, as a factor does."""
    return 2 * len(set(map(str, column.tolist()))) <= len(column)


def _refuse_other_than_factor(column: Any) -> None:
    name = column.name
    if not _is_categorical(column) and not column.isna().any():
        raise ValueError(
            f"the frame has text or categories, but the column {name!r} has neither; pass "
            f"counts={name!r} if it holds frequencies, convert it with astype('category') if it is "
            "a factor, or call set_index on the labels if the frame is a cross-table"
        )
    if column.dtype.kind in "OUS" and column.dtype.name != "category":
        numerals = [isinstance(item, str) and _is_number(item) for item in column.tolist()]
        if 2 * sum(numerals) > len(numerals) and not _looks_like_codes(column):
            raise ValueError(
                f"the column {name!r} has numbers written as text; convert it with astype(int) if "
                "they are counts, or with astype('category') if they are levels"
            )
        if len(column) >= _MANY_CASES and column.is_unique:
            raise ValueError(
                f"the column {name!r} differs in every row, so it may name the cases; drop it, or "
                "convert it with astype('category') if it is a factor"
            )


def _refuse_numbered_cases(frame: Any, columns: list[Any]) -> None:
    """Refuse a frame of numbers that looks more like a list of cases than like a cross-table."""
    names = frame.columns.tolist()
    if frame.columns.name is not None or len(names) < 2:
        return
    if not all(isinstance(name, str) for name in names):
        return
    is_numbered = frame.index.dtype.kind in "iu"
    has_counts = any(name.lower() in _COUNTS for name in names)
    has_codes = len(frame) > 3 and sum(map(_looks_like_codes, columns)) >= len(names) - 1
    # Cases may have names, or measurements beside their factors. Then it takes more to tell.
    binary = sum(column.nunique() == 2 for column in columns)
    has_answers = len(frame) >= 5 * len(names) and binary >= (2 if is_numbered else len(names))
    if has_answers or (is_numbered and (has_counts or has_codes)):
        raise ValueError(
            "the frame could be a cross-table, or a list with numbers for levels; pass its "
            "to_numpy() if each entry is a count, astype('category') if each row is a case, or "
            "counts= with the name of a column if each row is a cell"
        )


def _refuse_margins(table: Rows, lines: list[list[Any]]) -> None:
    """Refuse a table in which a labelled slice is the sum of the others."""
    totals = []
    for axis, labels in enumerate(lines):
        whole = table.sum(axis=axis)
        pairs = zip(map(_label_of_total, labels), np.moveaxis(table, axis, 0), strict=True)
        totals.append({name for name, line in pairs if name and np.all(2 * line == whole)})
    margins = {name for names in totals for name in names if _TOTALS.fullmatch(name)}
    # The last line of a long frame may hold the grand total, with no level among its labels.
    for cell in np.argwhere((2 * table == table.sum()) & (table != 0)).tolist():
        words = {str(labels[i]) for labels, i in zip(lines, cell, strict=True)} - {""}
        if min(table.shape) > 2 and all(map(_TOTALS.fullmatch, words)):
            margins |= words
    # Under other names, margins show by being the totals in all directions. They come last, or
    # have the same label everywhere.
    if len(totals) > 1 and min(table.shape) > 2 and table.any():
        last = [_label_of_total(labels[-1]) for labels in lines]
        if all(name in names for name, names in zip(last, totals, strict=True)):
            margins |= set(filter(None, last))
        margins |= set.intersection(*totals)
    if margins:
        raise ValueError(
            f"the table includes its margins, labelled {min(margins)!r}; drop them, as with "
            "margins=False, or pass an array if they really are counts"
        )


def _label_of_total(label: Any) -> str | None:
    """Return the text of a label that could be a total's. In a MultiIndex, pandas pads that."""
    if isinstance(label, tuple) and all(isinstance(part, str) and not part for part in label[1:]):
        label = label[0]
    return label if isinstance(label, str) else None
