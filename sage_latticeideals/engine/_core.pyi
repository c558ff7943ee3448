from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]
_Report = Callable[[float, int, int], None]

def supports(instruction_set: int) -> bool: ...
def complete(
    generators: _Array,
    roles: _Array,
    weights: _Array,
    limits: _Array,
    admits: Callable[[_Array], _Array] | None,
    largest: int,
    goal: int,
    threads: int,
    instruction_set: int,
    report: _Report | None,
) -> _Array: ...

class NormalForms:
    def __init__(self, basis: _Array, roles: _Array, instruction_set: int) -> None: ...
    def reduce(self, points: _Array, threads: int) -> None: ...

def optimize(tableau: _Array, basic: _Array, variables: int) -> int: ...
def pivot(tableau: _Array, basic: _Array, row: int, column: int) -> None: ...
