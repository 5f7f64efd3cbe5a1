"""Tables of a project file from plain shapes, and the rooms that several cases share. People walk towards +x."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import shapely
from shapely import box
from shapely.geometry.base import BaseGeometry

from evacdesign.validation.case import Tables

Line: TypeAlias = Sequence[Sequence[float]]

STAIR_SLOPE = 178 / 279  # SFPE's usual riser over tread
PATIENCE_S = 1500  # several times the longest case: whoever is inside by then is stuck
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
