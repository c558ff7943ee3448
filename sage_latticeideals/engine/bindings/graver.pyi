from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

def minimal_sums(
    parts: NDArray[Any],
    signed_columns: int,
    caps: NDArray[Any],
    symmetric: bool,
    threads: int,
    instruction_set: int,
    report: Callable[[float, int, int], None] | None,
) -> NDArray[Any]: ...
