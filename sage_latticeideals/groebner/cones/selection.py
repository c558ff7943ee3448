"""
The three Gröbner bases of Theorem 15: all candidates, the Hilbert-basis elements, the minimal ones.

A vector of the reduced Gröbner basis is no sum of two lattice vectors from its orthant. So it lies
in the Hilbert basis of any simplicial cone that holds it, and is a ray or a point of the
parallelotope. Hence the reduced basis can be *selected* from the candidates, with no reduction.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import cached_property

import numpy as np

from ...engine.arrays import Rows, combination, product, stack
from ...engine.problem import signs
from ...engine.run import Run
from ...lattice.lattice import Lattice
from ...lattice.orders import Order
from ...lattice.tables import Table
from .dominance import undominated
from .fan import Fan
from .figure import cone_table
from .limits import MOST_POINTS
from .parallelotope import BLOCK, Parallelotope
from .sieve import Sieve
from .tasks import outcomes, to_tasks


class Selection:
    """One pass over the parallelotopes of a fan. Making it checks the limit."""

    def __init__(self, fan: Fan, limit: float, run: Run, executor: Executor | None = None):
        self._fan, self._run, self._executor = fan, run, executor
        run.begin("triangulate")
        self._simplices = fan.simplices(limit, run) if fan.rank else []
        self._rays = [fan.array(simplex.cell.rays) for simplex in self._simplices]
        self._sieves: list[Sieve] = []

    def _sifted(self, refine: Callable[[Sieve, Rows], Sieve]) -> Iterator[tuple[int, Rows]]:
        """Yield numbers of cones, with weights that pass a sieve refined for the cone's rays."""

        def sieves() -> Iterator[Sieve]:
            for rays, simplex in zip(self._rays, self._simplices, strict=True):
                group = Parallelotope.spanned_by(rays, simplex.volume)
                sieve = Sieve(group, product(rays, self._fan.order_matrix))
                self._sieves.append(refine(sieve, rays))
                yield self._sieves[-1]

        done, total = 0, sum(simplex.volume for simplex in self._simplices)
        self._run.begin("sift the parallelotopes")
        with closing(outcomes(to_tasks(sieves()), self._executor, self._run.threads)) as results:
            for task, result in results:
                yield from result
                done += sum(share.stop - share.start for share in task)
                self._run.show(f"{done} of {total} points", done / total)

    def _vectors(self, number: int, weights: Rows) -> Rows:
        images = product(self._rays[number], self._fan.basis)
        return self._sieves[number].parallelotope.points(weights, images)

    def candidates(self) -> Rows:
        """Return the positive rays and points of all parallelotopes (Proposition 13)."""
        parts = [self._vectors(*part) for part in self._sifted(lambda sieve, _: sieve)]
        return stack([self._fan.basis[:0], *parts])

    def hilbert_elements(self) -> Rows:
        """Return the candidates whose weights are minimal in their own cone."""
        identity = np.identity(self._fan.rank, dtype=np.int64)
        found: dict[int, list[Rows]] = {}
        for number, weights in self._sifted(lambda sieve, _: sieve._replace(gauge=identity)):
            found.setdefault(number, []).append(weights)
        parts = [self._vectors(i, self._sieves[i].least(np.hstack(found[i]))) for i in found]
        return stack([self._fan.basis[:0], *parts])

    def minimal_elements(self) -> Rows:
        """Return the candidates whose leads are minimal, and for each lead only the best."""
        parts, waiting = [self._fan.basis[:0]], 0
        for number, weights in self._sifted(self._by_leads):
            parts.append(self._vectors(number, weights))
            waiting += len(parts[-1])
            if waiting > BLOCK:
                parts, waiting = [self._with_minimal_leads(stack(parts))], 0
        return self._with_minimal_leads(stack(parts))

    @cached_property
    def _ray_leads(self) -> Rows:
        """The minimal leads of the positive rays of all cones, as columns."""
        rays = np.vstack(self._rays)
        rays = rays[signs(self._fan.order.forms, product(rays, self._fan.basis)) > 0]
        return np.maximum(self._with_minimal_leads(product(rays, self._fan.forms)), 0).T

    def _by_leads(self, sieve: Sieve, rays: Rows) -> Sieve:
        """Return the sieve whose gauge is the lead, times the exponent of the group."""
        images = product(rays, self._fan.forms).T
        leading = (images > 0).any(axis=1)
        if sieve.parallelotope.volume <= BLOCK:
            return sieve._replace(gauge=images[leading])
        # A ray elsewhere can divide all the leads of a cone, though none divides another.
        known = self._ray_leads
        rivals = known[leading][:, (known[~leading] == 0).all(axis=0)]
        scaled = combination((sieve.parallelotope.exponent, rivals))
        return sieve._replace(gauge=images[leading], rivals=scaled)

    def _with_minimal_leads(self, vectors: Rows) -> Rows:
        """Of vectors with the same lead, the greatest in the order has the least tail."""
        leads = np.maximum(vectors.T[list(self._fan.lattice.constrained)], 0)
        kept = undominated(leads)
        vectors, leads = vectors[kept], leads.T[kept].tolist()
        values = product(self._fan.coordinates(vectors), self._fan.order_matrix).tolist()
        best = {tuple(leads[i]): i for i in sorted(range(len(values)), key=values.__getitem__)}
        return vectors[list(best.values())]


def basis_from_cones(lattice: Lattice, order: Order, run: Run) -> tuple[Rows, dict[str, Table]]:
    """Return the reduced Gröbner basis and, for a traced run, the table of the cones."""
    fan = Fan(lattice, order)
    rows = Selection(fan, MOST_POINTS, run).minimal_elements()
    return rows, {} if run.steps is None else {"steps": cone_table(fan)}
