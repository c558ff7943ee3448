"""
The Gröbner walk of Fukuda, Jensen, Lauritzen and Thomas, *The generic Gröbner walk*.

There are two walks. ``lattices`` prepares the one on vectors, whose loop is in ``engine/walk/``.
``polynomials/`` is the one for any polynomial ideal. ``cone`` gives the Gröbner cones of both.
"""

from .cone import groebner_cone
from .polynomials.groebner_walk import groebner_walk
from .polynomials.result import GroebnerWalk, WalkStep

__all__ = ["GroebnerWalk", "WalkStep", "groebner_cone", "groebner_walk"]
