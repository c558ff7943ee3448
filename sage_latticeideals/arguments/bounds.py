"""The arguments ``lower`` and ``upper``, which bound the variables."""

from collections.abc import Sequence
from math import ceil, floor, inf
from typing import Any

from sage.rings.infinity import minus_infinity

from ..lattice.standard_form import Bounds
from .containers import one_each
from .numbers import read_bound
from .options import is_infinity


def _is_minus_infinity(value: Any) -> bool:
    return value is minus_infinity or (isinstance(value, float) and value == -inf)


def _read_one(value: Any, name: str, default: int | None) -> int | None:
    if value is None:
        return default
    if is_infinity(value) or _is_minus_infinity(value):
        if is_infinity(value) != (name == "upper"):
            raise ValueError(f"{name} cannot be {value}; that of the other sign means no bound")
        return None
    return (floor if name == "upper" else ceil)(read_bound(value, name))


def read_lower(lower: Any, defaults: Sequence[int | None]) -> Bounds:
    """
    Return the lower bounds, given as one for all variables or as a list.

    ``None`` keeps a variable's default, and minus infinity lifts it. Fractions are rounded up.
    """
    values = one_each(lower, len(defaults), "lower", "variable")
    return tuple(_read_one(a, "lower", b) for a, b in zip(values, defaults, strict=True))


def read_upper(upper: Any, defaults: Sequence[int | None]) -> Bounds:
    """Return the upper bounds, as :func:`read_lower` does the lower ones."""
    values = one_each(upper, len(defaults), "upper", "variable")
    return tuple(_read_one(a, "upper", b) for a, b in zip(values, defaults, strict=True))
