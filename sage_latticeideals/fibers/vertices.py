"""The linear relaxation of an integer program, and points of the coset near its solutions."""

import numpy as np
from sage.rings.rational_field import QQ

from ..engine import simplex
from ..engine.arrays import Rows, combination, integer_array, product, take_columns
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import is_nonnegative
from ..lattice.linear import from_matrix, to_matrix


def linear_program(lattice: Lattice, point: Rows, cost: Rows) -> simplex.Solution:
    """
    Solve the dual of the linear relaxation. Its ``primal`` is the reduced costs, and its ``dual``
    the combination of the basis that leads from the optimal vertex to the point.
    """
    variables = list(lattice.constrained)
    columns = take_columns(lattice.basis, variables)
    return simplex.minimize(columns, product(lattice.basis, cost), point[variables])


def rounded(lattice: Lattice, point: Rows, numerators: Rows, denominator: int) -> Rows:
    """Subtract from a point the lattice vector with the nearest coefficients."""
    nearest = (2 * numerators.astype(object) + denominator) // (2 * denominator)
    return combination((1, point), (-1, product(integer_array(nearest), lattice.basis)))


def nonbasic_variables(lattice: Lattice, point: Rows, solution: simplex.Solution) -> list[int]:
    """Return independent variables that are 0 at the vertex, among them all with a reduced cost."""
    vertex = combination(
        (solution.dual_denominator, point), (-1, product(solution.dual, lattice.basis))
    )
    costs = dict(zip(lattice.constrained, solution.primal.tolist(), strict=True))
    zeros = sorted((i for i in costs if vertex[i] == 0), key=lambda i: not costs[i])
    if all(costs[i] for i in zeros):
        return zeros
    pivots = to_matrix(take_columns(lattice.basis, zeros)).change_ring(QQ).pivots()
    return [zeros[i] for i in pivots]


def deep_point(lattice: Lattice, point: Rows) -> Rows | None:
    """Round a real point that is too far from the boundary to cross it, if there is one."""
    margins = product(np.ones(lattice.rank, dtype=np.int64), np.abs(lattice.basis))
    shrunk = combination((2, point), (-1, margins))
    solution = linear_program(lattice, shrunk, np.zeros(lattice.size, dtype=np.int64))
    if solution.status != "optimal":
        return None
    return rounded(lattice, point, solution.dual, 2 * solution.dual_denominator)


def near_vertices(lattice: Lattice, points: Rows, cost: Rows) -> Rows:
    """
    Return a point of each coset that is near its linear optimum, if it has one.

    A basis that is optimal for one point is optimal for all for which it is feasible.
    """
    points, pending = points.astype(object), np.arange(len(points))
    while len(pending):
        first = integer_array(points[pending[0]])
        solution = linear_program(lattice, first, cost)
        zeros = nonbasic_variables(lattice, first, solution) if solution.status == "optimal" else []
        if not zeros:
            pending = pending[1:]
            continue
        identity = to_matrix(np.identity(len(zeros), dtype=np.int64))
        inverse = to_matrix(take_columns(lattice.basis, zeros)).solve_left(identity)
        scale = int(inverse.denominator())
        steps = product(take_columns(points[pending], zeros), from_matrix(scale * inverse))
        vertices = combination((scale, points[pending]), (-1, product(steps, lattice.basis)))
        served = is_nonnegative(vertices, lattice.constrained)
        points[pending[served]] = rounded(lattice, points[pending[served]], steps[served], scale)
        pending = pending[~served]
    return integer_array(points)
