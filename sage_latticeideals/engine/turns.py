"""
Methods for one result take turns, where nothing tells beforehand which is the quick one.

They share counted work, never time, so the same method answers on every run.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from typing import TypeVar, cast

from .run import Run

T = TypeVar("T")

#: A method that pauses after each step, which is about a millisecond of work.
Steps = Generator[None, None, T]

#: The work that the first method does alone, and the work that earns the second one a step. See
#: :meth:`~.run.Run.count` for the unit.
HEAD_START, STEP = 30_000, 1_000


class _OverBudget(Exception):
    pass


class _CountedRun(Run):
    """A run that tells ``spent`` the work of all its stages together, whenever that grows."""

    is_counted = True
    work: list[int]

    def __init__(self, run: Run, spent: Callable[[int], None]):
        super().__init__(run.threads)
        self._run, self._spent = run, spent
        self.checkpoint, self.branch = run.checkpoint, run.branch
        self.work = [0, 0]

    def begin(self, stage: str) -> None:
        self._run.begin(stage)
        self.work[:] = sum(self.work), 0

    def show(self, state: str, fraction: float = 0.0) -> None:
        self._run.show(state, fraction)

    def count(self, work: int) -> None:
        self._run.count(work)
        self.work[1] = max(work, self.work[1])
        self._spent(sum(self.work))


def take_turns(
    first: Callable[[Run], T],
    second: Generator[int | None, None, T],
    run: Run,
    head_start: int = HEAD_START,
    pace: float = 1,
) -> T:
    """
    Return the result that is ready first. With a negative ``head_start``, the second method begins.

    That method pauses after each step. It may yield how much work of the first one the step is
    worth, and it gets ``pace`` times as much work in all. The first method may itself let two
    others take turns.
    """
    due = head_start + STEP
    ending: BaseException | None = None

    class Finished(Exception):
        """Carries the result of the second method out of the first."""

    def catch_up(work: int) -> None:
        nonlocal due, ending
        # A kernel reports on while its threads stop, and a spent generator would return None.
        while ending is None and due <= pace * work:
            try:
                due += next(second) or STEP
            except StopIteration as end:
                ending = Finished(end.value)
            except BaseException as error:
                ending = error
        if ending is not None:
            raise ending

    try:
        catch_up(0)
        return first(_CountedRun(run, catch_up).share_checkpoint(run, "first"))
    except Finished as end:
        return cast(T, end.args[0])
    finally:
        ending = None  # Its traceback holds this frame, and all the memory of the first method.


def or_else_wait(steps: Steps[T | None]) -> Steps[T]:
    """Let a second method give up by returning ``None``, so that the first one goes on alone."""
    if (result := (yield from steps)) is not None:
        return result
    while True:
        yield


def restarts(methods: Sequence[Callable[[Run], T]], run: Run) -> Steps[T]:
    """
    Make one second method out of several that cannot pause: try each afresh on growing budgets.

    After a failure it pauses for as much work again, so the first method keeps half of it all.
    """
    budget = 2 * HEAD_START

    def check(work: int) -> None:
        if work > budget:
            raise _OverBudget

    silent = Run(run.threads).share_checkpoint(run, "second")
    record = silent.record("failed attempts", lambda: len(methods))
    attempts, failed = 0, record.load().get("count", 0)
    while True:
        for method in methods:
            if (attempts := attempts + 1) > failed:
                with suppress(_OverBudget):
                    return method(_CountedRun(silent, check))
                record.save(count=attempts)
            yield from [None] * (budget // STEP)
        budget *= 3


def finished(steps: Generator[object, None, T]) -> T:
    """Return the result of a method that can pause, if it need not take turns."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return cast(T, end.value)
