"""Add, change or remove a stair."""

from dataclasses import replace

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building, Floor, Stair, edits, openings
from evacdesign.errors import InputError
from evacdesign.project.flights import flights_along
from evacdesign.project.floors import floor_named
from evacdesign.project.picking import Change, changed_keys, check_unused, pick
from evacdesign.project.tables import StairTable

SAME_STAIR = 0.3  # a given stair that covers this share of a stair that was read stands for it


def correct_stair(building: Building, table: StairTable, reserved: set[str]) -> tuple[Building, Change]:
    if table.adds:
        stair = new_stair(building, table, table.name or edits.fresh_id("S", edits.ids_in(building) | reserved))
        if any(door.id == stair.id for floor in building.floors for door in floor.doors):
            stair = replace(stair, id=f"{stair.id} stair")  # results list doors and stairs side by side
        kept = tuple(old for old in building.stairs if not replaces(building, stair, old))
        check_name(replace(building, stairs=kept), stair)
        return replace(building, stairs=(*kept, stair)), Change("stair", stair.frame, stair.id, stair.footprint)
    table = table.model_copy(update={"floor": table.floor or table.lower or table.upper})
    floor, picked = pick(building, table, "stair", lambda floor: places(building, floor))
    storeys = [stair for stair in building.stairs if stair.id == picked.id and meant(table, stair)]
    others = tuple(stair for stair in building.stairs if stair not in storeys)
    change = Change("stair", floor.name, picked.id, plan_of(building, floor, picked), changed_keys(table))
    if table.name and table.name not in (picked.id, table.picks):
        check_unused(table.name, edits.ids_in(building))
    if table.flights:
        floors = {} if table.lower or table.upper else only_storey(storeys)
        whole = table.model_copy(update={"width": table.width or picked.width_m, **floors})
        stair = new_stair(building, whole, table.name or picked.id)
        others = tuple(old for old in building.stairs if old.id != picked.id or not shares_storey(stair, old))
        return replace(building, stairs=(*others, stair)), replace(change, keys=None)
    if not storeys:
        raise InputError(f'Stair "{picked.id}" does not join those floors. Give its flights, to make it do so.')
    storeys = [] if table.remove else [changed(building, stair, table) for stair in storeys]
    return replace(building, stairs=(*others, *storeys)), change


def plan_of(building: Building, floor: Floor, stair: Stair) -> BaseGeometry:
    return shapely.union_all([building.seen_from(floor, stair, stair.footprint), stair.entry])


def places(building: Building, floor: Floor) -> list[tuple[Stair, BaseGeometry]]:
    return [(stair, plan_of(building, floor, stair)) for stair in building.stairs_on(floor)]


def meant(table: StairTable, stair: Stair) -> bool:
    """A table stands for every storey of a stair tower, unless it gives `lower` or `upper`."""
    return table.lower in (None, stair.lower) and table.upper in (None, stair.upper)


def only_storey(storeys: list[Stair]) -> dict[str, str | None]:
    if len(storeys) > 1:
        raise InputError("The stair has several storeys. Say which one the flights are for, with lower and upper.")
    return {"lower": storeys[0].lower, "upper": storeys[0].upper}


def shares_storey(stair: Stair, other: Stair) -> bool:
    """Whether both rise from the same floor, or to the same floor."""
    return any(ours and ours == theirs for ours, theirs in ((stair.lower, other.lower), (stair.upper, other.upper)))


def replaces(building: Building, stair: Stair, old: Stair) -> bool:
    """A given stair stands for one that was read in its place: of the same storey, or leading nowhere."""
    floors = [building.floor(name) for name in (stair.lower, stair.upper) if name and name in (old.lower, old.upper)]
    if not floors or not floors[0].source or (old.links_floors and not shares_storey(stair, old)):
        return False
    new_plan, old_plan = (building.seen_from(floors[0], one, one.footprint) for one in (stair, old))
    return new_plan.intersection(old_plan).area > SAME_STAIR * min(new_plan.area, old_plan.area)


def check_name(building: Building, stair: Stair) -> None:
    """The storeys of a tower may share a name."""
    rivals = tuple(old for old in building.stairs if shares_storey(stair, old))
    check_unused(stair.id, edits.ids_in(replace(building, stairs=rivals)))


def new_stair(building: Building, table: StairTable, stair_id: str) -> Stair:
    lower, upper = (building.floor(name) if name else None for name in (table.lower, table.upper))
    if lower is None and upper is None:
        if table.floor is None and len(building.floors) > 1:
            raise InputError("Give lower and upper, the floors that it joins; or floor, if it is a storey exit.")
        upper = floor_named(building, table.floor)
    if lower and upper and lower.elevation_m >= upper.elevation_m:
        raise InputError(
            f'lower ("{lower.name}", at {lower.elevation_m:g}) is not below upper ("{upper.name}", at '
            f"{upper.elevation_m:g}). Swap them, or correct the floors' elevations."
        )
    stair = Stair(stair_id, lower.name if lower else None, upper.name if upper else None, table.width or 0.0)
    if table.flights:
        stair = replace(stair, flights=flights_along(table.flights, stair.width_m, lower, upper))
    if stair.links_floors:
        return stair
    stair = entered_at(building, stair, LineString(table.entry) if table.entry else end_on_floor(stair))
    return edits.resized_stair(stair, table.width) if table.entry and table.width else stair


def end_on_floor(stair: Stair) -> LineString:
    if not stair.flights:
        raise InputError(f'The flights of "{stair.id}" were not read. Give entry, the line where people step on to it.')
    return LineString(stair.flights[0].foot if stair.lower else stair.flights[-1].head)


def entered_at(building: Building, stair: Stair, entry: LineString) -> Stair:
    """A stair with one floor, as a storey exit. An entry that just misses the floor's edge is brought on to it."""
    if stair.links_floors:
        raise InputError(f'Stair "{stair.id}" joins two floors, so it is no storey exit. Remove it, and add another.')
    floor = building.floor(stair.frame)
    fitted = openings.fit(floor, entry, on_edge=True)
    if fitted is None:
        raise InputError(f'Its end is not on floor "{floor.name}". Check the coordinates, which are metres.')
    entry = entry if floor.space.covers(entry) else fitted[0]
    return replace(stair, entry=entry, drawn=stair.footprint, width_m=stair.width_m or entry.length)


def changed(building: Building, stair: Stair, table: StairTable) -> Stair:
    if table.width:
        stair = edits.resized_stair(stair, table.width)
    if table.entry or (table.exit and stair.entry is None):
        stair = entered_at(building, stair, LineString(table.entry) if table.entry else end_on_floor(stair))
    if table.exit is False:
        stair = replace(stair, entry=None)
    return replace(stair, id=table.name) if table.name and table.name != table.picks else stair
