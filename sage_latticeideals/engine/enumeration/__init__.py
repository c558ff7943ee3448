"""
All points of a fiber, from its least point and a Gröbner basis.

Every other point has a parent: its reduction by the first element that applies. That makes the
fiber a tree, which is walked from the root with no record of the points seen.
"""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from .. import _core, settings
from ..arrays import LARGEST, Rows, combination, integer_array, magnitude, take_columns

#: A block holds about this many entries at most. The first ones are smaller, to come quickly.
_BLOCK_ENTRIES = 1 << 17


def descendants(basis: Rows, active: Sequence[int], root: Rows, finite: bool) -> Iterator[Rows]:
    """
    Yield the points of the tree in blocks.

    A finite tree is walked depth first, which takes little memory. An infinite one is walked
    breadth first, so that each point has its turn.
    """
    if not len(basis):
        yield root[None]
        return
    kernel = None
    if magnitude(basis) <= LARGEST and not settings.current().reference:
        is_active = np.isin(np.arange(len(root)), active).astype(np.uint8)
        kernel = _core.ReverseSearch(basis.astype(np.int64, order="C"), is_active)
    most, count = _BLOCK_ENTRIES // len(root) + 1, 1
    waiting = deque([root[None]])
    while waiting:
        points = integer_array(waiting.pop() if finite else waiting.popleft())
        visited = 0
        if kernel is not None and points.dtype != object:
            try:
                points, visited = kernel.visit(points, count, 4 * most)
            except OverflowError:
                kernel = None
        if not visited:
            points, visited = np.vstack([points, *_children(basis, active, points[0])]), 1
        waiting.extend(points[at : at + most] for at in range(visited, len(points), most))
        yield points[:visited]
        count = min(4 * count, most)


def _children(basis: Rows, active: Sequence[int], point: Rows) -> Iterator[Rows]:
    moves = take_columns(basis, active)
    sums = combination((1, basis), (1, point))
    inside = take_columns(sums, active)
    for i in np.flatnonzero((inside >= 0).all(axis=1)):
        if not (moves[:i] <= inside[i]).all(axis=1).any():
            yield sums[i]
