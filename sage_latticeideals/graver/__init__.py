"""
Graver bases, Hilbert bases and minimal solutions of linear systems.

All are sets of conformally minimal vectors. Within the package, they are available on arrays:

- ``graver.graver_moves(lattice, run)`` and ``minimal_points.minimal_points(lattice, point, run)``.
- ``systems.solve_system(matrix, rhs, relations, signs, run)`` for a matrix with one of ``"="``,
  ``"<="`` and ``">="`` for each row, and ``systems.solve_coset(basis, point, signs, run)`` for a
  lattice with independent rows ``basis``. ``rhs`` and ``point`` may be ``None`` for zero. The signs
  are those of 4ti2: 0 free, 1 nonnegative, -1 nonpositive, and 2 for a Graver component.

The last two return unsorted arrays ``(inhomogeneous, homogeneous, free)``, which 4ti2's ``zsolve``
calls ``zinhom``, ``zhom`` and ``zfree``. Its ``hilbert`` gives ``homogeneous`` with default sign 1,
and its ``graver`` gives ``systems.without_opposites(homogeneous)`` with default sign 2.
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
