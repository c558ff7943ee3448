"""Minimal points and atoms of a :class:`~.family.Family`, on whichever engine can be exact."""

import numpy as np

from .. import _core, settings
from ..arrays import LARGEST, Rows, largest_entry, magnitude
from ..run import Run, logger
from . import plain
from .fibers import Family

#: The largest cost of a probe in ``cpp/atomic_probes.hpp``. Prices must fit 64 bits.
_DEAREST = 256


def _compiled(
    complete: bool, family: Family, points: Rows, settled: int, run: Run
) -> tuple[Rows, list[int]] | None:
    """Run a kernel, or return ``None`` if plain Python has to do the work."""
    chosen = settings.current()
    if chosen.reference or not family.size:
        return None
    entries = max(magnitude(family.moves), magnitude(points))
    for width in (2, 8):
        largest = min(largest_entry(width), LARGEST // (_DEAREST * family.size))
        if width < chosen.width or entries > largest:
            continue
        try:
            return _core.fiber_job(
                complete,
                family.moves.astype(f"i{width}", order="C"),
                points.astype(f"i{width}", order="C"),
                np.array(family.nonnegative, dtype=np.uint8),
                settled,
                largest,
                run.threads,
                chosen.instruction_code,
                run.report if complete else None,
            )
        except OverflowError:
            logger.info("entries outgrew %d bits", 8 * width)
    return None


def minimal_points(family: Family, points: Rows, run: Run) -> list[Rows]:
    """Return the minimal points of the fiber of each point, which must have the required signs."""
    result = _compiled(False, family, points, family.size, run)
    if result is None:
        return plain.minimal_points(family, points)
    rows, ends = result
    return np.split(rows, ends)[:-1]


def complete(family: Family, generators: Rows, settled: int, run: Run) -> Rows:
    r"""
    Return points of distinct nonzero fibers, so that all fibers are `\oplus`-sums of those.

    The first ``settled`` columns must include the nonnegative ones. The generators must have the
    required signs, and must do the job if cancellation is allowed in the other columns. Of each
    fiber comes a minimal point with the largest last entry.

    The result has all atoms. It has nothing else, except perhaps fibers with a point that is zero
    in the settled columns.
    """
    if not len(generators):
        return generators
    result = _compiled(True, family, generators, settled, run)
    if result is None:
        return plain.complete(family, generators, settled, run)
    return result[0]


def atoms_among(family: Family, points: Rows, run: Run) -> Rows:
    """Return a point of each atom, given points among whose fibers are all the atoms."""
    return complete(family, points[family.is_feasible(points)], family.size, run)
