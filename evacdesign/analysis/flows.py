"""Who passed each exit, door and stair, and where time was lost."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from evacdesign.analysis.cases import Case
from evacdesign.codes.regions import Regions
from evacdesign.navigation.records import DOOR, EXIT, FLIGHT, NONE, STAIR_EXIT, Floats, Records

BRIEFEST_S = 1.0  # people who pass within less give no rate of flow


@dataclass(frozen=True)
class Flow:
    """Means over the runs, but for the longest queue."""

    name: str
    kind: Literal["exit", "door", "stair"]
    floor: str
    x: float
    y: float
    width_m: float
    people: float
    first_s: float | None
    last_s: float | None
    flow_per_s: float | None
    time_lost_s: float  # person-seconds
    longest_queue: int
    lost: bool


def flows_of(case: Case, regions: Regions) -> dict[str, list[Flow]]:
    """Under "exits", "doors" and "stairs". A stair that leaves the drawing is under two."""
    mesh, tallies = case.simulation.mesh, np.stack([run.flows for run in case.runs])
    gates = defaultdict(list)
    for gate, (region, kind) in enumerate(mesh.gates[["region", "kind"]].tolist()):
        flight = region if kind != FLIGHT or regions.floors[region] == NONE else mesh.gates["region"][gate ^ 1]
        gates[kind, mesh.labels[gate].name, mesh.triangles["floor"][mesh.region_starts[flight]]].append(gate)
    from_floors = {gate for ways in regions.ways.values() for way in ways for gate in way.gates}
    found = defaultdict(list)
    for (kind, _, _), own in gates.items():
        if entries := [gate for gate in own if gate in from_floors]:
            found[kind].append(flow_through(case, tallies, entries, own, regions.gate_widths_m))
    return {
        "exits": [replace(flow, kind="exit") for flow in found[EXIT] + found[STAIR_EXIT]],
        "doors": [flow for flow in found[DOOR] if flow.people or flow.time_lost_s],
        "stairs": [replace(flow, kind="stair") for flow in found[FLIGHT] + found[STAIR_EXIT]],
    }


def flow_through(case: Case, tallies: Records, entries: list[int], gates: list[int], widths_m: Floats) -> Flow:
    """People are counted at `entries`, and the time that they lose at any of `gates`. `tallies` is (runs, gates)."""
    own, labels = tallies[:, entries], case.simulation.mesh.labels
    counts = own["count"]
    main = entries[int(np.argmax(counts.sum(axis=0))) if counts.any() else -1]  # the last is at a stair's head
    people = counts.sum(axis=1)
    first = np.where(counts > 0, own["first"], np.inf).min(axis=1)[people > 0]
    last = np.where(counts > 0, own["last"], -np.inf).max(axis=1)[people > 0]
    rate = float((people[people > 0] - 1).sum() / (last - first).sum()) if (last - first > BRIEFEST_S).any() else None
    return Flow(
        labels[main].name,
        "door",
        labels[main].place.floor,
        labels[main].place.x,
        labels[main].place.y,
        float(widths_m[main]),
        float(people.mean()),
        float(first.mean()) if len(first) else None,
        float(last.mean()) if len(last) else None,
        rate,
        float(tallies["time_lost"][:, gates].sum(axis=1).mean()),
        int(tallies["longest_queue"][:, gates].max()),
        bool(np.isfinite(case.simulation.traffic["closes"][entries]).any()),
    )
