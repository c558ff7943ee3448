"""
Gröbner bases of lattices by completion, with a check for exercises and their staircases.

``walk/`` has the method of Fukuda, Jensen, Lauritzen and Thomas, and ``cones/`` that of Boffi and
Logar. ``fan/`` finds all reduced bases at once.
"""

from .checks import is_groebner_basis
from .groebner_basis import groebner_basis
from .staircase import plot_staircase

__all__ = ["groebner_basis", "is_groebner_basis", "plot_staircase"]
