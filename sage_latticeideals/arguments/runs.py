"""The arguments ``threads``, ``progress`` and ``trace``, and the default number of threads."""

import multiprocessing
import os
import sys
from traceback import walk_stack
from typing import Any

from ..engine.run import Run
from .numbers import is_truth_value, read_count, read_flag

#: More threads than this would only cost memory.
MOST_THREADS = 1024


def _is_worker() -> bool:
    """Tell whether this process is one of several that share the cores already."""
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return True
    if multiprocessing.parent_process() is not None:
        return True
    # Sage's @parallel forks without leaving a mark, but its function is among the callers.
    callers = (frame.f_globals.get("__name__") for frame, _ in walk_stack(sys._getframe()))
    return "sage.parallel.use_fork" in callers


def _limit(variable: str) -> int | None:
    """Return the positive number in an environment variable. Sage ignores other values too."""
    try:
        value = int(os.environ.get(variable, ""))
    except ValueError:
        return None
    return value if value > 0 else None


def default_threads() -> int:
    """
    Return the number of cores that this process may use, within the user's limit.

    The ``sage`` script copies a user's ``SAGE_NUM_THREADS`` to ``SAGE_NUM_THREADS_PARALLEL``.
    Without one, it sets the first to 1 and the second to at least 2. So a 1 in the first is the
    user's wish only if the second does not say otherwise.
    """
    if _is_worker():
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limit = _limit("SAGE_NUM_THREADS")
    if limit in (None, 1):
        limit = _limit("SAGE_NUM_THREADS_PARALLEL") or limit
    return min(cores or 1, limit or MOST_THREADS)


def start_run(threads: Any = None, progress: Any = None, trace: Any = False) -> Run:
    """Return the context of a call from its ``threads``, ``progress`` and ``trace`` arguments."""
    is_default = threads is None or (is_truth_value(threads) and threads)
    count = default_threads() if is_default else read_count(threads, "threads")
    progress = None if progress is None else read_flag(progress, "progress")
    return Run(min(count, MOST_THREADS), progress, read_flag(trace, "trace"))
