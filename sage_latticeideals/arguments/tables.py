"""Contingency tables."""

from math import isfinite, prod
from typing import Any

import numpy as np
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Matrix

from ..engine.arrays import Rows, integer_array
from .containers import is_a, is_array, is_list, is_vector_list, read_array, read_list, refusal
from .lattices import check_size
from .numbers import read_rational

#: The statistics are floating-point numbers, and must not overflow.
_LARGEST_TOTAL = 10**100

#: The usual labels of a row or column of totals.
_TOTALS = ("all", "total", "totals", "sum")


def read_table(table: Any) -> Rows:
    """Return the counts of a table as an exact array with one axis for each factor."""
    shape, entries = _flattened(table)
    if not shape:
        raise refusal(table, "a table", "nested lists, a matrix or an array")
    if not entries:
        raise ValueError("the table has no cells")
    counts = [_read_cell(entry) for entry in entries]
    if sum(counts) > _LARGEST_TOTAL:
        raise ValueError("the counts must not add up to more than 10^100")
    result = integer_array(counts).reshape(shape)
    if is_a(table, "pandas.Series", "pandas.DataFrame"):
        _check_labels(table.axes, result.astype(object))
    return result


def _check_labels(axes: list[Any], counts: Rows) -> None:
    """Refuse a table of pandas whose labels show that its entries are not simply its cells."""
    if any(labels.nlevels > 1 for labels in axes):
        raise ValueError(
            "the table has a MultiIndex, so its factors are not its axes; pass an array with one "
            "axis for each factor, or for two factors a Series's unstack(fill_value=0)"
        )
    totals = [
        {
            label
            for label, line in zip(labels, np.moveaxis(counts, axis, 0), strict=True)
            if isinstance(label, str) and np.all(2 * line == counts.sum(axis=axis))
        }
        for axis, labels in enumerate(axes)
    ]
    margins = {label for labels in totals for label in labels if label.lower() in _TOTALS}
    # Under any other name, margins show by being the totals in both directions.
    if len(totals) == 2 and min(counts.shape) > 2 and counts.any():
        margins |= totals[0] & totals[1]
    if margins:
        raise ValueError(
            f"the table includes its margins, labelled {min(margins)!r}; drop them, as with "
            "margins=False, or pass its to_numpy() if they really are counts"
        )


def _flattened(value: Any) -> tuple[tuple[int, ...], list[Any]]:
    # A sparse table is refused before it is written out.
    if isinstance(value, Matrix):
        check_size(prod(value.dimensions()))
        return value.dimensions(), value.list()
    if is_array(value):
        check_size(prod(getattr(value, "shape", ())))
        if np.ma.isMaskedArray(value) and np.ma.getmaskarray(value).any():
            raise ValueError("the table has masked cells; give them as structural_zeros")
        array = read_array(value, "the table")
        # Objects and records may hold lists. NumPy's floats remember their number of digits.
        if array.dtype.kind not in "OV":
            return array.shape, list(array.flat)
        value = array.tolist()
    if not is_list(value) or is_vector_list(value):
        return (), [value]
    parts = [_flattened(item) for item in read_list(value, "a table", "nested lists")]
    shapes = sorted({shape for shape, _ in parts}) or [()]
    if len(shapes) > 1:
        raise ValueError(f"the table is ragged: its parts have shapes {shapes[0]} and {shapes[1]}")
    return (len(parts), *shapes[0]), [entry for _, entries in parts for entry in entries]


def _read_cell(value: Any) -> int:
    # Counts that were read from a file often arrive as floating-point numbers.
    if isinstance(value, float | np.floating | RealDoubleElement | RealNumber):
        if not isfinite(value) or value != int(value):
            raise ValueError(f"counts must be whole numbers, but the table has {value}")
        bits = np.finfo(value.dtype).nmant + 1 if isinstance(value, np.floating) else 53
        if int(value) >= 1 << bits:
            raise ValueError(f"the count {value} may have been rounded; give it as an integer")
        value = int(value)
    count = read_rational(value, "the table")
    if not isinstance(count, int):
        raise ValueError(f"counts must be whole numbers, but the table has {count}")
    if count < 0:
        raise ValueError(f"counts must not be negative, but the table has {count}")
    return count
