"""The verb :func:`cone_decomposition`, and its result."""

from collections.abc import Callable, Hashable
from math import inf
from typing import Any, Self

from sage.modules.free_module import FreeModule
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from ...engine.arrays import Rows
from ...lattice.groebner_basis import GroebnerBasis
from ...lattice.linear import to_matrix, to_vector, to_vectors
from ...lattice.numbers import read_choice, read_integer_rows, read_vector, start_run
from ...lattice.orders import read_order
from ...lattice.reading import read_lattice
from ...lattice.rings import is_polynomial_ring
from ...lattice.storage import (
    Data,
    Stored,
    lattice_data,
    lattice_from,
    order_data,
    order_from,
    rows_key,
)
from ...lattice.tables import Table
from .basis import ConeBasis
from .cone import SignedCone
from .fan import Fan
from .figure import cone_table
from .limits import MOST_CONES, MOST_KEPT_POINTS, MOST_POINTS, read_limit
from .selection import Selection
from .simplicial_cone import SimplicialCone
from .tasks import read_executor


def cone_decomposition(
    lattice: Any,
    order: Any = None,
    *,
    cost: Any = None,
    free: Any = (),
    ring: Any = None,
    cone_limit: Any = None,
) -> "ConeDecomposition":
    r"""
    Return the cones in whose parallelotopes a Gröbner basis of the lattice lies.

    A basis identifies the lattice with `\ZZ^m`. Each variable vanishes on a hyperplane there, and
    these cut the half-space of the positive vectors into cones. Once those are triangulated, their
    rays and the points of their parallelotopes contain the reduced Gröbner basis. Each stage is
    computed when it is first asked for.

    INPUT:

    - ``lattice``, ``order``, ``cost``, ``free``, ``ring`` -- as for :func:`groebner_basis`
    - ``cone_limit`` -- an integer or ``infinity`` (default: 10,000); the most simplicial cones, and
      the most chambers that the hyperplanes may have in general position

    OUTPUT: a :class:`ConeDecomposition`

    ALGORITHM: Boffi and Logar, *Computing Gröbner bases of pure binomial ideals via submodules of
    Z^n*. It uses no completion.

    EXAMPLES::

        sage: R.<x, y, z> = PolynomialRing(QQ, order="lex")
        sage: D = cone_decomposition([[1, 2, 3]], R); D
        Cone decomposition of a lattice of rank 2 in ZZ^3
        sage: len(D.chambers()), len(D.cones()), D.point_count()
        (6, 3, 9)
        sage: D.groebner_basis().binomials()
        [x^2 - y, x*y - z, x*z - y^2, y^3 - z^2]
    """
    if ring is None and is_polynomial_ring(order):
        ring = order
    limit = read_limit(cone_limit, MOST_CONES, "cone_limit")
    lattice = read_lattice(lattice, free, ring)
    return ConeDecomposition(Fan(lattice, read_order(order, cost, lattice), limit))


