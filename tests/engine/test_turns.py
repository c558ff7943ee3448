"""Two methods that take turns."""

from contextlib import suppress

import pytest

from sage_latticeideals.engine.run import Run
from sage_latticeideals.engine.turns import STEP, take_turns


def slow_to_stop(run):
    """Report once more after the request to stop, as a kernel does that waits for its threads."""
    with suppress(BaseException):
        run.count(10 * STEP)
    run.count(10 * STEP)


def test_a_late_report_does_not_lose_the_result():
    def second():
        yield
        return "found"

    assert take_turns(slow_to_stop, second(), Run(), 0) == "found"


def test_a_late_report_does_not_turn_an_interrupt_into_a_result():
    def second():
        yield
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        take_turns(slow_to_stop, second(), Run(), 0)
