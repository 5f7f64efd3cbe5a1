"""Points, edges and straight lines on the mesh."""

import math

from evacdesign.compiling import exact_kernel, kernel
from evacdesign.navigation.records import NONE, Record, Records

LONGEST_WALK = 10_000  # triangles; only rounding at a shared corner can go on for longer


@kernel
def length(dx: float, dy: float) -> float:
    return math.sqrt(dx * dx + dy * dy)


@kernel
def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@kernel
def next_edge(edge: int) -> int:
    return edge - 2 if edge % 3 == 2 else edge + 1


@kernel
def previous_edge(edge: int) -> int:
    return edge + 2 if edge % 3 == 0 else edge - 1


@exact_kernel
def inside_by(edge: Record, x: float, y: float) -> float:
    """Positive on the inner side of an edge, in proportion to the distance. Its twin gives exactly the opposite."""
    return (edge.ax - x) * (edge.by - y) - (edge.ay - y) * (edge.bx - x)


@kernel
def towards_segment(ax: float, ay: float, bx: float, by: float, x: float, y: float) -> tuple[float, float]:
    """The vector from a point to the nearest point of a segment."""
    dx, dy = bx - ax, by - ay
    share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy + 1e-24), 0.0, 1.0)
    return ax + share * dx - x, ay + share * dy - y


@kernel
def towards(line: Record, x: float, y: float) -> tuple[float, float]:
    """The vector from a point to the nearest point of an edge, gate or gauge."""
    return towards_segment(line.ax, line.ay, line.bx, line.by, x, y)


@exact_kernel
def way_out(edges: Records, triangle: int, x: float, y: float, to_x: float, to_y: float) -> tuple[int, float]:
    """The edge by which a line leaves a triangle, and how far along the line that is; NONE if it ends inside."""
    leaving, first = NONE, math.inf
    for edge in range(3 * triangle, 3 * triangle + 3):
        end = inside_by(edges[edge], to_x, to_y)
        if end < 0.0:
            start = max(inside_by(edges[edge], x, y), 0.0)
            share = start / (start - end)
            if share < first:
                leaving, first = edge, share
    return leaving, first


@kernel
def look(edges: Records, triangle: int, x: float, y: float, to_x: float, to_y: float) -> tuple[int, float]:
    """Follow a straight line. Give the triangle that it ends in, or NONE at a wall, and the share of it covered."""
    for _ in range(LONGEST_WALK):
        edge, share = way_out(edges, triangle, x, y, to_x, to_y)
        if edge == NONE:
            return triangle, 1.0
        if edges[edge].twin == NONE:
            return NONE, share
        triangle = edges[edge].twin // 3
    return NONE, 0.0


@kernel
def outside_by(view: Record, x: float, y: float) -> float:
    """How far a point is outside a view's funnel, in metres; 0 within it."""
    dx, dy = x - view.x, y - view.y
    return max(view.left_x * dy - view.left_y * dx, view.right_y * dx - view.right_x * dy, 0.0)


@kernel
def best_view(views: Records, first: int, last: int, x: float, y: float) -> tuple[int, float]:
    """Of a triangle's views, the one with the shortest route from a point, and that route's length."""
    best, least, distance = NONE, math.inf, math.inf
    for number in range(first, last):
        view = views[number]
        total = view.cost + length(x - view.x, y - view.y)
        # Rounding can leave a point a hair outside every funnel, so being outside is dear and not forbidden.
        outside = outside_by(view, x, y)
        if total + 1e6 * outside < least:
            best, least, distance = number, total + 1e6 * outside, total
    return best, distance
