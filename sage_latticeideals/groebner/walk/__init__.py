"""The Gröbner walk, for lattices and for any polynomial ideal."""

from .cone import groebner_cone
from .groebner_walk import groebner_walk
from .result import GroebnerWalk
from .steps import WalkStep

__all__ = ["GroebnerWalk", "WalkStep", "groebner_cone", "groebner_walk"]
