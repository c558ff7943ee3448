"""The result of :func:`~sage_latticeideals.groebner_basis`."""

from functools import cached_property
from typing import Any, Self

import numpy as np
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
from sage.structure.element import Element

from ..arguments.numbers import read_integer_rows
from ..arguments.rings import read_ring
from ..arguments.runs import start_run
from ..engine.arrays import Rows, integer_array
from ..engine.completion.normal_forms import Reducer
from ..engine.orders import signs
from ..lattice import rings
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import is_nonnegative
from ..lattice.linear import remainders, to_matrix, to_vector, to_vectors
from ..lattice.orders import Order, is_global, term_order_forms
from ..lattice.truncation import Region
from .basis import Contents
from .generating_set import GeneratingSet
from .storage import Data, order_data, order_from, region_from
from .tables import Table


class GroebnerBasis(GeneratingSet, tag="groebner_basis"):
    """
    The reduced Gröbner basis of a lattice. The positive part of each vector leads, so subtracting
    the vector improves a point.

    EXAMPLES::

        sage: G = groebner_basis([[3, 4, 5]], "lex"); G
        Groebner basis of 5 vectors in ZZ^3:
        [ 1 -2  1]
        [ 3 -1 -1]
        [ 2  1 -2]
        [ 1  3 -3]
        [ 0  5 -4]
        sage: TestSuite(G).run()

    REFERENCES:

    - Hemmecke and Malkin, *Computing generating sets of lattice ideals*

    .. SEEALSO:: :func:`groebner_basis`
    """

    _title = "Groebner basis"
    _format = 2

    def __init__(
        self,
        lattice: Lattice,
        rows: Rows,
        order: Order,
        traces: dict[str, Table] | None = None,
        region: Region | None = None,
        by_cones: bool = False,
    ):
        # Adding a vector that moves only free variables changes nothing that the order can see.
        super().__init__(lattice, remainders(rows, lattice.lineality), traces, region)
        self._order, self._by_cones = order, by_cones

    @cached_property
    def _reducer(self) -> Reducer:
        return Reducer(self._rows, self._lattice.constrained)

    def _default_ring(self) -> Any:
        return rings.ring_for(self._order)

    def term_order(self) -> Any:
        """
        Return the Sage term order. If there was a cost, this order broke its ties.

        EXAMPLES::

            sage: groebner_basis([[3, 4, 5]]).term_order()
            Degree reverse lexicographic term order
        """
        return self._order.term_order

    def cost(self) -> Any:
        """
        Return the cost that is compared before the term order, scaled to integers.

        OUTPUT: a vector; a matrix if the cost has several rows; or ``None`` if there is no cost

        EXAMPLES::

            sage: groebner_basis([[3, 4, 5]], cost=[1, 1/2, 0]).cost()
            (2, 1, 0)
        """
        variables = range(self._lattice.size)
        rows = [[form.get(i, 0) for i in variables] for form in map(dict, self._order.costs)]
        if len(rows) == 1:
            return to_vector(integer_array(rows[0]))
        return to_matrix(integer_array(rows)) if rows else None

    def _is_groebner_basis_in(self, ring: Any) -> bool:
        """Tell whether the binomials are the ring's own reduced basis: it picks the same leads."""
        if self.is_truncated() or self._lattice.free or not hasattr(ring, "term_order"):
            return False
        forms = term_order_forms(ring.term_order(), ring.ngens())
        return bool(
            ring.base_ring().is_field()
            and is_global(forms)
            and (signs(forms, self._rows) > 0).all()
        )

    def ideal(self, ring: Any = None) -> Any:
        """
        Return the Sage ideal that the :meth:`binomials` generate.

        If the ring's order picks the same leading terms, the ideal knows its Gröbner basis, and
        ``reduce``, ``dimension`` and ``hilbert_series`` start from it.

        EXAMPLES::

            sage: I = groebner_basis([[1, 1, 1, 1], [0, 1, 2, 3]]).ideal()
            sage: I.groebner_basis.is_in_cache()
            True
            sage: I.dimension()
            2
        """
        ideal = super().ideal(ring)
        if len(self) and self._is_groebner_basis_in(ideal.ring()):
            descending = sorted(ideal.gens(), reverse=True)
            ideal.groebner_basis.set_cache(
                PolynomialSequence(descending, ideal.ring(), immutable=True)
            )
        return ideal

    def initial_ideal(self, ring: Any = None) -> Any:
        """
        Return the ideal of the leading monomials. Free variables do not occur in it.

        A truncated basis does not know this ideal, and refuses.

        EXAMPLES::

            sage: groebner_basis([[1, 1, 1, 1], [0, 1, 2, 3]], QQ["a, b, c, d"]).initial_ideal()
            Ideal (c^2, b^2, b*c) of Multivariate Polynomial Ring in a, b, c, d over Rational Field
        """
        if self._region is not None:
            raise ValueError("a truncated basis does not determine the initial ideal")
        ring = self._ring(ring)
        return ring.ideal(rings.monomials(ring, self._contents().leads()) or [ring.zero()])

    def _normal_forms(self, points: Rows, threads: int = 1) -> Rows:
        if self._region is not None and not (inside := self._region.contains(points)).all():
            raise ValueError(
                f"the point {to_vector(points[inside.argmin()])} is outside the range of this "
                f"basis, which is {self._region.truncation}"
            )
        return remainders(self._reducer.normal_forms(points, threads), self._lattice.lineality)

    def normal_form(self, point: Any) -> Any:
        """
        Return the least point in the fiber of a point, or the normal form of a polynomial.

        OUTPUT: an immutable vector, or a polynomial of the same ring

        EXAMPLES:

        The fewest coins that make 99 cents::

            sage: G = groebner_basis([[1, 5, 10, 25]], cost=[1, 1, 1, 1])
            sage: G.normal_form([99, 0, 0, 0])
            (4, 0, 2, 3)
            sage: R.<p, n, d, q> = QQ[]
            sage: G.normal_form(p^99 - 2*n^2)
            p^4*d^2*q^3 - 2*d

        A truncated basis answers for the points that it :meth:`covers`::

            sage: G = groebner_basis([[1, 5, 10, 25]], cost=[1, 1, 1, 1], truncate=[20, 0, 0, 0])
            sage: G.normal_form([17, 0, 0, 0])
            (2, 1, 1, 0)
            sage: G.normal_form([99, 0, 0, 0])
            Traceback (most recent call last):
            ...
            ValueError: the point (99, 0, 0, 0) is outside the range of this basis, which is
            truncated at (20, 0, 0, 0) (weight)
        """
        if isinstance(point, Element) and rings.is_polynomial_ring(point.parent()):
            return self._polynomial_normal_form(point)
        return to_vector(self._normal_forms(self._read_point(point)[None])[0])

    def normal_forms(self, points: Any, *, threads: int | None = None) -> list[Any]:
        """
        Return the :meth:`normal_form` of each row of a matrix or a list of points.

        OUTPUT: a list of immutable vectors

        EXAMPLES::

            sage: G = groebner_basis([[1, 5, 10, 25]], cost=[1, 1, 1, 1])
            sage: G.normal_forms([[30, 0, 0, 0], [0, 0, 4, 0], [10^20 + 6, 0, 0, 0]])
            [(0, 1, 0, 1), (0, 1, 1, 1), (1, 1, 0, 4000000000000000000)]
        """
        rows = read_integer_rows(points, "the list of points", self._lattice.size)
        if not (valid := is_nonnegative(rows, self._lattice.constrained)).all():
            raise ValueError(
                f"the points must be nonnegative, but one is {to_vector(rows[valid.argmin()])}"
            )
        return to_vectors(self._normal_forms(rows, start_run(threads).threads))

    def _polynomial_normal_form(self, polynomial: Any) -> Any:
        ring = read_ring(polynomial.parent(), self._lattice.size)
        if self._lattice.free:
            raise ValueError("with free variables only points have normal forms, not polynomials")
        terms = rings.terms(polynomial)
        forms = self._normal_forms(integer_array(list(terms), self._lattice.size))
        rings.check_exponents(ring, forms)
        result: dict[tuple[int, ...], Any] = {}
        for form, coefficient in zip(map(tuple, forms.tolist()), terms.values(), strict=True):
            result[form] = result.get(form, 0) + coefficient
        return rings.polynomial(ring, {form: value for form, value in result.items() if value})

    def _test_reduced(self, **options: Any) -> None:
        tester = self._tester(**options)
        tester.assertTrue((signs(self._order.forms, self._rows) > 0).all())
        tails = np.maximum(-self._rows, 0)
        tester.assertTrue((self._reducer.normal_forms(tails) == tails).all())

    def _contents(self) -> Contents:
        return super()._contents()._replace(order=self._order)

    def _data(self) -> Data:
        return super()._data() | {"order": order_data(self._order), "by_cones": self._by_cones}

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        lattice, rows = cls._lattice_and_rows(data)
        order, region = order_from(data["order"], lattice), region_from(data["region"], lattice)
        # The first format does not say which algorithm ran.
        by_cones = version == 1 or data["by_cones"]
        return cls(lattice, rows, order, cls._traces_from(data), region, by_cones)
