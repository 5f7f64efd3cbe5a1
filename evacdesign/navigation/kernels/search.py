"""Exact shortest paths: A* over funnels.

A funnel of straight lines spreads from its waypoint across the triangles, narrowing at each corner that it passes.
A corner that it reaches becomes the waypoint of new funnels into the shadow behind it. With a goal, the search is
A* and stops there; with none, it leaves every triangle the views that give the shortest route from any point in it.
"""

import heapq
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from evacdesign.compiling import entry, kernel, stage
from evacdesign.navigation.kernels.geometry import (
    best_view,
    inside_by,
    length,
    next_edge,
    outside_by,
    previous_edge,
    towards,
    towards_segment,
)
from evacdesign.navigation.records import NONE, VIEW, Floats, Indices, Record, Records

FAR_M = 1e4  # a gate is reached along parallel lines: those from a waypoint this far behind it
TOUCH_M = 1e-8
BETTER_M = 1e-7
THINNEST = 1e-13  # sine of the narrowest funnel worth following
SQUARE = 1e-6  # m2; a product of two vectors that is smaller is taken as none
LARGEST_FAN = 4096  # triangles at one corner

Queue: TypeAlias = list[tuple[float, int, int]]


class Maze(NamedTuple):
    """The mesh as a search sees it."""

    edges: Records
    passable: Indices  # for each edge
    fans: Indices  # for each edge, a number for its first corner, shared among the triangles joined round that corner
    fan_costs: Floats  # infinite between searches


@kernel
def meeting(view: Record, edge: Record, dx: float, dy: float) -> tuple[float, float]:
    """Where a line from a view's waypoint meets an edge."""
    before = dx * (edge.ay - view.y) - dy * (edge.ax - view.x)
    after = dx * (edge.by - view.y) - dy * (edge.bx - view.x)
    share = min(max(before / (before - after), 0.0), 1.0) if before != after else 0.0
    return edge.ax + share * (edge.bx - edge.ax), edge.ay + share * (edge.by - edge.ay)


@stage
def narrow(maze: Maze, view: Record, number: int, beyond: Record, goal: Floats) -> float:
    """Make `beyond` the part of a view that passes an edge. Give its least cost, or infinity if it is of no use."""
    edge = maze.edges[number]
    ax, ay, bx, by = edge.ax - view.x, edge.ay - view.y, edge.bx - view.x, edge.by - view.y
    to_a, to_b = length(ax, ay), length(bx, by)
    if not maze.passable[number] or ax * by - ay * bx <= THINNEST * to_a * to_b:
        return math.inf
    right_x, right_y, left_x, left_y = view.right_x, view.right_y, view.left_x, view.left_y
    if right_x * by - right_y * bx <= 0.0 or ax * left_y - ay * left_x <= 0.0:
        return math.inf
    if right_x * ay - right_y * ax > 0.0:
        right_x, right_y = ax / to_a, ay / to_a
    if bx * left_y - by * left_x > 0.0:
        left_x, left_y = bx / to_b, by / to_b
    if right_x * left_y - right_y * left_x <= THINNEST:
        return math.inf
    px, py = meeting(view, edge, right_x, right_y)
    qx, qy = meeting(view, edge, left_x, left_y)
    # If the far end of the opening is reached sooner by way of one of the edge's corners, all of it is.
    by_a = maze.fan_costs[maze.fans[number]] + length(qx - edge.ax, qy - edge.ay)
    by_b = maze.fan_costs[maze.fans[next_edge(number)]] + length(px - edge.bx, py - edge.by)
    if by_a + BETTER_M < view.cost + length(qx - view.x, qy - view.y):
        return math.inf
    if by_b + BETTER_M < view.cost + length(px - view.x, py - view.y):
        return math.inf
    beyond.x, beyond.y, beyond.cost, beyond.width = view.x, view.y, view.cost, view.width
    beyond.right_x, beyond.right_y, beyond.left_x, beyond.left_y = right_x, right_y, left_x, left_y
    beyond.triangle, beyond.onward, beyond.side, beyond.gate = edge.twin // 3, view.onward, view.side, view.gate
    least = view.cost + length(*towards_segment(px, py, qx, qy, view.x, view.y))
    return least + length(*towards_segment(px, py, qx, qy, goal[0], goal[1])) if len(goal) else least


@stage
def reach_corner(maze: Maze, view: Record, number: int) -> float:
    """The cost of an edge's first corner by a view, if that is the best yet; otherwise infinity."""
    x, y = maze.edges[number].ax, maze.edges[number].ay
    cost = view.cost + length(x - view.x, y - view.y)
    if outside_by(view, x, y) > TOUCH_M or cost + TOUCH_M >= maze.fan_costs[maze.fans[number]]:
        return math.inf
    maze.fan_costs[maze.fans[number]] = cost
    return cost


@kernel
def square_to_wall(edge: Record, x: float, y: float) -> float:
    """Metres from a point to an edge that is a wall and faces it; otherwise infinity."""
    dx, dy = towards(edge, x, y)
    faces = abs(dx * (edge.bx - edge.ax) + dy * (edge.by - edge.ay)) < SQUARE
    return length(dx, dy) if faces and edge.twin == NONE else math.inf


