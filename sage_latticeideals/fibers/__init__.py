"""
Fibers and integer programs: their points, their optima, and Frobenius numbers.

The algorithms are those of Malkin, *Truncated Markov bases and Gröbner bases for integer
programming*.
"""

from .fiber import Fiber
from .frobenius import frobenius_number
from .integer_program import IntegerProgram
from .random_walks import RandomWalk

__all__ = ["Fiber", "IntegerProgram", "RandomWalk", "frobenius_number"]
