"""What the steps of one call share: threads, a progress bar, the log, and a record for traces."""

import logging
import time
from typing import Any, Self

from .progress import is_interactive, open_bar

logger = logging.getLogger("sage_latticeideals")

#: Seconds before a bar appears unasked.
PATIENCE = 2.0


class Run:
    """
    The context of one computation. Leaving its ``with`` block removes the progress bar.

    ``progress`` is ``True``, ``False``, or ``None`` for a bar in long interactive runs only.
    ``steps`` is a list in which algorithms note what they did if ``trace`` is set, else ``None``.
    """

    #: Whether anyone listens to :meth:`count`. Counting slows a completion down a little.
    is_counted = False

    def __init__(self, threads: int = 1, progress: bool | None = False, trace: bool = False):
        self.threads = threads
        self.steps: list[Any] | None = [] if trace else None
        self._shown = is_interactive() if progress is None else progress
        self._due = time.monotonic() + (PATIENCE if progress is None else 0)
        self._stage = ""
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        # An iterator may go on with this run, and nothing would close a second bar.
        self._shown = False
        if self._bar is not None:
            self._bar.close(is_interrupted=isinstance(error, KeyboardInterrupt))
            self._bar = None

    def begin(self, stage: str) -> None:
        """Name the stage that starts now, such as ``"lift 3/12"``."""
        self._stage = stage
        logger.info("%s", stage)
        self.show("")

    def report(self, degree: float, size: int, pending: int) -> None:
        """Show the state of a completion."""
        state = f"degree {min(degree, 1e300):.6g}, {size} vectors, {pending} pairs left"
        logger.debug("%s: %s", self._stage, state)
        self.show(state, size / max(size + pending, 1))

    def count(self, work: int) -> None:
        """
        Learn how much work the present stage has done so far, in comparisons of two vectors in
        Python. Only methods that take turns have a use for this.
        """

    def show(self, state: str, fraction: float = 0.0) -> None:
        """Show a line of text, and how much of the known work of this stage is done."""
        if not self._shown or time.monotonic() < self._due:
            return
        text = f"{self._stage}: {state}" if state else self._stage
        if self._bar is None:
            self._bar = open_bar(text)
        self._bar.update(text, fraction)
        self._due = time.monotonic() + 0.1
