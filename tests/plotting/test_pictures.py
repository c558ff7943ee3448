"""The pictures show the right things, and render."""

import random
from itertools import product

import numpy as np
import pytest
from sage.matrix.constructor import matrix

from sage_latticeideals import groebner_basis, markov_basis, models, plot_lift_sizes, plot_staircase
from sage_latticeideals.plotting.staircase import exposed_faces
from tests.support import seeds


@pytest.mark.parametrize("merge", [False, True])
@pytest.mark.parametrize("seed", seeds(5))
def test_the_faces_are_those_between_a_standard_cube_and_none(seed, merge):
    rng = random.Random(seed)
    leads = np.array([[rng.randint(0, 4) for _ in range(3)] for _ in range(rng.randint(1, 6))])
    cubes = {c for c in product(range(6), repeat=3) if not (leads <= c).all(axis=1).any()}
    expected = []
    for cube, axis in product(cubes, range(3)):
        corner = tuple(entry + (i == axis) for i, entry in enumerate(cube))
        if corner not in cubes:
            expected.append((axis, corner[axis] == 6, corner))
    cuts = [sorted({0, 6, *column}) for column in leads.T.tolist()]
    drawn = []
    for axis, is_cut, corners in exposed_faces(leads, cuts, merge):
        sides = [
            range(min(side), max(max(side), min(side) + 1)) for side in zip(*corners, strict=True)
        ]
        drawn += [(axis, is_cut, corner) for corner in product(*sides)]
    assert sorted(drawn) == sorted(expected)


def test_a_flat_staircase_has_a_dark_dot_for_each_coset():
    picture = plot_staircase(groebner_basis(matrix([[4, -1], [-1, 3]]).row_module()))
    assert len(picture[-1].xdata) == 11


@pytest.mark.parametrize(
    ("A", "free"),
    [([[1, 0], [0, 1]], []), ([[2, 3, 5]], [1]), ([[3, 4, 5]], []), ([[137, 251, 10**6]], [])],
)
def test_staircases_render(A, free, tmp_path):
    path = tmp_path / "staircase.png"
    plot_staircase(groebner_basis(A, "lex", free=free), figsize=3).save(str(path))
    assert path.read_bytes().startswith(b"\x89PNG")


def test_the_curves_are_the_traces(tmp_path):
    A = models.independence(3, 3)
    names = ["project_and_lift", "saturation", "lift_and_project"]
    picture = plot_lift_sizes(A, threads=1, axes_labels_size=1)
    for curve, name in zip(picture, names, strict=True):
        sizes = markov_basis(A, algorithm=name, trace=True).trace().column("size")
        assert list(curve.ydata) == list(map(float, sizes))
        assert curve.ydata[-1] == 9
    picture.save(str(tmp_path / "sizes.png"))


def test_bad_input():
    with pytest.raises(TypeError, match="groebner_basis"):
        plot_staircase(markov_basis([[1, 2]]))
    with pytest.raises(ValueError, match="2 or 3 variables"):
        plot_staircase(groebner_basis([[1, 1, 1, 1]]))
    with pytest.raises(ValueError, match="truncated"):
        plot_staircase(groebner_basis([[3, 4, 5]], truncate=[0, 2, 0]))
    with pytest.raises(ValueError, match="unknown algorithm"):
        plot_lift_sizes([[1, 2]], ["magic"])
