"""The benchmarks' buildings, as the tables of a project file. Everyone starts at the alarm.

`size` is the share of the full case to make, for a quick trial.
"""

import json
import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias

import shapely
from shapely import box

import evacdesign
from evacdesign.building.parts import polygons
from evacdesign.files import write_text

Table: TypeAlias = dict[str, Any]

PLANS = Path(__file__).parents[2] / "plans"
TIME_LIMIT_S = 7200
PEOPLE_A_DOOR = 1000  # in a hall, whose doors are 2 m wide
HALL_M2_EACH = 0.64
STOREY_M = 3.5
PARTITIONS_X = (4, 10, 16, 22, 28, 34, 40, 46)  # of the tower, whose stairs are west of the first and east of the last


def project(name: str, **tables: list[Table]) -> Table:
    return {"format": 1, "name": name, **tables, "scenario": {"pre_movement": 0, "time_limit": TIME_LIMIT_S}}


def halls(name: str, people: int, count: int = 1) -> Table:
    """Square halls in a row, each with `people`, and with doors evenly spaced along its north and south walls."""
    side_m, doors = round(math.sqrt(people * HALL_M2_EACH), 1), max(1, round(people / PEOPLE_A_DOOR / 2))
    wests = [number * (side_m + 4) for number in range(count)]
    rooms = [box(west, 0, west + side_m, side_m) for west in wests]
    middles = [round(west + (door + 0.5) * side_m / doors, 2) for west in wests for door in range(doors)]
    return project(
        name,
        floor=[{"name": "Ground", "walkable": shapely.union_all(rooms).wkt}],
        exit=[{"line": [[x - 1, y], [x + 1, y]]} for y in (0, side_m) for x in middles],
        crowd=[{"area": room.exterior.coords[:-1], "count": people} for room in rooms],
    )


def hall(size: float = 1.0) -> Table:
    """An 80 m square with ten 2 m doors and 10,000 people."""
    return halls("Hall", round(10_000 * size))


def venue(size: float = 1.0) -> Table:
    """A 310 m square with 150 doors of 2 m and 150,000 people."""
    return halls("Venue", round(150_000 * size))


def office_floor(size: float = 1.0) -> Table:
    """The ground floor of the sample office, furnished, with 500 people. Both programs get it as a polygon."""
    building = evacdesign.load(PLANS / "office-ground.svg").building
    floor = building.floors[0]
    walkable = max(polygons(building.walkable(floor).intersection(floor.outline)), key=lambda part: part.area)
    thresholds = [
        shapely.line_merge(door.opening.intersection(floor.outline.boundary)) for door in floor.doors if door.exit
    ]
    return project(
        "Office floor",
        floor=[{"name": "Ground", "walkable": shapely.to_wkt(walkable, rounding_precision=4)}],
        exit=[{"line": shapely.get_coordinates(line)[[0, -1]].round(4).tolist()} for line in thresholds],
        crowd=[{"count": round(500 * size)}],
    )


def tower(size: float = 1.0) -> Table:
    """30 floors of 50 m by 20 m with 5,000 people. Each has 14 offices on a corridor, two stairs and 16 doors."""
    names = ["Ground", *(f"Floor {number}" for number in range(1, max(2, round(30 * size))))]
    plate = box(4, 0, 46, 20).union(box(0, 8, 50, 17))
    tables = project(
        "Tower",
        floor=[{"name": name, "elevation": k * STOREY_M, "walkable": plate.wkt} for k, name in enumerate(names)],
        wall=[{"floor": name, "line": line} for name in names for line in tower_walls()],
        door=[{"floor": name, "line": line} for name in names for line in tower_doors()],
        exit=[
            {"floor": "Ground", "name": f"{side} exit", "line": [[x, 9], [x, 11]]}
            for side, x in (("West", 0), ("East", 50))
        ],
        room=[{"floor": name, **room} for level, name in enumerate(names) for room in tower_rooms(level)],
        stair=[
            {"name": f"{side} stair", "lower": lower, "upper": upper, "width": 1.4, "flights": tower_flights(x)}
            for lower, upper in pairwise(names)
            for side, x in (("West", 2), ("East", 48))
        ],
    )
    tables["scenario"]["occupants"] = round(5000 * len(names) / 30)
    return tables


def tower_walls() -> Iterator[list[list[float]]]:
    west, east = PARTITIONS_X[0], PARTITIONS_X[-1]
    yield from ([[west, y], [east, y]] for y in (9, 11))
    yield from ([[x, y0], [x, y1]] for x in PARTITIONS_X[1:-1] for y0, y1 in ((0, 9), (11, 20)))
    yield from ([[x, 8], [x, 17]] for x in (west, east))


def tower_doors() -> Iterator[list[list[float]]]:
    yield from ([[x + 1, y], [x + 1.9, y]] for x in PARTITIONS_X[:-1] for y in (9, 11))
    yield from ([[x, 9.4], [x, 10.6]] for x in (PARTITIONS_X[0], PARTITIONS_X[-1]))


def tower_rooms(level: int) -> Iterator[Table]:
    middles = [[x + 3, y] for y in (4, 16) for x in PARTITIONS_X[:-1]]
    for number, at in enumerate(middles, 1):
        yield {"at": at, "name": f"Office {level}.{number:02}", "use": "office"}
    for name, x in (("West stair lobby", 2), ("Corridor", 25), ("East stair lobby", 48)):
        yield {"at": [x, 10], "name": name, "use": "circulation"}


def tower_flights(x: float) -> list[list[list[float]]]:
    return [[[x - 0.8, 12.4], [x - 0.8, 15.4]], [[x + 0.8, 15.4], [x + 0.8, 12.4]]]


CASES: dict[str, Callable[[float], Table]] = {
    "hall": hall,
    "office-floor": office_floor,
    "tower": tower,
    "venue": venue,
}


def write_project(tables: Table, path: Path) -> Path:
    """JSON's numbers, strings and lists are also TOML's."""

    def pairs(table: Table) -> list[str]:
        return [f"{key} = {json.dumps(value)}" for key, value in table.items()]

    lines = pairs({key: value for key, value in tables.items() if not isinstance(value, list | dict)})
    for key, value in tables.items():
        if isinstance(value, dict):
            lines += ["", f"[{key}]", *pairs(value)]
        elif isinstance(value, list):
            lines += [line for table in value for line in ("", f"[[{key}]]", *pairs(table))]
    write_text(path, "\n".join(lines) + "\n")
    return path
