"""The search on a process pool and on a Dask cluster, whose workers may die; and interrupts."""

import multiprocessing
import os
import threading
from concurrent.futures import Executor, ProcessPoolExecutor

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

from sage_latticeideals import groebner_fan, models
from sage_latticeideals.groebner.fan import search
from tests.support import dask_client

TABLES = models.independence(3, 4)


@pytest.fixture
def many_tasks(monkeypatch):
    monkeypatch.setattr(search, "BUDGET", 20_000)
    monkeypatch.setattr(search, "_WINDOW", 4)


def process_pool():
    return ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("fork"))


def check(executor):
    for symmetry in (None, True):
        fan, alone = (groebner_fan(TABLES, symmetry=symmetry, executor=e) for e in (executor, None))
        assert fan.cardinality() == 4488
        assert fan.universal_basis() == alone.universal_basis()
    assert fan.orbits() == alone.orbits()
    fan, alone = (groebner_fan([[3, 4, 5, 7]], executor=e) for e in (executor, None))
    assert fan.state_polytope() == alone.state_polytope()


def die_once(mark, function, task):
    """Do a task. The first time, end the worker just before it can deliver the result."""
    result = function(task)
    if not mark.exists():
        mark.touch()
        os._exit(1)
    return result


class Fatal(Executor):
    """Passes tasks on to an executor. The seventh is the death of its worker."""

    def __init__(self, executor, mark):
        self.executor, self.mark, self.count = executor, mark, 0

    def submit(self, function, task):
        self.count += 1
        if self.count == 7:
            return self.executor.submit(die_once, self.mark, function, task)
        return self.executor.submit(function, task)


def test_process_pool(many_tasks):
    with process_pool() as pool:
        check(pool)
        assert pool.submit(abs, -1).result() == 1


def test_a_broken_pool_loses_no_cone_and_counts_none_twice(many_tasks, tmp_path):
    with process_pool() as pool:
        # The second search finds the pool broken already.
        for executor in (Fatal(pool, tmp_path / "died"), pool):
            with pytest.warns(RuntimeWarning, match="a worker died"):
                assert groebner_fan(TABLES, executor=executor).cardinality() == 4488


@pytest.mark.slow
def test_dask_cluster(many_tasks, tmp_path):
    with dask_client(n_workers=2, threads_per_worker=1) as client:
        check(client.get_executor())
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 20
        executor = Fatal(client.get_executor(), tmp_path / "died")
        assert groebner_fan(TABLES, executor=executor).cardinality() == 4488
        assert executor.mark.exists()


@pytest.mark.parametrize("options", [{"threads": 1}, {"threads": 2}, {"symmetry": True}])
def test_an_alarm_stops_an_endless_stretch(options, monkeypatch):
    def endless(task, threads):
        alarm(0.05)
        return stretch(task._replace(budget=1 << 60), threads)

    stretch, before = search.search, threading.active_count()
    monkeypatch.setattr(search, "search", endless)
    try:
        with pytest.raises(AlarmInterrupt):
            groebner_fan(models.independence(5, 5), **options).cardinality()
    finally:
        cancel_alarm()
    assert threading.active_count() == before
