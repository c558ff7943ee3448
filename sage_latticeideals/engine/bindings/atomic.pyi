from collections.abc import Callable

from ..arrays import Rows

def fiber_job(
    complete: bool,
    moves: Rows,
    points: Rows,
    nonnegative: Rows,
    settled: int,
    largest: int,
    threads: int,
    instruction_set: int,
    report: Callable[[float, int, int], None] | None,
) -> tuple[Rows, list[int]]: ...
