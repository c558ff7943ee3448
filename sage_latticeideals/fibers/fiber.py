"""The class :class:`Fiber`. It reads the arguments, and leaves the work to the other modules."""

import warnings
from collections.abc import Hashable, Iterator
from math import floor, inf
from typing import Any, Self

import numpy as np
from sage.categories.sets_cat import EmptySetError
from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from ..arguments.containers import is_list
from ..arguments.equations import read_equations, read_side
from ..arguments.lattices import read_lattice
from ..arguments.membership import sought_vector
from ..arguments.moves import read_moves
from ..arguments.numbers import (
    read_bound,
    read_choice,
    read_count,
    read_flag,
    read_rational_rows,
    read_vector,
)
from ..arguments.options import is_infinity, read_coordinates
from ..arguments.orders import read_order
from ..arguments.runs import start_run
from ..arguments.weights import read_weights
from ..engine.arrays import Rows, canonically_sorted, combination, integer_array
from ..engine.run import Run
from ..graver.systems import minimal_points
from ..lattice.cosets import Coset, coset_key
from ..lattice.lattice import Lattice
from ..lattice.linear import to_vector, to_vectors
from ..lattice.orders import Order
from ..results.basis import Basis
from ..results.generating_set import is_sure_to_connect
from ..results.storage import Data, Stored, lattice_data, lattice_from
from .enumeration import collected, point_blocks, spanning_basis
from .feasibility import feasible_point, is_feasible
from .graphs import edges, fiber_graph
from .optimality import minimum
from .random_walks import RandomWalk, connecting_moves, start_chain

#: A picture with more points would show nothing.
MOST_POINTS = 2000


