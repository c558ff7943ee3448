"""Random walks on fibers."""

import warnings
from collections import Counter
from collections.abc import Hashable
from typing import Any, Self

from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer

from ..arguments.moves import read_moves
from ..arguments.numbers import read_choice, read_count, read_vector
from ..arguments.runs import start_run
from ..engine.arrays import (
    Rows,
    canonically_sorted,
    integer_array,
    narrowed,
    rows_key,
    with_first_entry_positive,
)
from ..engine.run import Run
from ..engine.sampling import Chain
from ..lattice.lattice import Lattice
from ..lattice.linear import to_matrix, to_vector, to_vectors
from ..lattice.truncation import Region, Truncation
from ..markov.generators import moves_for
from ..results.basis import Basis
from ..results.generating_set import is_sure_to_connect
from ..results.sequences import RowSequence
from ..results.storage import Data, Stored

DISTRIBUTIONS = ("uniform", "hypergeometric")


class RandomWalk(Stored, RowSequence, tag="random_walk"):
    """
    The result of :meth:`Fiber.random_walk`: an immutable sequence of the points visited.

    EXAMPLES::

        sage: F = Fiber([[1, 5, 10]], 12)
        sage: walk = F.random_walk(500); walk
        Random walk of 500 points in ZZ^3, for the uniform distribution
        sage: walk[-1] in F
        True
        sage: TestSuite(walk).run()
    """

    _noun = "point"

    def __init__(self, rows: Rows, distribution: str, steps: int, accepted: int):
        self._rows = narrowed(rows)
        self._rows.flags.writeable = False
        self._distribution, self._steps, self._accepted = distribution, steps, accepted

    def _repr_(self) -> str:
        points = "1 point" if len(self) == 1 else f"{len(self)} points"
        size = self._rows.shape[1]
        return f"Random walk of {points} in ZZ^{size}, for the {self._distribution} distribution"

    def matrix(self) -> Any:
        """
        Return a new Sage matrix whose rows are the points.

        EXAMPLES::

            sage: Fiber([[1, 5, 10]], 12).random_walk(4).matrix() * vector([1, 5, 10])
            (12, 12, 12, 12)
        """
        return to_matrix(self._rows)

    def numpy(self) -> Rows:
        """
        Return a new NumPy array of the points: 64-bit integers if they fit, else Python's.

        EXAMPLES:

        Each part of a random composition of 30 into three is 10 on average::

            sage: Fiber([[1, 1, 1]], 30).random_walk(10^5, thin=10).numpy().mean(axis=0).round()
            array([10., 10., 10.])
        """
        return integer_array(self._rows)

    def frequencies(self) -> dict[Any, Any]:
        """
        Return a dictionary with the share of the walk that each point has, in lexicographic order.

        EXAMPLES::

            sage: walk = Fiber([[1, 1]], 2).random_walk(10^5, "hypergeometric", thin=10)
            sage: {point: round(4 * share) for point, share in walk.frequencies().items()}
            {(0, 2): 1, (1, 1): 2, (2, 0): 1}
        """
        counts = sorted(Counter(map(tuple, self._rows.tolist())).items())
        points = to_vectors(integer_array([point for point, _ in counts], self._rows.shape[1]))
        shares = (Integer(count) / len(self) for _, count in counts)
        return dict(zip(points, shares, strict=True))

    def acceptance_rate(self) -> float:
        """
        Return the share of all steps, burn-in included, that went to another point.

        EXAMPLES:

        At each of the two points, one direction of the only move is blocked::

            sage: Fiber([[1, 1]], 1).random_walk(10^5).acceptance_rate()  # abs tol 0.02
            0.5
        """
        return self._accepted / max(self._steps, 1)

    def _key(self) -> Hashable:
        return rows_key(self._rows), self._distribution, self._steps, self._accepted

    def _data(self) -> Data:
        return {
            "rows": self._rows.tolist(),
            "size": self._rows.shape[1],
            "distribution": self._distribution,
            "steps": self._steps,
            "accepted": self._accepted,
        }

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        rows = integer_array(data["rows"], data["size"])
        return cls(rows, data["distribution"], data["steps"], data["accepted"])


