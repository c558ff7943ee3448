"""Another machine rounds logarithms differently, and must still get equal results."""

import math

import numpy as np
import pytest

from sage_latticeideals import Fiber, exact_test, models
from sage_latticeideals.engine import settings
from sage_latticeideals.engine.sampling import plain as metropolis
from sage_latticeideals.statistics import discrepancy, fitting

# isort: split
from sage.misc.randstate import set_random_seed

NO_THREE_WAY = [[0, 1], [0, 2], [1, 2]]


def rounded_otherwise(function):
    """Return a function whose nonzero values are off by one bit, up or down."""

    def other(*arguments):
        value = np.asarray(function(*arguments))
        direction = np.where(value.view(np.int64) % 3, np.inf, -np.inf)
        return np.where(value == 0, value, np.nextafter(value, direction))[()]

    return other


def change_machine(monkeypatch):
    for module, name in [
        (np, "log"),
        (np, "log1p"),
        (np.linalg, "solve"),
        (fitting, "expm1"),
    ]:
        monkeypatch.setattr(module, name, rounded_otherwise(getattr(module, name)))
    remainders = rounded_otherwise(np.copy)(discrepancy._SMALL_REMAINDERS)
    monkeypatch.setattr(discrepancy, "_SMALL_REMAINDERS", remainders)


def seeded(*arguments, **options):
    set_random_seed(0)
    return exact_test(*arguments, samples=500, **options)


@pytest.mark.parametrize("method", ["enumerate", "sample"])
@pytest.mark.parametrize(
    "arguments",
    [
        ([[8, 3], [8, 1]],),
        ([[3, 1, 2], [1, 3, 2], [2, 2, 2]],),
        ([[[4, 1], [1, 5]], [[2, 3], [4, 2]], [[3, 2], [2, 2]]], NO_THREE_WAY),
    ],
)
def test_exact_tests_are_equal(monkeypatch, arguments, method):
    here = seeded(*arguments, method=method)
    change_machine(monkeypatch)
    there = seeded(*arguments, method=method)
    assert here._null.values.tolist() != there._null.values.tolist()
    assert here == there and hash(here) == hash(there)


def test_different_tests_stay_different():
    tests = [
        seeded(table, method=method, statistic=statistic)
        for table in ([[3, 1], [1, 3]], [[4, 0], [0, 4]], [[3, 1], [2, 3]], [[3, 2], [1, 3]])
        for method in ("enumerate", "sample")
        for statistic in ("chi2", "g2")
    ]
    assert [[a == b for a in tests] for b in tests] == np.identity(len(tests)).tolist()


def test_walks_that_count_alike_by_chance_test_different_tables():
    test = seeded([[30, 0], [0, 30]], method="sample")
    other = seeded([[29, 1], [1, 29]], method="sample")
    other._null = test._null
    assert test != other


def test_a_walk_between_equally_likely_points_is_the_same(monkeypatch):
    def walk(error):
        monkeypatch.setattr(metropolis, "lgamma", lambda x: math.lgamma(x) + error * (x == 7))
        set_random_seed(0)
        with settings.using(reference=True):
            return fiber.random_walk(300, "hypergeometric", start=table)

    # The table next to this one is as likely, since 2! 2! 6! 3! = 3! 1! 5! 4!.
    table = [2, 2, 6, 3]
    fiber = Fiber.through(models.independence(2, 2), table)
    assert walk(4e-15) == walk(-4e-15)
