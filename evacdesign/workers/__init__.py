"""Where runs are done: on this machine's cores, or on a Dask cluster, behind one `Executor`."""

import math
import os
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from evacdesign.errors import InputError

BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")  # a container's allowance: microseconds of CPU, and their period


@dataclass(frozen=True)
class Workers:
    """An executor, and the cores that it has here: none, if its work is done elsewhere.

    `share` gives a stand-in for something large that many tasks take as a positional argument. It is sent only once.
    """

    executor: Executor
    cores: int
    share: Callable[[Any], Any] = lambda value: value


def usable_cores(jobs: int | None = None) -> int:
    """The number asked for, but no more than this process may use."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}. Give the number of cores to use, 1 or more.")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(jobs or cores, cores, quota_cores() or cores)


def quota_cores() -> int | None:
    try:
        allowed, period = CPU_QUOTA.read_text(encoding="ascii").split()
        return math.ceil(int(allowed) / int(period))
    except (OSError, ValueError):  # no container, or "max"
        return None


def start_no_blas_threads() -> None:
    """For a program to call before it imports numpy, which would start a thread on every core and keep them busy."""
    os.environ.update(dict.fromkeys(BLAS_THREADS, "1"))


@contextmanager
def open_workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """The local pool is of threads: the kernels release the GIL, and threads share the mesh and the compiled code."""
    from threadpoolctl import threadpool_limits

    cores = usable_cores(jobs)
    with threadpool_limits(1, "blas"), local(cores) if scheduler is None else remote(scheduler) as workers:
        yield workers


@contextmanager
def local(cores: int) -> Iterator[Workers]:
    pool = ThreadPoolExecutor(cores)
    try:
        yield Workers(pool, cores)
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def remote(scheduler: str) -> Iterator[Workers]:
    if find_spec("distributed") is None:
        raise InputError('--scheduler needs Dask. Install evacdesign with its extra: pip install ".[cluster]".')
    from evacdesign.workers.cluster import connect

    with connect(scheduler) as cluster:
        yield Workers(cluster, 0, cluster.share)
