"""The choice between Project-and-Lift and a triangulation."""

from collections.abc import Callable, Generator, Sequence

from ..engine.arrays import Rows, magnitude
from ..engine.run import Run
from ..engine.turns import take_turns
from .presolve import Limits, minimal_vectors_by_lifts
from .triangulation import triangulated_system

#: The work that the lifts do alone where they are likely to win, and that a triangulation does.
_HEAD_START_OF_LIFTS, _HEAD_START_OF_TRIANGULATION = 10_000, 30_000

#: A lattice whose basis has entries up to this is at home with the lifts. Their head start then
#: grows with the rank, up to the second number, as the cost of merely finding the rays does.
_SHORT, _HIGH_RANK = 2, 16


def head_start(lifts_begin: bool) -> int:
    """Return the work that the lifts do alone. It is negative if the triangulation begins."""
    return _HEAD_START_OF_LIFTS if lifts_begin else -_HEAD_START_OF_TRIANGULATION


def first_to_finish(
    lifts: Callable[[Run], Rows], triangulation: Generator[int, None, Rows], lead: int, run: Run
) -> Rows:
    """Return the result of the lifts, which have this ``lead``, or that of the triangulation."""
    return take_turns(lifts, triangulation, run, lead)


def minimal_vectors(
    basis: Rows,
    signed: Sequence[int],
    nonnegative: Sequence[int],
    run: Run,
    height: int | None = None,
    caps: Limits | None = None,
    floors: Limits | None = None,
    group: Sequence[Rows] = (),
) -> Rows:
    """
    Return the conformally minimal lattice vectors among those with some ``nonnegative`` variables.

    Only these and the ``signed`` variables count, and only they may have ``caps`` and ``floors``;
    see :func:`~.lifting.project_and_lift`. If ``height`` is one of the nonnegative variables,
    vectors in which it exceeds 1 are left out. The lifts may use a ``group`` of permutations that
    preserve the lattice.
    """

    def lifts(run: Run) -> Rows:
        return minimal_vectors_by_lifts(
            basis, signed, nonnegative, run, height, caps, floors, group
        )

    # With a signed variable the vectors fill no pointed cone, and a trace is one of lifts.
    if signed or run.steps is not None or min(len(basis), len(nonnegative)) < 2:
        return lifts(run)
    limits = dict(caps or {}) | ({} if height is None else {height: 1})
    triangulation = triangulated_system(basis, nonnegative, limits, run)
    lead = head_start(len(nonnegative) <= 4 * len(basis))
    if lead > 0 and magnitude(basis) <= _SHORT:
        lead += 100 * min(len(basis), _HIGH_RANK) ** 3
    return first_to_finish(lifts, triangulation, lead, run)
