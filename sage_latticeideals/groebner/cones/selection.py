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
from math import inf

import numpy as np

from ...engine.arrays import Rows, combination, product, stack
from ...engine.orders import signs
from ...engine.run import Run
from ...lattice.lattice import Lattice
from ...lattice.orders import Order
from ...results.tables import Table
from .bundles import SMALL, bundles
from .dominance import undominated
from .fan import Fan
from .figure import cone_table
from .limits import MOST_POINTS
from .parallelotope import BLOCK, Parallelotope
from .sieve import Share, Sieve
from .tasks import outcomes, to_tasks


class Selection:
    """One pass over the parallelotopes of a fan. Making it checks the limit."""

    def __init__(self, fan: Fan, limit: float, run: Run, executor: Executor | None = None):
        self._fan, self._run, self._executor = fan, run, executor
        run.begin("triangulate")
        simplices = fan.simplices(limit, run) if fan.rank else []
        self._rays = [fan.array(simplex.cell.rays) for simplex in simplices]
        self._volumes = [simplex.volume for simplex in simplices]
        self._done, self._total = 0, sum(self._volumes)
        run.begin("sift the parallelotopes")

    def _advance(self, points: int) -> None:
        self._done += points
        self._run.show(f"{self._done} of {self._total} points", self._done / self._total)

    def _cones(self, least: int, most: float) -> list[tuple[Rows, int]]:
        """Return the rays and the volume of each cone whose volume lies in a range."""
        cones = zip(self._rays, self._volumes, strict=True)
        return [(rays, volume) for rays, volume in cones if least <= volume <= most]

    def _sifted(
        self, cones: list[tuple[Rows, int]], refine: Callable[[Sieve, Rows], Sieve]
    ) -> Iterator[tuple[Share, Rows]]:
        """Yield shares of cones, with the weights that pass a sieve refined for the cone's rays."""

        def sieves() -> Iterator[Sieve]:
            for rays, volume in cones:
                group = Parallelotope.spanned_by(rays, volume)
                yield refine(Sieve(group, product(rays, self._fan.order_matrix)), rays)

        with closing(outcomes(to_tasks(sieves()), self._executor, self._run.threads)) as results:
            for task, result in results:
                yield from zip(task, result, strict=True)
                self._advance(sum(share.stop - share.start for share in task))

    def _vectors(self, sieve: Sieve, rays: Rows, weights: Rows) -> Rows:
        return sieve.parallelotope.points(weights, product(rays, self._fan.basis))

    def _positive(self, points: Rows) -> Rows:
        """Return the images of those points that are above zero in the order."""
        vectors = product(points, self._fan.basis)
        return np.asarray(vectors[signs(self._fan.order.forms, vectors) > 0])

    def _candidates(self, refine: Callable[[Sieve, Rows], Sieve]) -> Iterator[Rows]:
        """Yield all candidates of the small cones, and those of the others that pass the sieve."""
        for points, count in bundles(self._cones(1, SMALL)):
            yield self._positive(points)
            self._advance(count)
        large = self._cones(SMALL + 1, inf)
        for share, weights in self._sifted(large, refine):
            yield self._vectors(share.sieve, large[share.number][0], weights)

    def candidates(self) -> Rows:
        """Return the positive rays and points of all parallelotopes (Proposition 13)."""
        return stack([self._fan.basis[:0], *self._candidates(lambda sieve, _: sieve)])

    def hilbert_elements(self) -> Rows:
        """Return the candidates whose weights are minimal in their own cone."""
        identity = np.identity(self._fan.rank, dtype=np.int64)
        found: dict[int, tuple[Sieve, list[Rows]]] = {}
        sifted = self._sifted(self._cones(1, inf), lambda sieve, _: sieve._replace(gauge=identity))
        for share, weights in sifted:
            found.setdefault(share.number, (share.sieve, []))[1].append(weights)
        parts = [
            self._vectors(sieve, self._rays[number], sieve.least(np.hstack(blocks)))
            for number, (sieve, blocks) in found.items()
        ]
        return stack([self._fan.basis[:0], *parts])

    def minimal_elements(self) -> Rows:
        """Return the candidates whose leads are minimal, and for each lead only the best."""
        parts, waiting = [self._fan.basis[:0]], 0
        for vectors in self._candidates(self._by_leads):
            parts.append(vectors)
            waiting += len(vectors)
            if waiting > BLOCK:
                parts, waiting = [self._with_minimal_leads(stack(parts))], 0
        return self._with_minimal_leads(stack(parts))

    @cached_property
    def _ray_leads(self) -> Rows:
        """The minimal leads of the positive rays of all cones, as columns."""
        return np.maximum(self._with_minimal_leads(self._positive(np.vstack(self._rays))), 0).T

    def _by_leads(self, sieve: Sieve, rays: Rows) -> Sieve:
        """Return the sieve whose gauge is the lead, times the exponent of the group."""
        images = product(rays, self._fan.forms).T
        leading = np.asarray((images > 0).any(axis=1))
        if sieve.parallelotope.volume <= BLOCK:
            return sieve._replace(gauge=images[leading])
        # A ray elsewhere can divide all the leads of a cone, though none divides another.
        known = self._ray_leads
        absent = [variable for variable in self._fan.lattice.constrained if not leading[variable]]
        rivals = known[leading][:, (known[absent] == 0).all(axis=0)]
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
