"""The Gröbner walk, for lattices and for any polynomial ideal."""

from .cone import groebner_cone
from .lattices import basis_by_walk as basis_by_walk
from .lattices import walk_pays as walk_pays
from .result import GroebnerWalk
from .steps import WalkStep
from .verb import groebner_walk

__all__ = ["GroebnerWalk", "WalkStep", "groebner_cone", "groebner_walk"]
