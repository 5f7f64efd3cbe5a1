"""Many seeded runs of one simulation, spread over the workers."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, as_completed
from functools import partial
from typing import Any

from evacdesign.crowd.run import Run
from evacdesign.crowd.simulation import Simulation
from evacdesign.workers import Workers

WORTH_THREADS = 1000  # people; a smaller run is no quicker on several cores
ONE_AT_A_TIME = 50_000  # people; larger runs take turns on all the cores, to save memory


def run_seeds(
    simulation: Simulation,
    seeds: Sequence[int],
    workers: Workers,
    *,
    frame_s: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> tuple[Run, ...]:
    """One run a seed, the same however they are spread. With `frame_s`, the first keeps its tracks."""
    shares, stopped = [0.0] * len(seeds), threading.Event()

    def report(number: int, share: float) -> None:
        if stopped.is_set():
            raise CancelledError
        shares[number] = share
        if progress is not None:
            progress(sum(shares) / len(shares))

    def options(number: int) -> dict[str, Any]:
        listener = partial(report, number) if workers.cores else None
        return {"frame_s": None if number else frame_s, "progress": listener}

    large = simulation.occupants >= (WORTH_THREADS if len(seeds) < workers.cores else ONE_AT_A_TIME)
    if workers.cores and large:
        return tuple(simulation.run(seed, threads=workers.cores, **options(k)) for k, seed in enumerate(seeds))
    shared = workers.share(simulation)
    futures = {workers.executor.submit(Simulation.run, shared, seed, **options(k)): k for k, seed in enumerate(seeds)}
    try:
        for future in as_completed(futures):
            future.result()  # the first failure ends them all
            report(futures[future], 1.0)
        return tuple(future.result() for future in futures)
    finally:
        stopped.set()
        for future in futures:
            future.cancel()
