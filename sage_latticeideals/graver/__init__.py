"""
Graver bases, Hilbert bases, minimal solutions of linear systems, and circuits.

The first three are sets of conformally minimal vectors, and ``lifting.py`` finds them by
Hemmecke's Project-and-Lift. ``systems.py`` reduces a linear system to that problem, and
``presolve.py`` simplifies it. Where all variables are nonnegative, ``methods.py`` lets the lifts
take turns with a triangulation. Circuits have minimal supports, and come from ``supports.py``.
Under a group, ``orbit_completion.py`` does a lift, and ``symmetric_graver.py`` many at once.
"""

from .circuits import Circuits, circuits
from .graver_basis import GraverBasis, graver_basis
from .hilbert_basis import HilbertBasis, hilbert_basis
from .minimal_solutions import MinimalSolutions, minimal_solutions

__all__ = [
    "Circuits",
    "GraverBasis",
    "HilbertBasis",
    "MinimalSolutions",
    "circuits",
    "graver_basis",
    "hilbert_basis",
    "minimal_solutions",
]
