"""The geometric stages of a cone decomposition, as Sage objects."""

from typing import Any

from sage.modules.free_module import FreeModule
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from ...arguments.containers import is_a
from ...arguments.numbers import read_choice, read_integer_rows, read_vector
from ...lattice.lattice import HasLattice
from ...lattice.linear import to_matrix, to_vector, to_vectors
from ...results.storage import Stored
from ...results.tables import Table
from .cone import SignedCone
from .fan import Fan
from .figure import cone_table
from .simplicial_cone import SimplicialCone


class Stages(Stored, HasLattice):
    """All that a :func:`cone_decomposition` knows before it visits any point."""

    def __init__(self, fan: Fan):
        self._fan = fan
        self._lattice = fan.lattice

    def lattice(self) -> Any:
        r"""
        Return the lattice, as a submodule of `\ZZ^n`.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]]).lattice() == matrix([1, 2, 3]).right_kernel()
            True
        """
        return self._lattice.module()

    def hermite_basis(self) -> Any:
        """
        Return the matrix `A` whose rows are the lattice's basis in Hermite normal form.

        Free variables count as the last columns, and rows that move only those are left out.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]]).hermite_basis()
            [ 1  1 -1]
            [ 0  3 -2]
        """
        return to_matrix(self._fan.basis)

    def map(self) -> Any:
        r"""
        Return the morphism `F \colon \ZZ^m \to \ZZ^n`, `u \mapsto uA`.

        EXAMPLES::

            sage: F = cone_decomposition([[1, 2, 3]]).map()
            sage: F(vector([2, -1]))
            (2, -1, 0)
        """
        domain, codomain = (FreeModule(ZZ, size) for size in self._fan.basis.shape)
        return domain.Hom(codomain)(self.hermite_basis())

    def coordinates(self, vector: Any) -> Any:
        """
        Return the preimage of a lattice vector under the :meth:`map`.

        EXAMPLES::

            sage: D = cone_decomposition([[1, 2, 3]], "lex")
            sage: [D.coordinates(u) for u in D.groebner_basis()]
            [(2, -1), (1, 0), (1, -1), (0, 1)]
        """
        entries = read_vector(vector, self._lattice.size, "the vector")
        if not self._lattice.contains(entries[None])[0]:
            raise ValueError(f"{to_vector(entries)} is not in the lattice")
        return to_vector(self._fan.coordinates(entries[None])[0])

    def order_matrix(self) -> Any:
        """
        Return the matrix `T` for which `F(u)` is positive if the first nonzero entry of `uT` is.

        It acts by columns, as in Proposition 1 of the paper; Sage's order matrices act by rows.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]], "deglex").order_matrix()
            [1 1]
            [1 0]
        """
        return to_matrix(self._fan.order_matrix)

    def rays(self) -> tuple[Any, ...]:
        """
        Return the primitive vectors on the rays of all chambers.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]]).rays()
            ((-3, 1), (-2, 1), (0, -1), (0, 1), (2, -1), (3, -1))
        """
        return tuple(to_vectors(self._fan.array(self._fan.rays)))

    def chambers(self, algorithm: str | None = None) -> tuple[SignedCone, ...]:
        """
        Return the full-dimensional cones into which the variables' hyperplanes cut the space.

        INPUT:

        - ``algorithm`` -- ``"cliques"`` for the maximal sets of :meth:`rays` that no hyperplane
          parts, or ``"splitting"`` to cut polyhedra by one hyperplane after another

        OUTPUT: cones with ``rays()``, ``signs()`` and ``polyhedron()``, in falling order of signs

        EXAMPLES::

            sage: D = cone_decomposition([[1, 2, 3]])
            sage: D.chambers()[:2]
            (Cone ++- on the rays (0, 1), (3, -1), Cone +-+ on the rays (0, -1), (2, -1))
            sage: D.chambers("splitting") == D.chambers("cliques")
            True
        """
        name = read_choice(algorithm, ("cliques", "splitting"), "algorithm")
        cells = self._fan.chambers if name == "cliques" else self._fan.split()
        return tuple(map(SignedCone, cells))

    def cones(self) -> tuple[SignedCone, ...]:
        r"""
        Return the full-dimensional traces of the chambers in the half-space `u T_1 \geq 0`.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]], "deglex").cones()[:2]
            (Cone ++- on the rays (0, 1), (3, -1), Cone +-+ on the rays (1, -1), (2, -1))
        """
        return tuple(map(SignedCone, self._fan.traces()))

    def simplicial_cones(self) -> tuple[SimplicialCone, ...]:
        """
        Return a triangulation of each of the :meth:`cones`, without new rays.

        ALGORITHM: Of a few pulling triangulations of a cone, the one with the fewest points.

        EXAMPLES::

            sage: D = cone_decomposition([[1, 2, 3, 4]], "lex")
            sage: len(D.cones()), len(D.simplicial_cones())
            (7, 10)
        """
        return tuple(SimplicialCone(simplex.cell) for simplex in self._fan.simplices())

    def simplicial_cone(self, rays: Any) -> SimplicialCone:
        """
        Return the cone on any `m` independent vectors of one chamber, to try other triangulations.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]]).simplicial_cone([[1, 2], [3, -1]])
            Simplicial cone ++- on the rays (1, 2), (3, -1) with the group Z/7
        """
        if is_a(rays, "sage.ConvexRationalPolyhedralCone"):
            rays = rays.rays()
        return SimplicialCone(self._fan.cell_on(read_integer_rows(rays, "rays", self._fan.rank)))

    def point_count(self) -> Any:
        """
        Return the number of points in all parallelotopes, without visiting any.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 10^15]], "lex").point_count()
            500000000000002
        """
        return Integer(sum(simplex.volume for simplex in self._fan.simplices()))

    def table(self) -> Table:
        """
        Return a table of the simplicial cones and their groups, for text, LaTeX and notebooks.

        The generators of a group show as their coefficients in the rays.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]], "lex").table()
            cone | rays             | group | generators
            -----+------------------+-------+-----------
            C0   | (0, 1), (3, -1)  | Z/3   | (2/3, 2/3)
            C1   | (0, -1), (2, -1) | Z/2   | (1/2, 1/2)
            C2   | (2, -1), (3, -1) | 0     |
        """
        return cone_table(self._fan)

    def _test_both_methods_agree(self, **options: Any) -> None:
        self._tester(**options).assertEqual(self.chambers("cliques"), self.chambers("splitting"))
