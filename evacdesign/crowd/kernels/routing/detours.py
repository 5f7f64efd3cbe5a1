"""Ways round smoke and hazard within a region. `crowd.roadmap` lays out the nodes, and finds the ways between them."""

import math

import numpy as np

from evacdesign.compiling import entry, kernel, stage
from evacdesign.crowd.kernels.sensing import RAYS
from evacdesign.crowd.kernels.state import Air, Mesh, Plans, Rules
from evacdesign.crowd.kernels.zones import bring_up_to, dread_at
from evacdesign.navigation.kernels.geometry import LONGEST_WALK, length, way_out
from evacdesign.navigation.kernels.tracing import to_waypoint
from evacdesign.navigation.records import NONE, Floats, Indices, Record, Records
from evacdesign.navigation.tables import RouteTables

SAMPLE_M = 0.5
BESIDE_M, BESIDE, MOST_BESIDE = (
    1.2,
    0.3,
    2.0,
)  # smoke this near adds that share of its dread, up to so much; more, if nearer
OFF_WALL_M = 0.3
WORTH_M = 0.3  # a detour must feel this much shorter
LEAD_M = 2.0  # people make for a node this far along their detour


@kernel
def much_worse(dread: float) -> float:
    """The dread of a place where a metre feels over twice as long."""
    return 2.0 * (1.0 + dread)


@kernel
def felt_line(
    air: Air | Plans, limit: float, floor: int, x: float, y: float, dx: float, dy: float, beside: float
) -> float:
    """The metres that a straight line feels longer by, counting what lies `beside` metres off on any side."""
    leg, total = max(length(dx, dy), 1e-9), 0.0
    samples, left_x, left_y = int(leg / SAMPLE_M) + 1, -beside * dy / leg, beside * dx / leg
    for sample in range(samples):
        at_x, at_y = x + (sample + 0.5) / samples * dx, y + (sample + 0.5) / samples * dy
        dread = dread_at(air, limit, floor, at_x, at_y)
        for _ in range(4 if beside else 0):
            far = dread_at(air, limit, floor, at_x + left_x, at_y + left_y)
            near = dread_at(air, limit, floor, at_x + left_x / 3, at_y + left_y / 3)
            dread = max(dread, min(BESIDE * far, MOST_BESIDE), min(BESIDE * near, 4 * MOST_BESIDE))
            left_x, left_y = -left_y, left_x
        total += dread
    return total * leg / samples


@stage
def felt_route(
    mesh: Mesh, routes: RouteTables, air: Plans, rules: Rules, view: int, x: float, y: float, beside: float
) -> float:
    """The metres that the shortest route feels longer by. It runs along walls, so it is felt where a body would be."""
    floor, total, before = mesh.triangles[routes.views[view].triangle].floor, 0.0, 0
    while view != NONE:
        dx, dy = to_waypoint(mesh.gates, routes.views[view], x, y)
        leg, side = max(length(dx, dy), 1e-9), routes.views[view].side if routes.views[view].onward != NONE else before
        right_x, right_y = OFF_WALL_M * dy / leg, -OFF_WALL_M * dx / leg
        from_x, from_y = x + before * right_x, y + before * right_y
        by_x, by_y = dx + (side - before) * right_x, dy + (side - before) * right_y
        total += felt_line(air, rules.untenable_extinction, floor, from_x, from_y, by_x, by_y, beside)
        x, y, view, before = x + dx, y + dy, routes.views[view].onward, side
    return total


@kernel
def is_clear(edges: Records, narrow: Indices, triangle: int, x: float, y: float, to_x: float, to_y: float) -> bool:
    """Whether a straight line meets no wall, no gate and no narrow edge."""
    for _ in range(LONGEST_WALK):
        edge, _share = way_out(edges, triangle, x, y, to_x, to_y)
        if edge == NONE:
            return True
        if edges[edge].twin == NONE or edges[edge].gate != NONE or narrow[edge]:
            break
        triangle = edges[edge].twin // 3
    return False


