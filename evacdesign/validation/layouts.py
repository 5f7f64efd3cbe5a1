"""Tables of a project file from plain shapes, and the rooms that several cases share. People walk towards +x."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import shapely
from shapely import box
from shapely.geometry.base import BaseGeometry

from evacdesign.validation.case import Tables

Line: TypeAlias = Sequence[Sequence[float]]

STAIR_SLOPE = 178 / 279  # SFPE's usual riser over tread
DOG_LEG_GOING_M = 2.5
STOREY_M = 2 * DOG_LEG_GOING_M * STAIR_SLOPE
PATIENCE_S = 2000  # several times the longest case: whoever is inside by then is stuck
RUN_OUT_M = 3.0  # of open floor between an opening and the exit


def corners(area: BaseGeometry) -> list[list[float]]:
    return np.round(shapely.get_coordinates(area)[:-1], 4).tolist()


def across(x: float, width: float, middle: float = 0.0) -> Line:
    """A line square to the x axis."""
    return [[x, middle - width / 2], [x, middle + width / 2]]


def strip(start: float, end: float, width: float, middle: float = 0.0) -> BaseGeometry:
    """A rectangle along the x axis."""
    return box(start, middle - width / 2, end, middle + width / 2)


def joined(*parts: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(parts, grid_size=1e-4).simplify(0)


def crowd(area: BaseGeometry, count: int, **keys: Any) -> Tables:
    return {"area": corners(area), "count": count, **keys}


def floor(walkable: BaseGeometry, name: str = "Ground", elevation: float = 0.0) -> Tables:
    return {"name": name, "elevation": elevation, "walkable": shapely.to_wkt(walkable, rounding_precision=4)}


def lines(named: Mapping[str, Line], on: str = "Ground") -> list[Tables]:
    """[[exit]] or [[gauge]] tables."""
    return [{"name": name, "floor": on, "line": np.round(line, 4).tolist()} for name, line in named.items()]


def settings(**scenario: Any) -> Tables:
    return {"pre_movement": 0, "time_limit": PATIENCE_S} | scenario


def level(
    walkable: BaseGeometry,
    exits: Mapping[str, Line],
    crowds: Sequence[Tables],
    gauges: Mapping[str, Line] | None = None,
    **scenario: Any,
) -> Tables:
    """A project of one floor."""
    return {
        "floor": [floor(walkable)],
        "exit": lines(exits),
        "crowd": [one for one in crowds if one.get("count") != 0],
        "gauge": lines(gauges or {}),
        "scenario": settings(**scenario),
    }


def room(length: float, width: float, door: float, count: int, **scenario: Any) -> Tables:
    """A room that ends at x = 0, with its exit in the middle of that wall and people all over it."""
    space = strip(-length, 0, width)
    return level(space, {"Exit": across(0, door)}, [crowd(space, count)], **scenario)


def bottleneck(
    hall: BaseGeometry, width: float, depth: float, people: Tables, *, gauge_x: float = 0.0, **scenario: Any
) -> Tables:
    """A hall that ends at x = 0, then an opening with a gauge across it, then open floor."""
    beyond = width + RUN_OUT_M
    space = joined(hall, strip(0, depth, width), strip(depth, depth + RUN_OUT_M, beyond))
    gauges = {"opening": across(gauge_x, width + 0.5)}
    return level(space, {"Exit": across(depth + RUN_OUT_M, beyond)}, [people], gauges, **scenario)


def dog_leg(width: float, lower: str, upper: str) -> Tables:
    """A [[stair]] of two flights side by side, that stands east of its floors and meets them at x = 0."""
    side = width / 2 + 0.1
    flights = [[[0, -side], [DOG_LEG_GOING_M, -side]], [[DOG_LEG_GOING_M, side], [0, side]]]
    return {"name": "Stair", "lower": lower, "upper": upper, "width": width, "flights": flights}


def offices(corridors: int, rooms_a_side: int, stair_m: float, count: int, people: Tables, **scenario: Any) -> Tables:
    """Three like floors. Corridors 2 m wide, with rooms 3 by 4 m on both sides, lead to a lobby with the one stair.

    The exit is at the end of the ground floor's lobby. `count` people are dealt out evenly among floors and rooms.
    """
    middles = [10.4 * (number - (corridors - 1) / 2) for number in range(corridors)]
    places = [(-4.7 - 3.2 * n, y, side) for n in range(rooms_a_side) for y in middles for side in (-1, 1)]
    rooms = [strip(x - 1.5, x + 1.5, 4, y + 3.1 * side) for x, y, side in places]
    doors = [strip(x - 0.45, x + 0.45, 0.1, y + 1.05 * side) for x, y, side in places]
    lobby = strip(-3, 0, 10.4 * corridors)
    space = joined(lobby, *rooms, *doors, *(strip(-3 - 3.2 * rooms_a_side, -3, 2, y) for y in middles))
    names, south = ("Ground", "First", "Second"), lobby.bounds[1]
    homes = [(area, name) for area in rooms for name in names]
    counts = np.diff(np.arange(len(homes) + 1) * count // len(homes)).tolist()
    return {
        "floor": [floor(space, name, round(number * STOREY_M, 4)) for number, name in enumerate(names)],
        "stair": [dog_leg(stair_m, lower, upper) for lower, upper in pairwise(names)],
        "exit": lines({"Exit": [[-2.5, south], [-0.5, south]]}),
        "crowd": [crowd(area, n, floor=name, **people) for (area, name), n in zip(homes, counts, strict=True) if n],
        "scenario": settings(**scenario),
    }


def straight_stair(
    approach: BaseGeometry, width: float, going: float, people: Tables, *, up: bool, run_out: float, **scenario: Any
) -> Tables:
    """A floor that ends at x = 0, one flight, and a passage to the exit. Gauges lie at both ends of the flight."""
    rise, end = round(going * STAIR_SLOPE, 4), going + run_out
    floors = [
        floor(approach, "Start", 0.0 if up else rise),
        floor(strip(going, end, width), "End", rise if up else 0.0),
    ]
    lower, upper = floors if up else floors[::-1]
    flight = [[0.0, 0.0], [going, 0.0]] if up else [[going, 0.0], [0.0, 0.0]]
    return {
        "floor": [lower, upper],
        "stair": [
            {"name": "Stair", "lower": lower["name"], "upper": upper["name"], "width": width, "flights": [flight]}
        ],
        "exit": lines({"Exit": across(end, width)}, "End"),
        "crowd": [people | {"floor": "Start"}],
        "gauge": lines({"on": across(-0.001, width)}, "Start") + lines({"off": across(going + 0.001, width)}, "End"),
        "scenario": settings(**scenario),
    }
