"""Rounding corners. Someone alone cuts them; a crowd keeps its lanes, and so uses the width that there is.

A person's *berth* is the radius on which they round a corner. It outlasts the corner's turn as their waypoint.
"""

import math

from evacdesign.compiling import kernel, stage
from evacdesign.navigation.kernels.geometry import clamp, length, look
from evacdesign.navigation.records import Record, Records

LOOSE, CLOSE = 0.4, 1.0  # persons/m2 between which people go from cutting a corner to keeping their lane
LANE_KEPT = 0.75
WIDTH_A_HEAD_M = 0.06  # no berth is wider than this for each person who is going the same way
WORTH_M = 0.1  # a berth that could gain less is left as it is
LET_GO = 3.0  # berths away, a corner that is behind them no longer guides anyone


@kernel
def tangent(dx: float, dy: float, side: int, radius: float) -> tuple[float, float]:
    """The direction that passes `radius` clear of a corner at (dx, dy), with it on the left (+1) or right (-1)."""
    reach = max(length(dx, dy), 1e-9)
    sine = -side * min(radius / reach, 1.0)
    cosine = math.sqrt(max(1.0 - sine * sine, 0.0))
    return (dx * cosine - dy * sine) / reach, (dx * sine + dy * cosine) / reach


@kernel
def free_for(edges: Records, person: Record, dx: float, dy: float, most: float) -> float:
    """Metres from a person to a wall along a unit vector, up to `most`."""
    return most * look(edges, person.triangle, person.x, person.y, person.x + most * dx, person.y + most * dy)[1]


@stage
def berth_for(edges: Records, person: Record, view: Record, heads: int, room: float) -> float:
    """The same share of the free width at a corner as one has of the width between the walls here."""
    kept = LANE_KEPT * clamp((person.density - LOOSE) / (CLOSE - LOOSE), 0.0, 1.0)
    width = min(view.width, heads * WIDTH_A_HEAD_M)
    if kept * width < person.berth + WORTH_M or width < 2 * room:
        return person.berth
    dx, dy = view.x - person.x, view.y - person.y
    reach = max(length(dx, dy), 1e-9)
    dx, dy = tangent(dx, dy, view.side, max(person.berth, room))
    inner = free_for(edges, person, -view.side * dy, view.side * dx, reach)
    if inner >= reach:
        return person.berth
    outer = free_for(edges, person, view.side * dy, -view.side * dx, 2 * width)
    if outer >= 2 * width:  # on open floor there are no lanes to keep
        return person.berth
    return max(person.berth, min(kept * inner * min(width / (inner + outer + 1e-9), 1.0), width - room))


@kernel
def keep_berth(person: Record, x: float, y: float, room: float) -> tuple[float, float, bool]:
    """The direction round the corner last taken up, and whether it is still wider than the route's own, (x, y)."""
    dx, dy = person.corner_x - person.x, person.corner_y - person.y
    lane_x, lane_y = tangent(dx, dy, person.side, person.berth)
    wider = person.side * (lane_x * y - lane_y * x) > 0.0 and lane_x * x + lane_y * y > -0.2
    return lane_x, lane_y, wider and person.berth > room and length(dx, dy) < LET_GO * person.berth
