"""
The points of many small parallelotopes in one array.

Sifting a cone by itself takes some hundred NumPy calls, which outweigh the points of a small one.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...engine.arrays import Rows, magnitude, widened
from .parallelotope import BLOCK, Parallelotope

#: A cone with at most this many points is small. So its weights cannot overflow.
SMALL = 1 << 11

#: A bundle has at most this many cones, so that their Smith forms do not hold up the progress bar.
_MOST_CONES = 256


def bundles(cones: Iterable[tuple[Rows, int]]) -> Iterator[tuple[Rows, int]]:
    """
    Yield arrays with the rays and the points of small cones as rows, and the number of points.

    Each cone is given by its rays and its volume.
    """
    rays: list[Rows] = []
    groups: list[Parallelotope] = []
    load = 0
    for corners, volume in cones:
        rays.append(corners)
        groups.append(Parallelotope.spanned_by(corners, volume))
        load += volume
        if load >= BLOCK or len(groups) == _MOST_CONES:
            yield _rays_and_points(np.stack(rays), groups), load
            rays, groups, load = [], [], 0
    if groups:
        yield _rays_and_points(np.stack(rays), groups), load


def _rays_and_points(rays: Rows, groups: Sequence[Parallelotope]) -> Rows:
    """Enumerate as :meth:`Parallelotope.blocks` does, with a cone's data at each of its points."""
    count, rank, _ = rays.shape
    # Trivial factors fill up the groups that have fewer.
    depth = max(len(group.invariants) for group in groups)
    factors = np.ones((depth, count), dtype=np.int64)
    generators = np.zeros((depth, rank, count), dtype=np.int64)
    for number, group in enumerate(groups):
        factors[: len(group.invariants), number] = group.invariants
        generators[: len(group.invariants), :, number] = group.generators.T
    volumes = factors.prod(axis=0)

    def spread(values: Rows) -> Rows:
        return values.repeat(volumes, axis=-1)

    numbers = np.arange(volumes.sum()) - spread(volumes.cumsum() - volumes)
    weights = np.zeros((rank, len(numbers)), dtype=np.int64)
    for factor, generator in zip(factors, generators, strict=True):
        numbers, digits = np.divmod(numbers, spread(factor))
        weights += digits * spread(generator)
    exponents = spread(factors.max(axis=0, initial=1))
    weights %= exponents

    rays = widened(rays, magnitude(rays) * int(volumes.max()) * rank)
    scaled = sum(weights[i] * spread(rays[:, i].T) for i in range(rank))
    return np.vstack([rays.reshape(-1, rank), (scaled // exponents).T])