class ConeDecomposition(Stored, tag="cone_decomposition"):
    r"""
    The stages of :func:`cone_decomposition`. Cones lie in `\ZZ^m`, and bases in the lattice.

    EXAMPLES::

        sage: D = cone_decomposition([[1, 1, 1, 1], [0, 1, 2, 3]])
        sage: D.groebner_basis() == groebner_basis([[1, 1, 1, 1], [0, 1, 2, 3]])
        True
        sage: TestSuite(D).run()
    """

    def __init__(self, fan: Fan):
        self._fan = fan
        self._selected: dict[Callable[[Selection], Rows], Rows] = {}

    def _repr_(self) -> str:
        lattice = self._fan.lattice
        free = f" with free variables {list(lattice.free)}" if lattice.free else ""
        return f"Cone decomposition of a lattice of rank {lattice.rank} in ZZ^{lattice.size}{free}"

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
        entries = read_vector(vector, self._fan.lattice.size, "the vector")
        if not self._fan.lattice.contains(entries[None])[0]:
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
        return SimplicialCone(self._fan.cell_on(read_integer_rows(rays, "rays", self._fan.rank)))

    def point_count(self) -> Any:
        """
        Return the number of points in all parallelotopes, without visiting any.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 10^30]], "lex").point_count()
            3000000000000000000000000000000
        """
        return Integer(sum(simplex.volume for simplex in self._fan.simplices()))

    def table(self) -> Table:
        """
        Return a table of the simplicial cones and their groups, for text, LaTeX and notebooks.

        The generators of a group show as their coefficients in the rays.

        EXAMPLES::

            sage: cone_decomposition([[1, 2, 3]], "lex").table()
            cone | rays
        """
        return cone_table(self._fan)

    def _select(
        self,
        method: Callable[[Selection], Rows],
        default_limit: int,
        *,
        limit: Any = None,
        executor: Any = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> Rows:
        limit, executor = read_limit(limit, default_limit, "limit"), read_executor(executor)
        with start_run(threads, progress) as run:
            if method not in self._selected:
                self._selected[method] = method(Selection(self._fan, limit, run, executor))
        return self._selected[method]

    def candidates(self, **options: Any) -> ConeBasis:
        """
        Return the largest Gröbner basis: all positive rays and points of the parallelotopes.

        The options are those of :meth:`groebner_basis`. As all points stay in memory, the default
        ``limit`` is `10^6`.

        EXAMPLES::

            sage: len(cone_decomposition([[3, 4, 5]], "lex").candidates())
            12
        """
        rows = self._select(Selection.candidates, MOST_KEPT_POINTS, **options)
        return ConeBasis(self._fan.lattice, rows, self._fan.order)

    def hilbert_elements(self, **options: Any) -> ConeBasis:
        """
        Return the Gröbner basis of the positive vectors in the simplicial cones' Hilbert bases.

        The options are those of :meth:`groebner_basis`.

        EXAMPLES::

            sage: len(cone_decomposition([[3, 4, 5]], "lex").hilbert_elements())
            7
        """
        rows = self._select(Selection.hilbert_elements, MOST_POINTS, **options)
        return ConeBasis(self._fan.lattice, rows, self._fan.order)

    def minimal_elements(self, **options: Any) -> ConeBasis:
        """
        Return a minimal Gröbner basis: a candidate for each leading term that no other divides.

        Of candidates with the same leading term it takes the one with the least tail, so the
        vectors are those of :meth:`groebner_basis`. So are the options.

        EXAMPLES::

            sage: len(cone_decomposition([[3, 4, 5]], "lex").minimal_elements())
            5
        """
        rows = self._select(Selection.minimal_elements, MOST_POINTS, **options)
        return ConeBasis(self._fan.lattice, rows, self._fan.order)

    def groebner_basis(self, **options: Any) -> GroebnerBasis:
        """
        Return the reduced Gröbner basis.

        INPUT:

        - ``limit`` -- an integer or ``infinity`` (default: `10^8`); a larger :meth:`point_count`
          is refused before any point is visited
        - ``executor`` -- a ``concurrent.futures.Executor`` to sift the parallelotopes on
        - ``threads`` -- the number of threads that do so if there is no executor
        - ``progress`` -- as for :func:`markov_basis`

        EXAMPLES::

            sage: cone_decomposition([[3, 4, 5]]).groebner_basis()
            Groebner basis of 3 vectors in ZZ^3:
            sage: cone_decomposition([[1, 2, 10^30]], "lex").groebner_basis()
            Traceback (most recent call last):
            ...
            TooLargeError: the parallelotopes hold at least ... points, and the limit is 100000000;
            use groebner_basis(..., algorithm="completion"), or lift the limit with ...
        """
        rows = self._select(Selection.minimal_elements, MOST_POINTS, **options)
        return GroebnerBasis(self._fan.lattice, rows, self._fan.order)

    def ideal_contains(self, element: Any, **options: Any) -> bool:
        """
        Tell whether a polynomial, or the binomial of a vector, lies in the lattice ideal.

        This divides by the :meth:`minimal_elements`, and takes their options. The two larger bases
        have the same method.

        EXAMPLES::

            sage: R.<x, y, z> = QQ[]
            sage: D = cone_decomposition([[3, 4, 5]], R)
            sage: D.ideal_contains(x^5 - z^3), D.ideal_contains(x^5 - y^3)
            (True, False)
        """
        return self.minimal_elements(**options).ideal_contains(element)

    def plot(self, coordinates: str | None = None, **options: Any) -> Any:
        """
        Return a picture of the cones, with the reduced Gröbner basis marked.

        In rank 2 it shows the lines, the cones, and the parallelograms with their points. In rank 3
        it shows the cross-section of the simplicial cones with a hemisphere, flattened to a disc,
        and the order of each group.

        INPUT:

        - ``coordinates`` -- for rank 2: ``"hermite"`` for those of all other methods, or
          ``"short"`` for those in a reduced basis, in which thin cones open up
        - ``options`` -- as for :meth:`groebner_basis`

        EXAMPLES::

            sage: cone_decomposition([[3, 4, 5]]).plot("short")
            Graphics object consisting of ... graphics primitives
            sage: cone_decomposition([[1, 2, 3, 4]]).plot()
            Graphics object consisting of ... graphics primitives
        """
        from .plots import plot_hemisphere, plot_plane

        name = read_choice(coordinates, ("hermite", "short"), "coordinates")
        if self._fan.rank not in (2, 3):
            raise ValueError(f"only ranks 2 and 3 can be drawn, but the rank is {self._fan.rank}")
        rows = self._select(Selection.minimal_elements, MOST_POINTS, **options)
        basis = self._fan.coordinates(rows)
        if self._fan.rank == 2:
            return plot_plane(self._fan, basis, short=name == "short")
        return plot_hemisphere(self._fan, basis)

    def _test_both_methods_agree(self, **options: Any) -> None:
        self._tester(**options).assertEqual(self.chambers("cliques"), self.chambers("splitting"))

    def _key(self) -> Hashable:
        lattice = self._fan.lattice
        return rows_key(lattice.hermite), lattice.free, rows_key(self._fan.order_matrix)

    def _data(self) -> Data:
        fan = self._fan
        return {
            "lattice": lattice_data(fan.lattice),
            "order": order_data(fan.order),
            "cone_limit": None if fan.cone_limit == inf else fan.cone_limit,
        }

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        lattice = lattice_from(data["lattice"])
        return cls(Fan(lattice, order_from(data["order"], lattice), data["cone_limit"] or inf))
