"""
Markov bases, after Hemmecke and Malkin, *Computing generating sets of lattice ideals*.

Their three algorithms are here, with Malkin's truncation of Project-and-Lift, minimal and
indispensable moves, and a check for exercises.
"""

from .checks import is_markov_basis
from .indispensable import IndispensableMoves, indispensable_moves
from .lift_sizes import plot_lift_sizes
from .markov_basis import lattice_ideal, markov_basis
from .toric_ideal import toric_ideal

__all__ = [
    "IndispensableMoves",
    "indispensable_moves",
    "is_markov_basis",
    "lattice_ideal",
    "markov_basis",
    "plot_lift_sizes",
    "toric_ideal",
]
