"""Rounding corners. Someone alone cuts them; a crowd keeps its lanes, and so uses the width that there is.

A person's *berth* is the radius on which they round a corner. It outlasts the corner's turn as their waypoint.
"""

import math

from evacdesign.compiling import kernel, stage
from evacdesign.navigation.kernels.geometry import clamp, length, look
from evacdesign.navigation.records import NONE, Record, Records

LOOSE, CLOSE = 0.5, 1.25  # persons/m2 between which people go from cutting a corner to keeping their lane
LANE_KEPT = 0.8
NARROW_M = 3.0  # up to this width, stepping round one another fills a passage well enough
WIDTH_A_HEAD_M = 0.03  # no berth is wider than this for each person who is going the same way
OFF_CORNER_M = 0.1
GIVE_UP_S = 2.0  # of being stuck
LET_GO = 3.0  # berths away, a corner that is behind them no longer guides anyone


@kernel
def tangent(dx: float, dy: float, side: int, radius: float) -> tuple[float, float]:
    """The direction that passes `radius` clear of a corner at (dx, dy), with it on the left (+1) or right (-1)."""
    reach = max(length(dx, dy), 1e-9)
    sine = -side * min(radius / reach, 1.0)
    cosine = math.sqrt(max(1.0 - sine * sine, 0.0))
    return (dx * cosine - dy * sine) / reach, (dx * sine + dy * cosine) / reach


@kernel
def free_for(edges: Records, triangle: int, x: float, y: float, dx: float, dy: float, most: float) -> float:
    """Metres to a wall along a unit vector, up to `most`."""
    return most * look(edges, triangle, x, y, x + most * dx, y + most * dy)[1]


@stage
def widen_berth(edges: Records, person: Record, heads: int) -> None:
    """Take the same share of the free width at the corner as one has of the width between the walls here."""
    dx, dy, side = person.corner_x - person.x, person.corner_y - person.y, person.side
    reach, most = max(length(dx, dy), 1e-9), heads * WIDTH_A_HEAD_M
    kept = LANE_KEPT * clamp((person.density - LOOSE) / (CLOSE - LOOSE), 0.0, 1.0)
    if kept * min(reach, most) < person.berth + OFF_CORNER_M:
        return
    dx, dy = dx / reach, dy / reach
    x, y = person.corner_x + OFF_CORNER_M * side * dy, person.corner_y - OFF_CORNER_M * side * dx
    triangle = look(edges, person.triangle, person.x, person.y, x, y)[0]
    width = most + NARROW_M if triangle != NONE else 0.0
    for ray in range(3):  # outward, aslant, and straight on
        ahead, outward = math.sqrt(ray / 2), side * math.sqrt(1.0 - ray / 2)
        if width > NARROW_M:
            width = free_for(edges, triangle, x, y, ahead * dx + outward * dy, ahead * dy - outward * dx, width)
    if width > NARROW_M:
        inner = free_for(edges, person.triangle, person.x, person.y, -side * dy, side * dx, reach)
        outer = free_for(edges, person.triangle, person.x, person.y, side * dy, -side * dx, width + reach)
        if inner < reach:
            person.berth = max(person.berth, kept * min(inner, (width - NARROW_M) * inner / (inner + outer + 1e-9)))


@kernel
def keep_lane(person: Record, x: float, y: float, room: float) -> tuple[float, float, bool]:
    """The direction round the corner last taken up, and whether it is still wider than the route's own, (x, y)."""
    dx, dy = person.corner_x - person.x, person.corner_y - person.y
    lane_x, lane_y = tangent(dx, dy, person.side, person.berth)
    wider = person.side * (lane_x * y - lane_y * x) > 0.0 and lane_x * x + lane_y * y > -0.2
    return lane_x, lane_y, wider and person.berth > room and length(dx, dy) < LET_GO * person.berth
