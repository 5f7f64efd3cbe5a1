"""Runs of many simulations, spread over the workers, of which none is done twice."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from evacdesign.crowd import Run, Simulation, run_seeds
from evacdesign.navigation.records import Floats
from evacdesign.optimisation.journal import Journal, Outcome
from evacdesign.workers import Workers

Progress: TypeAlias = Callable[[str, float], None]

QUEUED_HERE, QUEUED_AWAY = 3, 256  # runs that wait, for each core or on a cluster; each holds a mesh in memory


@dataclass(frozen=True)
class Trial:
    """Some seeds of one simulation, which is prepared only if any of them is still to be run."""

    key: str
    seeds: Sequence[int]
    prepare: Callable[[], Simulation]


@dataclass(frozen=True, eq=False)
class Sample:
    """A trial's outcomes, seed by seed."""

    times_s: Floats  # NaN where anyone was not out
    forces_n: Floats

    @property
    def everyone_out(self) -> bool:
        return not np.isnan(self.times_s).any()

    def trapping(self, seeds: Sequence[int]) -> list[int]:
        """Those of its seeds with which anyone was not out."""
        return [seed for seed, trapped in zip(seeds, np.isnan(self.times_s), strict=True) if trapped]


def outcome_of(simulation: Simulation, seed: int, progress: Callable[[float], None] | None = None) -> Outcome:
    run = simulation.run(seed, progress=progress)
    return Outcome(None if run.flow_time_s is None else round(run.flow_time_s, 3), round(run.peak_force_n, 2))


class Trials:
    """Does trials, and tells how far it has got."""

    def __init__(self, workers: Workers, journal: Journal | None = None, progress: Progress | None = None) -> None:
        self.workers, self.journal, self.progress = workers, journal or Journal(), progress
        self.asked: set[tuple[str, int]] = set()
        self.done = 0  # runs that were not in the journal
        self._stage = "", 0.0, 0.0

    def stage(self, doing: str, start: float, end: float) -> None:
        """Name what the next trials are for, and the part of the whole that they are."""
        self._stage = doing, start, end
        self._tell(0.0)

    def _tell(self, share: float) -> None:
        doing, start, end = self._stage
        if self.progress is not None:
            self.progress(doing, start + share * (end - start))

    def whole_run(self, simulation: Simulation, seed: int) -> Run:
        """With its people and maps, and so not for the journal."""
        return run_seeds(simulation, [seed], self.workers)[0]

    def run(self, trials: Sequence[Trial]) -> list[Sample]:
        known, wanted = self.journal.outcomes, {(trial.key, seed): trial for trial in trials for seed in trial.seeds}
        self.asked.update(wanted)
        if missing := {name: trial for name, trial in wanted.items() if name not in known}:
            self._complete(missing)
        self._stage = self._stage[0], self._stage[2], self._stage[2]
        outcomes = [[known[trial.key, seed] for seed in trial.seeds] for trial in trials]
        return [
            Sample(np.array([one.flow_time_s for one in own], float), np.array([one.peak_force_n for one in own]))
            for own in outcomes
        ]

    def _complete(self, missing: dict[tuple[str, int], Trial]) -> None:
        running: dict[Future[Outcome], tuple[str, int]] = {}
        stopped, first = threading.Event(), self.done

        def heed(share: float) -> None:
            if stopped.is_set():
                raise CancelledError

        def collect(timeout_s: float | None) -> None:
            for future in wait(running, timeout_s, FIRST_COMPLETED).done:
                self.journal.add(*running.pop(future), future.result())
                self.done += 1
                self._tell((self.done - first) / len(missing))

        task = partial(outcome_of, progress=heed) if self.workers.cores else outcome_of
        prepared = None
        try:
            for (key, seed), trial in missing.items():
                prepared = prepared if prepared and prepared[0] == key else (key, self.workers.share(trial.prepare()))
                running[self.workers.executor.submit(task, prepared[1], seed)] = key, seed
                collect(None if len(running) >= (QUEUED_HERE * self.workers.cores or QUEUED_AWAY) else 0)
            while running:
                collect(None)
        finally:
            stopped.set()
            for future in running:
                future.cancel()
