"""The function :func:`graver_basis` and its result."""

from typing import Any, Self

import numpy as np

from ..arguments.lattices import read_lattice
from ..arguments.moves import read_lattice_vector
from ..arguments.runs import start_run
from ..engine.arrays import Rows, with_first_entry_positive
from ..engine.run import Run
from ..lattice.lattice import Lattice
from ..results.basis import contents
from ..results.generating_set import GeneratingSet
from ..results.storage import Data
from ..results.tables import Table
from ..results.traces import traces
from .decomposition import conformal_sum
from .presolve import minimal_vectors


class GraverBasis(GeneratingSet, tag="graver_basis"):
    """
    The nonzero lattice vectors that are no sum of two others without cancellation.

    Of each pair of opposite vectors, the basis holds that whose first nonzero entry is positive.

    EXAMPLES::

        sage: G = graver_basis([[1, 2, 1]]); G
        Graver basis of 4 vectors in ZZ^3:
        [ 1  0 -1]
        [ 2 -1  0]
        [ 1 -1  1]
        [ 0  1 -2]
        sage: TestSuite(G).run()

    REFERENCES:

    - Hemmecke, *On the positive sum property and the computation of Graver test sets*

    .. SEEALSO:: :func:`graver_basis`
    """

    _title = "Graver basis"
    _is_up_to_sign = True

    def __init__(self, lattice: Lattice, rows: Rows, traces: dict[str, Table] | None = None):
        super().__init__(lattice, with_first_entry_positive(rows), traces)

    def decompose(self, vector: Any) -> dict[Any, Any]:
        """
        Write a lattice vector as a sum of Graver vectors in which nothing cancels.

        INPUT:

        - ``vector`` -- a vector of the lattice

        OUTPUT: a dictionary from vectors of the basis, or their negatives, to positive
        multiplicities. Each has the sign of ``vector`` wherever it is not zero. There may be other
        such sums.

        ALGORITHM:

        Subtract the longest vector that fits, as often as it fits, until nothing is left.

        EXAMPLES::

            sage: G = graver_basis([[1, 2, 1]])
            sage: terms = G.decompose([-7, 5, -3]); terms
            {(-2, 1, 0): 3, (-1, 1, -1): 1, (0, 1, -2): 1}
            sage: sum(times * g for g, times in terms.items())
            (-7, 5, -3)
            sage: G.decompose([1, 1, 1])
            Traceback (most recent call last):
            ...
            ValueError: the vector (1, 1, 1) is not in the lattice
        """
        target = read_lattice_vector(vector, self._lattice)
        both = np.stack([self._rows, -self._rows], axis=1).reshape(2 * len(self), len(target))
        return conformal_sum(target, both)

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        return cls(*cls._lattice_and_rows(data), cls._traces_from(data))


def graver_moves(lattice: Lattice, run: Run) -> Rows:
    """Return one of each pair of opposite Graver vectors. Free variables count like the others."""
    return minimal_vectors(lattice.basis, range(lattice.size), [], run)[::2]


def graver_basis(
    lattice: Any,
    *,
    ring: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
    trace: bool = False,
) -> GraverBasis:
    r"""
    Return the Graver basis of a lattice, with one vector of each pair `\pm u`.

    Say that `u \sqsubseteq v` if each `u_i` lies between `0` and `v_i`. The Graver basis consists
    of the `\sqsubseteq`-minimal nonzero lattice vectors. Up to signs, it contains every reduced
    Gröbner basis of the lattice.

    INPUT:

    - ``lattice`` -- a matrix, for its integer kernel; a submodule of `\ZZ^n`; an ideal of pure
      binomials, for the span of its exponent differences; or an earlier result
    - ``ring``, ``threads``, ``progress`` -- as for :func:`markov_basis`
    - ``trace`` -- (default: ``False``) whether to keep the lifts for :meth:`~GraverBasis.trace`

    OUTPUT: a :class:`GraverBasis`

    ALGORITHM:

    Project-and-Lift: the variables start to count one at a time, and a vector that becomes minimal
    is the sum of two that were minimal before.

    EXAMPLES:

    The primitive partition identities with parts up to 3, from `1 + 1 = 2` to `2 + 2 + 2 = 3 + 3`::

        sage: graver_basis([[1, 2, 3]])
        Graver basis of 5 vectors in ZZ^3:
        [ 2 -1  0]
        [ 1  1 -1]
        [ 3  0 -1]
        [ 1 -2  1]
        [ 0  3 -2]

    Entries may have any size::

        sage: graver_basis([[1, 2^80]])[0] == vector([2^80, -1])
        True

    REFERENCES:

    - Hemmecke, *On the positive sum property and the computation of Graver test sets*

    .. SEEALSO:: :func:`hilbert_basis`, :func:`markov_basis`
    """
    source, lattice = lattice, read_lattice(lattice, ring=ring)
    with start_run(threads, progress, trace) as run:
        known = isinstance(source, GraverBasis) and not trace
        moves = contents(source).rows if known else graver_moves(lattice, run)
    return GraverBasis(lattice, moves, {"steps": traces(run)["steps"]} if trace else None)
