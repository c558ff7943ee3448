"""Log-linear models and their exact tests."""

from ..groebner.exercises import (
    IndispensableMoves,
    indispensable_moves,
    is_groebner_basis,
    is_markov_basis,
    plot_lift_sizes,
    plot_staircase,
)
from . import models

__all__ = [
    "IndispensableMoves",
    "indispensable_moves",
    "is_groebner_basis",
    "is_markov_basis",
    "models",
    "plot_lift_sizes",
    "plot_staircase",
]
