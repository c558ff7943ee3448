"""Initial forms against Singular, and triangulations against the lower faces of a lifted cone."""

import random
from itertools import combinations

import numpy as np
import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_latticeideals import groebner_basis, lattice_ideal, models, plot_triangulation
from tests.support import (
    ordinary,
    random_lattice,
    random_matrix,
    random_order,
    ring_with,
    seeds,
    singular_lattice_ideal,
)

CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]
TRIANGLE = [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (0, 2)]


def facets(basis):
    return {frozenset(facet) for facet in basis.triangulation().facets()}


def costliest_terms(polynomial, cost):
    prices = {powers: vector(powers) * vector(cost) for powers in polynomial.dict()}
    top = max(prices.values(), default=0)
    return polynomial.parent()({e: c for e, c in polynomial.dict().items() if prices[e] == top})


@pytest.mark.parametrize("seed", seeds(25))
def test_initial_forms_are_singulars(seed):
    rng, module = random.Random(seed), random_lattice(seed)
    size = module.degree()
    cost = [rng.randint(1, 2) for _ in range(size)]
    ring = ring_with(TermOrder("wdeglex", tuple(cost)))
    basis = singular_lattice_ideal(module, ring).groebner_basis()
    expected = ring.ideal([costliest_terms(g, cost) for g in basis])
    assert (
        groebner_basis(module, random_order(rng, size), cost=cost).initial_forms(ring) == expected
    )


def test_initial_forms_of_several_costs_of_negative_ones_and_of_none():
    ring = QQ["a, b, c, d"]
    a, b, c, d = ring.gens()
    for cost, expected in [
        ([[1, 0, 0, 0], [0, 0, 0, 1]], ring.ideal(a * c, a * d, b * d)),
        ([-1, 0, 0, 0], ring.ideal(b**2, b * c, c**2 - b * d)),
        ([0, 1, 2, 3], ordinary(lattice_ideal(CUBIC, ring))),
        (None, ordinary(lattice_ideal(CUBIC, ring))),
    ]:
        assert groebner_basis(CUBIC, ring, cost=cost).initial_forms() == expected
    assert groebner_basis([[1]], cost=[1]).initial_forms().is_zero()


@pytest.mark.parametrize("seed", seeds(25))
def test_the_triangulation_consists_of_the_lower_faces(seed):
    rng = random.Random(seed)
    size = rng.randint(3, 8)
    A = random_matrix(rng, rng.randint(1, 3), size, -2 if seed % 3 == 0 else 0, 3)
    A = matrix([[1] * size]).stack(A) if seed % 3 == 1 else A
    A = A[list(A.pivot_rows())]
    # Such heights are generic, and the cone of all that lies above the lifted columns is pointed.
    heights = [rng.randint(1, 10**9) for _ in range(size)]
    lifted = A.stack(vector(heights)).columns()
    cone = Polyhedron(rays=[*lifted, [0] * A.nrows() + [1]])
    lower = [face.A() for face in cone.inequalities() if face.A()[-1] > 0]
    expected = {frozenset(i for i in range(size) if not normal * lifted[i]) for normal in lower}
    module = (rng.randint(1, 2) * A.right_kernel_matrix()).row_module()
    assert facets(groebner_basis(module, cost=heights)) == expected


@pytest.mark.parametrize("seed", seeds(25))
def test_the_faces_are_the_supports_outside_the_radical(seed):
    rng, module = random.Random(seed), random_lattice(seed)
    size = module.degree()
    free = rng.sample(range(size), rng.randint(0, 1))
    basis = groebner_basis(module, random_order(rng, size), free=free)
    leads = [set(np.flatnonzero(g.degrees())) for g in basis.initial_ideal().gens() if g]
    variables = set(range(size)) - set(free)
    subsets = (frozenset(s) for k in range(size + 1) for s in combinations(variables, k))
    faces = [subset for subset in subsets if not any(lead <= subset for lead in leads)]
    assert facets(basis) == {face for face in faces if not any(face < other for other in faces)}


def test_unimodular_triangulations_have_as_many_simplices_as_the_degree():
    assert len(facets(groebner_basis(models.no_three_way(3, 3, 3)))) == 2457
    assert len(facets(groebner_basis(models.independence(2, 33)))) == 33


@pytest.mark.parametrize("points", [None, TRIANGLE, [(x / QQ(3), y - x) for x, y in TRIANGLE]])
def test_the_picture_is_an_affine_image(points, tmp_path):
    A = matrix([(1, x, y) for x, y in TRIANGLE]).transpose()
    basis = groebner_basis(A, cost=[4, 9, 4, 0, 0, 4])
    picture = plot_triangulation(basis, points=points, figsize=3)
    triangles, (solid, hollow), labels = picture[:3], map(list, picture[3:5]), picture[5:]
    assert (len(solid), len(hollow), len(labels)) == (5, 1, 6)
    dots = np.array([*solid, *hollow])
    places = dots[[np.abs(dots - (label.x, label.y)).sum(axis=1).argmin() for label in labels]]
    assert np.allclose(basis.numpy() @ places, 0) and np.linalg.matrix_rank(places - places[0]) == 2
    assert tuple(places[1]) == hollow[0]
    drawn = {
        frozenset(int(np.abs(places - corner).sum(axis=1).argmin()) for corner in triangle)
        for triangle in triangles
    }
    assert drawn == facets(basis)
    picture.save(str(tmp_path / "triangulation.png"))


def test_errors():
    truncated = groebner_basis(CUBIC, degree_bounds=1)
    for function in (type(truncated).initial_forms, type(truncated).triangulation):
        with pytest.raises(ValueError, match="truncated"):
            function(truncated)
    with pytest.raises(ValueError, match="free variables"):
        groebner_basis(CUBIC, free=[0]).initial_forms()
    for basis, points, words in [
        (truncated, None, "truncated"),
        (groebner_basis([[1, 2]]), None, "the rank is 1"),
        (groebner_basis([[1, -1, 0], [0, 0, 1]]), None, "finite fibers"),
        (groebner_basis(CUBIC), [(0, 0), (1, 0), (2, 0), (4, 0)], "affine relations"),
        (groebner_basis(CUBIC), [(0, 0)] * 4, "affine relations"),
        (groebner_basis(CUBIC), [(0, 0)] * 3, "3 points"),
    ]:
        with pytest.raises(ValueError, match=words):
            plot_triangulation(basis, points=points)
