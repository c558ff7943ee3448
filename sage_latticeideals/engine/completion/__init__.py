"""The completion procedure on lattice vectors. :mod:`.problem` states its contract."""

from ..arrays import Rows, narrowed
from ..run import Run, logger
from ..widening import exactly
from . import compiled, plain
from .problem import Problem


def complete(problem: Problem, run: Run) -> Rows:
    """Solve a :class:`~.problem.Problem`. The result is a narrow array in no particular order."""
    if not len(problem.generators) or not problem.active:
        return problem.generators[:0]
    result = exactly(compiled.kernel(problem, run), lambda: narrowed(plain.complete(problem, run)))
    sizes = len(problem.generators), len(problem.active), len(result)
    logger.info("%d generators in %d variables gave %d vectors", *sizes)
    return result