@kernel
def node_near(plans: Plans, chart: Record, triangle: int, x: float, y: float, number: int) -> int:
    """The four lattice nodes round a point, and then the three by the sides of its triangle. Some are NONE."""
    if number >= 4:
        return plans.by_edge[3 * triangle + number - 4]
    column, row = int((x - chart.x) / chart.spacing) + number % 2, int((y - chart.y) / chart.spacing) + number // 2
    return plans.lattice[chart.lattice + row * chart.columns + column]


@stage
def best_detour(
    mesh: Mesh, plans: Plans, rules: Rules, tier: int, gate: int, triangle: int, x: float, y: float
) -> tuple[int, float]:
    """The first node of the way to a gate that feels shortest, or NONE, and the metres that it feels like."""
    ground, best, least = mesh.triangles[triangle], NONE, math.inf
    chart, ways = plans.charts[ground.region], plans.ways[plans.epoch[0]]
    for number in range(7 if chart.spacing else 0):
        node = node_near(plans, chart, triangle, x, y, number)
        felt = ways[plans.way_offsets[tier, gate] + node].felt if node != NONE else math.inf
        site = plans.nodes[node]
        if felt < least and is_clear(mesh.edges, plans.narrow[tier], triangle, x, y, site.x, site.y):
            dx, dy = site.x - x, site.y - y
            felt += length(dx, dy) + felt_line(plans, rules.untenable_extinction, ground.floor, x, y, dx, dy, 0.0)
            if felt < least:
                best, least = node, felt
    return best, least


@stage
def plan_detour(mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, person: Record, view: int) -> None:
    """Give a person a place to make for, if their shortest route to their gate feels longer than a way round."""
    tier, x, y = plans.goals[person.goal].tier, person.x, person.y
    direct, person.beyond_via = felt_route(mesh, routes, plans, rules, view, x, y, BESIDE_M), 0.0
    floor, limit, person.wary = mesh.triangles[person.triangle].floor, rules.untenable_extinction, False
    worst = much_worse(dread_at(plans, limit, floor, x, y))
    for ray in range(len(RAYS)):
        person.wary |= dread_at(plans, limit, floor, x + BESIDE_M * RAYS[ray, 0], y + BESIDE_M * RAYS[ray, 1]) > worst
    if direct < WORTH_M:
        return
    node, felt = best_detour(mesh, plans, rules, tier, person.gate, person.triangle, x, y)
    if felt + WORTH_M > person.distance + direct:
        return
    ways, first, via, beyond = plans.ways[plans.epoch[0]], plans.way_offsets[tier, person.gate], node, 0.0
    while ways[first + node].onward != NONE:
        here, onward = plans.nodes[node], ways[first + node].onward
        there = plans.nodes[onward]
        reach = length(here.x - x, here.y - y) if via == node else math.inf
        cuts_in = (
            reach < LEAD_M and felt_line(plans, limit, floor, x, y, there.x - x, there.y - y, BESIDE_M / 2) > WORTH_M
        )
        near = reach < (SAMPLE_M if cuts_in else LEAD_M)
        if near and is_clear(mesh.edges, plans.narrow[tier], person.triangle, x, y, there.x, there.y):
            via = onward
        else:
            beyond += length(there.x - here.x, there.y - here.y)
        node = onward
    person.via_x, person.via_y, person.beyond_via = plans.nodes[via].x, plans.nodes[via].y, beyond


@entry
def clear_links(edges: Records, narrow: Indices, starts: Records, ends: Records) -> Indices:
    """For each pair of nodes, whether one can walk straight from the first to the second."""
    clear = np.empty(len(starts), np.bool_)
    for k in range(len(starts)):
        clear[k] = is_clear(edges, narrow, starts[k].triangle, starts[k].x, starts[k].y, ends[k].x, ends[k].y)
    return clear


@entry
def felt_links(air: Air, limit: float, now: float, floor: int, starts: Records, ends: Records, beside: float) -> Floats:
    """For each pair of nodes, the metres that the line between them feels longer by. Moves `air` on to the time."""
    bring_up_to(air, now)
    extra = np.empty(len(starts))
    for k in range(len(starts)):
        x, y = starts[k].x, starts[k].y
        extra[k] = felt_line(air, limit, floor, x, y, ends[k].x - x, ends[k].y - y, beside)
    return extra
