"""
The generic Gröbner walk on lattice vectors in plain Python, for integers of any size.

See Sections 4 and 6 of Fukuda, Jensen, Lauritzen and Thomas, *The generic Gröbner walk*. On a facet
of a lattice ideal's cone, one vector keeps both its terms and all others keep only their leads. So
the facet ideal's only critical pairs are those of that vector.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from ..completion.problem import Problem
from ..completion.reduction import PlainBasis
from ..orders import Form, values
from ..vectors import Vector, leads_meet, minus, negative, quotient


def facet_key(
    source: Sequence[Form], target: Sequence[Form], u: Sequence[int]
) -> tuple[int | Fraction, ...] | None:
    """
    Return the place of ``u`` in the facet preorder, or ``None`` if the target keeps it positive.

    The paper's formula (3) compares `(τ_i u) v` with `(τ_i v) u` in the source order, for each form
    `τ_i` of the target. The first `i` at which either product is not zero settles it, since a tie
    there makes `u` and `v` parallel. That leaves `i` and the vector `u / |τ_i u|` to compare.
    """
    for position, value in enumerate(values(target, u)):
        if value > 0:
            break
        if value < 0:
            return position, *(Fraction(rise, -value) for rise in values(source, u))
    return None


def flipped(vectors: Iterable[Vector], normal: Vector, problem: Problem) -> list[Vector]:
    """Return the reduced basis on the other side of a facet, within the problem's truncation."""
    turned = negative(normal)
    pending = deque(u for u in vectors if u != normal)
    basis = PlainBasis(problem.active, pending)
    old = set(pending)
    basis.insert(turned)
    while pending:
        u = pending.popleft()
        if not leads_meet(u, turned, problem.active):
            continue
        # The S-polynomial is a monomial on the facet, and this vector is its lifting.
        u = minus(u, turned)
        u = minus(u, turned, quotient(basis.lead(u), basis.lead(turned)))
        is_new = basis.reduced_once(u) is None
        if is_new and problem.is_within_limits(basis.lead(u)) and problem.is_admitted(u):
            basis.insert(u)
            pending.append(u)
    # The old basis was reduced, so only a new lead can divide an old tail.
    new = PlainBasis(problem.active, (u for u in basis.vectors.values() if u not in old))
    return [
        u if u in old and new.reduced_once(negative(u)) is None else basis.with_reduced_tail(u)
        for u in basis.vectors.values()
    ]


class PlainWalk:
    """The reduced basis of one cone after another, for the arguments of :func:`.walk`."""

    def __init__(self, problem: Problem, source: Sequence[Form]):
        self._problem = problem
        self._source = source
        basis = PlainBasis(problem.active, problem.generators.tolist())
        self.basis = list(map(basis.with_reduced_tail, basis.vectors.values()))

    def __iter__(self) -> Iterator[Vector]:
        """Cross each facet in turn, and then yield its normal."""
        while facets := [
            (key, u) for u in self.basis if (key := facet_key(self._source, self._problem.order, u))
        ]:
            _, normal = min(facets)
            self.basis = flipped(self.basis, normal, self._problem)
            yield normal
