"""Log-linear models and their exact tests."""

from ..fibers.sampling import RandomWalk
from ..groebner.exercises import (
    IndispensableMoves,
    indispensable_moves,
    is_groebner_basis,
    is_markov_basis,
    plot_lift_sizes,
    plot_staircase,
)
from . import models
from .result import ExactTest
from .verb import exact_test

__all__ = [
    "ExactTest",
    "IndispensableMoves",
    "RandomWalk",
    "exact_test",
    "indispensable_moves",
    "is_groebner_basis",
    "is_markov_basis",
    "models",
    "plot_lift_sizes",
    "plot_staircase",
]
