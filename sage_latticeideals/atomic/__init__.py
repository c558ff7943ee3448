"""Atomic fibers, after Eisenschmidt, Hemmecke and Köppe."""

from .atomic_fibers import AtomicFibers, atomic_fibers
from .minkowski_sums import is_minkowski_sum

__all__ = ["AtomicFibers", "atomic_fibers", "is_minkowski_sum"]
