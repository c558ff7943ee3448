"""
Minimal generating sets, for lattices with or without a positive grading.

A generating set has two independent parts. The moves that change a bounded variable must generate
the projection to those variables, which is positively graded. The other moves must generate the
lattice of all rays, and for that a suitable basis is enough.
"""

import numpy as np

from ..engine.arrays import Rows, product, stack, support, take_columns
from ..engine.problem import Goal, Problem, reverse_lexicographic
from ..engine.run import Run
from ..lattice.gradings import positive_vector, primitive
from ..lattice.lattice import Lattice
from ..lattice.linear import from_matrix, reduced, shortened, to_matrix
from .guide import Guide
from .steps import complete_step


def minimal_moves(lattice: Lattice, moves: Rows, run: Run, guide: Guide | None = None) -> Rows:
    """
    Return a minimal generating set of the projection to the bounded variables, given any.

    A completion by increasing degree, with the pairs of each degree before its generators, leaves
    a remainder of exactly the generators that are needed. See Caboara, Kreuzer and Robbiano, as
    cited in Section 3 of Hemmecke and Malkin.
    """
    bounded = lattice.bounded
    if not bounded:
        return moves[:0]
    problem = Problem(
        moves, reverse_lexicographic(bounded), bounded, lattice.grading, bounded, Goal.MARKOV
    )
    if guide is not None:
        problem = guide.restrict(problem)
    return complete_step(run, "keep the minimal generators", bounded, problem)


def recession_moves(lattice: Lattice) -> Rows:
    """
    Return a basis of the lattice of all rays that generates it.

    A basis does if it contains a vector that is positive on every unbounded variable (Lemma 28 of
    Hemmecke and Malkin), or if its sign pattern alone saturates them.
    """
    basis = lattice.recession
    if _saturates(take_columns(basis, lattice.unbounded)):
        return basis
    ray = positive_vector(basis, lattice.unbounded)
    coordinates = primitive(from_matrix(to_matrix(basis).solve_left(to_matrix(ray[None])))[0])
    ray = product(coordinates, basis)
    if units := support(np.abs(coordinates) == 1):
        return stack([ray, np.delete(basis, units[-1], axis=0)])
    # A unimodular matrix sends the coordinates to the first unit vector; its inverse extends them.
    _, transformation = to_matrix(coordinates[:, None]).hermite_form(transformation=True)
    others = reduced(product(from_matrix(transformation.inverse()).T[1:], basis))
    return stack([ray, shortened(others, ray[None])])


def _saturates(rows: Rows) -> bool:
    """Tell whether Lemma 16 spreads from the empty set to all columns."""
    saturated = np.zeros(rows.shape[1], dtype=bool)
    while not saturated.all():
        one_sided = ~((rows > 0) & ~saturated).any(axis=1) | ~((rows < 0) & ~saturated).any(axis=1)
        reached = saturated | (rows[one_sided] != 0).any(axis=0)
        if (reached == saturated).all():
            return False
        saturated = reached
    return True
