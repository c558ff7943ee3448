"""The claims of Markov bases, Gröbner bases and ideals."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sage.rings.polynomial.term_order import TermOrder

from ...arguments.orders import read_order
from ...engine.arrays import Rows, magnitude, take_columns
from ...engine.orders import signs
from ...lattice import rings
from ...lattice.gradings import positive_vector
from ...lattice.lattice import Lattice
from ...lattice.linear import spanned
from ...lattice.orders import Order, is_global, term_order_forms
from ...lattice.truncation import Region
from . import peers, singular
from .claims import Claim, check_answer, compare_sets, stray_vector, tuples
from .ideal_membership import Binomials
from .peers import DoesNotApply


def _within(region: Region | None, rows: Rows, variables: Sequence[int]) -> Rows:
    """Return the rows that a truncation keeps. Their first columns are the given variables."""
    if region is None or not len(rows):
        return rows
    points = np.zeros((len(rows), region.truncation.lattice.size), dtype=rows.dtype)
    points[:, list(variables)] = np.maximum(rows[:, : len(variables)], 0)
    return rows[region.contains(points)]


class Generates(Claim):
    """
    The binomials generate the lattice ideal, or its part within a ``region``. If they are
    ``minimal``, none of them is redundant.
    """

    def __init__(
        self,
        lattice: Lattice,
        binomials: Binomials,
        minimal: bool = False,
        region: Region | None = None,
    ):
        self._size, self._minimal, self._region = lattice.size, minimal, region
        if lattice.free:
            # A variable may be negative once it has an inverse: one more variable and relation.
            unit = np.identity(lattice.size + len(lattice.free), dtype=np.int64)
            inverses = unit[list(lattice.free)] + unit[lattice.size :]

            def extended(rows: Rows, below: Rows) -> Rows:
                zeros = np.zeros((len(rows), len(inverses)), dtype=rows.dtype)
                return np.vstack([np.hstack([rows, zeros]), below])

            lattice = Lattice(extended(lattice.basis, inverses))
            binomials = Binomials(
                extended(binomials.plus, inverses), extended(binomials.minus, 0 * inverses)
            )
        self._lattice, self._binomials = lattice, binomials

    def answer(self, peer: str) -> Rows:
        return peers.GENERATORS[peer](self._lattice)

    def _shown(self, row: Rows) -> tuple[int, ...]:
        return tuple(row[: self._size].tolist())

    def difference(self, peer: str, answer: Rows) -> str | None:
        check_answer(self._lattice, answer)
        ours, theirs = self._binomials, Binomials.of_vectors(answer)
        if len(outside := ours.vectors()[~self._lattice.contains(ours.vectors())]):
            return f"{self._shown(outside[0])} is not in the lattice"
        needed = _within(self._region, answer, range(self._size))
        if (position := ours.first_not_generated(Binomials.of_vectors(needed))) is not None:
            return f"the result does not generate {self._shown(needed[position])}"
        if (position := theirs.first_not_generated(ours)) is not None:
            # The binomial of a lattice vector is in the lattice ideal, whatever a peer says.
            raise ArithmeticError(f"it does not generate {self._shown(ours.vectors()[position])}")
        # With a positive grading all minimal bases have one size, and no generating set is smaller.
        if self._minimal and not self._lattice.unbounded and len(needed) < len(ours):
            return f"the result is not minimal: {len(needed)} vectors suffice"
        return None


class IsReducedBasis(Claim):
    """
    The rows are the reduced Gröbner basis of the lattice for the order, or its part in a region.

    The peers see the projection to the constrained variables, under a global order.
    """

    def __init__(self, lattice: Lattice, order: Order, rows: Rows, region: Region | None):
        self._lattice, self._order, self._rows, self._region = lattice, order, rows, region
        self._projected_rows = take_columns(rows, lattice.constrained)
        self._projection = lattice
        if lattice.free:
            self._projection = Lattice(spanned(take_columns(lattice.basis, lattice.constrained)))

    @cached_property
    def _global_order(self) -> Order:
        """
        A term order of the projection that has the same reduced basis, if the claim is true.

        Costs, local orders and free variables are replaced by positive weights that pick the same
        leads. If the rows are the reduced basis for the weights, they are so for the order too.
        """
        if not (self._order.costs or self._lattice.free) and is_global(self._order.forms):
            return self._order
        size = self._projection.size
        values = np.hstack([np.identity(size, dtype=np.int64), self._projected_rows.T])
        weights = positive_vector(values, range(values.shape[1]))[:size]
        return read_order(None, weights, self._projection)

    def _is_oriented(self) -> Rows:
        moves = (self._projected_rows != 0).any(axis=1)
        return np.asarray(moves & (signs(self._order.forms, self._rows) > 0))

    def answer(self, peer: str) -> Rows:
        if not self._projection.size:
            raise DoesNotApply("all variables are free")
        if peer == "cones":
            return peers.by_cones(self._lattice, self._order)
        if peer == "4ti2" and self._is_oriented().all():
            files = peers.lattice_files(self._projection) | {"cost": self._global_order.rows()}
            return peers.by_4ti2("groebner", files, "gro")[0]
        return peers.GENERATORS[peer](self._projection)

    def difference(self, peer: str, answer: Rows) -> str | None:
        if stray := stray_vector(self._lattice, self._rows):
            return stray
        if wrong := tuples(self._rows[~self._is_oriented()]):
            return f"the positive part of {wrong[0]} does not lead"
        if peer == "cones":
            answer = _within(self._region, answer, range(self._lattice.size))
            return compare_sets(tuples(self._rows), tuples(answer))
        check_answer(self._projection, answer)
        if peer != "4ti2":
            answer = self._completed(answer)
        answer = _within(self._region, answer, self._lattice.constrained)
        if len(set(tuples(self._projected_rows))) < len(self._rows):
            return "two vectors differ in free variables only"
        return compare_sets(tuples(self._projected_rows), tuples(answer))

    def _completed(self, generators: Rows) -> Rows:
        """Return the reduced basis of the ideal with these generators, by Singular."""
        order, size = self._global_order, self._projection.size
        if magnitude(order.rows()) > rings.LARGEST_WEIGHT:
            raise DoesNotApply("the order needs weights beyond 32 bits")
        term_order = order.term_order
        if order.costs:
            term_order = TermOrder("wdegrevlex", tuple(order.rows()[0].tolist()))
        ring = rings.default_ring(size, term_order)
        basis = singular.standard_basis(ring, rings.binomials(ring, generators))
        return singular.exponent_differences(basis, size)


class IsStandardBasis(Claim):
    """The polynomials are the reduced Gröbner basis, in their ring, of the generators' ideal."""

    peers = ("std",)

    def __init__(self, ring: Any, polynomials: list[Any], generators: list[Any]):
        self._ring, self._polynomials, self._generators = ring, polynomials, generators

    def answer(self, peer: str) -> list[Any]:
        from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

        ring = self._ring
        if not isinstance(ring, MPolynomialRing_libsingular) or not ring.base_ring().is_field():
            raise DoesNotApply("Singular does not compute in this ring")
        if not is_global(term_order_forms(ring.term_order(), ring.ngens())):
            raise DoesNotApply("a local order has no reduced basis")
        return singular.standard_basis(ring, self._generators)

    def difference(self, peer: str, answer: list[Any]) -> str | None:
        ours = list(filter(None, self._polynomials))
        if len(set(ours)) < len(ours):
            return "the result has a polynomial twice"
        return compare_sets(ours, answer)
