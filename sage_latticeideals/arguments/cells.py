"""Arguments that refer to the axes or the cells of a table, by position or by label."""

from collections.abc import Callable, Mapping
from math import prod
from typing import Any

import numpy as np

from ..engine.arrays import Rows
from .containers import is_list, is_set, read_collection, refusal
from .frames import Labels, is_frame, read_cross_table
from .tables import Observations, shape_and_entries
from .weights import Weight, read_weight

#: The fit starts from the weights in fixed point, so they must lie between this and its reciprocal.
_LARGEST_WEIGHT = 10**30


def listed_facets(facets: Any) -> Any:
    """Return facets as lists. What is no collection stays as it is, for the reader of designs."""
    if isinstance(facets, Mapping) or not _is_collection(facets):
        return facets
    return [
        read_collection(facet, "a facet", "") if _is_collection(facet) else facet
        for facet in read_collection(facets, "facets", "")
    ]


def are_two_way(facets: Any) -> bool:
    """Tell whether :func:`listed_facets` speak of nothing but the axes 0 and 1."""
    lists = [f for f in facets if isinstance(f, list)] if isinstance(facets, list) else []
    return all(str(axis) in ("0", "1") for facet in lists for axis in facet)


def numbered_facets(facets: Any, labels: Labels | None) -> Any:
    """Put positions for the names of axes in :func:`listed_facets`. Numbers are positions."""
    names = list(labels.names) if labels else []

    def position(axis: Any) -> Any:
        if isinstance(axis, str) and names.count(axis) != 1:
            known = [name for name in names if name is not None]
            advice = f"those are {known}" if known else "this table has none, so count them from 0"
            raise ValueError(f"{axis!r} in facets must be the name of one axis; {advice}")
        if isinstance(axis, str):
            return names.index(axis)
        if any(isinstance(name, int) and name != k for k, name in enumerate(names)):
            raise ValueError(f"the axes {names} have numbers for names, so {axis} is ambiguous")
        return axis

    if not isinstance(facets, list):
        return facets
    return [list(map(position, facet)) if isinstance(facet, list) else facet for facet in facets]


def numbered_cells(cells: Any, labels: Labels | None) -> Any:
    """Return the cells with the position of each level that they name. Numbers are positions."""
    if labels is None or not isinstance(cells, list | tuple | set | frozenset):
        return cells

    def position(level: Any, levels: tuple[Any, ...]) -> Any:
        if isinstance(level, str) and levels.count(level) != 1:
            raise ValueError(f"{level!r} in structural_zeros is not one of the levels {[*levels]}")
        return levels.index(level) if isinstance(level, str) else level

    def numbered(cell: Any) -> Any:
        if not isinstance(cell, list | tuple):
            return cell
        if len(cell) != len(labels.levels):
            raise ValueError(
                f"the structural zero {cell} needs one entry for each of the axes {[*labels.names]}"
            )
        return list(map(position, cell, labels.levels))

    return list(map(numbered, cells))


def _is_collection(value: Any) -> bool:
    return is_list(value) or is_set(value)


def read_cell_weights(value: Any, table: Observations) -> Rows:
    """Return a nonnegative weight for each cell, from a table of that shape or a flat list."""

    def read(entry: Any, cell: Callable[[], str]) -> Weight:
        weight = read_weight(entry)
        if weight and not 1 <= weight * _LARGEST_WEIGHT <= _LARGEST_WEIGHT**2:
            raise ValueError(f"weights must lie between 10^-30 and 10^30, unlike that of {cell()}")
        return weight

    shape = table.counts.shape
    if is_frame(value) and table.labels:
        is_numbered = value.ndim == 1 and value.index.dtype.kind in "iu"
        if not is_numbered or len(shape) == 1:
            return _aligned(*read_cross_table(value, read, len(shape) == 2), table.labels)
    given, entries = shape_and_entries(value)
    if not given:
        raise refusal(value, "weights", "a table or a list of numbers")
    if given not in (shape, (prod(shape),), (1, prod(shape))):
        raise ValueError(f"weights has the shape {given}, but the table has the shape {shape}")
    cells = zip(entries, np.ndindex(shape), strict=True)
    weights = np.array([read(w, cell.__repr__) for w, cell in cells], dtype=object)
    order = line_order(table.labels, len(weights))
    if (len(shape) == 1 or given != shape) and (weights[order] != weights).any():
        raise ValueError(
            "weights could follow the rows of the frame, or the order of its levels; sort the "
            "frame by its factors, or pass a Series that has the factors as its index"
        )
    return weights.reshape(shape)


def line_order(labels: Labels | None, count: int) -> Rows:
    """Return the lines of a frame in the order of their cells, if it has ``count`` of them."""
    return np.argsort(labels.order) if labels and len(labels.order) == count else np.arange(count)


def _aligned(weights: Rows, given: Labels, labels: Labels) -> Rows:
    """Return labelled weights in the order of a table's labels."""
    levels = list(given.levels)
    if len(set(labels.names)) == len(levels) and set(given.names) == set(labels.names):
        axes = list(map(given.names.index, labels.names))
        weights, levels = weights.transpose(axes), [levels[axis] for axis in axes]
    if tuple(levels) == labels.levels:
        return weights
    is_unique = all(len(set(own)) == len(own) for own in (*levels, *labels.levels))
    if not is_unique or list(map(set, levels)) != list(map(set, labels.levels)):
        raise ValueError(
            "weights has other labels than the table; to go by position, pass an array"
        )
    pairs = zip(levels, labels.levels, strict=True)
    return np.asarray(weights[np.ix_(*(list(map(own.index, wanted)) for own, wanted in pairs))])