class Fiber(Stored, Coset, tag="fiber"):
    r"""
    The nonnegative integer solutions of `A x = b`: none, finitely many, or infinitely many.

    Two fibers are equal if they have the same lattice, coset and free variables. The methods that
    compute take ``threads`` and ``progress`` as :func:`markov_basis` does.

    INPUT:

    - ``A`` -- a matrix over `\ZZ` or `\QQ`
    - ``b`` -- a vector; a number will do for one equation
    - ``free`` -- (default: none) the indices of variables that may be negative

    EXAMPLES:

    The ways to pay 12 cents::

        sage: F = Fiber([[1, 5, 10]], 12); F
        Fiber of a lattice of rank 2 in ZZ^3
        sage: sorted(F)
        [(2, 0, 1), (2, 2, 0), (7, 1, 0), (12, 0, 0)]
        sage: (7, 1, 0) in F, (17, -1, 0) in F
        (True, False)
        sage: F.minimize([1, 1, 1])
        (2, 0, 1)
        sage: TestSuite(F).run()

    REFERENCES:

    - Malkin, *Truncated Markov bases and Gröbner bases for integer programming*

    .. SEEALSO:: :class:`IntegerProgram`, :func:`markov_basis`, :func:`minimal_solutions`
    """

    #: What earlier calls found: a list of one point or none, and a basis for the enumeration.
    _witness: list[Rows] | None = None
    _basis: Rows | None = None

    def __init__(self, A: Any, b: Any, free: Any = ()):
        equations, self._lattice = read_equations(A, free)
        self._point = equations.short_solution(*read_side(b, len(equations.rows)), self._lattice)

    @classmethod
    def _of(cls, lattice: Lattice, point: Rows | None) -> Self:
        fiber = cls.__new__(cls)
        fiber._lattice, fiber._point = lattice, point
        return fiber

    @classmethod
    def through(cls, lattice: Any, point: Any, free: Any = ()) -> Self:
        r"""
        Return the fiber of the nonnegative points in ``point + lattice``.

        INPUT:

        - ``lattice`` -- as for :func:`markov_basis`
        - ``point`` -- an integer vector, which may have negative entries
        - ``free`` -- (default: none) the indices of variables that may be negative

        EXAMPLES:

        The tables with the margins of a given one::

            sage: A = matrix([[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]])
            sage: Fiber.through(A, [8, 3, 8, 1]).cardinality()
            5

        The lattice need not be a kernel::

            sage: sorted(Fiber.through(span([[2, -2]], ZZ), [5, -1]))
            [(1, 3), (3, 1)]
        """
        checked = read_lattice(lattice, free)
        return cls._of(checked, read_vector(point, checked.size, "the point"))

    def _repr_(self) -> str:
        return f"Fiber of a lattice of rank {self._lattice.rank} in {self._lattice.space()}"

    def _latex_(self) -> str:
        if self._point is None:
            return r"\emptyset"
        return rf"\mathcal{{F}}_{{\mathcal{{L}}}}{latex(to_vector(self._point))}"

    def lattice(self) -> Any:
        r"""
        Return the lattice, as a submodule of `\ZZ^n`.

        EXAMPLES::

            sage: Fiber([[2, 3]], 12).lattice().basis_matrix()
            [ 3 -2]
        """
        return self._lattice.module()

    def free_variables(self) -> tuple[int, ...]:
        """
        Return the indices of the variables that may be negative.

        OUTPUT: a sorted tuple

        EXAMPLES::

            sage: Fiber([[2, 3]], 1, free=[1]).free_variables()
            (1,)
        """
        return self._lattice.free

    def __contains__(self, point: object) -> bool:
        entries = sought_vector(point, self._lattice.size, "the point")
        if entries is None or self._point is None or not is_feasible(self._lattice, entries):
            return False
        return bool(self._lattice.contains(combination((1, entries), (-1, self._point))[None])[0])

    def _read_point(self, point: Any, name: str) -> Rows:
        entries = read_vector(point, self._lattice.size, name)
        if entries not in self:
            raise ValueError(f"{name} {to_vector(entries)} is not in the fiber")
        return entries

    def _feasible(self, threads: int | None = None, progress: bool | None = None) -> Rows | None:
        """Return a point of the fiber as a new array, or ``None`` if it is empty."""
        with start_run(threads, progress) as run:
            if self._witness is None:
                point = feasible_point(self._lattice, self._point, run)
                self._witness = [] if point is None else [point]
        return integer_array(self._witness[0]) if self._witness else None

    def is_empty(self, *, threads: int | None = None, progress: bool | None = None) -> bool:
        """
        Tell whether the fiber has no point.

        ALGORITHM:

        Algorithm 4 of Malkin, *Truncated Markov bases and Gröbner bases for integer programming*,
        unless rounding a real solution is enough.

        EXAMPLES::

            sage: [b for b in range(30, 50) if Fiber([[6, 9, 20]], b).is_empty()]
            [31, 34, 37, 43]
        """
        return self._feasible(threads, progress) is None

    def __bool__(self) -> bool:
        return not self.is_empty()

    def an_element(self, *, threads: int | None = None, progress: bool | None = None) -> Any:
        """
        Return a point of the fiber.

        OUTPUT: an immutable vector. An empty fiber raises Sage's ``EmptySetError``.

        EXAMPLES::

            sage: Fiber([[6, 9, 20]], 29).an_element()
            (0, 1, 1)
            sage: Fiber([[2, 4]], 7).an_element()
            Traceback (most recent call last):
            ...
            EmptySetError: the fiber is empty
        """
        if (point := self._feasible(threads, progress)) is None:
            raise EmptySetError("the fiber is empty")
        return to_vector(point)

    def is_finite(self, *, threads: int | None = None, progress: bool | None = None) -> bool:
        """
        Tell whether the fiber has finitely many points.

        EXAMPLES::

            sage: Fiber([[1, 1]], 3).is_finite(), Fiber([[1, -1]], 3).is_finite()
            (True, False)
        """
        start_run(threads, progress)  # This checks them, also where they are not needed.
        return not len(self._lattice.recession) or self.is_empty(threads=threads, progress=progress)

    def _blocks(self, threads: int | None = None, progress: bool | None = None) -> Iterator[Rows]:
        """Yield the points as the rows of arrays, which is much faster than making vectors."""
        if (point := self._feasible(threads, progress)) is None:
            return
        if self._basis is None:
            with start_run(threads, progress) as run:
                self._basis = spanning_basis(self._lattice, point, run)
        yield from point_blocks(self._lattice, point, self._basis)

    def _sorted_points(self, most_drawn: float = inf) -> Rows:
        """Return all points as the rows of one narrow array, in lexicographic order."""
        if not self.is_finite():
            raise ValueError("the fiber has infinitely many points")
        rows = collected(self._blocks(), self._lattice.size, most_drawn, Run())
        if rows is None:
            raise ValueError(f"the fiber has more than {most_drawn} points, too many to draw")
        return rows[np.lexsort(rows.T[::-1])] if len(rows) > 1 else rows

    def points(self, *, threads: int | None = None, progress: bool | None = None) -> Iterator[Any]:
        """
        Return an iterator over the points, which finds them as they are asked for.

        Each point comes once and in finite time, also in an infinite fiber. The order is not
        specified.

        OUTPUT: an iterator of immutable vectors

        ALGORITHM:

        Reverse search from the least point, along a truncated Gröbner basis. It has no dead ends,
        and does not remember the points that it has seen.

        EXAMPLES::

            sage: sorted(Fiber([[2, 3]], 12).points())
            [(0, 4), (3, 2), (6, 0)]
            sage: points = Fiber([[2, -3]], 1).points()
            sage: [next(points) for _ in range(3)]
            [(2, 1), (5, 3), (8, 5)]
        """
        start_run(threads, progress)
        return (point for block in self._blocks(threads, progress) for point in to_vectors(block))

    def __iter__(self) -> Iterator[Any]:
        return self.points()

    def cardinality(self, *, threads: int | None = None, progress: bool | None = None) -> Any:
        """
        Return the number of points, which may be infinite. Finitely many are counted one by one.

        OUTPUT: an ``Integer``, or ``+Infinity``

        EXAMPLES:

        The ways to change a dollar::

            sage: Fiber([[1, 5, 10, 25, 50]], 100).cardinality()
            292
            sage: Fiber([[1, -1]], 0).cardinality()
            +Infinity
        """
        if not self.is_finite(threads=threads, progress=progress):
            return Infinity
        total = 0
        with start_run(threads, progress) as run:
            for block in self._blocks(threads, progress):
                if not total:
                    run.begin("count")
                total += len(block)
                run.show(f"{total} points")
        return Integer(total)

    def minimal_elements(
        self, *, threads: int | None = None, progress: bool | None = None
    ) -> list[Any]:
        r"""
        Return the points `x` for which no other point lies between `0` and `x` in every entry.

        There are finitely many. Without free variables, every point of the fiber is one of them
        plus a nonnegative lattice vector.

        OUTPUT: a list of immutable vectors, by increasing 1-norm

        EXAMPLES::

            sage: Fiber([[2, 3, -4]], 1).minimal_elements()
            [(1, 1, 1), (0, 3, 2)]
        """
        with start_run(threads, progress) as run:
            if self._point is None:
                return []
            return to_vectors(canonically_sorted(minimal_points(self._lattice, self._point, run)))

    def minimize(
        self,
        cost: Any,
        upper_bound: Any = None,
        *,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> Any:
        """
        Return a point of least cost.

        INPUT:

        - ``cost`` -- a rational vector, or a matrix whose rows are compared in turn
        - ``upper_bound`` -- (default: ``None``) a known point of the fiber, or a number that the
          cost (its first row) must not exceed; a good one saves work

        OUTPUT: a vector. If there is no point, or none within the bound, the error is Sage's
        ``EmptySetError``. If the cost has no minimum, a ``ValueError`` shows a ray.

        ALGORITHM:

        Group and extended group relaxations with truncated bases: Algorithm 5 of Malkin,
        *Truncated Markov bases and Gröbner bases for integer programming*. For many right-hand
        sides, :class:`IntegerProgram` shares the work.

        EXAMPLES:

        With coins of 1, 15 and 25, greed does not give the fewest::

            sage: F = Fiber([[1, 15, 25]], 30)
            sage: F.minimize([1, 1, 1])
            (0, 2, 0)
            sage: F.minimize([1, 1, 1], upper_bound=[5, 0, 1])
            (0, 2, 0)
            sage: F.minimize([1, 1, 1], upper_bound=1)
            Traceback (most recent call last):
            ...
            EmptySetError: no point of the fiber costs at most 1
            sage: Fiber([[1, -1]], 0).minimize([-1, 0])
            Traceback (most recent call last):
            ...
            ValueError: the program is unbounded: adding (1, 1) lowers the cost for ever
        """
        costs, factors = read_rational_rows(cost, "the cost", self._lattice.size)
        if not len(costs):
            raise ValueError("the cost has no rows")
        point, bound = self._point, None
        if is_list(upper_bound):
            point = self._read_point(upper_bound, "the known solution")
        elif upper_bound is not None and not is_infinity(upper_bound):
            bound = floor(read_bound(upper_bound, "upper_bound") * factors[0])
        with start_run(threads, progress) as run:
            best = None if point is None else minimum(self._lattice, point, costs, bound, run)
        if best is not None:
            return to_vector(best)
        if point is None or bound is None:
            raise EmptySetError("the fiber is empty")
        raise EmptySetError(f"no point of the fiber costs at most {upper_bound}")

    def _read_graph(self, moves: Any, order: Any, cost: Any) -> tuple[Rows, Order | None]:
        checked = None if order is None and cost is None else read_order(order, cost, self._lattice)
        return read_moves(moves, self._lattice), checked

    def graph(self, moves: Any, order: Any = None, *, cost: Any = None) -> Any:
        """
        Return the graph on the points of a finite fiber in which a move is an edge.

        INPUT:

        - ``moves`` -- a basis, or a matrix or list of lattice vectors
        - ``order``, ``cost`` -- (default: ``None``) as for :func:`groebner_basis`; with either, the
          graph is directed towards the smaller points

        OUTPUT: a Sage ``Graph`` or ``DiGraph`` whose vertices are vectors. Each edge is labelled
        with its move.

        EXAMPLES:

        A lattice basis need not connect a fiber, but a Markov basis does::

            sage: A = matrix([[1, 1, 1, 1], [0, 1, 2, 3]])
            sage: F = Fiber(A, [3, 3])
            sage: F.graph([[1, -2, 1, 0], [0, 1, -2, 1]]).connected_components_number()
            2
            sage: F.graph(markov_basis(A)).is_connected()
            True

        A Gröbner basis leaves one sink::

            sage: F.graph(groebner_basis(A, "lex"), "lex").sinks()
            [(0, 3, 0, 0)]
        """
        rows, checked = self._read_graph(moves, order, cost)
        return fiber_graph(self._lattice, self._sorted_points(), rows, checked)

    def plot(
        self,
        moves: Any = (),
        order: Any = None,
        *,
        cost: Any = None,
        coordinates: Any = None,
        labels: bool | None = None,
        **options: Any,
    ) -> Any:
        """
        Return a picture of the :meth:`graph` of a finite fiber, with a colour for each component.

        With an order, the edges are arrows to the smaller point, a star marks the optimum, and a
        ring marks each other point that no move improves.

        Points that lie in a plane are drawn in the first two variables that tell them apart. Other
        fibers are laid out as graphs: with an order, in layers such that all arrows point down.

        INPUT:

        - ``moves``, ``order``, ``cost`` -- (default: none) as for :meth:`graph`
        - ``coordinates`` -- (default: ``None``) two variables to draw the points in, in any rank
        - ``labels`` -- (default: if they are few and short) whether to write the points out
        - ``options`` -- as for the ``show`` method of Sage's graphics

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: A = matrix([[1, 1, 1, 1], [0, 1, 2, 3]])
            sage: F = Fiber(A, [8, 12])
            sage: F.plot([[1, -2, 1, 0], [0, 1, -2, 1]])
            Graphics object consisting of ... graphics primitives
            sage: F.plot(groebner_basis(A, cost=[0, 1, 1, 0]), cost=[0, 1, 1, 0])
            Graphics object consisting of ... graphics primitives
        """
        from ..plotting.fiber_graph import draw_fiber_graph

        labels = None if labels is None else read_flag(labels, "labels")
        rows, checked = self._read_graph(moves, order, cost)
        points = self._sorted_points(most_drawn=MOST_POINTS)
        pairs = [(i, j) for i, j, _ in edges(self._lattice, points, rows, checked)]
        forms = None if checked is None else checked.rows()
        axes = None if coordinates is None else read_coordinates(coordinates, self._lattice.size)
        return draw_fiber_graph(points, pairs, forms, axes, labels, options)

    def random_walk(
        self,
        length: Any = 1000,
        distribution: str = "uniform",
        *,
        weights: Any = None,
        start: Any = None,
        moves: Any = None,
        thin: Any = 1,
        burn_in: Any = 0,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> RandomWalk:
        r"""
        Return a Metropolis walk on the fiber. ``set_random_seed`` makes it repeatable.

        INPUT:

        - ``length`` -- (default: 1000) the number of points to keep
        - ``distribution`` -- (default: ``"uniform"``) what the walk converges to: ``"uniform"``,
          which needs a finite fiber, or ``"hypergeometric"``, which weighs `x` by
          `1 / \prod_i x_i!`, with the product over the variables that are not free
        - ``weights`` -- (default: all 1) a positive number `w_i` for each variable; the probability
          of `x` gets the further factor `\prod_i w_i^{x_i}`
        - ``start`` -- (default: :meth:`an_element`) a point of the fiber; it is not itself kept
        - ``moves`` -- (default: a Markov basis of this fiber) lattice vectors to step along. With
          others, the walk stays among the points that they connect to ``start``. A basis that need
          not connect this fiber, such as one truncated to smaller fibers, gives a warning.
        - ``thin`` -- (default: 1) the number of steps from one kept point to the next
        - ``burn_in`` -- (default: 0) the number of steps to discard first
        - ``threads``, ``progress`` -- as for :func:`markov_basis`; the walk itself uses one thread

        OUTPUT: a :class:`RandomWalk`. A refused step repeats the point, as it must for averages to
        come out right.

        ALGORITHM:

        The chain is that of Diaconis and Sturmfels. Where entries are large, a step also tries
        multiples of a move. The points are exact whatever their size; the chance of taking a step
        is computed in floating point.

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

        Two tosses of a coin that shows heads twice as often as tails::

            sage: walk = Fiber([[1, 1]], 2).random_walk(10^5, "hypergeometric", weights=[2, 1])
            sage: {point: round(9 * share) for point, share in walk.frequencies().items()}
            {(0, 2): 1, (1, 1): 4, (2, 0): 4}

        REFERENCES:

        - Diaconis and Sturmfels, *Algebraic algorithms for sampling from conditional distributions*

        .. SEEALSO:: :func:`exact_test`
        """
        distribution = read_choice(distribution, ("uniform", "hypergeometric"), "distribution")
        hypergeometric = distribution == "hypergeometric"
        length = read_count(length, "the length", 0)
        thin, burn_in = read_count(thin, "thin"), read_count(burn_in, "burn_in", 0)
        lattice = self._lattice
        weights = read_weights(weights, lattice.size)
        if start is None:
            start = self.an_element(threads=threads, progress=progress)
        point = self._read_point(start, "the start")
        if len(lattice.lineality if hypergeometric else lattice.recession):
            raise ValueError(
                f"there is no {distribution} distribution on this fiber: "
                "infinitely many of its points would be equally likely"
            )
        with start_run(threads, progress) as run:
            if moves is None:
                rows, _ = connecting_moves(lattice, point, run)
            else:
                rows = read_moves(moves, lattice)
                if isinstance(moves, Basis) and not is_sure_to_connect(moves, lattice, point):
                    heading = repr(moves).partition(":\n")[0]
                    warnings.warn(
                        f"the moves ({heading}) need not connect this fiber, so the walk may miss "
                        "points; leave out moves=, or pass moves.matrix() if that is intended",
                        stacklevel=2,
                    )
            chain = start_chain(lattice, rows, point, hypergeometric, weights)
            run.begin("walk")
            chain.sample(1, burn_in, run)
            points = chain.sample(length, thin, run)
        name = f"weighted {distribution}" if weights else distribution
        return RandomWalk(points, name, chain.steps, chain.accepted)

    def _test_an_element(self, **options: Any) -> None:
        tester = self._tester(**options)
        if self.is_empty():
            tester.assertEqual(self.minimal_elements(), [])
        else:
            tester.assertIn(self.an_element(), self)

    def _key(self) -> Hashable:
        return coset_key(self._lattice, self._point)

    def _data(self) -> Data:
        point = None if self._point is None else self._point.tolist()
        return {"lattice": lattice_data(self._lattice), "point": point}

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        point = None if data["point"] is None else integer_array(data["point"])
        return cls._of(lattice_from(data["lattice"]), point)


def fiber_of(lattice: Lattice, point: Rows) -> Fiber:
    """Return the fiber in a coset. Many fibers can share a lattice, and what is known of it."""
    return Fiber._of(lattice, point)
