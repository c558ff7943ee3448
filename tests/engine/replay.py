"""
The threaded kernels under ThreadSanitizer, which cannot load cysignals and so not Sage.

``python -m tests.engine.replay record FILE`` saves the kernel calls of some computations, with
their results on one thread. ``python tests/engine/replay.py check FILE PACKAGE`` repeats them on
several threads, whole and interrupted, with the extension in the folder PACKAGE and without Sage.
"""

import pickle
import sys
from enum import Enum
from importlib import import_module
from pathlib import Path

import numpy as np

#: Where each kernel takes its number of threads. The last argument is the progress report.
THREADS_ARGUMENT = {"complete": 7, "minimal_sums": 4, "fiber_job": 6, "adjacent_pairs": 4}


class Interrupt(Exception):
    pass


def record(file):
    from benchmarks.instances import INSTANCES, random_matrix
    from sage_latticeideals import (
        atomic_fibers,
        circuits,
        graver_basis,
        groebner_basis,
        markov_basis,
    )
    from sage_latticeideals.engine import _core

    calls = []

    def recorded(name, kernel):
        def call(*arguments):
            result = kernel(*arguments)
            # An enum would bring the package, and Sage, into the pickle.
            plain = [int(value) if isinstance(value, Enum) else value for value in arguments[:-1]]
            calls.append((name, plain, result))
            return result

        return call

    for name in THREADS_ARGUMENT:
        setattr(_core, name, recorded(name, getattr(_core, name)))
    markov_basis(INSTANCES["335"](), threads=1)
    markov_basis(INSTANCES["indep10x10"](), threads=1)
    groebner_basis(random_matrix(2, 9, -100, 100), threads=1)
    graver_basis(INSTANCES["334"](), threads=1)
    circuits(INSTANCES["334"](), threads=1)
    atomic_fibers([[1, 1, 1, 1, 1], [1, 2, 3, 4, 5]], threads=1)
    G = groebner_basis(INSTANCES["grin"](), threads=1)
    points = np.random.default_rng(0).integers(0, 50, (3000, 8))
    forms = G.numpy(), points, G._normal_forms(points)
    Path(file).write_bytes(pickle.dumps((calls, forms, record_fans())))


def record_fans():
    """This kernel takes its threads last, and gives no reports."""
    from sage_latticeideals import groebner_fan, models
    from sage_latticeideals.engine import _core

    calls, kernel = [], _core.search_fan

    def call(*arguments):
        calls.append((arguments[:-1], kernel(*arguments)))
        return calls[-1][1]

    _core.search_fan = call
    for symmetry in (False, True):
        groebner_fan(models.independence(3, 4), symmetry=symmetry, threads=1).universal_basis()
    return calls


def interrupt(*state):
    raise Interrupt


def same(result, expected):
    if isinstance(result, tuple):
        return all(map(same, result, expected))
    return np.array_equal(result, expected)


def check(file, package):
    sys.path.insert(0, package)
    core = import_module("engine._core")
    calls, (basis, points, forms), fans = pickle.loads(Path(file).read_bytes())
    assert {name for name, _, _ in calls} == set(THREADS_ARGUMENT)
    interrupted = 0
    for name, arguments, expected in calls:
        threaded = list(arguments)
        threaded[THREADS_ARGUMENT[name]] = 3
        assert same(getattr(core, name)(*threaded, None), expected), name
        try:
            getattr(core, name)(*threaded, interrupt)
        except Interrupt:
            interrupted += 1
    assert fans and all(same(core.search_fan(*given, 3), expected) for given, expected in fans)
    roles = np.full(basis.shape[1], import_module("engine.completion.layout").ACTIVE, np.uint8)
    core.NormalForms(basis, roles, 0).reduce(points, 3)
    assert same(points, forms) and interrupted
    print(f"{len(calls)} kernel calls agree on three threads, and {interrupted} were interrupted.")


if __name__ == "__main__":
    {"record": record, "check": check}[sys.argv[1]](*sys.argv[2:])
