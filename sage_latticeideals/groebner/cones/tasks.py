"""Cutting the parallelotopes into tasks of even size, and running them here or on an executor."""

from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from itertools import chain, islice

from ...engine.arrays import LARGEST, Rows, magnitude
from .sieve import Share, Sieve, sift

#: The points of one task. A running task cannot be stopped, so it must end soon after Ctrl-C.
TASK = 1 << 19

#: What it costs, in points, to start on a cone, and to sift a point in Python's integers.
_CONE_COST, _EXACT_COST = 1 << 11, 32

#: An executor holds at most this many tasks at a time.
_WINDOW = 1024

Outcome = tuple[list[Share], list[Rows]]


def _point_cost(sieve: Sieve) -> int:
    exponent = sieve.parallelotope.exponent
    factor = max(exponent, 0 if sieve.gauge is None else magnitude(sieve.gauge))
    return 1 if exponent * factor * len(sieve.order) <= LARGEST else _EXACT_COST


def to_tasks(sieves: Iterable[Sieve]) -> Iterator[list[Share]]:
    """Yield tasks, for which large cones are cut and small ones bundled."""
    task: list[Share] = []
    load = 0
    for number, sieve in enumerate(sieves):
        volume, cost = sieve.parallelotope.volume, _point_cost(sieve)
        step = max(TASK // cost, 1)
        for start in range(0, volume, step):
            stop = min(start + step, volume)
            extra = _CONE_COST + cost * (stop - start)
            if task and load + extra > TASK:
                yield task
                task, load = [], 0
            task.append(Share(number, sieve, start, stop))
            load += extra
    if task:
        yield task


def outcomes(
    tasks: Iterator[list[Share]], executor: Executor | None, threads: int
) -> Generator[Outcome, None, None]:
    """Yield each task with its result, in any order. Closing this withdraws those not yet begun."""
    first = list(islice(tasks, 2))
    tasks = chain(first, tasks)
    if executor is None and (threads == 1 or len(first) < 2):
        yield from ((task, sift(task)) for task in tasks)
        return
    pending: dict[Future[list[Rows]], list[Share]] = {}
    with ExitStack() as stack:
        window = _WINDOW
        if executor is None:
            executor, window = stack.enter_context(ThreadPoolExecutor(threads)), 2 * threads
        stack.callback(lambda: [future.cancel() for future in pending])
        while True:
            for task in islice(tasks, window - len(pending)):
                pending[executor.submit(sift, task)] = task
            if not pending:
                return
            # The timeout lets Python see a signal that another thread received.
            for future in wait(pending, timeout=0.05, return_when=FIRST_COMPLETED).done:
                yield pending.pop(future), future.result()
