"""Vectors as tuples of Python integers, on which the twins of the kernels work."""

from collections.abc import Sequence
from operator import add, le

Vector = tuple[int, ...]


def negative(u: Vector) -> Vector:
    """Return `-u`."""
    return tuple(-a for a in u)


def plus(u: Vector, v: Vector) -> Vector:
    """Return `u + v`."""
    return tuple(map(add, u, v))


def minus(u: Vector, v: Vector, times: int = 1) -> Vector:
    """Return ``u`` less a multiple of ``v``."""
    return tuple(a - times * b for a, b in zip(u, v, strict=True))


def norm(u: Vector) -> int:
    """Return the 1-norm."""
    return sum(map(abs, u))


def conforms(part: Vector, whole: Vector) -> bool:
    """Tell whether each entry of ``part`` lies between 0 and that of ``whole``."""
    return all(0 <= a <= b or b <= a <= 0 for a, b in zip(part, whole, strict=True))


def leads_meet(u: Vector, v: Vector, variables: Sequence[int]) -> bool:
    """Tell whether both vectors are positive in one of the variables."""
    return any(u[i] > 0 and v[i] > 0 for i in variables)


def divides(a: Sequence[int], b: Sequence[int]) -> bool:
    """Tell whether one monomial divides another."""
    return all(map(le, a, b))


def quotient(monomial: Vector, divisor: Vector) -> int:
    """Return how often a monomial other than 1 divides the first one."""
    return min(a // b for a, b in zip(monomial, divisor, strict=True) if b)
