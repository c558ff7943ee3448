"""
The conformally minimal vectors of a lattice, by Project-and-Lift.

See Hemmecke, *On the positive sum property and the computation of Graver test sets* and *On the
computation of Hilbert bases of cones*. A vector always keeps all its entries: to project is to
ignore some variables, and to lift one is to let it count again.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ..engine.arrays import (
    Rows,
    combination,
    integer_array,
    magnitude,
    narrowed,
    product,
    stack,
    take_columns,
)
from ..engine.graver import Lift, lifted
from ..engine.run import Run
from ..lattice.linear import nonzero_columns, reduced
from ..results.traces import note_step


def project_and_lift(
    basis: Rows,
    signed: Sequence[int],
    nonnegative: Sequence[int],
    caps: Mapping[int, int],
    run: Run,
    first: int | None = None,
) -> Rows:
    """
    Return the minimal vectors among those that are nonnegative, and within their caps, where asked.

    Only the ``signed`` and the ``nonnegative`` variables count. Of vectors that agree on these, one
    is returned, and none of those that vanish there. The variable ``first`` is lifted first.
    """
    pending = nonzero_columns(basis, sorted([*signed, *nonnegative]))
    active: list[int] = []
    one_sided = set(nonnegative)
    vectors = narrowed(basis[:0])
    invisible = basis  # spans the lattice vectors that vanish on the active variables
    while pending:
        if hidden := nonzero_columns(invisible, pending) if len(invisible) else []:
            variable = first if first in hidden else _next_pivot(invisible, hidden)
        else:
            variable = _next_lift(vectors, pending)
        pending.remove(variable)
        action = f"lift x{variable} ({len(active) + 1}/{len(active) + 1 + len(pending)})"
        run.begin(action)

        symmetric = one_sided.isdisjoint(active)
        if hidden:
            pivot, invisible = split_off(invisible, variable)
            vectors = _residues(vectors, pivot, variable, symmetric)
        lift = Lift(
            vectors,
            signed=[i for i in active if i not in one_sided],
            nonnegative=[i for i in active if i in one_sided],
            column=variable,
            caps={i: caps[i] for i in active if i in caps},
            symmetric=symmetric,
        )
        vectors = lifted(lift, run)
        if hidden:
            vectors = stack([vectors, pivot, -pivot])
        if variable in one_sided:
            values = vectors[:, variable]
            kept = values >= 0
            if variable in caps:
                kept &= values <= min(caps[variable], magnitude(values))
            vectors = vectors[kept]
        active.append(variable)
        note_step(run, action, active, vectors[::2] if one_sided.isdisjoint(active) else vectors)
    return vectors


def split_off(basis: Rows, variable: int) -> tuple[Rows, Rows]:
    """
    Return a lattice vector with the least positive value of a variable, and a basis of the vectors
    in which that variable is zero. It must not be zero in all.
    """
    while len(involved := np.flatnonzero(basis[:, variable])) > 1:
        values = integer_array(basis[:, variable])
        best = involved[np.abs(values[involved]).argmin()]
        quotients = values // values[best]
        quotients[best] = 0
        basis = combination((1, basis), (-1, product(quotients[:, None], basis[[best]])))
    pivot, rest = basis[involved[0]], np.delete(basis, involved[0], axis=0)
    # Euclid's algorithm inflates the other entries, more with every variable.
    if magnitude(rest) >> 16:
        rest = reduced(rest)
    return pivot if pivot[variable] > 0 else -pivot, rest


def _residues(vectors: Rows, pivot: Rows, variable: int, symmetric: bool) -> Rows:
    """Move each vector along ``pivot`` to its one or two values of the variable nearest to zero."""
    if not np.count_nonzero(vectors[:, variable]):
        return vectors
    if symmetric:
        half = _residues(vectors[::2], pivot, variable, False)
        return np.stack([half, -half], axis=1).reshape(-1, len(pivot))
    values = integer_array(vectors[:, [variable]]).astype(np.result_type(np.int64, vectors, pivot))
    above = combination((1, vectors), (-1, product(values // pivot[variable], pivot[None])))
    if pivot[variable] == 1:
        return narrowed(above)
    return stack([above, combination((1, above[above[:, variable] != 0]), (-1, pivot))])


def _next_pivot(invisible: Rows, candidates: Sequence[int]) -> int:
    """Return the variable that moves in the finest steps; with steps of 1, its lift is free."""
    columns = np.abs(integer_array(take_columns(invisible, candidates)))
    steps = np.gcd.reduce(columns, axis=0).tolist()
    sizes = columns.max(axis=0).tolist()
    return min(zip(steps, sizes, candidates, strict=True))[-1]


def _next_lift(vectors: Rows, pending: Sequence[int]) -> int:
    """Return the variable with the fewest pairs of opposite signs."""
    pairs = ((vectors > 0).sum(axis=0) * (vectors < 0).sum(axis=0)).tolist()
    return min(pending, key=pairs.__getitem__)
