r"""
The fibers that a truncated basis serves.

See Sections 2 and 4 of Malkin, *Truncated Markov bases and Gröbner bases for integer programming*.
A basis that is truncated at `\nu` must serve the fiber of `z \geq 0` if that of `\nu - z` is not
empty. Each test asks for less than that, or for just that:

- ``"weight"``: `a z \leq a \nu` for a few nonnegative gradings `a`;
- ``"lp"``: the same for all of them, which says that the fiber of `\nu - z` has a real point;
- ``"ip"``: it has an integer point.

The points that pass are a union of fibers, and with a point all its divisors pass. So a completion
may drop every pair and vector outside, and is still exact inside.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import floor
from typing import Any

import numpy as np

from ..engine.arrays import (
    LARGEST,
    Rows,
    combination,
    integer_array,
    magnitude,
    product,
    take_columns,
)
from ..engine.linear_test import LinearSystem, LinearTest
from ..engine.problem import Problem
from .containers import is_list, read_entries, read_list
from .cosets import Coset, coset_key
from .ladder import Rung, climb, rung_from
from .lattice import Lattice
from .linear import kernel, to_vector
from .numbers import read_bound, read_choice, read_rational_rows, read_vector
from .storage import Data

TESTS = ("weight", "lp", "ip")

#: A nonnegative grading, and the greatest degree that passes.
Limit = tuple[tuple[int, ...], int]


@dataclass(frozen=True, eq=False)
class Scope:
    """What a user asked for: a ``test`` against a ``point``, ``bounds`` on degrees, or both."""

    lattice: Lattice
    point: Rows | None
    test: str = "weight"
    bounds: tuple[Limit, ...] = ()

    @cached_property
    def equations(self) -> LinearSystem:
        """A basis of the gradings."""
        return LinearSystem(kernel(self.lattice.basis))

    def key(self) -> Hashable:
        """Return what equal requests have in common."""
        return coset_key(self.lattice, self.point), self.test, self.bounds

    def __str__(self) -> str:
        parts = [] if self.point is None else [f"at {tuple(self.point.tolist())} ({self.test})"]
        parts += [
            f"to degree {bound} in {weights}" if any(weights) else "to nothing"
            for weights, bound in self.bounds
        ]
        return "truncated " + " and ".join(parts)


@dataclass(frozen=True, eq=False)
class Region:
    """
    The points that pass the tests of a scope, in the projection to some ``variables``.

    An algorithm needs three things of it: :meth:`restrict` for a completion, :meth:`select` for
    finished vectors, and :meth:`contains` for points. The first is no more than ``limits``, which
    are quick enough for every critical pair, and :meth:`admits`, which is the whole test.

    Under the weight test the limits are the definition. Under the others they are shortcuts.
    ``rungs`` decide the integer test, which is left out without them.
    """

    scope: Scope
    variables: Sequence[int]
    limits: tuple[Limit, ...] = ()
    rungs: tuple[Rung, ...] | None = None

    @cached_property
    def _linear_test(self) -> LinearTest:
        return self.scope.equations.test(self.variables)

    @cached_property
    def _weights(self) -> tuple[Rows, Rows]:
        weights = integer_array([list(row) for row, _ in self.limits], self.scope.lattice.size)
        return weights.T, integer_array([bound for _, bound in self.limits])

    @cached_property
    def _has_small_point(self) -> bool:
        return self.scope.point is not None and magnitude(self.scope.point) <= LARGEST // 2

    @property
    def has_limits_only(self) -> bool:
        """Whether the limits are the whole test."""
        return self.scope.test == "weight"

    def within_limits(self, points: Rows) -> Rows:
        """Return a boolean for each point."""
        weights, bounds = self._weights
        return np.asarray((product(points, weights) <= bounds).all(axis=1))

    def _complements(self, points: Rows) -> Rows:
        point = self.scope.point
        assert point is not None
        if points.itemsize < 8 and self._has_small_point:  # a completion asks thousands of times
            return np.asarray(point - points)
        return combination((1, point), (-1, points))

    def cuts(self, points: Rows) -> Rows:
        """Return for each point a grading of the variables in which it is too heavy, or zero."""
        return self._linear_test.cuts(take_columns(self._complements(points), self.variables))

    def contains(self, points: Rows) -> Rows:
        """Return a boolean for each point, which must be nonnegative on the variables."""
        inside = self.within_limits(points)
        if not self.has_limits_only:
            inside[inside] = self._has_complement(points[inside])
        return inside

    def _has_complement(self, points: Rows) -> Rows:
        found = np.asarray((self.cuts(points) == 0).all(axis=1))
        if self.rungs is not None and found.any():
            found[found] = climb(self.rungs, self._complements(points[found]), self.variables)[1]
        return found

    def admits(self, rows: Rows) -> Rows:
        """Return a boolean for each lattice vector: whether it is a step in a fiber inside."""
        return self.contains(np.maximum(rows, 0))

    def select(self, rows: Rows) -> Rows:
        """Return the lattice vectors that are admitted."""
        return rows[self.admits(rows)]

    def restrict(self, problem: Problem) -> Problem:
        """Return a completion, whose active variables include these, truncated (Algorithm 2)."""
        if self.has_limits_only:
            return replace(problem, limits=self.limits)
        return replace(
            problem,
            limits=self.limits,
            admits=lambda rows: self._has_complement(np.maximum(rows, 0)),
        )


def region_data(region: Region | None) -> Data | None:
    """Return a region of a whole lattice as data."""
    if region is None:
        return None
    scope = region.scope
    return {
        "point": None if scope.point is None else scope.point.tolist(),
        "test": scope.test,
        "bounds": [[list(weights), bound] for weights, bound in scope.bounds],
        "limits": [[list(weights), bound] for weights, bound in region.limits],
        "rungs": None if region.rungs is None else [rung.data() for rung in region.rungs],
    }


def region_from(data: Data | None, lattice: Lattice) -> Region | None:
    """Undo :func:`region_data`."""
    if data is None:
        return None
    bounds, limits = (
        tuple((tuple(weights), bound) for weights, bound in data[name])
        for name in ("bounds", "limits")
    )
    point = None if data["point"] is None else integer_array(data["point"])
    rungs = data["rungs"] and tuple(rung_from(rung, lattice.size) for rung in data["rungs"])
    scope = Scope(lattice, point, data["test"], bounds)
    return Region(scope, lattice.bounded, limits, None if rungs is None else tuple(rungs))


def read_scope(lattice: Lattice, truncate: Any, truncation: Any, bounds: Any) -> Scope | None:
    """Return what ``truncate``, ``truncation`` and ``degree_bounds`` ask for, if anything."""
    test = read_choice(truncation, TESTS, "truncation")
    limits = () if bounds is None else _read_bounds(bounds, lattice)
    if truncate is None:
        if test != "weight":
            raise ValueError(f"truncation={test!r} needs a point or a fiber in truncate=")
        return Scope(lattice, None, test, limits) if limits else None
    if not isinstance(truncate, Coset):
        return Scope(lattice, read_vector(truncate, lattice.size, "truncate"), test, limits)
    other = truncate._lattice
    if other.size != lattice.size or not np.array_equal(other.hermite, lattice.hermite):
        raise ValueError("the fiber in truncate= belongs to another lattice")
    if other.free != lattice.free:
        raise ValueError(
            f"the fiber in truncate= has the free variables {list(other.free)}, "
            f"but free= has {list(lattice.free)}"
        )
    if truncate._point is None:
        return Scope(lattice, None, bounds=(((0,) * lattice.size, -1),))
    return Scope(lattice, truncate._point, test, limits)


def _read_bounds(bounds: Any, lattice: Lattice) -> tuple[Limit, ...]:
    """Read a bound on the total degree, or a list of pairs of weights and a bound."""
    if not is_list(bounds):
        bounds = [([1] * lattice.size, read_bound(bounds, "degree_bounds"))]
    limits = []
    for item in read_list(bounds, "degree_bounds", "a number or a list"):
        pair = read_list(item, "each item of degree_bounds", "one of the pairs (weights, bound)")
        if len(pair) != 2:
            raise TypeError(f"degree_bounds must list pairs (weights, bound), but has {item!r}")
        given = read_entries(pair[0], "the weight vector")
        rows, factors = read_rational_rows([given], "the weight vector", lattice.size)
        weights = rows[0]
        if (weights < 0).any() or weights[list(lattice.free)].any():
            raise ValueError(f"the weights {given} must be nonnegative, and 0 on free variables")
        if len(changing := np.flatnonzero(product(lattice.basis, weights))):
            raise ValueError(
                f"the weights {given} are no grading: the lattice vector "
                f"{to_vector(lattice.basis[changing[0]])} changes the degree"
            )
        bound = floor(read_bound(pair[1], "a degree bound") * factors[0])
        limits.append((tuple(weights.tolist()), bound))
    return tuple(limits)
