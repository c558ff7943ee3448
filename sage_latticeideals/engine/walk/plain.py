"""
The generic Gröbner walk on lattice vectors in plain Python, for integers of any size.

See Sections 4 and 6 of Fukuda, Jensen, Lauritzen and Thomas, *The generic Gröbner walk*. On a facet
of a lattice ideal's cone, one vector keeps both its terms and all others keep only their leads. So
the facet ideal's only critical pairs are those of that vector.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..arrays import integer_array
from ..completion.problem import Problem
from ..orders import Form

Vector = tuple[int, ...]


def _values(order: Sequence[Form], u: Sequence[int]) -> Iterator[int]:
    return (sum(coefficient * u[i] for i, coefficient in form) for form in order)


def facet_key(
    source: Sequence[Form], target: Sequence[Form], u: Sequence[int]
) -> tuple[int | Fraction, ...] | None:
    """
    Return the place of ``u`` in the facet preorder, or ``None`` if the target keeps it positive.

    The paper's formula (3) compares `(τ_i u) v` with `(τ_i v) u` in the source order, for each form
    `τ_i` of the target. The first `i` at which either product is not zero settles it, since a tie
    there makes `u` and `v` parallel. That leaves `i` and the vector `u / |τ_i u|` to compare.
    """
    for position, value in enumerate(_values(target, u)):
        if value > 0:
            break
        if value < 0:
            return position, *(Fraction(rise, -value) for rise in _values(source, u))
    return None


def _add(u: Vector, v: Vector, times: int) -> Vector:
    return tuple(a + times * b for a, b in zip(u, v, strict=True))


def _negative(u: Vector) -> Vector:
    return tuple(-a for a in u)


class PlainWalk:
    """The reduced basis of one cone after another, for the arguments of :func:`~.walk.walk`."""

    def __init__(self, problem: Problem, source: Sequence[Form]):
        self._problem = problem
        self._source = source
        self.basis: list[Vector] = list(map(tuple, problem.generators.tolist()))
        self._reduce_tails()

    def __iter__(self) -> Iterator[Vector]:
        """Cross each facet in turn, and then yield its normal."""
        while facets := [
            (key, u) for u in self.basis if (key := facet_key(self._source, self._problem.order, u))
        ]:
            _, normal = min(facets)
            self._flip(normal)
            yield normal

    def _times(self, u: Vector, point: Vector) -> int:
        """Return how often the lead of ``u`` divides the positive part of ``point``."""
        return min(max(point[i], 0) // u[i] for i in self._problem.active if u[i] > 0)

    def _is_wanted(self, u: Vector) -> bool:
        problem = self._problem
        return all(
            sum(weights[i] * max(u[i], 0) for i in problem.active) <= bound
            for weights, bound in problem.limits
        ) and (problem.admits is None or bool(problem.admits(integer_array([u]))[0]))

    def _flip(self, normal: Vector) -> None:
        turned = _negative(normal)
        pending = [u for u in self.basis if u != normal]
        self.basis = [turned, *(u for u in pending if not self._times(turned, u))]
        while pending:
            u = pending.pop(0)
            if not any(u[i] > 0 and turned[i] > 0 for i in self._problem.active):
                continue
            # The S-polynomial is a monomial on the facet, and this vector is its lifting.
            u = _add(u, turned, -1)
            u = _add(u, turned, -self._times(turned, u))
            if not any(self._times(v, u) for v in self.basis) and self._is_wanted(u):
                self.basis = [*(v for v in self.basis if not self._times(u, v)), u]
                pending.append(u)
        self._reduce_tails()

    def _reduce_tails(self) -> None:
        self.basis = [_negative(self._normal_form(_negative(u))) for u in self.basis]

    def _normal_form(self, point: Vector) -> Vector:
        while u := next((u for u in self.basis if self._times(u, point)), None):
            point = _add(point, u, -self._times(u, point))
        return point
