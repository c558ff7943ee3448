"""The completion procedure, on whichever engine can be exact."""

from . import compiled, reference, settings
from .arrays import Rows, narrowed
from .problem import Problem
from .run import Run, logger


def complete(problem: Problem, run: Run) -> Rows:
    """Solve a :class:`~.problem.Problem`. The result is a narrow array in no particular order."""
    if not len(problem.generators) or not problem.active:
        return problem.generators[:0]
    result = None if settings.current().reference else compiled.complete(problem, run)
    if result is None:
        result = narrowed(reference.complete(problem, run))
    sizes = len(problem.generators), len(problem.active), len(result)
    logger.info("%d generators in %d variables gave %d vectors", *sizes)
    return result
