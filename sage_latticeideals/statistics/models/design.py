"""The door for log-linear models: levels, facets and structural zeros become a checked design."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np

from ...engine.arrays import Rows
from ...lattice.numbers import read_count, read_variables, read_vector
from ...lattice.reading import check_size

Indices = tuple[int, ...]


def read_list(value: Any, name: str, example: str) -> list[Any]:
    """Return the items of a collection. An error shows ``example``."""
    if not isinstance(value, Iterable) or isinstance(value, str):
        raise TypeError(f"{name} must be a list such as {example}, not {value!r}")
    return list(value)


def _read_zero(value: Any, shape: Indices) -> Indices:
    if isinstance(value, Set | Mapping):
        raise TypeError(f"a structural zero must be a tuple such as (0, 1), not {value!r}")
    indices = read_list(value, "a structural zero", "(0, 1)")
    # The rows of a mask with two columns would pass for cells.
    if any(isinstance(index, bool | np.bool_) for index in indices):
        raise TypeError("structural_zeros must list cells, not truth values; try numpy.argwhere")
    cell = tuple(read_vector(indices, len(shape), "a structural zero").tolist())
    if not all(0 <= index < count for index, count in zip(cell, shape, strict=True)):
        raise ValueError(
            f"the structural zero {cell} is outside a table of shape {shape}; indices start at 0"
        )
    return cell


@dataclass(frozen=True)
class Design:
    """The shape of a table, the margins that are fixed, and the cells that must stay empty."""

    levels: Indices
    facets: tuple[Indices, ...]
    zeros: tuple[Indices, ...]

    @classmethod
    def read(cls, levels: Any, facets: Any, structural_zeros: Any = ()) -> "Design":
        """Check a user's description. No facet at all stands for the empty one."""
        shape = tuple(
            read_count(count, "the number of levels of a factor")
            for count in read_vector(levels, None, "levels").tolist()
        )
        if not shape:
            raise ValueError("a table needs at least one factor, but levels is empty")
        check_size(prod(shape))
        faces = [
            read_variables(facet, len(shape), "a facet")
            for facet in read_list(facets, "facets", "[[0, 1], [2]]")
        ]
        zeros = {
            _read_zero(cell, shape)
            for cell in read_list(structural_zeros, "structural_zeros", "[(0, 0), (1, 1)]")
        }
        if len(zeros) == prod(shape):
            raise ValueError("every cell is a structural zero")
        return cls(shape, tuple(faces) or ((),), tuple(sorted(zeros)))

    def cells(self) -> Rows:
        """Return the indices of the cells that are not structural zeros, a cell in each row."""
        allowed = np.ones(self.levels, dtype=bool)
        for cell in self.zeros:
            allowed[cell] = False
        return np.argwhere(allowed)

    def margins(self) -> list[tuple[Rows, int]]:
        """Return for each facet the entry of its margin that counts each cell, and its size."""
        cells = self.cells()
        margins = []
        for facet in self.facets:
            entries = np.zeros(len(cells), dtype=np.int64)
            for factor in facet:
                entries = entries * self.levels[factor] + cells[:, factor]
            margins.append((entries, prod(self.levels[factor] for factor in facet)))
        return margins

    def rows(self) -> Rows:
        """Return the matrix that takes a table to its margins."""
        blocks = [np.arange(size)[:, None] == entries for entries, size in self.margins()]
        return np.vstack(blocks).astype(np.int64)
