"""
From the inequalities of a pointed cone to its rays, in steps that can pause.

Sage's polyhedra do this too, but cannot be stopped when the rays turn out to be too many. The
method is in Fukuda and Prodon, *Double description method revisited*.
"""

from collections.abc import Generator, Iterator, Sequence
from math import gcd
from operator import mul

from ..engine.arrays import Rows, integer_array
from .arrangements import members
from .cones import Ray

#: For each ray, the inequalities so far that vanish on it, as the bits of an integer.
Zeros = dict[Ray, int]


def _between(u: Ray, at_u: int, v: Ray, at_v: int) -> Ray:
    """Return the primitive combination on which a form vanishes. It must be positive at ``u``."""
    entries = [at_u * b - at_v * a for a, b in zip(u, v, strict=True)]
    divisor = gcd(*entries)
    return tuple(entry // divisor for entry in entries)


def _neighbours(
    zeros: Sequence[int], on: Sequence[int], i: int, among: int, least: int
) -> Iterator[int]:
    """
    Yield those of some rays that span an edge with ray `i`: no third lies on all that both lie on.

    Inequality `k` vanishes on the rays ``on[k]``, and an edge lies on ``least`` or more.
    """
    # Entry t holds the rays that share t or more of the inequalities seen so far.
    sharing = [among] + [0] * least
    for k in members(zeros[i]):
        for t in range(least, 0, -1):
            sharing[t] |= sharing[t - 1] & on[k]
    everything = (1 << len(zeros)) - 1
    for j in members(sharing[least]):
        face = everything
        for k in members(zeros[i] & zeros[j]):
            face &= on[k]
        if face.bit_count() == 2:
            yield j


def extreme_rays(normals: Rows) -> Generator[tuple[int, int], None, Rows]:
    """
    Return the primitive rays of the pointed cone on which the normals are nonnegative.

    At each pause it yields the work since the last one, and the present number of rays.
    """
    size = normals.shape[1]
    lines: list[Ray] = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    zeros: Zeros = {}
    # In lexicographic order, the cones on the way tend to have few rays.
    for number, normal in enumerate(sorted(normals.tolist())):
        values = {v: sum(map(mul, normal, v)) for v in [*lines, *zeros]}
        if line := next((v for v in lines if values[v]), None):
            # Half of this line becomes a ray, and all else moves along it into the hyperplane.
            lines.remove(line)
            ray = line if values[line] > 0 else tuple(-entry for entry in line)
            moved = {v: _between(ray, abs(values[line]), v, values[v]) for v in [*lines, *zeros]}
            lines = [moved[v] for v in lines]
            zeros = {moved[v]: bits | 1 << number for v, bits in zeros.items()}
            zeros[ray] = (1 << number) - 1
        else:
            zeros = yield from _cut(zeros, values, number, max(size - len(lines) - 2, 0))
        yield len(values) * size // 4, len(zeros)
    return integer_array(list(zeros), size)


def _cut(
    zeros: Zeros, values: dict[Ray, int], number: int, least: int
) -> Generator[tuple[int, int], None, Zeros]:
    """Return the rays after one more inequality: those that meet it, and one on each edge cut."""
    rays, bits = list(zeros), list(zeros.values())
    kept = {v: zeros[v] | (values[v] == 0) << number for v in rays if values[v] >= 0}
    if len(kept) == len(rays):
        return kept
    on = [0] * number
    for i, inequalities in enumerate(bits):
        for k in members(inequalities):
            on[k] |= 1 << i
    inside = sum(1 << i for i, v in enumerate(rays) if values[v] > 0)
    yield sum(map(int.bit_count, bits)) // 3, len(rays)
    for i, v in enumerate(rays):
        if values[v] < 0:
            before = len(kept)
            for j in _neighbours(bits, on, i, inside, least):
                ray = _between(rays[j], values[rays[j]], v, values[v])
                kept[ray] = bits[i] & bits[j] | 1 << number
            yield (least + 1) * (bits[i].bit_count() // 8 + 2 * (len(kept) - before) + 1), len(rays)
    return kept
