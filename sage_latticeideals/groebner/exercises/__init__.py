"""Checks and pictures for a course on lattice ideals."""

from .checks import is_groebner_basis, is_markov_basis
from .indispensable import IndispensableMoves, indispensable_moves
from .lift_sizes import plot_lift_sizes
from .staircase import plot_staircase

__all__ = [
    "IndispensableMoves",
    "indispensable_moves",
    "is_groebner_basis",
    "is_markov_basis",
    "plot_lift_sizes",
    "plot_staircase",
]
