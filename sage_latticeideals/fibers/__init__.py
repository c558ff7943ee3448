"""Fibers and integer programs: their points, their optima, and Frobenius numbers."""

from .fiber import Fiber
from .frobenius import frobenius_number
from .integer_program import IntegerProgram

__all__ = ["Fiber", "IntegerProgram", "frobenius_number"]
