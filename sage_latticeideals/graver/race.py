"""Two ways to one result share the time, since nothing tells beforehand which is the quick one."""

import time
from collections.abc import Callable, Generator

from ..engine.arrays import Rows
from ..engine.run import Run

#: The seconds for which the main computation runs alone.
_HEAD_START = 0.05


class _Overtaken(Exception):
    """Carries the rival's result out of the main computation."""

    def __init__(self, rows: Rows):
        self.rows = rows


class _SharedRun(Run):
    """A run that lets a rival catch up whenever progress is reported."""

    def __init__(self, run: Run, rival: Generator[None, None, Rows]):
        super().__init__(run.threads)
        self._run, self._rival = run, rival
        self._even_at = time.monotonic() + _HEAD_START

    def begin(self, stage: str) -> None:
        self._run.begin(stage)

    def report(self, degree: float, size: int, pending: int) -> None:
        self._run.report(degree, size, pending)
        while (start := time.monotonic()) > self._even_at:
            try:
                next(self._rival)
            except StopIteration as finish:
                raise _Overtaken(finish.value) from None
            self._even_at += 2 * (time.monotonic() - start)


def race(main: Callable[[Run], Rows], rival: Generator[None, None, Rows], run: Run) -> Rows:
    """Return the result that is ready first. Each side gets half the time, and leaves no trace."""
    try:
        return main(_SharedRun(run, rival))
    except _Overtaken as finish:
        return finish.rows
