"""What one run gives. Places are in their floor's own coordinates, and floors are numbered from the lowest."""

from dataclasses import dataclass

import numpy as np

from evacdesign.building.placement import Placement, by_floor
from evacdesign.crowd.kernels import state
from evacdesign.crowd.kernels.observing import FEWEST_SAMPLES
from evacdesign.crowd.kernels.state import Crowd, Logs, Plans
from evacdesign.navigation import NavMesh
from evacdesign.navigation.records import NONE, Floats, Indices, Records, record

OUTCOMES = ("out", "no-way-out", "inside", "injured", "refuge", "not-arrived")
OUT = OUTCOMES.index("out")
OUTCOME_OF_STATE = {
    state.ABSENT: "not-arrived",  # their time had not come at the time limit, or there was never room
    state.WAITING: "inside",
    state.WALKING: "inside",
    state.LEAVING: "out",
    state.TRAPPED: "no-way-out",
    state.INJURED: "injured",
    state.GONE: "out",
    state.AT_REFUGE: "refuge",
}
SPOT = record(floor="i2", x="f8", y="f8")  # floor is NONE where there is no such place
FATE = np.dtype(
    [
        ("party", "i4"),
        ("profile", "u1"),  # an index into `profiles.PROFILES`
        ("group", "i4"),
        ("speed", "f4"),
        ("outcome", "u1"),  # an index into OUTCOMES
        ("exit", "i4"),  # a gate, or NONE
        ("start_time", "f8"),
        ("exit_time", "f8"),  # NaN unless out
        ("switches", "i4"),  # changes of mind on the way
        ("start", SPOT),
        ("end", SPOT),
        ("peak_force", "f4"),
        ("peak_load", "f4"),  # N/m, for Helbing's injury rule
        ("peak_time", "f4"),
        ("peak", SPOT),
        ("blinded_time", "f4"),  # first in untenable visibility
        ("blinded", SPOT),
    ]
)
FLOW = record(
    count="i8",  # without those who came straight back
    first="f8",
    last="f8",
    vacated="f8",  # as `last`, but for those who only crossed a landing from one flight to the next
    time_lost="f8",
    longest_queue="i4",
)
MAP_LAYERS = ("density", "force", "last_time", "time_lost")
TRACK = record(frame="i4", person="i4", floor="i2", x="f8", y="f8", z="f4", vx="f4", vy="f4", radius="f4", force="f4")


@dataclass(frozen=True, eq=False)
class FloorMap:
    """Values on a grid, NaN where nobody stood.

    density: the greatest ten-second mean, persons/m2; force: the greatest crush force, N;
    last_time: when someone was last there, s; time_lost: person-seconds lost against free walking.
    """

    corner: tuple[float, float]
    cell_m: float
    layers: dict[str, Floats]  # each (rows, columns), the first row southmost


@dataclass(frozen=True, eq=False)
class Tracks:
    """Everyone who is inside, frame by frame."""

    frame_s: float
    rows: Records  # TRACK, sorted by frame


@dataclass(frozen=True, eq=False)
class Run:
    """One evacuation."""

    seed: int
    people: Records  # FATE
    flows: Records  # FLOW, for each gate
    gauge_times: tuple[Floats, ...]  # for each gauge, sorted
    maps: tuple[FloorMap, ...]  # for each floor
    person_seconds: float  # simulated
    tracks: Tracks | None = None

    @property
    def evacuated(self) -> int:
        return int(np.count_nonzero(self.people["outcome"] == OUT))

    @property
    def not_out(self) -> int:
        return len(self.people) - self.evacuated

    @property
    def flow_time_s(self) -> float | None:
        """From the alarm until the last person is out; None if anyone is not."""
        return None if self.not_out else float(self.people["exit_time"].max())

    @property
    def peak_force_n(self) -> float:
        return float(self.people["peak_force"].max())


