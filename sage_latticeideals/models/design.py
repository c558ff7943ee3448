"""The design of a log-linear model: its levels, facets and structural zeros."""

from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np

from ..arguments.models import Indices, read_facets, read_levels, read_zeros
from ..engine.arrays import Rows


@dataclass(frozen=True)
class Design:
    """The shape of a table, the margins that are fixed, and the cells that must stay empty."""

    levels: Indices
    facets: tuple[Indices, ...]
    zeros: tuple[Indices, ...]

    @classmethod
    def read(cls, levels: Any, facets: Any, structural_zeros: Any = ()) -> "Design":
        """Check a user's description."""
        shape = read_levels(levels)
        return cls(shape, read_facets(facets, len(shape)), read_zeros(structural_zeros, shape))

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
