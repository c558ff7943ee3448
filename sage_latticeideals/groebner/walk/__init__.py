"""The Gröbner walk, for lattices and for any polynomial ideal."""

from .lattices import basis_by_walk as basis_by_walk
from .lattices import walk_pays as walk_pays

__all__: list[str] = []
