"""
What is done before Project-and-Lift, to keep its projections small.

With signed variables alone, every minimal vector of a projection stays minimal to the end. A
nonnegative variable discards vectors instead, so a projection can have far more than the result.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..engine import simplex
from ..engine.arrays import (
    Rows,
    combination,
    integer_array,
    magnitude,
    narrowed,
    product,
    stack,
    take_columns,
    widened,
    with_first_entry_positive,
)
from ..engine.run import Run
from ..engine.turns import take_turns
from ..lattice.gradings import bounded_variables
from ..lattice.linear import nonzero_columns, vanishing_on
from ..results.traces import note_step
from .boxes import search_boxes
from .lifting import project_and_lift, split_off

#: With entries up to this, a needless lift costs less than the linear programs that would spot it.
_MODEST = 30

#: Up to this rank and past such entries, a search for single vectors may overtake the lifts.
_LOW_RANK, _HUGE = 6, 1 << 12


def minimal_vectors(
    basis: Rows,
    signed: Sequence[int],
    nonnegative: Sequence[int],
    run: Run,
    height: int | None = None,
) -> Rows:
    """
    Return the conformally minimal lattice vectors among those with some ``nonnegative`` variables.

    Only these and the ``signed`` variables count; see :func:`~.lifting.project_and_lift`. If
    ``height`` is one of the nonnegative variables, vectors in which it exceeds 1 are left out.
    """
    if nonnegative and len(basis) and (zero := bounded_variables(basis, nonnegative)):
        basis = vanishing_on(basis, zero)
    if not len(basis):
        return narrowed(basis)

    # Common factors of a variable would only force wide entries. A trace shows the true vectors.
    scales = np.maximum(np.gcd.reduce(np.abs(integer_array(basis)), axis=0), 1)
    if run.steps is not None:
        scales[:] = 1
    elif height is not None:
        scales[height] = 1
    basis = integer_array(basis // scales)
    signed = _distinct(basis, nonzero_columns(basis, signed))
    nonnegative = nonzero_columns(basis, nonnegative)
    if magnitude(basis) > _MODEST:
        nonnegative = _facets(basis, nonnegative, height)

    caps = _caps(basis, nonnegative, height) if height in nonnegative else {}
    lifts = partial(project_and_lift, basis, signed, nonnegative, caps, first=height)
    if not signed and not caps and len(nonnegative) == 2:
        vectors = _plane_hilbert_basis(basis, *nonnegative)
        note_step(run, "expand a continued fraction", nonnegative, vectors)
    elif not signed and run.steps is None and len(basis) <= _LOW_RANK and magnitude(basis) > _HUGE:
        vectors = take_turns(lifts, search_boxes(basis, nonnegative, caps), run)
    else:
        vectors = lifts(run)
    if magnitude(scales) == 1:
        return vectors
    bound = max(magnitude(vectors), 1) * magnitude(scales)
    return narrowed(widened(vectors, bound) * widened(scales, bound))


def _distinct(basis: Rows, variables: Sequence[int]) -> list[int]:
    """Return one of each class of variables that are equal up to sign, as in a Lawrence lifting."""
    columns = with_first_entry_positive(take_columns(basis, variables).T).tolist()
    return sorted(dict(zip(map(tuple, columns[::-1]), variables[::-1], strict=True)).values())


def _facets(basis: Rows, variables: Sequence[int], keep: int | None) -> list[int]:
    """
    Drop variables that are nonnegative combinations of the remaining ones.

    Such a variable is nonnegative when the others are, and grows when they do.
    """
    kept = list(variables)
    for variable in variables:
        others = [i for i in kept if i != variable]
        if variable != keep and others:
            implied = simplex.minimize(take_columns(basis, others), basis[:, variable])
            if implied.status == "optimal":
                kept = others
    return kept


def _caps(basis: Rows, nonnegative: Sequence[int], height: int) -> dict[int, int]:
    """
    Return upper bounds on the vectors of height at most 1, by linear programming.

    If `c h - x` is a nonnegative combination of the nonnegative variables, then `x` is at most `c`.
    """
    caps = {height: 1}
    others = [i for i in nonnegative if i != height]
    columns = np.column_stack([basis[:, height], -take_columns(basis, others)])
    cost = integer_array([1] + [0] * len(others))
    for variable in others:
        solution = simplex.minimize(columns, basis[:, variable], cost)
        if solution.status == "optimal":
            caps[variable] = int(solution.primal[0]) // solution.denominator
    return caps


def _plane_hilbert_basis(basis: Rows, x: int, y: int) -> Rows:
    """
    Return the Hilbert basis for two nonnegative variables, in one step for each of its vectors.

    From the `y`-axis to the `x`-axis, neighbours form a lattice basis, and each vector is the least
    multiple of the last one, minus the one before, that is nonnegative (Hirzebruch and Jung).
    """
    current, rest = split_off(basis, x)
    if not rest[:, y].any():
        return stack([current])
    previous, _ = split_off(rest, y)
    current = combination((1, current), (-(int(current[y]) // int(previous[y])), previous))
    coordinates = [[1, 0], [0, 1]]
    before, value = int(previous[y]), int(current[y])
    while value:
        factor = -(-before // value)
        before, value = value, factor * value - before
        coordinates.append([factor * b - a for a, b in zip(*coordinates[-2:], strict=True)])
    return narrowed(product(integer_array(coordinates), stack([previous, current])))