def spots(mesh: NavMesh, triangles: Indices, x: Floats, y: Floats) -> Records:
    found = np.zeros(len(triangles), SPOT)
    floors = mesh.triangles["floor"][triangles]
    found["floor"] = np.where(triangles == NONE, NONE, floors)
    found["x"], found["y"] = by_floor([own.inverse.points for own in mesh.placements], floors, x, y).T
    return found


def fates_at_start(mesh: NavMesh, people: Records, parties: Indices, profiles: Indices) -> Records:
    fates = np.zeros(len(people), FATE)
    fates["party"], fates["profile"], fates["group"] = parties, profiles, people["group"]
    fates["speed"], fates["start_time"] = people["speed"], people["start"]
    fates["start"] = spots(mesh, people["triangle"], people["x"], people["y"])
    return fates


def finish(
    seed: int, mesh: NavMesh, fates: Records, crowd: Crowd, plans: Plans, logs: Logs, tracks: Tracks | None
) -> Run:
    people = crowd.people
    outcomes = np.array([OUTCOMES.index(OUTCOME_OF_STATE[code]) for code in range(len(OUTCOME_OF_STATE))])
    fates["outcome"], fates["peak_force"] = outcomes[people["state"]], people["peak_crush"]
    for name in ("exit", "exit_time", "switches", "peak_load", "peak_time", "blinded_time"):
        fates[name] = people[name]
    fates["end"] = spots(mesh, people["triangle"], people["x"], people["y"])
    for name in ("peak", "blinded"):
        fates[name] = spots(mesh, people[f"{name}_triangle"], people[f"{name}_x"], people[f"{name}_y"])
    gauge_times = tuple(np.sort(times[np.isfinite(times)]) for times in logs.gauge_times.T)
    maps = tuple(floor_map(grid, logs.map_cells, own) for grid, own in zip(logs.maps, mesh.placements, strict=True))
    return Run(seed, fates, flows(logs, plans), gauge_times, maps, float(crowd.clock["person_seconds"][0]), tracks)


def flows(logs: Logs, plans: Plans) -> Records:
    found = np.zeros(len(plans.traffic), FLOW)
    found["count"], found["vacated"] = logs.tallies["count"].sum(axis=0), logs.tallies["vacated"].max(axis=0)
    found["first"], found["last"] = logs.tallies["first"].min(axis=0), logs.tallies["last"].max(axis=0)
    found["time_lost"], found["longest_queue"] = plans.traffic["time_lost"], plans.traffic["longest_queue"]
    return found


def floor_map(grid: Records, cells: Records, placement: Placement) -> FloorMap:
    own = cells[grid["offset"] :][: grid["rows"] * grid["columns"]].reshape(grid["rows"], grid["columns"])
    own["density"] = np.maximum(own["density"], own["total"] / np.maximum(own["samples"], FEWEST_SAMPLES))
    layers = {name: np.where(np.isnan(own["last_time"]), np.nan, own[name]) for name in MAP_LAYERS}
    west, south = placement.inverse.points((grid["x"], grid["y"])).tolist()
    return FloorMap((west, south), float(grid["cell"]), layers)


def track_frame(mesh: NavMesh, crowd: Crowd, frame: int) -> Records:
    bodies = crowd.moved[: crowd.clock["bodies"][0]]
    bodies = bodies[(bodies["state"] != state.LEAVING) & (bodies["state"] < state.GONE)]
    rows, where = np.zeros(len(bodies), TRACK), spots(mesh, bodies["triangle"], bodies["x"], bodies["y"])
    for name in ("person", "radius"):
        rows[name] = bodies[name]
    turns = [own.inverse.vectors for own in mesh.placements]
    rows["vx"], rows["vy"] = by_floor(turns, where["floor"], bodies["vx"], bodies["vy"]).T
    for name in ("floor", "x", "y"):
        rows[name] = where[name]
    rows["z"] = mesh.elevation(bodies["triangle"], bodies["x"], bodies["y"])
    rows["frame"], rows["force"] = frame, crowd.people["crush"][bodies["person"]]
    return rows
