"""The function :func:`hilbert_basis` and its result."""

from typing import Any, Self

from ..arguments.lattices import read_lattice
from ..arguments.moves import read_lattice_vector
from ..arguments.runs import start_run
from ..engine.arrays import Rows
from ..lattice.lattice import Lattice
from ..lattice.linear import to_vector
from ..results.storage import Data
from ..results.tables import Table
from ..results.traces import traces
from .bounds import (
    NONNEGATIVE,
    BasisWithinBounds,
    Ranges,
    known_vectors,
    ranges_from,
    read_ranges_around_zero,
)
from .decomposition import conformal_sum
from .presolve import minimal_vectors


class HilbertBasis(BasisWithinBounds, tag="hilbert_basis"):
    """
    The nonzero nonnegative vectors of a lattice that are no sum of two others.

    EXAMPLES::

        sage: H = hilbert_basis([[1, 1, -2]]); H
        Hilbert basis of 3 vectors in ZZ^3:
        [2 0 1]
        [1 1 1]
        [0 2 1]
        sage: TestSuite(H).run()

    REFERENCES:

    - Hemmecke, *On the computation of Hilbert bases of cones*

    .. SEEALSO:: :func:`hilbert_basis`
    """

    _title = "Hilbert basis"
    _sign = NONNEGATIVE
    _format = 2

    def __init__(
        self, lattice: Lattice, rows: Rows, steps: Table | None = None, bounds: Ranges | None = None
    ):
        super().__init__(lattice, rows)
        self._steps, self._bounds = steps, bounds

    def trace(self) -> Table:
        """
        Return a table of the lifts. It needs ``trace=True`` in the call.

        EXAMPLES::

            sage: hilbert_basis([[1, 1, -2]], trace=True).trace()
            step          | variables | size | vectors
            --------------+-----------+------+-----------
            lift x0 (1/3) | {0}       | 1    | (1, -1, 0)
            lift x2 (2/3) | {0, 2}    | 2    | (1, -1, 0)
                          |           |      | (0, 2, 1)
            lift x1 (3/3) | {0, 1, 2} | 3    | (0, 2, 1)
                          |           |      | (1, 1, 1)
                          |           |      | (2, 0, 1)
        """
        if self._steps is None:
            raise ValueError("no trace was kept; compute the basis with trace=True")
        return self._steps

    def decompose(self, vector: Any) -> dict[Any, Any]:
        """
        Write a nonnegative lattice vector as a sum of vectors of the basis.

        INPUT:

        - ``vector`` -- a nonnegative vector of the lattice, within the :meth:`bounds`

        OUTPUT: a dictionary from vectors of the basis to positive multiplicities. There may be
        other such sums.

        EXAMPLES::

            sage: hilbert_basis([[1, 1, -2]]).decompose([3, 7, 5])
            {(0, 2, 1): 3, (1, 1, 1): 1, (2, 0, 1): 1}
        """
        target = read_lattice_vector(vector, self._lattice)
        if (target < 0).any():
            raise ValueError(f"the vector {to_vector(target)} has a negative entry")
        self._require_within_bounds(target)
        return conformal_sum(target, self._rows)

    def _data(self) -> Data:
        return super()._data() | {"steps": None if self._steps is None else self._steps._data()}

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        steps = None if data["steps"] is None else Table._from_data(data["steps"], 1)
        return cls(*cls._lattice_and_rows(data), steps, ranges_from(data))


def hilbert_basis(
    lattice: Any,
    *,
    upper: Any = None,
    ring: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
    trace: bool = False,
) -> HilbertBasis:
    r"""
    Return the Hilbert basis of the nonnegative vectors of a lattice.

    It is the unique minimal generating set of the monoid `L \cap \NN^n`. For inequalities, or for
    variables of other signs, see :func:`minimal_solutions`.

    INPUT:

    - ``lattice``, ``ring``, ``threads``, ``progress``, ``trace`` -- as for :func:`graver_basis`
    - ``upper`` -- (default: none) one bound for all variables, or a list in which ``None`` means no
      bound. Only the vectors within the bounds are computed.

    OUTPUT: a :class:`HilbertBasis`

    ALGORITHM:

    Project-and-Lift, as for :func:`graver_basis`. Each lift discards the vectors that are negative
    in its variable, so the Graver basis is never formed. With huge entries in low rank, the lifts
    take turns with a search by integer programming.

    EXAMPLES:

    The monomials that are invariant when `t` scales five variables by `t^{-2}, \ldots, t^2`::

        sage: hilbert_basis([[-2, -1, 0, 1, 2]])
        Hilbert basis of 5 vectors in ZZ^5:
        [0 0 1 0 0]
        [1 0 0 0 1]
        [0 1 0 1 0]
        [1 0 0 2 0]
        [0 2 0 0 1]

    The squarefree ones among them::

        sage: hilbert_basis([[-2, -1, 0, 1, 2]], upper=1)
        Hilbert basis of 3 vectors in ZZ^5, within the bounds 0 <= x <= 1:
        [0 0 1 0 0]
        [1 0 0 0 1]
        [0 1 0 1 0]

    Those that are invariant under `(x, y) \mapsto (\zeta x, \zeta^2 y)`, where `\zeta^5 = 1`::

        sage: hilbert_basis(span([[5, 0], [-2, 1]], ZZ))
        Hilbert basis of 4 vectors in ZZ^2:
        [1 2]
        [3 1]
        [5 0]
        [0 5]

    REFERENCES:

    - Hemmecke, *On the computation of Hilbert bases of cones*

    .. SEEALSO:: :func:`minimal_solutions`, :func:`graver_basis`
    """
    source, lattice = lattice, read_lattice(lattice, ring=ring)
    signs = [NONNEGATIVE] * lattice.size
    bounds = read_ranges_around_zero(None, upper, signs)
    ranges = bounds or Ranges.of_signs(signs)
    with start_run(threads, progress, trace) as run:
        rows = None if trace else known_vectors(source, ranges)
        if rows is None:
            caps = {i: cap for i, cap in enumerate(ranges.upper) if cap is not None}
            rows = minimal_vectors(lattice.basis, [], range(lattice.size), run, caps=caps)
    return HilbertBasis(lattice, rows, traces(run)["steps"] if trace else None, bounds)
