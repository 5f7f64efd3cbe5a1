"""Get a building and its people ready once, then run it for any seed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numba
import numpy as np

from evacdesign.building import Building, Finding
from evacdesign.compiling import is_compiled
from evacdesign.crowd import arrays
from evacdesign.crowd.goals import Goals, Tiers, goals_of, tiers_of, traffic_of
from evacdesign.crowd.hazards import Raster, flattened, rasters_of
from evacdesign.crowd.kernels import state
from evacdesign.crowd.kernels.loop import advance
from evacdesign.crowd.kernels.state import Air, Mesh, Plans, Roadmap
from evacdesign.crowd.models import SIGN_VISIBILITY, parameters_of, rules_of
from evacdesign.crowd.parties import Party
from evacdesign.crowd.placement import SEATED_M, Placement, is_seated, place
from evacdesign.crowd.population import populate
from evacdesign.crowd.profiles import widest_m
from evacdesign.crowd.roadmap import roadmap_of
from evacdesign.crowd.run import TRACK, Run, Tracks, fates_at_start, finish, track_frame
from evacdesign.errors import InputError
from evacdesign.navigation import NavMesh, RouteTables, build_mesh, tabulate
from evacdesign.navigation.records import Records
from evacdesign.scenario import Scenario, Setup

MOST_TRACK_ROWS = 3_000_000  # beyond this, every other frame is dropped
DECISIONS_A_CALL = 500_000  # a fraction of a second, so that progress is shown and Ctrl-C is heard


@dataclass(frozen=True, eq=False)
class Simulation:
    """Everything about an evacuation that does not depend on the seed."""

    scenario: Scenario
    parties: tuple[Party, ...]
    mesh: NavMesh
    routes: RouteTables
    placement: Placement
    widest_m: float
    goals: Goals
    traffic: Records
    gauges: Records
    maps: Records
    rasters: tuple[Raster, ...]
    air: Air
    tiers: Tiers
    roadmap: Roadmap

    @property
    def occupants(self) -> int:
        return sum(party.count for party in self.parties)

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.mesh.findings + self.placement.findings

    def run(
        self,
        seed: int,
        *,
        threads: int = 1,
        frame_s: float | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> Run:
        """Evacuate once. With `frame_s`, keep tracks. `progress` is told the share of people who are out."""
        evacuation = Evacuation(self, seed, threads)
        if frame_s is not None:
            return evacuation.result(evacuation.record(frame_s, progress))
        while not evacuation.is_over:
            evacuation.advance(max(1, DECISIONS_A_CALL // self.occupants), progress)
        return evacuation.result()


def prepare(
    building: Building, setup: Setup, parties: Sequence[Party], *, like: Simulation | None = None
) -> Simulation:
    """`like` lends its mesh and routes, and must be of the same building."""
    if not building.exits:
        raise InputError(
            f"{building.name}: no exit was found. See what was understood with `evacdesign inspect`, "
            "then draw each exit on layer EVAC-EXIT or add an [[exit]] to the project file."
        )
    parameters = parameters_of(setup.scenario)
    mesh = like.mesh if like else build_mesh(building)
    widest = max(widest_m(party.profile, parameters) for party in parties)
    routes, goals = like.routes if like else tabulate(mesh), goals_of(mesh, parties)
    tiers = tiers_of(mesh, routes, goals)
    placement, rasters = place(mesh, parties, widest, tiers.wheelable), rasters_of(building, setup)
    air, untenable = flattened(rasters, mesh), SIGN_VISIBILITY / setup.scenario.visibility_limit
    return Simulation(
        scenario=setup.scenario,
        parties=tuple(parties),
        mesh=mesh,
        placement=placement,
        widest_m=widest,
        goals=goals,
        traffic=traffic_of(building, mesh, setup.closure),
        gauges=arrays.gauge_lines(building, setup.gauge),
        maps=arrays.map_grids(mesh),
        rasters=rasters,
        air=air,
        routes=routes,
        tiers=tiers,
        roadmap=roadmap_of(mesh, routes, tiers.narrow, air, untenable, setup.scenario.time_limit),
    )


def needs_compiling() -> bool:
    """Whether the first run will have to compile the kernels."""
    return not is_compiled(advance)


class Evacuation:
    """One run, as it goes."""

    def __init__(self, simulation: Simulation, seed: int, threads: int = 1) -> None:
        scenario, mesh, parties = simulation.scenario, simulation.mesh, simulation.parties
        people, profiles = populate(
            parties, simulation.placement, simulation.goals.of_party, parameters_of(scenario), seed
        )
        people["level"] = scenario.hazard
        party_of = np.repeat(np.arange(len(parties)), [party.count for party in parties])
        self.simulation, self.seed, self.threads = simulation, seed, threads
        self.fates = fates_at_start(mesh, people, party_of, profiles)
        self.radii = np.minimum(people["full_radius"], np.array(simulation.placement.spacings)[party_of] / 2)
        np.minimum(self.radii, SEATED_M, out=self.radii, where=is_seated(mesh, self.fates["start"]))
        self.rules = rules_of(scenario, seed, simulation.widest_m)
        self.interval_s = self.rules.steps * self.rules.time_step
        self.last_interval = math.ceil(scenario.time_limit / self.interval_s - 1e-9)
        self.mesh = Mesh(mesh.edges, mesh.triangles, mesh.gates)
        self.crowd = arrays.crowd_arrays(people, simulation.placement)
        self.cells = arrays.cell_grid(mesh, len(people))
        self.plans = new_plans(simulation, int(people["group"].max()) + 1)
        self.logs = arrays.log_arrays(simulation.gauges, simulation.maps, len(people), len(mesh.gates), threads)
        self.scratch = arrays.scratch_arrays(threads)

    @property
    def is_over(self) -> bool:
        return bool(self.crowd.clock["done"][0] or self.crowd.clock["interval"][0] >= self.last_interval)

    def advance(self, intervals: int, progress: Callable[[float], None] | None = None) -> None:
        clock = self.crowd.clock[0]
        if self.threads > 1:
            numba.set_num_threads(min(self.threads, numba.config.NUMBA_NUM_THREADS))
        until = min(int(clock["interval"]) + intervals, self.last_interval)
        advance(
            until,
            self.radii,
            self.crowd,
            self.mesh,
            self.simulation.tiers.routes,
            self.cells,
            self.plans,
            self.logs,
            self.rules,
            self.scratch,
        )
        if progress is not None:
            progress(1 - (clock["bodies"] + len(self.crowd.arrivals) - clock["arrived"]) / len(self.fates))

    def record(self, frame_s: float, progress: Callable[[float], None] | None) -> Tracks:
        """Run to the end, keeping a frame every `frame_s` or, if those would be too many, less often."""
        intervals, rows = max(1, round(frame_s / self.interval_s)), 0
        frames: list[Records] = []
        self.advance(0)
        while True:
            frames.append(track_frame(self.simulation.mesh, self.crowd, len(frames)))
            rows += len(frames[-1])
            if rows > MOST_TRACK_ROWS and len(frames) % 2 and len(frames) > 2:
                intervals, frames = 2 * intervals, frames[::2]
                rows = sum(map(len, frames))
                for number, frame in enumerate(frames):
                    frame["frame"] = number
            if self.is_over:
                return Tracks(intervals * self.interval_s, np.concatenate(frames, dtype=TRACK))
            self.advance(intervals, progress)

    def result(self, tracks: Tracks | None = None) -> Run:
        return finish(self.seed, self.simulation.mesh, self.fates, self.crowd, self.plans, self.logs, tracks)


def new_plans(simulation: Simulation, groups: int) -> Plans:
    goals, gates = simulation.goals, len(simulation.traffic)
    return Plans(
        traffic=simulation.traffic.copy(),
        ahead=np.zeros((gates, state.QUEUE_BINS), np.int32),
        ends=goals.ends,
        barred=goals.barred,
        goals=simulation.tiers.goals,
        narrow=simulation.tiers.narrow,
        to_go=np.full_like(goals.ends, np.inf),
        link_times=np.zeros(simulation.tiers.routes.tier_links.shape),
        pending=np.zeros((2, gates), np.int64),
        groups=np.zeros(groups, state.GROUP),
        **simulation.air._replace(fields=simulation.air.fields.copy())._asdict(),
        **simulation.roadmap._asdict(),
        epoch=np.zeros(1, np.int64),
    )
