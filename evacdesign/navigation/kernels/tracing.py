"""Turn a chain of views into a line over the mesh."""

import numpy as np

from evacdesign.compiling import entry, kernel
from evacdesign.navigation.kernels.geometry import LONGEST_WALK, length, towards, way_out
from evacdesign.navigation.records import NONE, Floats, Record, Records

SHORT_OF_M = 1e-6  # a line is followed to just short of a corner, which belongs to many triangles


@kernel
def to_waypoint(gates: Records, view: Record, x: float, y: float) -> tuple[float, float]:
    """The vector from a point to its view's waypoint, or to the gate if that lies straight ahead."""
    if view.onward == NONE and view.gate != NONE:
        return towards(gates[view.gate], x, y)
    return view.x - x, view.y - y


@entry
def trace(edges: Records, gates: Records, views: Records, view: int, x: float, y: float) -> Floats:
    """Rows of x, y and triangle: the start, each waypoint, and each edge crossed between them."""
    steps = [(x, y, float(views[view].triangle))]
    while view != NONE:
        dx, dy = to_waypoint(gates, views[view], x, y)
        nearly = max(1.0 - SHORT_OF_M / max(length(dx, dy), SHORT_OF_M), 0.0)
        triangle = views[view].triangle
        for _ in range(LONGEST_WALK):
            edge, share = way_out(edges, triangle, x, y, x + nearly * dx, y + nearly * dy)
            if edge == NONE or edges[edge].twin == NONE:
                break
            steps.append((x + share * nearly * dx, y + share * nearly * dy, float(triangle)))
            triangle = edges[edge].twin // 3
        x, y, view = x + dx, y + dy, views[view].onward
        steps.append((x, y, float(triangle if view == NONE else views[view].triangle)))
    return np.array(steps)
