"""The default number of threads."""

import multiprocessing
import os
import sys
from types import SimpleNamespace

import pytest

from sage_latticeideals.arguments.runs import default_threads, start_run

# isort: split
from sage.parallel.decorate import parallel

VARIABLES = ("SAGE_NUM_THREADS", "SAGE_NUM_THREADS_PARALLEL")


@pytest.fixture(autouse=True)
def twelve_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(12)), raising=False)
    for variable in VARIABLES:
        monkeypatch.delenv(variable, raising=False)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ((None, None), 12),  # python
        (("1", None), 1),  # SAGE_NUM_THREADS=1 python
        (("3", None), 3),
        ((None, "5"), 5),
        (("1", "8"), 8),  # sage
        (("1", "1"), 1),  # SAGE_NUM_THREADS=1 sage
        (("3", "3"), 3),
        (("3", "8"), 3),
        (("1", "64"), 12),
        (("0", None), 12),
        (("many", ""), 12),
    ],
)
def test_the_default_is_the_cores_within_the_users_limit(monkeypatch, values, expected):
    for variable, value in zip(VARIABLES, values, strict=True):
        if value is not None:
            monkeypatch.setenv(variable, value)
    assert (start_run().threads, start_run(7).threads) == (expected, 7)


def test_workers_keep_to_one_thread_unless_asked():
    forked = parallel(ncpus=2)(lambda threads: start_run(threads).threads)
    results = [(count, default_threads()) for _, count in forked([None, 3])]
    assert sorted(results) == [(1, 12), (3, 12)]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(default_threads) == 1


def test_the_doctester_keeps_to_one_thread(monkeypatch):
    monkeypatch.setitem(sys.modules, "sage.doctest", SimpleNamespace(DOCTEST_MODE=True))
    assert default_threads() == 1
