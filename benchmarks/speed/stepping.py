"""The cost of a person-step, in the simulator alone."""

import time

from benchmarks.speed import cases
from evacdesign.codes import occupant_load
from evacdesign.crowd import Simulation, parties_of, prepare
from evacdesign.project import Project, from_dict

WINDOW_S = 60  # simulated: the walk to the doors, and the queues that form there
STEP_S = 0.01


def simulation_of(project: Project) -> Simulation:
    return prepare(project.building, project.setup, parties_of(project.building, project.setup, occupant_load))


def cut_short(tables: cases.Table, limit_s: float) -> Simulation:
    return simulation_of(from_dict(tables | {"scenario": tables["scenario"] | {"time_limit": limit_s}}))


def step_cost_ns(tables: cases.Table, cores: int) -> float:
    """Wall time for one person and STEP_S, once the compiled code is loaded."""
    cut_short(cases.halls("Smallest", 200), 1).run(1, threads=cores)
    simulation = cut_short(tables, WINDOW_S)
    start = time.perf_counter()
    person_seconds = simulation.run(1, threads=cores).person_seconds
    return (time.perf_counter() - start) * STEP_S / person_seconds * 1e9
