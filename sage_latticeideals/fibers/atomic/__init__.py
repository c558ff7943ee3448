"""Atomic fibers, after Eisenschmidt, Hemmecke and Köppe."""

from .result import AtomicFibers
from .sums import is_minkowski_sum
from .verb import atomic_fibers

__all__ = ["AtomicFibers", "atomic_fibers", "is_minkowski_sum"]
