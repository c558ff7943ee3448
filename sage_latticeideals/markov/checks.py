"""Decide whether given vectors are a Markov basis, and show why not."""

from typing import Any

import numpy as np

from ..arguments.lattices import read_lattice
from ..arguments.moves import read_vectors, stray_vector
from ..arguments.numbers import read_flag
from ..arguments.runs import start_run
from ..engine.arrays import (
    Rows,
    integer_array,
    product,
    take_columns,
    with_first_entry_positive,
)
from ..engine.completion import complete
from ..engine.completion.normal_forms import Reducer
from ..engine.completion.problem import Problem
from ..engine.orders import reverse_lexicographic
from ..engine.run import Run
from ..lattice.gradings import positive_vector
from ..lattice.lattice import Lattice
from ..lattice.linear import spanned, to_vector
from ..results.generating_set import known_moves
from .generators import generating_set


def is_markov_basis(
    vectors: Any,
    lattice: Any,
    *,
    certificate: bool = False,
    free: Any = (),
    threads: int | None = None,
    progress: bool | None = None,
) -> Any:
    r"""
    Tell whether some vectors are moves that connect every fiber of a lattice.

    INPUT:

    - ``vectors`` -- a list of vectors, a matrix with them as rows, or a basis
    - ``lattice``, ``free``, ``threads``, ``progress`` -- as for :func:`markov_basis`
    - ``certificate`` -- (default: ``False``) whether to return a witness too

    OUTPUT: a boolean. With ``certificate=True``, one of

    - ``(True, None)``;
    - ``(False, (x, y))`` for two points of a fiber that the moves do not join. If all fibers are
      finite, their degree is the least possible in a positive grading;
    - ``(False, u)`` for a given vector that is not in the lattice.

    ALGORITHM:

    The moves must join the two sides of each vector of a known Markov basis. These are tested by
    increasing degree, each with a completion of the moves that is truncated at that degree.

    EXAMPLES:

    A basis of the lattice is not enough for the twisted cubic::

        sage: A = matrix([[1, 1, 1, 1], [0, 1, 2, 3]])
        sage: moves = [(1, -2, 1, 0), (0, 1, -2, 1)]
        sage: is_markov_basis(moves, A, certificate=True)
        (False, ((1, 0, 0, 1), (0, 1, 1, 0)))
        sage: is_markov_basis(moves + [(1, -1, -1, 1)], A)
        True

    Fibers may be infinite. Steps of two and three together do what a single step does::

        sage: is_markov_basis([(2, 2)], [[1, -1]], certificate=True)
        (False, ((1, 1), (0, 0)))
        sage: is_markov_basis([(2, 2), (3, 3)], [[1, -1]])
        True

    REFERENCES:

    - Hemmecke and Malkin, *Computing generating sets of lattice ideals*

    .. SEEALSO:: :func:`markov_basis`, :func:`is_groebner_basis`
    """
    certificate = read_flag(certificate, "certificate")
    source, lattice = lattice, read_lattice(lattice, free)
    moves = read_vectors(vectors, lattice, "the list of vectors")
    with start_run(threads, progress) as run:
        witness = stray_vector(moves, lattice)
        if witness is None:
            gap = _gap_along_rays(moves, lattice)
            if gap is None:
                known = generating_set(lattice, run, known=known_moves(source, lattice))
                gap = _gap_of_least_degree(moves, known, lattice, run)
            if gap is not None:
                witness = to_vector(np.maximum(gap, 0)), to_vector(np.maximum(-gap, 0))
    return (witness is None, witness) if certificate else witness is None


def _gap_along_rays(moves: Rows, lattice: Lattice) -> Rows | None:
    """
    Return a lattice vector that is 0 on the bounded variables and whose sides are not joined.

    Only moves of the same kind apply to such points. They suffice exactly if they span these
    vectors and can lead from the origin to points as large as one likes, where nothing is in the
    way of any sum of moves.
    """
    if not len(lattice.recession):
        return None
    moves = moves[~(take_columns(moves, lattice.bounded) != 0).any(axis=1)]
    missed = lattice.recession[~Lattice(spanned(moves)).contains(lattice.recession)]
    if len(missed):
        return integer_array(with_first_entry_positive(missed)[0])

    # What the origin reaches once it reaches many times over, so only supports matter.
    steps = take_columns(np.vstack([moves, -moves]), lattice.unbounded)
    reached = np.zeros(len(lattice.unbounded), dtype=bool)
    while not reached.all():
        possible = steps[~((steps < 0) & ~reached).any(axis=1)]
        gained = (possible > 0).any(axis=0) & ~reached
        if not gained.any():
            return positive_vector(lattice.recession, lattice.unbounded)
        reached |= gained
    return None


def _gap_of_least_degree(moves: Rows, known: Rows, lattice: Lattice, run: Run) -> Rows | None:
    """
    Return a vector of the Markov basis ``known`` whose sides the moves do not join.

    The moves must pass :func:`_gap_along_rays`; then only the bounded variables matter.

    The completion cancels common factors, which can take it outside the ideal of the moves. But a
    cancellation lowers the degree. So if the moves generate the lattice ideal below some degree,
    the completion that stops at this degree stays inside their ideal, and decides membership.
    """
    bounded = lattice.bounded
    variables = range(len(bounded))
    weights = [lattice.grading[variable] for variable in bounded]
    moves = with_first_entry_positive(take_columns(moves, bounded))
    moves = moves[(moves != 0).any(axis=1)]
    targets = with_first_entry_positive(take_columns(known, bounded))

    given = set(map(tuple, moves.tolist()))
    is_open = [any(target) and tuple(target) not in given for target in targets.tolist()]
    if not any(is_open):
        return None
    known, targets = known[is_open], targets[is_open]
    degrees = product(np.maximum(targets, 0), integer_array(weights))
    order = reverse_lexicographic(variables)
    for degree in sorted(set(degrees.tolist())):
        run.begin(f"join the fibers of degree {degree}")
        problem = Problem(moves, order, variables, weights, variables, limits=[(weights, degree)])
        basis = complete(problem, run)
        reducer, current = Reducer(basis, variables), degrees == degree
        first, second = (
            reducer.normal_forms(np.maximum(side, 0), run.threads)
            for side in (targets[current], -targets[current])
        )
        gaps = known[current][(first != second).any(axis=1)]
        if len(gaps):
            return integer_array(with_first_entry_positive(gaps)[0])
    return None
