"""What a person can see and touch. Nothing is seen through a wall, or from one floor to another."""

import numpy as np
from numba import uint64

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.cells import height, index, layer_at
from evacdesign.crowd.kernels.state import MOST_NEIGHBOURS, MOST_WALLS, Cells, Mesh
from evacdesign.navigation.kernels.geometry import inside_by, length, look, towards
from evacdesign.navigation.records import NONE, Indices, Record, Records

HEIGHT_REACH_M = 1.0  # people further above or below are on another flight
LOOK_AHEAD_M = 4.0  # walls are sought this much further off, so that in the open they need not be sought each time
BEHIND_M = 0.3  # of those out of arm's reach, nobody further behind than this is heeded
SLIT_M = 0.55  # a narrower way is a seatway, or as good as one
SAME_POINT_M = 1e-6
RAYS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.radians(np.arange(15, 360, 30))])


@stage
def find_walls(edges: Records, body: Record, reach: float, walls: Records, visited: Indices) -> tuple[int, float]:
    """List the nearest point of each wall within reach. Give their number, and a distance that no wall is within."""
    clearance, count, done, found = reach + LOOK_AHEAD_M, 0, 0, 1
    visited[0] = body.triangle
    while done < found:
        for number in range(3 * visited[done], 3 * visited[done] + 3):
            edge = edges[number]
            if inside_by(edge, body.x, body.y) < 0.0:
                continue
            dx, dy = towards(edge, body.x, body.y)
            distance = length(dx, dy)
            if edge.twin == NONE:
                clearance = min(clearance, distance)
                if distance < reach:
                    count = note_wall(walls, count, edge, number, dx, dy, body)
            elif distance < max(reach, clearance):
                if found < len(visited):
                    found = visit(visited, found, edge.twin // 3)
                else:
                    clearance = min(clearance, distance)
        done += 1
    return drop_shadowed(edges, body, walls, count), clearance


@kernel
def visit(visited: Indices, found: int, triangle: int) -> int:
    for earlier in range(found):
        if visited[earlier] == triangle:
            return found
    visited[found] = triangle
    return found + 1


@kernel
def note_wall(walls: Records, count: int, edge: Record, number: int, dx: float, dy: float, body: Record) -> int:
    if count == MOST_WALLS:
        return count
    wall = walls[count]
    wall.dx, wall.dy, wall.distance, wall.index = dx, dy, length(dx, dy), number
    wall.corner = ends_at(edge, body.x + dx, body.y + dy)
    return count + 1


@kernel
def ends_at(edge: Record, x: float, y: float) -> bool:
    return min(abs(edge.ax - x) + abs(edge.ay - y), abs(edge.bx - x) + abs(edge.by - y)) < SAME_POINT_M


@kernel
def drop_shadowed(edges: Records, body: Record, walls: Records, count: int) -> int:
    """Where two walls meet, their corner counts once, and not at all if one of them comes nearer than it."""
    for own in range(count):
        wall = walls[own]
        for other in range(count if wall.corner else 0):
            nearer = walls[other].distance < wall.distance - 1e-12
            level = other < own and walls[other].distance < wall.distance + 1e-12
            if (nearer or level) and ends_at(edges[walls[other].index], body.x + wall.dx, body.y + wall.dy):
                wall.corner = NONE
    kept = 0
    for own in range(count):
        if walls[own].corner != NONE:
            walls[kept] = walls[own]
            kept += 1
    return kept


@kernel
def way_width(walls: Records, count: int, clearance: float) -> float:
    """Metres between the walls on either side of someone, if it is under `SLIT_M`; otherwise that."""
    width = SLIT_M
    for one in range(count if clearance < SLIT_M / 2 else 0):
        for other in range(one):
            facing = walls[one].dx * walls[other].dx + walls[one].dy * walls[other].dy
            if facing < -0.9 * walls[one].distance * walls[other].distance:
                width = min(width, walls[one].distance + walls[other].distance)
    return width


@kernel
def in_sight(mesh: Mesh, body: Record, other: Record, distance: float, clearance: float) -> bool:
    in_the_clear = (other.patch == body.patch) & (distance < clearance + other.clearance)
    if in_the_clear | (other.triangle == body.triangle):
        return True
    return look(mesh.edges, body.triangle, body.x, body.y, other.x, other.y)[0] == other.triangle


@kernel
def find_neighbours(
    mesh: Mesh,
    cells: Cells,
    bodies: Records,
    body: Record,
    around: float,
    ahead: float,
    clearance: float,
    seen: Records,
) -> int:
    """List the other bodies in sight, within `around` on any side or within `ahead` in front. Give their number."""
    x, y, z, reach = body.x, body.y, height(mesh.triangles[body.triangle], body.x, body.y), max(around, ahead)
    west = index(x - reach - cells.x, cells.per_metre, cells.columns)
    east = index(x + reach - cells.x, cells.per_metre, cells.columns)
    south = index(y - reach - cells.y, cells.per_metre, cells.rows)
    north = index(y + reach - cells.y, cells.per_metre, cells.rows)
    near, route_x, route_y = 0, body.route_x, body.route_y
    for layer in range(layer_at(cells, z - HEIGHT_REACH_M), layer_at(cells, z + HEIGHT_REACH_M) + 1):
        for row in range(layer * cells.rows + south, layer * cells.rows + north + 1):
            first, last = cells.starts[row * cells.columns + west], cells.starts[row * cells.columns + east + 1]
            for slot in range(first, min(last, first + MOST_NEIGHBOURS - near)):
                dx, dy = bodies[uint64(slot)].x - x, bodies[uint64(slot)].y - y
                squared, in_front = dx * dx + dy * dy, dx * route_x + dy * route_y > -BEHIND_M
                seen[uint64(near)].index = slot  # kept only if it is counted: a branch here would be mispredicted
                near += (squared < around * around) | ((squared < ahead * ahead) & in_front)
    count = 0
    for candidate in range(near):
        slot = seen[candidate].index
        other = bodies[uint64(slot)]
        dx, dy = other.x - x, other.y - y
        distance, found = length(dx, dy), seen[uint64(count)]
        found.dx, found.dy, found.distance, found.index = dx, dy, max(distance, 1e-9), slot
        count += (other.person != body.person) & in_sight(mesh, body, other, distance, clearance)
    return count


@stage
def open_share(edges: Records, body: Record, reach: float) -> float:
    """The share of a disc round a body that is floor in sight, from a few rays."""
    total = 0.0
    for ray in range(len(RAYS)):
        to_x, to_y = body.x + reach * RAYS[ray, 0], body.y + reach * RAYS[ray, 1]
        total += look(edges, body.triangle, body.x, body.y, to_x, to_y)[1] ** 2
    return total / len(RAYS)
