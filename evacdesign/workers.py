"""Where runs are done: on this machine's cores, or on a Dask cluster, behind one `Executor`."""

import os
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

from evacdesign.errors import InputError

CONNECT_S = 10


@dataclass(frozen=True)
class Workers:
    """An executor, and the cores that it has here: none, if its work is done elsewhere."""

    executor: Executor
    cores: int


def usable_cores(jobs: int | None = None) -> int:
    """The number asked for, but no more than this process may use."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}. Give the number of cores to use, 1 or more.")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(jobs or cores, cores)


@contextmanager
def open_workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """The local pool is of threads: the kernels release the GIL, and threads share the mesh and the compiled code."""
    if scheduler is not None:
        with cluster(scheduler) as executor:
            yield Workers(executor, 0)
        return
    pool = ThreadPoolExecutor(usable_cores(jobs))
    try:
        yield Workers(pool, usable_cores(jobs))
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install evacdesign with its extra: pip install ".[cluster]".'
        ) from None
    try:
        client = Client(address, timeout=CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address} ({error}). Start `dask scheduler` there.") from None
    with client:
        yield client.get_executor(pure=False)
