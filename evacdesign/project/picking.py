"""Find the thing that a table means, and keep a record of what it changed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from shapely import Point
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building, Door, Floor, Obstacle, Room, Stair
from evacdesign.errors import InputError
from evacdesign.project.floors import floor_named
from evacdesign.project.messages import suggestion
from evacdesign.project.tables import Correction

NEAR_M = 1.0  # a point read off the picture is this close to what it means

Thing = TypeVar("Thing", Door, Room, Obstacle, Stair)


@dataclass(frozen=True)
class Change:
    """What one table did, for telling which findings it has settled."""

    kind: str  # the table's name; an exit is a "door"
    floor: str
    id: str | None
    place: BaseGeometry
    keys: frozenset[str] | None = None  # None where the whole thing was added, replaced or removed


def pick(
    building: Building,
    table: Correction,
    kind: str,
    things_on: Callable[[Floor], Iterable[tuple[Thing, BaseGeometry]]],
) -> tuple[Floor, Thing]:
    """The nearest thing to the table's `at`, or the one with its id. A room's name serves as well as its id."""
    floors = [floor_named(building, table.floor)] if table.at or table.floor else building.floors
    things = [(floor, thing, place) for floor in floors for thing, place in things_on(floor)]
    if table.at:
        point = Point(table.at)
        near = [entry for entry in things if entry[2].distance(point) <= NEAR_M]
        if not near:
            raise InputError(f"There is no {kind} within {NEAR_M:g} m of {list(table.at)}. Check the point, or use id.")
        return min(near, key=lambda entry: entry[2].distance(point))[:2]
    for floor, thing, _ in things:
        if thing.id == table.picks:
            return floor, thing
    names = [getattr(thing, "name", thing.id) for _, thing, _ in things]
    named = [entry for entry, name in zip(things, names, strict=True) if name.casefold() == str(table.picks).casefold()]
    if len(named) > 1:
        ids = ", ".join(thing.id for _, thing, _ in named)
        raise InputError(f'Several are named "{table.picks}". Pick one by its id: {ids}.')
    if not named:
        close = suggestion(str(table.picks), names)
        raise InputError(f'There is no {kind} "{table.picks}".{close} `evacdesign inspect` shows the ids.')
    return named[0][:2]


def changed_keys(table: Correction) -> frozenset[str] | None:
    return None if table.adds or table.remove else frozenset(table.model_fields_set)


def check_unused(name: str, taken: Iterable[str]) -> None:
    if name in taken:
        raise InputError(f'Another door, exit or stair is already named "{name}". Give each a name of its own.')