@kernel
def juts(maze: Maze, number: int) -> bool:
    """Whether an edge's first corner is one that routes can bend round: a jamb, and not a nook or a flat wall."""
    before = after = number
    for _ in range(LARGEST_FAN):
        if maze.edges[after].twin == NONE:
            break
        after = next_edge(maze.edges[after].twin)
    for _ in range(LARGEST_FAN):
        if maze.edges[previous_edge(before)].twin == NONE:
            break
        before = maze.edges[previous_edge(before)].twin
    onward = maze.edges[after]
    return inside_by(maze.edges[previous_edge(before)], onward.bx, onward.by) < -SQUARE


@stage
def cast_shadow(maze: Maze, views: Records, count: int, source: int, number: int) -> int:
    """Append the views from an edge's first corner into what it hides from a view. Give the new count.

    Each has the least width that its routes pass on their way round. A jamb opposite leaves them half of the gap.
    """
    x, y = maze.edges[number].ax, maze.edges[number].ay
    back_x, back_y = views[source].x - x, views[source].y - y
    distance = length(back_x, back_y)
    if distance < TOUCH_M:
        return count
    for turn in (1, -1):  # round the corner anticlockwise, then clockwise, starting from the way back
        edge, angle, width = number, 0.0, views[source].width + distance
        from_x, from_y = back_x / distance, back_y / distance
        for _ in range(LARGEST_FAN):
            spoke = previous_edge(edge) if turn > 0 else edge
            tip = maze.edges[spoke if turn > 0 else next_edge(edge)]
            reach = length(tip.ax - x, tip.ay - y)
            to_x, to_y = (tip.ax - x) / reach, (tip.ay - y) / reach
            step = math.atan2(turn * (from_x * to_y - from_y * to_x), from_x * to_x + from_y * to_y)
            step += 2 * math.pi if step < -math.pi / 2 else 0.0
            width = min(width, square_to_wall(maze.edges[next_edge(edge)], x, y))
            if angle + step > math.pi + THINNEST and count < len(views):
                if angle < math.pi:
                    from_x, from_y = -back_x / distance, -back_y / distance
                view = views[count]
                view.x, view.y, view.cost, view.width = x, y, views[source].cost + distance, width
                view.right_x, view.right_y = (from_x, from_y) if turn > 0 else (to_x, to_y)
                view.left_x, view.left_y = (to_x, to_y) if turn > 0 else (from_x, from_y)
                view.triangle, view.onward, view.side, view.gate = edge // 3, source, -turn, views[source].gate
                count += 1
            angle, from_x, from_y = angle + step, to_x, to_y
            if not maze.passable[spoke] or angle > 2 * math.pi:
                break
            width = min(width, reach / 2 if juts(maze, next_edge(spoke) if turn < 0 else spoke) else reach)
            edge = maze.edges[spoke].twin if turn > 0 else next_edge(maze.edges[spoke].twin)
    return count


@entry
def search(maze: Maze, seeds: Records, goal: Floats, goal_triangle: int) -> Records:
    """Spread views from some first ones: over all they reach, or until the way to `goal` (x, y) is known."""
    count = len(seeds)
    views = np.empty(count + 4 * LARGEST_FAN, dtype=VIEW)
    queue: Queue = [(0.0, seed, NONE) for seed in range(count)]  # least cost, view, and an edge to turn at or NONE
    for seed in range(count):
        views[seed] = seeds[seed]
    shortest = math.inf
    while queue and queue[0][0] < shortest:
        cost, number, corner = heapq.heappop(queue)
        if count + 2 * LARGEST_FAN > len(views):
            views, old = np.empty(2 * len(views), dtype=VIEW), views
            for kept in range(count):
                views[kept] = old[kept]
        if corner != NONE:
            first = count
            if cost < maze.fan_costs[maze.fans[corner]] + TOUCH_M:
                count = cast_shadow(maze, views, count, number, corner)
            for shadow in range(first, count):
                heapq.heappush(queue, (cost, shadow, NONE))
            continue
        view = views[number]
        if view.triangle == goal_triangle and outside_by(view, goal[0], goal[1]) <= TOUCH_M:
            shortest = min(shortest, best_view(views, number, number + 1, goal[0], goal[1])[1])
        for edge in range(3 * view.triangle, 3 * view.triangle + 3):
            cost = reach_corner(maze, view, edge)
            if cost < math.inf:
                heapq.heappush(queue, (cost, number, edge))
            cost = narrow(maze, view, edge, views[count], goal)
            if cost < math.inf:
                heapq.heappush(queue, (cost, count, NONE))
                count += 1
    for number in range(count):
        for edge in range(3 * views[number].triangle, 3 * views[number].triangle + 3):
            maze.fan_costs[maze.fans[edge]] = math.inf
    return views[:count]


@entry
def look_up(views: Records, firsts: Indices, lasts: Indices, points: Floats) -> tuple[Indices, Floats]:
    """For each point, the best of the views from `firsts` up to `lasts`, and the length of its route."""
    best, lengths = np.empty(len(points), np.int64), np.empty(len(points))
    for k in range(len(points)):
        best[k], lengths[k] = best_view(views, firsts[k], lasts[k], points[k, 0], points[k, 1])
    return best, lengths
