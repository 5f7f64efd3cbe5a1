"""Who starts where: from the project's crowds, or else from each room's use."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building, Floor, Room
from evacdesign.building.parts import as_area
from evacdesign.crowd.premovement import occupancy_of, settled
from evacdesign.errors import InputError
from evacdesign.scenario import MOST_PEOPLE, Crowd, Delay, Mix, Setup, Zone


@dataclass(frozen=True)
class Party:
    """People of one kind in one area, with every default filled in."""

    name: str
    floor: str
    area: BaseGeometry
    count: int
    profile: Mix
    pre_movement: float | Delay
    group_size: int
    arrivals: tuple[float, ...] | None = None
    speed: float | None = None
    stair_speed: float | None = None
    exit: str | None = None
    room: Room | None = None  # if they were worked out from its use


def parties_of(building: Building, setup: Setup, occupant_load: Callable[[Room], int]) -> tuple[Party, ...]:
    """Everyone in the building."""
    parties = given(building, setup) if setup.crowd else from_rooms(building, setup, occupant_load)
    if setup.scenario.occupants is not None:
        parties = scaled(parties, setup.scenario.occupants)
    total = sum(party.count for party in parties)
    if total == 0:
        raise InputError(f"{building.name}: nobody is in the building. Give --occupants, or a [[crowd]] with a count.")
    if total > MOST_PEOPLE:
        raise InputError(
            f"{building.name}: {total:,} people are over the limit of {MOST_PEOPLE:,}. Check the scale and counts."
        )
    return tuple(party for party in parties if party.count)


def from_rooms(building: Building, setup: Setup, occupant_load: Callable[[Room], int]) -> list[Party]:
    scenario, usual = setup.scenario, occupancy_of(building)
    return [
        Party(
            f'"{room.name or room.id}"',
            floor.name,
            room.area,
            occupant_load(room),
            scenario.profile,
            settled(scenario.pre_movement, usual, room.use),
            scenario.group_size,
            room=room,
        )
        for floor in building.floors
        for room in floor.rooms
    ]


def given(building: Building, setup: Setup) -> list[Party]:
    scenario, usual = setup.scenario, occupancy_of(building)

    def party(crowd: Crowd, name: str) -> Party:
        floor, area = zone_of(building, crowd, name)
        if crowd.exit is not None:
            check_name(crowd.exit, [way.name for way in building.exits], "exit", name)
        delay = scenario.pre_movement if crowd.pre_movement is None else crowd.pre_movement
        return Party(
            name,
            floor.name,
            area,
            len(crowd.arrivals) if crowd.arrivals is not None else crowd.count or 0,
            crowd.profile or scenario.profile,
            settled(delay, usual, None) if crowd.arrivals is None else 0.0,
            crowd.group_size or scenario.group_size,
            crowd.arrivals,
            crowd.speed,
            crowd.stair_speed,
            crowd.exit,
        )

    return [party(crowd, f"[[crowd]] {number}") for number, crowd in enumerate(setup.crowd, 1)]


def scaled(parties: list[Party], total: int) -> list[Party]:
    """Share out a total in proportion to the parties' own numbers, or to their areas if all are empty."""
    if any(party.arrivals is not None for party in parties):
        raise InputError("A total of occupants cannot be shared among timed arrivals. Leave out one of the two.")
    if not parties:
        return parties
    weights = [float(party.count) for party in parties]
    running = np.cumsum(weights if any(weights) else [party.area.area for party in parties])
    ends = np.floor(total * running / running[-1] + 0.5).astype(int)  # so that no floor gets all the remainders
    counts = np.diff(ends, prepend=0).tolist()
    return [replace(party, count=count) for party, count in zip(parties, counts, strict=True)]


def floor_of(building: Building, name: str | None, table: str) -> Floor:
    if name is None and len(building.floors) > 1:
        raise InputError(
            f'{table}: the building has several floors. Say which, as in floor = "{building.floors[0].name}".'
        )
    return building.floors[0] if name is None else building.floor(name)


def zone_of(building: Building, zone: Zone, table: str) -> tuple[Floor, BaseGeometry]:
    """A zone's floor and area. Every room of that floor with the name that is given is part of it."""
    if zone.room is None:
        floor = floor_of(building, zone.floor, table)
        return floor, floor.walkable if zone.area is None else as_area(shapely.make_valid(shapely.Polygon(zone.area)))
    floors = building.floors if zone.floor is None else [building.floor(zone.floor)]
    check_name(
        zone.room, [name for floor in floors for room in floor.rooms for name in (room.name, room.id)], "room", table
    )
    holding = [floor for floor in floors if any(zone.room in (room.name, room.id) for room in floor.rooms)]
    floor = holding[0] if len(holding) == 1 else floor_of(building, None, table)
    return floor, shapely.union_all([room.area for room in floor.rooms if zone.room in (room.name, room.id)])


def check_name(name: str, names: list[str], kind: str, table: str) -> None:
    if name not in names:
        close = get_close_matches(name, names, 1)
        hint = f'Did you mean "{close[0]}"?' if close else "`evacdesign inspect` lists the names."
        raise InputError(f'{table}: there is no {kind} "{name}". {hint}')
