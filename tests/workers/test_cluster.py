"""A real scheduler and real workers, all on 127.0.0.1."""

import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import dask
import pytest
from distributed import Client, LocalCluster

import evacdesign
from evacdesign import InputError
from evacdesign.crowd import Simulation, run_seeds
from evacdesign.workers import cluster, open_workers, tasks
from tests.workers import runs

LOOPBACK = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}


@contextmanager
def started(workers):
    """A scheduler, and workers that are threads of this process."""
    with LocalCluster(
        n_workers=workers, threads_per_worker=1, processes=False, scheduler_kwargs={"dashboard": False}, **LOOPBACK
    ) as servers:
        yield servers


@contextmanager
def worker_process(address, folder, *, path=Path(evacdesign.__file__).parents[1]):
    flags = "--no-nanny --no-dashboard --nthreads 1 --host 127.0.0.1 --dashboard-address 127.0.0.1:0"
    process = subprocess.Popen(
        [sys.executable, "-m", "dask", "worker", address, *flags.split(), "--local-directory", str(folder)],
        env={**os.environ, "PYTHONPATH": str(path)},
        cwd=folder,
        stderr=subprocess.DEVNULL,
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def wait_for(address, workers):
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(workers, timeout=120)


def never_done(workers):
    return workers.executor.submit(print, workers.executor.client.submit(int, workers=["nobody"]))


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(cluster, "WATCH_S", 0.05)


@pytest.fixture(scope="module")
def address():
    with started(1) as servers:
        yield servers.scheduler_address


def test_a_worker_killed_half_way_loses_nothing(tmp_path):
    """The one that is killed holds the only copy of the simulation, and has runs in hand."""
    simulation, seeds, shares = runs.simulation(150, 10), range(8), []
    with open_workers(1) as workers:
        expected = runs.contents(run_seeds(simulation, seeds, workers, frame_s=1.0))
    with started(0) as servers, worker_process(servers.scheduler_address, tmp_path) as doomed:

        def kill_half_way(share):
            shares.append(share)
            if share == 0.5:
                assert any(worker.processing for worker in servers.scheduler.workers.values())
                doomed.kill()
                servers.scale(1)

        wait_for(servers.scheduler_address, 1)
        with open_workers(scheduler=servers.scheduler_address) as workers:
            results = run_seeds(simulation, seeds, workers, frame_s=1.0, progress=kill_half_way)
        assert doomed.poll() is not None
    assert runs.contents(results) == expected
    assert shares == [done / 8 for done in range(1, 9)]


def test_the_simulation_is_sent_once(address, monkeypatch):
    sent = []
    monkeypatch.setattr(cluster, "packed", lambda value: sent.append(tasks.packed(value)) or sent[-1])
    simulation = runs.simulation(10)
    with open_workers(scheduler=address) as workers:
        assert len(run_seeds(simulation, range(6), workers)) == 6
    assert sum(isinstance(parcel.open(), Simulation) for parcel in sent) == 1
    assert sum(len(parcel.content) for parcel in sent) < 1.2 * len(tasks.packed(simulation).content)


def test_an_error_in_a_task_comes_back_as_it_is(address):
    with open_workers(scheduler=address) as workers, pytest.raises(InputError, match="no such file"):
        workers.executor.submit(evacdesign.load, "missing.dxf").result()


def test_a_worker_with_other_code_is_refused(tmp_path):
    other = tmp_path / "other" / "evacdesign"
    (other / "workers").mkdir(parents=True)
    for name in ("__init__.py", "errors.py", "workers/__init__.py", "workers/tasks.py"):
        (other / name).write_bytes((Path(evacdesign.__file__).parent / name).read_bytes())
    with started(0) as servers, worker_process(servers.scheduler_address, tmp_path, path=other.parent):
        wait_for(servers.scheduler_address, 1)
        with pytest.raises(InputError, match=r"tcp://127.0.0.1:\d+ has another evacdesign"):
            open_workers(scheduler=servers.scheduler_address).__enter__()


def test_a_worker_that_joins_later_checks_its_code_too():
    with pytest.raises(InputError, match="another evacdesign"):
        tasks.perform("0" * 12, tasks.packed(int))


def test_no_scheduler_is_explained(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_S", 0.2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            open_workers(scheduler=f"127.0.0.1:{unanswered.getsockname()[1]}").__enter__()


@pytest.mark.parametrize("text", ["", "pigeon://127.0.0.1:1", "tcp://127.0.0.1:port"])
def test_a_bad_address_is_explained(text):
    with pytest.raises(InputError, match="such as tcp://"):
        open_workers(scheduler=text).__enter__()


def test_no_workers_is_explained(monkeypatch):
    with started(0) as servers, Client(servers, set_as_default=False) as client:
        monkeypatch.setattr(cluster, "CONNECT_S", 0.2)
        with pytest.raises(InputError, match="has no workers"):
            cluster.check_workers(client, servers.scheduler_address)


def test_losing_every_worker_ends_the_wait(monkeypatch):
    monkeypatch.setattr(cluster, "NO_WORKERS_S", 0.2)
    with started(1) as servers, open_workers(scheduler=servers.scheduler_address) as workers:
        future = never_done(workers)
        servers.scale(0)
        with pytest.raises(InputError, match="Every Dask worker has gone"):
            future.result(60)


def test_losing_the_scheduler_ends_the_wait():
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "1s"}),  # or LocalCluster looks for it for 30 s
        started(1) as servers,
        open_workers(scheduler=servers.scheduler_address) as workers,
    ):
        future = never_done(workers)
        servers.sync(servers.scheduler.close)
        with pytest.raises(InputError, match="stopped before the runs were done"):
            future.result(60)
