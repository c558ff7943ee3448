"""Vectors and lists of moves that belong to a lattice."""

from typing import Any

from sage.modules.free_module import FreeModule_generic

from ..engine.arrays import Rows, integer_array
from ..lattice.lattice import Lattice
from ..lattice.linear import to_vector
from .containers import is_a
from .numbers import read_integer_rows, read_vector


def read_lattice_vector(vector: Any, lattice: Lattice) -> Rows:
    """Return a vector, which must lie in the lattice."""
    row = read_vector(vector, lattice.size, "the vector")
    if not lattice.contains(row[None])[0]:
        raise ValueError(f"the vector {to_vector(row)} is not in the lattice")
    return row


def read_vectors(value: Any, lattice: Lattice, name: str) -> Rows:
    """Return the rows of a basis, a matrix or a list. They need not lie in the lattice."""
    if isinstance(value, FreeModule_generic):
        raise TypeError(f"{name} must be a basis or a list of vectors, not a whole module")
    rows = value.numpy() if is_a(value, "sage_latticeideals.Basis") else value
    return read_integer_rows(rows, name, lattice.size)


def stray_vector(rows: Rows, lattice: Lattice) -> Any:
    """Return as a Sage vector the first row that is not in the lattice, or ``None``."""
    strays = rows[~lattice.contains(rows)]
    return to_vector(strays[0]) if len(strays) else None


def read_moves(value: Any, lattice: Lattice) -> Rows:
    """Return the nonzero ones of some vectors, which must all lie in the lattice."""
    rows = read_vectors(value, lattice, "the list of moves")
    if (stray := stray_vector(rows, lattice)) is not None:
        raise ValueError(f"the move {stray} is not in the lattice")
    return integer_array(rows[(rows != 0).any(axis=1)])
