"""The door for the equations `A x = b`."""

from typing import Any

import numpy as np
from sage.modules.free_module import FreeModule_generic
from sage.structure.element import Matrix

from ..engine.arrays import Rows
from ..lattice.cosets import Equations
from ..lattice.lattice import Lattice
from ..lattice.linear import kernel
from ..lattice.numbers import is_list, read_rational_rows, read_variables
from ..lattice.reading import check_size
from ..lattice.storage import Stored


def read_equations(matrix: Any, free: Any) -> tuple[Equations, Lattice]:
    """Return the equations of a matrix, and its kernel."""
    if isinstance(matrix, Stored | FreeModule_generic):
        # The rows of a basis would pass for equations, while the verbs read it as its lattice.
        raise TypeError(
            "A must be a matrix of equations, not a lattice or an earlier result; "
            "for those there are Fiber.through and groebner_basis"
        )
    if isinstance(matrix, Matrix):
        check_size(matrix.ncols())
    rows, factors = read_rational_rows(matrix, "the matrix")
    check_size(rows.shape[1])
    variables = read_variables(free, rows.shape[1], "free")
    return Equations(rows, factors), Lattice(kernel(rows), variables)


def flattened(value: Any) -> Any:
    """Return the entries of a matrix that is one row or one column, and anything else as it is."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    if isinstance(value, np.ndarray) and value.ndim == 2 and 1 in value.shape:
        return np.asarray(value).ravel()
    return value.list() if isinstance(value, Matrix) and 1 in value.dimensions() else value


def read_side(side: Any, equations: Equations) -> tuple[Rows, list[int]]:
    """Return one right-hand side as a row, and its denominator. One equation takes a number."""
    entries = flattened(side)
    entries = list(entries) if is_list(entries) else [entries]
    if len(entries) != len(equations.rows):
        raise ValueError(
            f"the right-hand side has {len(entries)} entries, "
            f"but the matrix has {len(equations.rows)} rows"
        )
    return read_rational_rows([entries], "the right-hand side", len(entries))


def read_sides(sides: Any, equations: Equations) -> tuple[Rows, list[int]]:
    """Return right-hand sides as rows, and their denominators. One equation takes numbers."""
    count = len(equations.rows)
    if count == 1 and is_list(sides := flattened(sides)) and not isinstance(sides, Matrix):
        sides = [side if is_list(side) else [side] for side in sides]
    return read_rational_rows(sides, "the list of right-hand sides", count)
