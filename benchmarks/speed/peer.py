"""JuPedSim's rate on a one-floor project, with the people where we place them and the exits that they take with us.

Its whole run of the hall takes most of an hour, so it is sampled. Our run is cut into stretches of equal
person-seconds, and JuPedSim is timed from the positions in the middle of each: the walk to the doors and the queues
count as they do in a whole run. Only its stepping is timed, at its recommended 0.01 s, with no output.
"""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jupedsim
import numpy as np
import shapely
from scipy.spatial import KDTree

import evacdesign
from benchmarks.speed.stepping import simulation_of
from evacdesign.building import Floor
from evacdesign.building.parts import polygons
from evacdesign.navigation.records import Records

MODELS = (
    "CollisionFreeSpeedModel",
    "CollisionFreeSpeedModelV2",
    "CollisionFreeSpeedModelV3",
    "AnticipationVelocityModel",
    "SocialForceModel",
    "GeneralizedCentrifugalForceModel",
    "WarpDriverModel",
)
STRETCHES = 8
STRETCH_S = 2.0  # of CPU time for each
TRIAL_S = 1.0  # of CPU time for each model
RADIUS_M = 0.2  # JuPedSim's default; less for those who stand closer, as it refuses bodies that overlap
APRON_M = 0.6  # outside each exit, where JuPedSim takes people away
FRAME_S = 2.0
FEWEST_STEPS = 3  # that give a rate


@dataclass(frozen=True)
class Peer:
    """Rates are in person-seconds a second of CPU time. JuPedSim uses one core."""

    version: str
    trial: dict[str, float | None]  # None for a model that refuses the crowd, or fails at once
    model: str
    rate: float
    whole_run_rate: float | None


class Replica:
    """One of our runs, from any moment of which a JuPedSim simulation can start."""

    def __init__(self, path: Path) -> None:
        project = evacdesign.load(path)
        simulation = simulation_of(project)
        run = simulation.run(project.setup.scenario.seed, frame_s=FRAME_S)
        assert run.tracks is not None
        self.rows, self.speeds = run.tracks.rows, run.people["speed"]
        self.exits = [simulation.mesh.labels[gate].name for gate in run.people["exit"]]
        self.area, self.aprons = with_aprons(project.building.floors[0])
        self.longest_s = 2 * float(run.people["exit_time"].max())

    def moment(self, share: float) -> Records:
        """Everyone inside when that share of the person-seconds has passed."""
        return self.rows[self.rows["frame"] == self.rows["frame"][int(share * len(self.rows))]]

    def start(self, model: str, share: float) -> Any:
        simulation = jupedsim.Simulation(model=getattr(jupedsim, model)(), geometry=self.area)
        stages = {name: simulation.add_exit_stage(apron) for name, apron in self.aprons.items()}
        journeys = {name: simulation.add_journey(jupedsim.JourneyDescription([one])) for name, one in stages.items()}
        rows = self.moment(share)
        places = np.column_stack([rows["x"], rows["y"]])
        room_m = np.minimum(
            KDTree(places).query(places, 2)[0][:, 1] / 2, shapely.distance(shapely.points(places), self.area.boundary)
        )
        for person, place, radius_m in zip(rows["person"], places, np.minimum(0.99 * room_m, RADIUS_M), strict=True):
            agent, way = getattr(jupedsim, f"{model}AgentParameters")(), self.exits[person]
            agent.position, agent.desired_speed, agent.radius = tuple(place), float(self.speeds[person]), radius_m
            agent.journey_id, agent.stage_id = journeys[way], stages[way]
            simulation.add_agent(agent)
        return simulation

    def rate(self, model: str, share: float, cpu_s: float) -> float:
        """Person-seconds a second. A run ends at twice our flow time, or when it throws someone off the floor."""
        simulation, person_steps = self.start(model, share), 0
        start = time.process_time()
        while simulation.agent_count() and time.process_time() - start < cpu_s:
            person_steps += simulation.agent_count()
            try:
                simulation.iterate()
            except RuntimeError:
                if simulation.iteration_count() < FEWEST_STEPS:
                    raise
                break
            if simulation.elapsed_time() > self.longest_s:
                break
        return person_steps * simulation.delta_time() / (time.process_time() - start)

    def tried(self, model: str, cpu_s: float) -> float | None:
        try:
            return self.rate(model, 0.5, cpu_s)
        except RuntimeError:
            return None


def with_aprons(floor: Floor) -> tuple[shapely.Polygon, dict[str, shapely.Geometry]]:
    exits = {door.id: door.line.buffer(APRON_M, cap_style="flat") for door in floor.doors if door.exit}
    aprons = {name: strip.difference(floor.outline).buffer(-0.01).convex_hull for name, strip in exits.items()}
    area = shapely.union_all([floor.walkable, *exits.values()]).simplify(1e-3)
    return max(polygons(area), key=lambda part: part.area), aprons


def measure(path: Path, size: float, whole_run: bool) -> Peer:
    """Try each model on the middle of the run, and then sample the run with the fastest."""
    replica, effort = Replica(path), max(size, 0.2)
    trial = {model: replica.tried(model, TRIAL_S * effort) for model in MODELS}
    model = max(trial, key=lambda name: trial[name] or 0.0)
    rates = [replica.rate(model, (stretch + 0.5) / STRETCHES, STRETCH_S * effort) for stretch in range(STRETCHES)]
    whole = replica.rate(model, 0.0, np.inf) if whole_run else None
    return Peer(jupedsim.__version__, trial, model, len(rates) / sum(1 / rate for rate in rates), whole)
