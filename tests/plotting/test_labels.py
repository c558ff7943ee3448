"""In the picture of a fiber, no label meets an edge, an arrowhead, a point or another label."""

import pickle
import random
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.path import Path
from sage.plot.plot import graphics_array

from sage_latticeideals import Fiber, groebner_basis, markov_basis, models
from tests.support import seeds

CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]


def drawn(picture, dpi=100, **options):
    """Return the axes of a picture after it has been drawn."""
    figure = picture.matplotlib(**options)
    figure.set_dpi(dpi)
    FigureCanvasAgg(figure).draw()
    return figure.axes


def check(axes, count):
    """Compare the boxes of the labels with the outlines of all else, in pixels."""
    boxes = [text.get_window_extent() for text in axes.texts if text.get_visible()]
    assert len(boxes) == count
    parts = [*axes.lines, *axes.patches]
    outlines = [part.get_transform().transform_path(part.get_path()) for part in parts]
    strokes = [Path(p) for outline in outlines for p in outline.to_polygons(closed_only=False)]
    for box in boxes:
        assert not any(stroke.intersects_bbox(box, filled=False) for stroke in strokes)
        assert axes.bbox.contains(*box.min) and axes.bbox.contains(*box.max)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))

    point = axes.figure.dpi / 72
    for dots in axes.collections:
        if isinstance(dots, PathCollection):
            shape = dots.get_paths()[0].vertices * np.sqrt(dots.get_sizes()[0]) * point
            for centre in axes.transData.transform(np.asarray(dots.get_offsets())):
                assert not any(Path(shape + centre).intersects_bbox(box) for box in boxes)
    return boxes


def distances(box, points):
    return np.linalg.norm(np.clip(points, box.min, box.max) - points, axis=-1)


def random_fiber(rng):
    while True:
        size = rng.randint(3, 5)
        A = [[rng.randint(1, 4) for _ in range(size)]]
        A += [[rng.randint(0, 3) for _ in range(size)]] * rng.randint(0, 1)
        fiber = Fiber.through(A, [rng.randint(0, 3) for _ in range(size)])
        if 5 <= fiber.cardinality() <= 100 // size:
            return A, fiber


@pytest.mark.parametrize("seed", seeds(6))
def test_labels_are_clear_and_belong_to_their_points(seed):
    rng = random.Random(seed)
    A, fiber = random_fiber(rng)
    picture = fiber.plot(groebner_basis(A, "lex"), "lex" if seed % 2 else None)
    (axes,) = drawn(picture, rng.choice([72, 100, 200]), figsize=rng.choice([5, 6.4, (9, 4)]))
    boxes = check(axes, fiber.cardinality())

    labels = picture[-1]
    assert sorted(labels.names) == sorted(",".join(map(str, point)) for point in fiber)
    points = axes.transData.transform(labels.positions)
    pointers = [axes.transData.transform(ends) for ends in axes.collections[-1].get_segments()]
    for i, box in enumerate(boxes):
        assert axes.texts[i].get_text() == labels.names[i]
        assert distances(box, points).argmin() == i or any(
            np.allclose(start, points[i]) and distances(box, end) < axes.figure.dpi / 18
            for start, end in pointers
        )


def test_labels_follow_the_size_of_each_picture_in_an_array():
    A = models.independence(3, 3)
    tables = Fiber.through(A, [1, 0, 0, 0, 1, 0, 0, 0, 1]).plot(markov_basis(A))
    cubic = pickle.loads(pickle.dumps(Fiber(CUBIC, [8, 12]).plot(markov_basis(CUBIC), "lex")))
    left, right = drawn(graphics_array([tables, cubic]), figsize=(9, 3.5))
    check(left, 6)
    check(right, 13)


def test_a_point_outside_the_axes_has_no_label():
    (axes,) = drawn(Fiber([[1, 1]], 5).plot([[1, -1]]), xmin=-0.5, xmax=2.5)
    check(axes, 3)


@pytest.mark.parametrize("name", ["small.png", "small.pdf", "small.svg"])
def test_labels_without_room_are_still_drawn(name, tmp_path):
    Fiber([[1, 1]], 10**30 + 1, lower=[10**30, 0]).plot(labels=True).save(
        str(tmp_path / name), figsize=1.5
    )
    assert (tmp_path / name).stat().st_size
