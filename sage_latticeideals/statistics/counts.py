"""The door for contingency tables."""

from math import isfinite, prod
from typing import Any

import numpy as np
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element, Matrix, Vector

from ..engine.arrays import Rows, integer_array
from ..lattice.numbers import read_rational
from ..lattice.reading import check_size

#: The statistics are floating-point numbers, and must not overflow.
_LARGEST_TOTAL = 10**100


def read_table(table: Any) -> Rows:
    """Return the counts of a table as an exact array with one axis for each factor."""
    shape, entries = _flattened(table)
    if not shape:
        raise TypeError(f"a table must be nested lists, a matrix or an array, not {table!r}")
    if not entries:
        raise ValueError("the table has no cells")
    counts = [_read_cell(entry) for entry in entries]
    if sum(counts) > _LARGEST_TOTAL:
        raise ValueError("the counts must not add up to more than 10^100")
    return integer_array(counts).reshape(shape)


def _flattened(value: Any) -> tuple[tuple[int, ...], list[Any]]:
    # A sparse table is refused before it is written out.
    if isinstance(value, Matrix):
        check_size(prod(value.dimensions()))
        return value.dimensions(), value.list()
    if hasattr(value, "toarray"):
        check_size(prod(value.shape))
        value = value.toarray()
    if np.ma.isMaskedArray(value) and np.ma.getmaskarray(value).any():
        raise ValueError("the table has masked cells; give them as structural_zeros")
    if hasattr(value, "__array__") and not isinstance(value, Element | np.generic):
        array = np.asarray(value)
        check_size(array.size)
        # NumPy's own floats remember how many digits they have.
        if array.dtype.kind == "f":
            return array.shape, list(array.flat)
        value = array.tolist()
    if not isinstance(value, list | tuple | range | Vector):
        return (), [value]
    parts = [_flattened(item) for item in value]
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
