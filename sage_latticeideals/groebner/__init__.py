"""
Gröbner bases of lattices by completion, with a check for exercises, and pictures of initial ideals.

``walk/`` has the method of Fukuda, Jensen, Lauritzen and Thomas, and ``cones/`` that of Boffi and
Logar. ``fan/`` finds all reduced bases at once.
"""

from .checks import is_groebner_basis
from .groebner_basis import groebner_basis
from .staircase import plot_staircase
from .triangulation import plot_triangulation

__all__ = ["groebner_basis", "is_groebner_basis", "plot_staircase", "plot_triangulation"]
