"""Atomic fibers, after Eisenschmidt, Hemmecke and Köppe."""

from .atomic_fibers import atomic_fibers
from .result import AtomicFibers
from .sums import is_minkowski_sum

__all__ = ["AtomicFibers", "atomic_fibers", "is_minkowski_sum"]
