"""
What is done before Project-and-Lift, to keep its projections small.

With signed variables alone, every minimal vector of a projection stays minimal to the end. A
nonnegative variable discards vectors instead, so a projection can have far more than the result.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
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

#: A bound for some of the variables.
Limits = Mapping[int, int]


def minimal_vectors_by_lifts(
    basis: Rows,
    signed: Sequence[int],
    nonnegative: Sequence[int],
    run: Run,
    height: int | None = None,
    caps: Limits | None = None,
    floors: Limits | None = None,
    group: Sequence[Rows] = (),
) -> Rows:
    """Return what :func:`~.methods.minimal_vectors` does, without trying a triangulation."""
    caps, floors = dict(caps or {}), dict(floors or {})
    if nonnegative and len(basis) and (zero := bounded_variables(basis, nonnegative)):
        basis = vanishing_on(basis, zero)
    if height in nonzero_columns(basis, nonnegative):
        caps[height] = 1
    # Bounds that merely follow from others would be a poor guide to the order of the lifts.
    widths = {
        i: cap - floors.get(i, 0) for i, cap in caps.items() if i in floors or i in nonnegative
    }
    if height in caps or ((caps or floors) and magnitude(basis) > _MODEST):
        caps, floors = _implied_bounds(basis, signed, nonnegative, caps, floors)
    lowest = floors | dict.fromkeys(nonnegative, 0)
    if zero := [i for i, cap in caps.items() if cap == lowest.get(i)]:
        basis = vanishing_on(basis, zero)
    if not len(basis):
        return narrowed(basis)

    # Common factors of a variable would only force wide entries. A trace shows the true vectors.
    scales = np.maximum(np.gcd.reduce(np.abs(integer_array(basis)), axis=0), 1)
    if run.steps is not None:
        scales[:] = 1
    basis = integer_array(basis // scales)
    caps = {i: cap // int(scales[i]) for i, cap in caps.items()}
    floors = {i: -(-floor // int(scales[i])) for i, floor in floors.items()}
    signed, caps, floors = _distinct(basis, nonzero_columns(basis, signed), caps, floors)
    nonnegative = nonzero_columns(basis, nonnegative)
    if magnitude(basis) > _MODEST:
        nonnegative = _facets(basis, nonnegative, widths)
    caps = {i: caps[i] for i in [*signed, *nonnegative] if i in caps}

    lifts = partial(
        project_and_lift,
        basis,
        signed,
        nonnegative,
        caps,
        first=height,
        floors=floors,
        widths=widths,
        group=group,
    )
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


def _distinct(
    basis: Rows, variables: Sequence[int], caps: Limits, floors: Limits
) -> tuple[list[int], dict[int, int], dict[int, int]]:
    """
    Return one of each class of variables that are equal up to sign, as in a Lawrence lifting, and
    the caps and floors once it has taken over those of its class.
    """
    columns = take_columns(basis, variables).T
    keys = map(tuple, with_first_entry_positive(columns).tolist())
    firsts: dict[tuple[int, ...], int] = {}
    caps, floors = dict(caps), dict(floors)
    for variable, key in zip(variables, keys, strict=True):
        first = firsts.setdefault(key, variable)
        sign = 1 if (basis[:, variable] == basis[:, first]).all() else -1
        for limits, side in ((caps, sign), (floors, -sign)):
            if first != variable and variable in limits:
                target, reach = caps if side > 0 else floors, abs(limits[variable])
                target[first] = side * min(reach, abs(target.get(first, reach)))
    return sorted(firsts.values()), caps, floors


def _facets(basis: Rows, variables: Sequence[int], keep: Collection[int]) -> list[int]:
    """
    Drop variables that are nonnegative combinations of the remaining ones.

    Such a variable is nonnegative when the others are, and grows when they do.
    """
    kept = list(variables)
    for variable in variables:
        others = [i for i in kept if i != variable]
        if variable not in keep and others:
            implied = simplex.minimize(take_columns(basis, others), basis[:, variable])
            if implied.status == "optimal":
                kept = others
    return kept


def _implied_bounds(
    basis: Rows, signed: Sequence[int], nonnegative: Sequence[int], caps: Limits, floors: Limits
) -> tuple[dict[int, int], dict[int, int]]:
    """
    Return the tightest caps and floors that follow from the given ones by linear programming.

    A variable that is a nonnegative combination of capped variables, and of the negatives of those
    with a floor, is at most the same combination of their bounds.
    """
    lowest = {**floors, **dict.fromkeys(nonnegative, 0)}
    columns = np.hstack([take_columns(basis, list(caps)), -take_columns(basis, list(lowest))])
    cost = integer_array([*caps.values(), *(-floor for floor in lowest.values())])

    def extremes(variables: Sequence[int], sign: int) -> Iterator[tuple[int, int]]:
        for variable in variables:
            solution = simplex.minimize(columns, sign * basis[:, variable], cost)
            if solution.status == "optimal":
                yield variable, sign * (int(product(cost, solution.primal)) // solution.denominator)

    return dict(extremes([*signed, *nonnegative], 1)), dict(extremes(signed, -1))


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
