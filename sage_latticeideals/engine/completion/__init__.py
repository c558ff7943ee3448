"""The completion procedure, on whichever engine can be exact."""

from .. import settings
from ..arrays import Rows, narrowed
from ..run import Run, logger
from . import compiled, plain
from .problem import Problem


def complete(problem: Problem, run: Run) -> Rows:
    """Solve a :class:`~.problem.Problem`. The result is a narrow array in no particular order."""
    if not len(problem.generators) or not problem.active:
        return problem.generators[:0]
    result = None if settings.current().reference else compiled.complete(problem, run)
    if result is None:
        result = narrowed(plain.complete(problem, run))
    sizes = len(problem.generators), len(problem.active), len(result)
    logger.info("%d generators in %d variables gave %d vectors", *sizes)
    return result
