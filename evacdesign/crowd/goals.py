"""The tables that exit choice starts from: who may use which gate, what each can pass, and when it is lost."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evacdesign.building import Building
from evacdesign.crowd.kernels.state import GOAL, TRAFFIC
from evacdesign.crowd.parties import Party, check_name
from evacdesign.crowd.profiles import shares_of
from evacdesign.errors import InputError
from evacdesign.navigation import NavMesh, RouteTables
from evacdesign.navigation.gaps import ON_LINE_M, WHEELCHAIR_WAY_M
from evacdesign.navigation.records import FLIGHT, STAIR_EXIT, WAY_IN, Floats, Indices, Records
from evacdesign.navigation.widths import into_seatways, leads_out, too_narrow_for_wheels, with_tier
from evacdesign.scenario import Closure

RAMP = 0.125  # the steepest slope that a wheelchair takes
REFUGE_S = 1e5  # so that any exit is better than waiting at a stair
DOOR_FLOW, STAIR_FLOW, BOUNDARY_M = 1.3, 1.01, 0.15  # SFPE, persons/(m s): what people expect of a queue
LEAST_FLOW = 0.5  # persons/s, in single file


class Goals(NamedTuple):
    """See `Plans`."""

    of_party: Indices  # (parties, 2): on foot, and in a wheelchair
    ends: Floats
    barred: Indices
    fallbacks: Indices
    wheeled: Indices


def goals_of(mesh: NavMesh, parties: Sequence[Party]) -> Goals:
    wanted = [
        [(party.exit, wheeled and "wheelchair" in shares_of(party.profile)) for wheeled in (False, True)]
        for party in parties
    ]
    keys = list(
        dict.fromkeys(key for pair in wanted for name, wheeled in pair for key in ((name, wheeled), (None, wheeled)))
    )
    names = np.array([label.name for label in mesh.labels], dtype=object)
    is_exit, ways_in = np.isin(np.arange(len(names)), mesh.exit_gates), mesh.gates["kind"] == WAY_IN
    beyond = mesh.triangles[mesh.gates["edge"][np.arange(len(names)) ^ 1] // 3]
    steps = (np.hypot(beyond["slope_x"], beyond["slope_y"]) > RAMP) | (mesh.gates["kind"] == STAIR_EXIT)
    narrow = mesh.gates["width"] < WHEELCHAIR_WAY_M - ON_LINE_M
    ends, barred = np.full((len(keys), len(names)), np.inf), np.zeros((len(keys), len(names)), dtype=bool)
    for goal, (name, wheeled) in enumerate(keys):
        own = is_exit if name is None else is_exit & (names == name)
        ends[goal, own] = 0.0
        barred[goal] = ways_in | (is_exit & ~own) | ((steps | narrow) & wheeled)
        if wheeled:
            ends[goal, narrow] = np.inf
            ends[goal, steps] = REFUGE_S if name is None else np.inf
    of_party = np.array([[keys.index(key) for key in pair] for pair in wanted])
    fallbacks = np.array([keys.index((None, wheeled)) for _, wheeled in keys])
    return Goals(of_party, ends, barred, fallbacks, np.array([wheeled for _, wheeled in keys]))


class Tiers(NamedTuple):
    """The routes that a crowd needs; see `navigation.widths`."""

    routes: RouteTables
    narrow: Indices  # (tiers, edges)
    goals: Records
    wheelable: Indices  # for each triangle, whether a wheelchair can get from it to an exit or a stair


def tiers_of(mesh: NavMesh, routes: RouteTables, goals: Goals) -> Tiers:
    narrow, wheelable, records = [np.zeros(len(mesh.edges), bool)], mesh.has_way_out, np.zeros(len(goals.ends), GOAL)
    records["fallback"], records["wheeled"] = goals.fallbacks, goals.wheeled
    if not all(seatways.is_empty for seatways in mesh.seatways):
        records["tier"] = len(narrow)
        narrow.append(into_seatways(mesh))
    if goals.wheeled.any():
        records["tier"][goals.wheeled] = len(narrow)
        narrow.append(too_narrow_for_wheels(mesh))
        wheelable = leads_out(mesh, narrow[-1], np.flatnonzero(np.isfinite(goals.ends[goals.wheeled]).any(axis=0)))
    for edges in narrow[1:]:
        routes = with_tier(routes, mesh, edges)
    return Tiers(routes, np.array(narrow), records, wheelable)


def traffic_of(building: Building, mesh: NavMesh, closures: Sequence[Closure]) -> Records:
    """A lost stair can be left but not entered. Losses take effect on the whole second, rounded down."""
    traffic = np.zeros(len(mesh.gates), TRAFFIC)
    traffic["flight"] = mesh.gates["kind"] == FLIGHT
    flow = np.where(traffic["flight"], STAIR_FLOW, DOOR_FLOW)
    traffic["capacity"] = traffic["rate"] = np.maximum(flow * (mesh.gates["width"] - 2 * BOUNDARY_M), LEAST_FLOW)
    traffic["closes"] = np.inf
    names = [door.id for floor in building.floors for door in floor.doors] + [stair.id for stair in building.stairs]
    for number, closure in enumerate(closures, 1):
        check_name(closure.name, names, "exit, door or stair", f"[[closure]] {number}")
        lost = [
            gate
            for gate, label in enumerate(mesh.labels)
            if label.name == closure.name and (label.enters_stair or mesh.gates["kind"][gate] != FLIGHT)
        ]
        if not lost:
            raise InputError(
                f'[[closure]] {number}: losing "{closure.name}" would cut no route. Name a door that parts two rooms.'
            )
        traffic["closes"][lost] = np.minimum(traffic["closes"][lost], math.floor(closure.time))
    return traffic
