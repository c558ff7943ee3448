"""Integer programs with one matrix and one cost, for any number of right-hand sides."""

from collections.abc import Hashable
from typing import Any, Self

import numpy as np
from sage.categories.sets_cat import EmptySetError

from ..arguments.equations import read_equations, read_side, read_sides
from ..arguments.orders import read_order
from ..arguments.runs import start_run
from ..engine.arrays import Rows, combination, integer_array, magnitude, rows_key
from ..engine.completion.normal_forms import Reducer
from ..engine.run import Run
from ..groebner.completion import reduced_basis
from ..lattice.cosets import Equations
from ..lattice.lattice import HasLattice
from ..lattice.lift_steps import LiftStep, lift_points, step_along_ray
from ..lattice.linear import remainders, to_vectors
from ..markov.generators import generating_set
from ..markov.strategy import Strategy
from ..results.basis import contents
from ..results.groebner import GroebnerBasis
from ..results.storage import Data, Stored, lattice_data, lattice_from, order_data, order_from
from .linear_relaxation import near_points

#: Larger points start from their linear optimum. That is quicker than reading all their digits.
_HUGE = 1 << 48


class IntegerProgram(Stored, HasLattice, tag="integer_program"):
    r"""
    The programs `\min \{c x : A x = b,\ x \in \NN^n\}` for all right-hand sides `b`.

    The first question takes a Gröbner basis computation, and all later ones only normal forms. For
    a single right-hand side, :meth:`Fiber.minimize` does less work.

    INPUT:

    - ``A`` -- a matrix over `\ZZ` or `\QQ`
    - ``cost`` -- (default: ``None``) as for :func:`groebner_basis`
    - ``order`` -- (default: ``"degrevlex"``) the term order that breaks the ties of the cost
    - ``free`` -- (default: none) the indices of variables that may be negative

    ALGORITHM:

    The bases of Project-and-Lift give a feasible point, and a test set improves it, as in Sections
    6 and 7 of Malkin's paper.

    EXAMPLES:

    The fewest boxes of 6, 9 and 20::

        sage: P = IntegerProgram([[6, 9, 20]], [1, 1, 1]); P
        Integer program with 1 equation in ZZ^3
        sage: P.optimal_points([42, 43, 44, 10^30 + 1])
        [(1, 4, 0), None, (1, 2, 1), (2, 1, 49999999999999999999999999999)]
        sage: TestSuite(P).run()

    REFERENCES:

    - Malkin, *Truncated Markov bases and Gröbner bases for integer programming*

    .. SEEALSO:: :meth:`Fiber.minimize`, :func:`groebner_basis`
    """

    #: What the first questions leave behind.
    _lifted: tuple[Rows, list[LiftStep]] | None = None
    _improving: tuple[GroebnerBasis, Reducer] | None = None

    def __init__(self, A: Any, cost: Any = None, *, order: Any = None, free: Any = ()):
        self._equations, self._lattice = read_equations(A, free)
        self._order = read_order(order, cost, self._lattice)

    def _repr_(self) -> str:
        count = len(self._equations.rows)
        equations = "1 equation" if count == 1 else f"{count} equations"
        return f"Integer program with {equations} in {self._lattice.space()}"

    def _moves_and_steps(self, run: Run) -> tuple[Rows, list[LiftStep]]:
        """Return a Markov basis, and the steps that make all variables of a point nonnegative."""
        if self._lifted is None:
            lattice, strategy = self._lattice, Strategy(keep_steps=True)
            moves = generating_set(lattice, run, strategy=strategy)
            if lattice.unbounded:
                strategy.keep(step_along_ray(lattice.recession, lattice.unbounded))
            self._lifted = moves, strategy.lift_steps or []
        return self._lifted

    def _basis_and_reducer(self, run: Run) -> tuple[GroebnerBasis, Reducer]:
        if self._improving is None:
            lattice, order = self._lattice, self._order
            rows = reduced_basis(lattice, order.forms, self._moves_and_steps(run)[0], run)
            basis = GroebnerBasis(lattice, rows, order)
            self._improving = basis, Reducer(contents(basis).rows, lattice.constrained)
        return self._improving

    def _reduced(self, points: Rows, optimal: bool, run: Run) -> tuple[Rows, Rows]:
        """Return a point of each coset, optimal if asked, and whether it is feasible."""
        lattice, steps = self._lattice, self._moves_and_steps(run)[1]
        points, feasible = lift_points(steps, points, lattice.constrained, run.threads)
        if optimal and feasible.any():
            forms = self._basis_and_reducer(run)[1].normal_forms(points[feasible], run.threads)
            forms = remainders(forms, lattice.lineality)
            points = points.astype(np.result_type(points, forms), copy=False)
            points[feasible] = forms
        return points, feasible

    def _prepared(self, points: Rows, optimal: bool, run: Run) -> Rows:
        """
        Return points of the same cosets, the huge ones most likely solved already.

        Near the linear optimum only the basic variables are huge. All but a small part of those is
        set aside while the rest is solved.
        """
        huge = np.flatnonzero((np.abs(points) > _HUGE).any(axis=1))
        if not len(huge) or not self._order.forms:
            return points
        near = near_points(self._lattice, points[huge], self._order.rows()[0])
        room = magnitude(self._moves_and_steps(run)[0]) * self._lattice.size
        small = integer_array(np.minimum(near, min(room, magnitude(near))))
        solved, _ = self._reduced(small, optimal, run)
        points = points.astype(object)
        points[huge] = combination((1, near), (-1, small), (1, solved))
        return integer_array(points)

    def _solve(self, sides: tuple[Rows, list[int]], optimal: bool, run: Run) -> list[Any]:
        points, found = self._equations.solve(*sides)
        points = points[found]
        if len(points):
            points, feasible = self._reduced(self._prepared(points, optimal, run), optimal, run)
            points, found[found] = points[feasible], feasible
        vectors = iter(to_vectors(points))
        return [next(vectors) if has_point else None for has_point in found.tolist()]

    def test_set(self, *, threads: int | None = None, progress: bool | None = None) -> Any:
        """
        Return the Gröbner basis by which every point that is not optimal can be improved.

        OUTPUT: a :class:`GroebnerBasis`

        EXAMPLES::

            sage: IntegerProgram([[6, 9, 20]], [1, 1, 1]).test_set()
            Groebner basis of 3 vectors in ZZ^3:
            [ 3 -2  0]
            [ 1  6 -3]
            [-2  8 -3]
        """
        with start_run(threads, progress) as run:
            return self._basis_and_reducer(run)[0]

    def feasible_points(
        self, sides: Any, *, threads: int | None = None, progress: bool | None = None
    ) -> list[Any]:
        """
        Return for each right-hand side a solution, or ``None`` if there is none.

        INPUT:

        - ``sides`` -- a list of vectors, or a matrix with one in each row; for a single equation,
          also a list of numbers
        - ``threads``, ``progress`` -- as for :func:`markov_basis`

        OUTPUT: a list of immutable vectors and ``None``

        EXAMPLES::

            sage: points = IntegerProgram([[3, 5]]).feasible_points(range(12))
            sage: [b for b, x in enumerate(points) if x is None]
            [1, 2, 4, 7]
        """
        with start_run(threads, progress) as run:
            return self._solve(read_sides(sides, len(self._equations.rows)), False, run)

    def optimal_points(
        self, sides: Any, *, threads: int | None = None, progress: bool | None = None
    ) -> list[Any]:
        """
        Return for each right-hand side the optimal solution, or ``None`` if there is no solution.

        INPUT: as for :meth:`feasible_points`

        OUTPUT: a list of immutable vectors and ``None``

        EXAMPLES:

        Ten coins that make a given amount, with as few nickels and quarters as possible::

            sage: P = IntegerProgram([[1, 1, 1, 1], [1, 5, 10, 25]], [0, 1, 0, 1])
            sage: P.optimal_points([(10, 100), (10, 117), (10, 249)])
            [(0, 0, 10, 0), (2, 2, 3, 3), None]
        """
        with start_run(threads, progress) as run:
            return self._solve(read_sides(sides, len(self._equations.rows)), True, run)

    def minimize(self, b: Any, *, threads: int | None = None, progress: bool | None = None) -> Any:
        """
        Return the optimal solution for one right-hand side.

        INPUT:

        - ``b`` -- a vector; a number will do for one equation
        - ``threads``, ``progress`` -- as for :func:`markov_basis`

        OUTPUT: an immutable vector. If there is no solution, the error is Sage's ``EmptySetError``.

        EXAMPLES::

            sage: P = IntegerProgram([[6, 9, 20]], [1, 1, 1])
            sage: P.minimize(100)
            (0, 0, 5)
            sage: P.minimize(43)
            Traceback (most recent call last):
            ...
            EmptySetError: the program has no solution for the right-hand side 43
        """
        with start_run(threads, progress) as run:
            (point,) = self._solve(read_side(b, len(self._equations.rows)), True, run)
        if point is None:
            raise EmptySetError(f"the program has no solution for the right-hand side {b}")
        return point

    def _key(self) -> Hashable:
        equations = self._equations
        return rows_key(equations.rows), *equations.factors, self._order.forms, self._lattice.free

    def _data(self) -> Data:
        return {
            "rows": self._equations.rows.tolist(),
            "factors": list(self._equations.factors),
            "lattice": lattice_data(self._lattice),
            "order": order_data(self._order),
        }

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        program = cls.__new__(cls)
        program._lattice = lattice = lattice_from(data["lattice"])
        program._equations = Equations(integer_array(data["rows"], lattice.size), data["factors"])
        program._order = order_from(data["order"], lattice)
        return program
