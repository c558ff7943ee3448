"""
Graver bases, Hilbert bases and minimal solutions of linear systems.

All are sets of conformally minimal vectors, and ``lifting.py`` finds them by Hemmecke's
Project-and-Lift. ``systems.py`` reduces a linear system to that problem, and ``presolve.py``
simplifies it.
"""

from .graver_basis import GraverBasis, graver_basis
from .hilbert_basis import HilbertBasis, hilbert_basis
from .minimal_solutions import MinimalSolutions, minimal_solutions

__all__ = [
    "GraverBasis",
    "HilbertBasis",
    "MinimalSolutions",
    "graver_basis",
    "hilbert_basis",
    "minimal_solutions",
]
