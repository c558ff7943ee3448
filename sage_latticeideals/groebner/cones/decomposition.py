"""The verb :func:`cone_decomposition`, and its result."""

from collections.abc import Callable, Hashable
from math import inf
from typing import Any, Self

from ...arguments.lattices import read_lattice
from ...arguments.numbers import read_choice
from ...arguments.options import read_executor, read_limit
from ...arguments.orders import read_order
from ...arguments.runs import start_run
from ...engine.arrays import Rows, rows_key
from ...lattice.rings import default_ring, is_polynomial_ring
from ...results.basis import contents
from ...results.groebner import GroebnerBasis
from ...results.storage import Data, lattice_data, lattice_from, order_data, order_from
from .basis import ConeBasis
from .fan import Fan
from .limits import MOST_CONES, MOST_KEPT_POINTS, MOST_POINTS
from .parallelotope import Parallelotope
from .selection import Selection
from .stages import Stages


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
        (6, 3, 6)
        sage: D.groebner_basis().binomials()
        [x^2 - y, x*y - z, x*z - y^2, y^3 - z^2]
    """
    if ring is None and is_polynomial_ring(order):
        ring = order
    limit = read_limit(cone_limit, MOST_CONES, "cone_limit")
    lattice = read_lattice(lattice, free, ring)
    return ConeDecomposition(Fan(lattice, read_order(order, cost, lattice), limit))


class ConeDecomposition(Stages, tag="cone_decomposition"):
    r"""
    The stages of :func:`cone_decomposition`. Cones lie in `\ZZ^m`, and bases in the lattice.

    EXAMPLES::

        sage: D = cone_decomposition([[1, 1, 1, 1], [0, 1, 2, 3]])
        sage: D.groebner_basis() == groebner_basis([[1, 1, 1, 1], [0, 1, 2, 3]])
        True
        sage: TestSuite(D).run()
    """

    def __init__(self, fan: Fan):
        super().__init__(fan)
        self._selected: dict[Callable[[Selection], Rows], Rows] = {}

    def _repr_(self) -> str:
        lattice = self._lattice
        free = f" with free variables {list(lattice.free)}" if lattice.free else ""
        return f"Cone decomposition of a lattice of rank {lattice.rank} in ZZ^{lattice.size}{free}"

    def _select(
        self,
        method: Callable[[Selection], Rows],
        default_limit: int,
        limit: Any,
        executor: Any,
        threads: int | None,
        progress: bool | None,
    ) -> Rows:
        limit, executor = read_limit(limit, default_limit, "limit"), read_executor(executor)
        with start_run(threads, progress) as run:
            if method not in self._selected:
                self._selected[method] = method(Selection(self._fan, limit, run, executor))
        return self._selected[method]

    def candidates(
        self,
        *,
        limit: Any = None,
        executor: Any = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> ConeBasis:
        """
        Return the largest Gröbner basis: all positive rays and points of the parallelotopes.

        The arguments are those of :meth:`groebner_basis`. As all points stay in memory, the default
        ``limit`` is `10^6`.

        EXAMPLES::

            sage: len(cone_decomposition([[3, 4, 5]], "lex").candidates())
            12
        """
        rows = self._select(
            Selection.candidates, MOST_KEPT_POINTS, limit, executor, threads, progress
        )
        return ConeBasis(self._lattice, rows, self._fan.order)

    def hilbert_elements(
        self,
        *,
        limit: Any = None,
        executor: Any = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> ConeBasis:
        """
        Return the Gröbner basis of the positive vectors in the simplicial cones' Hilbert bases.

        The arguments are those of :meth:`groebner_basis`.

        EXAMPLES::

            sage: len(cone_decomposition([[3, 4, 5]], "lex").hilbert_elements())
            7
        """
        rows = self._select(
            Selection.hilbert_elements, MOST_POINTS, limit, executor, threads, progress
        )
        return ConeBasis(self._lattice, rows, self._fan.order)

    def minimal_elements(
        self,
        *,
        limit: Any = None,
        executor: Any = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> ConeBasis:
        """
        Return a minimal Gröbner basis: a candidate for each leading term that no other divides.

        Of candidates with the same leading term it takes the one with the least tail, so the
        vectors are those of :meth:`groebner_basis`. So are the arguments.

        EXAMPLES::

            sage: len(cone_decomposition([[3, 4, 5]], "lex").minimal_elements())
            5
        """
        rows = self._select(
            Selection.minimal_elements, MOST_POINTS, limit, executor, threads, progress
        )
        return ConeBasis(self._lattice, rows, self._fan.order)

    def groebner_basis(
        self,
        *,
        limit: Any = None,
        executor: Any = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> GroebnerBasis:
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
            [-1  2 -1]
            [ 3 -1 -1]
            [ 2  1 -2]
            sage: cone_decomposition([[1, 2, 10^15]], "lex").groebner_basis()
            Traceback (most recent call last):
            ...
            TooLargeError: the parallelotopes hold at least ... points, and the limit is 100000000;
            use groebner_basis(..., algorithm="completion"), or lift the limit with ...
        """
        rows = self._select(
            Selection.minimal_elements, MOST_POINTS, limit, executor, threads, progress
        )
        return GroebnerBasis(self._lattice, rows, self._fan.order, by_cones=True)

    def ideal_contains(self, element: Any, **options: Any) -> bool:
        """
        Tell whether a polynomial, or the binomial of a vector, lies in the lattice ideal.

        This divides by the :meth:`minimal_elements`, and takes their arguments. The two larger
        bases have the same method.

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
        from ...plotting.cone_decomposition import MOST_DOTS, draw_hemisphere, draw_plane

        name = read_choice(coordinates, ("hermite", "short"), "coordinates")
        fan = self._fan
        if fan.rank not in (2, 3):
            raise ValueError(f"only ranks 2 and 3 can be drawn, but the rank is {fan.rank}")
        basis = fan.coordinates(contents(self.groebner_basis(**options)).rows)
        simplices = [(cell.signs, cell.rays, volume) for cell, volume in fan.simplices()]
        shown = fan.forms, fan.order_matrix[:, 0], simplices, basis
        if fan.rank == 3:
            return draw_hemisphere(*shown)
        dots = []
        if sum(volume for _, _, volume in simplices) <= MOST_DOTS:
            for _, corners, volume in simplices:
                rays = fan.array(corners)
                group = Parallelotope.spanned_by(rays, volume)
                dots += [rays, *(group.points(block, rays) for block in group.blocks(0, volume))]
        ring = default_ring(fan.lattice.size) if fan.lattice.ring is None else fan.lattice.ring
        names, short = ring.variable_names(), name == "short"
        return draw_plane(*shown, normals=fan.normals, names=names, dots=dots, short=short)

    def _key(self) -> Hashable:
        lattice = self._lattice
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
