"""Gröbner cones, as Sage polyhedra."""

from typing import Any

from ...arguments.ideals import read_ideal
from ...arguments.numbers import read_flag
from ...polyhedra.cones import cone_of
from ...results.basis import contents
from ...results.groebner import GroebnerBasis
from .polynomials.groebner_walk import starting_basis
from .polynomials.marked import differences
from .polynomials.result import GroebnerWalk


def groebner_cone(basis: Any, *, nonnegative: bool = True) -> Any:
    r"""
    Return the Gröbner cone: the weights under which no term of a reduced basis outweighs its lead.

    Every weight in the interior of the cone has that same reduced Gröbner basis.

    INPUT:

    - ``basis`` -- a :class:`GroebnerBasis` of a lattice, not truncated, or the result of
      :func:`groebner_walk`; or a Sage ideal or list of polynomials, which stands for the reduced
      basis in its ring's order
    - ``nonnegative`` -- (default: ``True``) whether to keep to weights without negative entries, as
      Fukuda, Jensen, Lauritzen and Thomas do; free variables are exempt. Without this, the cone of
      a lattice holds all the costs for which the basis is a test set.

    OUTPUT: a ``Polyhedron`` over ``QQ``

    EXAMPLES::

        sage: R.<x, y> = QQ[]
        sage: I = R.ideal(x^2 - y^3, x^3 - y^2 - x)
        sage: sorted(groebner_cone(I).rays_list())
        [[2, 3], [3, 2]]
        sage: sorted(groebner_cone(groebner_walk(I, "lex")).rays_list())
        [[1, 0], [7, 1]]

    The costs of coins for which the test set stays that of the fewest coins::

        sage: G = groebner_basis([[1, 5, 10]], cost=[1, 1, 1])
        sage: C = groebner_cone(G, nonnegative=False)
        sage: sorted(inequality.A() for inequality in C.inequalities())
        [(0, 2, -1), (5, -1, 0)]
        sage: C.contains([1, 4, 7]), C.contains([1, 4, 9])
        (True, False)

    REFERENCES:

    - Fukuda, Jensen, Lauritzen and Thomas, *The generic Gröbner walk*

    .. SEEALSO:: :func:`groebner_walk`, :func:`groebner_basis`
    """
    nonnegative = read_flag(nonnegative, "nonnegative", default=True)
    if isinstance(basis, GroebnerBasis):
        if basis.is_truncated():
            raise ValueError(
                "a truncated basis does not determine the Gröbner cone; "
                "compute the basis without truncate= and degree_bounds="
            )
        known = contents(basis)
        lattice = known.lattice
        signed = lattice.constrained if nonnegative else ()
        return cone_of(known.rows.tolist(), lattice.size, signed, lattice.lineality.tolist())
    ideal = basis if isinstance(basis, GroebnerWalk) else read_ideal(basis)
    size = ideal.ring().ngens()
    marked = starting_basis(ideal)
    normals = differences(marked).tolist() if marked else []
    return cone_of(normals, size, range(size) if nonnegative else ())
