from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]
_Report = Callable[[float, int, int], None]

def metropolis(
    bounds: _Array,
    terms: _Array,
    doublings: int,
    largest: int,
    hypergeometric: bool,
    point: _Array,
    samples: _Array,
    thin: int,
    seed: _Array,
    report: _Report | None,
) -> tuple[int, int]: ...
