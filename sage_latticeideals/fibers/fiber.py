"""The class :class:`Fiber`."""

from collections.abc import Hashable, Iterator
from typing import Any, Self

import numpy as np
from sage.categories.sets_cat import EmptySetError
from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from ..arguments.equations import read_equations, read_side
from ..arguments.lattices import read_lattice
from ..arguments.membership import sought_vector
from ..arguments.numbers import read_vector
from ..arguments.runs import start_run
from ..engine.arrays import Rows, canonically_sorted, integer_array, narrowed
from ..graver.systems import minimal_points
from ..lattice.cosets import Coset, coset_key, short_point
from ..lattice.lattice import Lattice
from ..lattice.linear import to_vector, to_vectors
from ..results.storage import Data, Stored, lattice_data, lattice_from
from . import graphs, sampling
from .enumeration import point_blocks, spanning_basis
from .optimization import is_in_fiber, minimum
from .relaxations import feasible_point


class Fiber(Stored, Coset, tag="fiber"):
    r"""
    The nonnegative integer solutions of `A x = b`: none, finitely many, or infinitely many.

    Two fibers are equal if they have the same lattice, coset and free variables. The methods that
    compute take ``threads`` and ``progress`` as :func:`markov_basis` does.

    INPUT:

    - ``A`` -- a matrix over `\ZZ` or `\QQ`
    - ``b`` -- a vector; a number will do for one equation
    - ``free`` -- the indices of variables that may be negative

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
    """

    #: What earlier calls found: a list of one point or none, and a basis for the enumeration.
    _witness: list[Rows] | None = None
    _basis: Rows | None = None

    def __init__(self, A: Any, b: Any, free: Any = ()):
        equations, self._lattice = read_equations(A, free)
        points, solvable = equations.solve(*read_side(b, len(equations.rows)))
        self._point = short_point(points[0], self._lattice) if solvable[0] else None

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
        - ``free`` -- the indices of variables that may be negative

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
        lattice = self._lattice
        free = f" with free variables {list(lattice.free)}" if lattice.free else ""
        return f"Fiber of a lattice of rank {lattice.rank} in ZZ^{lattice.size}{free}"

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

        EXAMPLES::

            sage: Fiber([[2, 3]], 1, free=[1]).free_variables()
            (1,)
        """
        return self._lattice.free

    def __contains__(self, point: object) -> bool:
        entries = sought_vector(point, self._lattice.size, "the point")
        return entries is not None and is_in_fiber(self._lattice, self._point, entries)

    def _feasible(self, threads: int | None = None, progress: bool | None = None) -> Rows | None:
        """Return a point of the fiber as a new array, or ``None`` if it is empty."""
        with start_run(threads, progress) as run:
            if self._witness is None and self._point is not None:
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

    def _rows(self, threads: int | None = None, progress: bool | None = None) -> Rows:
        """Return all points as the rows of one narrow array, in lexicographic order."""
        if not self.is_finite(threads=threads, progress=progress):
            raise ValueError("the fiber has infinitely many points")
        none = np.zeros((0, self._lattice.size), dtype=np.int8)
        rows = np.vstack([none, *map(narrowed, self._blocks(threads, progress))])
        return rows[np.lexsort(rows.T[::-1])] if len(rows) > 1 else rows

    def points(self, *, threads: int | None = None, progress: bool | None = None) -> Iterator[Any]:
        """
        Return an iterator over the points, which finds them as they are asked for.

        Each point comes once and in finite time, also in an infinite fiber. The order is not
        specified.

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
        - ``upper_bound`` -- a known point of the fiber, or a number that the cost (its first row)
          must not exceed; a good one saves work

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
        with start_run(threads, progress) as run:
            return to_vector(minimum(self._lattice, self._point, cost, upper_bound, run))

    graph = graphs.graph
    plot = graphs.plot
    random_walk = sampling.random_walk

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
