"""The walk on lattice vectors, against the completion, Singular and the plain engine."""

import random

import pytest

from sage_latticeideals import groebner_basis, markov_basis
from sage_latticeideals.engine import settings
from tests.support import random_lattice, random_order, ring_with, seeds, singular_lattice_ideal


def random_arguments(rng, module, free):
    """Return an order and, where the fibers allow it, a cost with entries of both signs."""
    size = module.degree()
    arguments = {"order": random_order(rng, size), "free": free}
    cost = [[rng.randint(-3, 6) for _ in range(size)] for _ in range(rng.randint(0, 2))]
    try:
        return arguments | {"cost": cost}, groebner_basis(
            module, **arguments, cost=cost, algorithm="completion"
        )
    except ValueError as error:
        assert "no minimum" in str(error)
    return arguments, groebner_basis(module, **arguments, algorithm="completion")


@pytest.mark.parametrize("seed", seeds(40, 1500))
def test_walk_equals_completion_on_every_engine(seed):
    rng, module = random.Random(seed), random_lattice(seed)
    free = rng.sample(range(module.degree()), 1) if seed % 4 == 3 else []
    _, start = random_arguments(rng, module, free)
    arguments, expected = random_arguments(rng, module, free)
    traces = []
    for engine in (
        {"reference": True},
        {
            "width": rng.choice([1, 2, 4, 8]),
            "instruction_set": rng.choice(settings.INSTRUCTION_SETS),
        },
    ):
        with settings.using(**engine):
            result = groebner_basis(start, **arguments, algorithm="walk", trace=True)
        assert result == expected
        traces.append(result.trace())
    assert traces[0] == traces[1]
    assert groebner_basis(module, **arguments, algorithm="walk") == expected


@pytest.mark.parametrize("seed", seeds(10, 200))
def test_walk_equals_singular(seed):
    module = random_lattice(seed)
    ring = ring_with(random_order(random.Random(seed), module.degree()))
    result = groebner_basis(markov_basis(module), ring, algorithm="walk")
    assert set(result.binomials()) == set(singular_lattice_ideal(module, ring).groebner_basis()) - {
        0
    }
