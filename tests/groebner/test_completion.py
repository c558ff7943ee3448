import random

import pytest
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_latticeideals import groebner_basis, markov_basis
from sage_latticeideals.engine import settings
from tests.support import (
    LATTICE_KINDS,
    ORDER_KINDS,
    as_set,
    box_points,
    random_lattice,
    random_matrix,
    random_order,
    ring_with,
    seeds,
    singular_lattice_ideal,
)

CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]


@pytest.mark.parametrize("seed", seeds(2 * len(LATTICE_KINDS) * len(ORDER_KINDS)))
def test_equals_the_reduced_basis_of_singular(seed):
    rng, module = random.Random(seed), random_lattice(seed)
    order = random_order(rng, module.degree(), ORDER_KINDS[seed % len(ORDER_KINDS)])
    ring = ring_with(order, GF(32003))
    ideal = singular_lattice_ideal(module, ring)
    G = groebner_basis(module, ring)
    expected = [g for g in ideal.groebner_basis() if g]
    assert sorted(G.binomials()) == sorted(expected)
    assert G.initial_ideal() == ring.ideal([g.lm() for g in expected] or [0])
    assert groebner_basis(markov_basis(module), order) == G

    powers = ([rng.randint(0, 4) for _ in ring.gens()] for _ in range(5))
    polynomial = sum(rng.randint(1, 9) * ring.monomial(*power) for power in powers)
    assert G.normal_form(polynomial) == ideal.reduce(polynomial)


@pytest.mark.parametrize("seed", seeds(25))
def test_normal_forms_are_the_optima_of_brute_force(seed):
    rng = random.Random(seed)
    A = random_matrix(rng, 1, 4, 1, 2).stack(random_matrix(rng, seed % 2, 4, -2, 3))
    cost = matrix(QQ, random_matrix(rng, rng.randint(1, 2), 4, -3, 3)) / rng.randint(1, 5)
    order = TermOrder(rng.choice(["lex", "neglex", "negdegrevlex", "degrevlex"]), 4)
    G = groebner_basis(A, order, cost=cost)
    fibers = {}
    for point in map(vector, box_points(4, 5)):
        if A[0] * point <= 5:
            fibers.setdefault(tuple(A * point), []).append(point)
    for points in fibers.values():
        best = min(points, key=lambda x: (list(cost * x), order.sortkey(ETuple(list(x)))))
        assert all(G.normal_form(point) == best for point in points)


@pytest.mark.parametrize("seed", seeds(20))
def test_free_variables_are_projected_away(seed):
    rng, module = random.Random(seed), random_lattice(seed)
    size = module.degree()
    free = rng.sample(range(size), rng.randint(0, size - 1))
    kept = [i for i in range(size) if i not in free]
    G = groebner_basis(module, "deglex", free=free)
    projected = groebner_basis(module.basis_matrix()[:, kept].row_module(), "deglex")
    assert as_set(G.matrix()[:, kept]) == as_set(projected) and all(u in module for u in G)
    point = vector(rng.randint(-9 if i in free else 0, 9) for i in range(size))
    form = G.normal_form(point)
    assert form - point in module
    assert [form[i] for i in kept] == list(projected.normal_form([point[i] for i in kept]))
    assert all(G.normal_form(form + u) == form for u in G if min((form + u)[i] for i in kept) >= 0)


@pytest.mark.parametrize("reference", [False, True])
def test_huge_points_have_normal_forms(reference):
    n = 10**30
    with settings.using(reference=reference):
        G = groebner_basis([[1, 5, 10, 25]], cost=[1, 1, 1, 1])
        assert G.normal_form([n + 99, 0, 0, 0]) == vector([4, 0, 2, n // 25 + 3])
        assert groebner_basis(CUBIC, "lex").normal_form([n, 0, 0, n]) == vector([0, n, n, 0])


def test_a_negative_point_has_no_normal_form():
    with pytest.raises(ValueError, match="entry 1 is -2"):
        groebner_basis(CUBIC).normal_form([1, -2, 1, 0])


def test_the_ideal_knows_its_basis_only_in_a_ring_with_the_same_leads():
    lex, degrevlex = (ring_with(TermOrder(name, 4)) for name in ("lex", "degrevlex"))
    G = groebner_basis(CUBIC, lex)
    assert G.ideal().groebner_basis.is_in_cache()
    assert G.ideal().groebner_basis() == lex.ideal(G.binomials()).groebner_basis()
    assert not G.ideal(degrevlex).groebner_basis.is_in_cache()
    assert not groebner_basis(CUBIC, lex, free=[0]).ideal().groebner_basis.is_in_cache()
    series = groebner_basis(CUBIC).ideal().hilbert_series()
    assert series == (1 + 2 * series.parent().gen()) / (1 - series.parent().gen()) ** 2
