"""The result of :func:`~sage_latticeideals.markov_basis`."""

from typing import Self

from ..engine.arrays import Rows, with_first_entry_positive
from .generating_set import GeneratingSet
from .lattice import Lattice
from .storage import Data
from .tables import Table


class MarkovBasis(GeneratingSet, tag="markov_basis"):
    """
    Moves that connect every fiber of a lattice; their binomials generate the lattice ideal.

    A move can be taken in both directions. The first nonzero entry of each is positive.

    EXAMPLES::

        sage: M = markov_basis([[3, 4, 5]]); M
        Markov basis of 3 vectors in ZZ^3:
        [ 1 -2  1]
        [ 3 -1 -1]
        [ 2  1 -2]
        sage: loads(dumps(M)) == M
        True
    """

    _title = "Markov basis"

    def __init__(
        self,
        lattice: Lattice,
        rows: Rows,
        minimal: bool,
        traces: dict[str, Table] | None = None,
    ):
        super().__init__(lattice, with_first_entry_positive(rows), traces)
        self._minimal = minimal

    def _data(self) -> Data:
        return super()._data() | {"minimal": self._minimal}

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        return cls(*cls._lattice_and_rows(data), data["minimal"], cls._traces_from(data))
