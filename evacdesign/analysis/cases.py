"""One scenario, run for many seeds."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from evacdesign.analysis.estimates import Estimate, estimate
from evacdesign.building import Building
from evacdesign.codes import occupant_load
from evacdesign.crowd import Run, Simulation, parties_of, prepare, run_seeds
from evacdesign.scenario import Setup
from evacdesign.workers import Workers


@dataclass(frozen=True, eq=False)
class Case:
    """A scenario and its runs."""

    name: str
    setup: Setup
    simulation: Simulation
    runs: tuple[Run, ...]

    @property
    def occupants(self) -> int:
        return self.simulation.occupants

    @property
    def everyone_out(self) -> bool:
        return not any(run.not_out for run in self.runs)

    @property
    def flow_time_s(self) -> Estimate | None:
        """None if anyone is not out in any run."""
        return estimate([run.flow_time_s or 0.0 for run in self.runs]) if self.everyone_out else None

    @property
    def peak_force_n(self) -> Estimate:
        return estimate([run.peak_force_n for run in self.runs])

    def exit_counts(self, run: Run) -> dict[str, int]:
        """How many left by each exit, used or not."""
        mesh = self.simulation.mesh
        counts = Counter(dict.fromkeys((mesh.labels[gate].name for gate in mesh.exit_gates), 0))
        for gate in mesh.exit_gates:
            counts[mesh.labels[gate].name] += int(np.count_nonzero(run.people["exit"] == gate))
        return dict(counts)

    def injured(self, run: Run) -> int:
        return int(np.count_nonzero(run.people["peak_load"] > self.setup.scenario.injury_pressure))

    def endangered(self, run: Run) -> int:
        return int(np.count_nonzero(run.people["peak_force"] > self.setup.scenario.danger_force))


def simulate(
    building: Building,
    setup: Setup,
    workers: Workers,
    *,
    name: str = "Main scenario",
    frame_s: float | None = None,
    like: Simulation | None = None,
    progress: Callable[[float], None] | None = None,
) -> Case:
    """Run k has the scenario's seed plus k, so any one of them can be made again alone."""
    simulation = prepare(building, setup, parties_of(building, setup, occupant_load), like=like)
    seeds = range(setup.scenario.seed, setup.scenario.seed + setup.scenario.runs)
    return Case(name, setup, simulation, run_seeds(simulation, seeds, workers, frame_s=frame_s, progress=progress))
