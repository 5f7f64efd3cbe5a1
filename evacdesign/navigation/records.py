"""The mesh as arrays of records, which both numpy and the kernels read.

Glossary
    edge    One side of one triangle. Triangle t has edges 3t to 3t + 2, anticlockwise, so its inside is on their left.
    wall    An edge with no twin.
    patch   A plane piece of the mesh: a floor, a flight, a landing or an apron.
    apron   A little ground beyond an exit, so that those who have left still hold up those behind them.
    gate    One direction through a door, an exit or the end of a flight. Gate `g ^ 1` is the way back.
    region  Triangles that are joined without passing a gate: a room, a flight, a landing or an apron.
    view    A funnel of straight lines from one waypoint across one triangle.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Records: TypeAlias = NDArray[Any]
Record: TypeAlias = Any  # one element; writing to its fields writes to the array
Indices: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[Any]

NONE = -1
DOOR, EXIT, STAIR_EXIT, FLIGHT, WAY_IN = range(5)  # kinds of gate; WAY_IN leads back from an apron, and is never used


def record(**fields: str) -> np.dtype[np.void]:
    """A record type from field names and numpy's type codes."""
    return np.dtype(list(fields.items()), align=True)


EDGE = record(ax="f8", ay="f8", bx="f8", by="f8", twin="i4", gate="i4")  # `gate` is passed in leaving by this edge
TRIANGLE = record(
    z="f8",  # elevation at (x, y) is z + slope_x * x + slope_y * y
    slope_x="f8",
    slope_y="f8",
    patch="i4",
    region="i4",
    floor="i4",  # stairs belong to the floor at their foot
)
GATE = record(
    ax="f8",  # a is on the right of someone passing through, and b on their left
    ay="f8",
    bx="f8",
    by="f8",
    width="f8",
    region="i4",  # the one that it leads out of
    edge="i4",  # one of its edges
    kind="i4",
)
VIEW = record(
    x="f8",  # the waypoint
    y="f8",
    cost="f8",  # metres from the waypoint on
    left_x="f8",  # unit vectors from the waypoint along the funnel's sides
    left_y="f8",
    right_x="f8",
    right_y="f8",
    width="f4",  # of the floor round the waypoint, where that is a corner
    triangle="i4",
    onward="i4",  # the view that holds the waypoint, or NONE at the end of the route
    side="i4",  # +1: the route turns left round the waypoint; -1: right; 0: the waypoint is no corner
    gate="i4",  # where the route ends, or NONE at a point
)