def random_walk(
    fiber: Any,
    length: Any = 1000,
    distribution: str = "uniform",
    *,
    start: Any = None,
    moves: Any = None,
    thin: Any = 1,
    burn_in: Any = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> RandomWalk:
    r"""
    Return the points of a Metropolis walk on the fiber. ``set_random_seed`` makes it repeatable.

    INPUT:

    - ``length`` -- (default: 1000) the number of points to keep
    - ``distribution`` -- what the walk converges to: ``"uniform"`` (the default), which needs a
      finite fiber, or ``"hypergeometric"``, which weighs `x` by `1 / \prod_i x_i!`, with the
      product over the variables that are not free
    - ``start`` -- a point of the fiber (default: :meth:`an_element`); it is not itself kept
    - ``moves`` -- lattice vectors to step along (default: a Markov basis of this fiber). With
      others, the walk stays among the points that they connect to ``start``. A basis that need not
      connect this fiber, such as one truncated to smaller fibers, gives a warning.
    - ``thin`` -- (default: 1) the number of steps from one kept point to the next
    - ``burn_in`` -- (default: 0) the number of steps to discard first
    - ``threads``, ``progress`` -- as for :func:`markov_basis`; the walk itself uses one thread

    OUTPUT: a :class:`RandomWalk`. A refused step repeats the point, as it must for averages to
    come out right.

    ALGORITHM:

    Diaconis and Sturmfels, *Algebraic algorithms for sampling from conditional distributions*.
    Where entries are large, a step also tries multiples of a move. The points are exact whatever
    their size; the chance of taking a step is computed in floating point.

    EXAMPLES:

    A walk finds the four ways to pay 12 cents equally often::

        sage: set_random_seed(1)
        sage: F = Fiber([[1, 5, 10]], 12)
        sage: walk = F.random_walk(10^5, thin=10)
        sage: {point: round(20 * share) / 20 for point, share in walk.frequencies().items()}
        {(2, 0, 1): 1/4, (2, 2, 0): 1/4, (7, 1, 0): 1/4, (12, 0, 0): 1/4}

    Without a move that gives dimes, it misses one::

        sage: sorted(set(F.random_walk(start=(12, 0, 0), moves=[(5, -1, 0)])))
        [(2, 2, 0), (7, 1, 0), (12, 0, 0)]

    Tables with given margins, as they arise if rows and columns are independent::

        sage: tables = Fiber.through(models.independence(2, 2), [3, 1, 1, 3])
        sage: walk = tables.random_walk(10^5, "hypergeometric", thin=10)
        sage: [round(70 * share) for share in walk.frequencies().values()]
        [1, 16, 36, 16, 1]
    """
    hypergeometric = read_choice(distribution, DISTRIBUTIONS, "distribution") != "uniform"
    length = read_count(length, "the length", 0)
    thin, burn_in = read_count(thin, "thin"), read_count(burn_in, "burn_in", 0)
    lattice = fiber._lattice
    if start is None:
        start = fiber.an_element(threads=threads, progress=progress)
    point = read_vector(start, lattice.size, "the start")
    if point not in fiber:
        raise ValueError(f"the start {to_vector(point)} is not in the fiber")
    if len(lattice.lineality if hypergeometric else lattice.recession):
        raise ValueError(
            f"there is no {DISTRIBUTIONS[hypergeometric]} distribution on this fiber: "
            "infinitely many of its points would be equally likely"
        )
    with start_run(threads, progress) as run:
        if moves is None:
            rows, _ = connecting_moves(lattice, point, run)
        else:
            rows = read_moves(moves, lattice)
            if isinstance(moves, Basis) and not is_sure_to_connect(moves, lattice, point):
                warnings.warn(
                    f"the moves ({moves._heading()}) need not connect this fiber, so the walk may "
                    "miss points; leave out moves=, or pass moves.matrix() if that is intended",
                    stacklevel=2,
                )
        chain = start_chain(lattice, rows, point, hypergeometric)
        run.begin("walk")
        chain.sample(1, burn_in, run)
        points = chain.sample(length, thin, run)
    return RandomWalk(points, DISTRIBUTIONS[hypergeometric], chain.steps, chain.accepted)


def connecting_moves(lattice: Lattice, point: Rows, run: Run) -> tuple[Rows, Region | None]:
    """Return a minimal Markov basis that is truncated at a point, and the region that it serves."""
    moves, region = moves_for(
        lattice, Truncation(lattice, point, "weight"), None, run, minimal=True
    )
    return canonically_sorted(with_first_entry_positive(moves)), region


def start_chain(lattice: Lattice, moves: Rows, point: Rows, hypergeometric: bool) -> Chain:
    """Return a chain at a point, seeded from Sage's random state."""
    seed = current_randstate().python_random().getrandbits(128)
    return Chain(moves, point, lattice.constrained, hypergeometric, seed)
