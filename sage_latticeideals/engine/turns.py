"""
Two methods for one result take turns, where nothing tells beforehand which is the quick one.

They share counted work, never time, so the same method answers on every run.
"""

from collections.abc import Callable, Generator

from .arrays import Rows
from .run import Run

#: The work that the first method does alone, and the work that earns the second one a step. See
#: :meth:`~.run.Run.count` for the unit.
_HEAD_START, _STEP = 30_000, 1_000


class _Finished(Exception):
    """Carries the result of the second method out of the first."""

    def __init__(self, rows: Rows):
        self.rows = rows


class _SharedRun(Run):
    """A run that lets the second method catch up whenever the first has counted its work."""

    def __init__(self, run: Run, second: Generator[None, None, Rows]):
        super().__init__(run.threads)
        self._run, self._second = run, second
        self._credit, self._counted = -_HEAD_START, 0

    def begin(self, stage: str) -> None:
        self._run.begin(stage)
        self._counted = 0

    def show(self, state: str, fraction: float = 0.0) -> None:
        self._run.show(state, fraction)

    def count(self, work: int) -> None:
        self._credit += max(work - self._counted, 0)
        self._counted = max(work, self._counted)
        while self._credit >= _STEP:
            self._credit -= _STEP
            try:
                next(self._second)
            except StopIteration as finish:
                raise _Finished(finish.value) from None


def take_turns(first: Callable[[Run], Rows], second: Generator[None, None, Rows], run: Run) -> Rows:
    """Return the result that is ready first. The ``second`` method pauses after each step."""
    try:
        return first(_SharedRun(run, second))
    except _Finished as finish:
        return finish.rows
