"""Bases that connect fibers: the common part of Markov and Gröbner bases."""

from typing import Any

from ..engine.arrays import Rows, stack
from .basis import Basis
from .lattice import Lattice
from .storage import Data
from .tables import Table


class GeneratingSet(Basis):
    """A basis whose moves connect the fibers, and that may remember how it was computed."""

    def __init__(self, lattice: Lattice, rows: Rows, traces: dict[str, Table] | None = None):
        super().__init__(lattice, rows)
        self._traces = dict(traces or {})

    def trace(self, detail: str = "steps") -> Table:
        """
        Return a table of the computation. It needs ``trace=True`` in the call.

        INPUT:

        - ``detail`` -- ``"steps"`` for the lifts, saturations or facets crossed; ``"pairs"`` for
          each critical pair with its fate, which is kept for small input only

        EXAMPLES::

            sage: markov_basis([[1, 2, 3]]).trace()
            Traceback (most recent call last):
            ...
            ValueError: no trace was kept; compute the basis with trace=True
        """
        if not self._traces:
            raise ValueError("no trace was kept; compute the basis with trace=True")
        if detail not in self._traces:
            raise ValueError(f"this computation has no trace of {detail!r}, only {[*self._traces]}")
        return self._traces[detail]

    def _data(self) -> Data:
        traces = {detail: table._data() for detail, table in self._traces.items()}
        return super()._data() | {"traces": traces}

    @staticmethod
    def _traces_from(data: Data) -> dict[str, Table]:
        return {detail: Table._from_data(table, 1) for detail, table in data["traces"].items()}


def known_moves(earlier: Any, lattice: Lattice) -> Rows | None:
    """Return the vectors of an earlier result if they connect all fibers of ``lattice``."""
    if not isinstance(earlier, GeneratingSet) or earlier.is_truncated():
        return None
    if not set(earlier._lattice.free) <= set(lattice.free):
        return None
    return stack([earlier._rows, earlier._lattice.lineality])
