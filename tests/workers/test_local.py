import os
import threading

import numba
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from evacdesign import InputError, workers
from evacdesign.crowd import Simulation, batch, run_seeds
from evacdesign.workers import local, open_workers, usable_cores
from tests.workers import runs


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


@pytest.mark.parametrize(("people", "seeds"), [(40, [1, 2, 3]), (batch.WORTH_THREADS, [1])])
def test_jobs_change_no_result(people, seeds):
    simulation = runs.simulation(people, (people / 2) ** 0.5, hazard="panic", time_limit=4)
    results = []
    for cores in (1, 2, 3):
        with local(cores) as pool:
            results.append(runs.contents(run_seeds(simulation, seeds, pool, frame_s=1.0)))
    assert results[0] == results[1] == results[2]


@pytest.mark.parametrize(("people", "seeds", "expected"), [(40, 4, 1), (batch.WORTH_THREADS, 1, 2), (2000, 3, 2)])
def test_runs_together_use_the_cores_given_and_no_more(monkeypatch, people, seeds, expected):
    busy, totals, together = [], [], threading.Barrier(2 // expected, timeout=20)

    def run(simulation, seed, *, threads=1, **options):
        busy.append(threads)
        together.wait()
        totals.append(sum(busy))
        together.wait()
        busy.pop()
        return threads

    monkeypatch.setattr(batch, "ONE_AT_A_TIME", 2000)
    monkeypatch.setattr(Simulation, "run", run)
    with local(2) as pool:
        assert set(run_seeds(runs.simulation(people, 30), range(seeds), pool)) == {expected}
    assert set(totals) == {2}


def test_a_large_run_holds_numba_to_its_cores():
    with local(2) as pool:
        numba.set_num_threads(1)
        run_seeds(runs.simulation(batch.WORTH_THREADS, 30, time_limit=0.2), [1], pool)
    assert numba.get_num_threads() == min(2, numba.config.NUMBA_NUM_THREADS)


def test_blas_has_one_thread_while_workers_are_open():
    with threadpool_limits(2, "blas"):
        before = blas_threads()
        with open_workers(2):
            assert blas_threads() <= {1}
        assert blas_threads() == before


def test_a_failed_run_stops_the_rest(monkeypatch):
    started, release = [], threading.Event()

    def run(simulation, seed, **options):
        started.append(seed)
        if seed == 0:
            raise InputError("no room")
        release.wait(20)

    monkeypatch.setattr(Simulation, "run", run)
    with local(1) as pool:
        with pytest.raises(InputError, match="no room"):
            run_seeds(runs.simulation(), range(50), pool)
        release.set()
    assert len(started) <= 2


@pytest.mark.parametrize(
    ("quota", "jobs", "cores"), [("max 100000", None, 8), ("max 100000", 99, 8), ("250000 100000", 6, 3), ("", 2, 2)]
)
def test_cores_are_held_to_the_machine_and_the_container(monkeypatch, tmp_path, quota, jobs, cores):
    (tmp_path / "cpu.max").write_text(quota, encoding="ascii")
    monkeypatch.setattr(workers, "CPU_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(8)), raising=False)
    assert usable_cores(jobs) == cores


def test_no_jobs_is_refused():
    with pytest.raises(InputError, match="1 or more"):
        usable_cores(0)
