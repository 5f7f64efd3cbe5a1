"""Which gate to make for: Li's walking time plus queueing time, over every door and stair on the way out."""

import math

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.routing.detours import best_detour, felt_route
from evacdesign.crowd.kernels.state import QUEUE_BINS, Mesh, Plans, Rules
from evacdesign.navigation.kernels.geometry import best_view, length, towards
from evacdesign.navigation.records import NONE, Record
from evacdesign.navigation.tables import RouteTables

LEVEL_SPEED = 1.2  # m/s; everyone judges routes by the same speeds, so that the legs of a route add up
STAIR_SPEED = 0.7
STEEP = 0.2  # a slope from which people walk as on stairs
TURNING_BACK_S = 5.0
SLACK_M = 0.01  # a gate may be this far from straight
NEWCOMER = 1.5  # one who would change queues expects to wait for all who are up to this many times as far from it
ON_STAIRS = 0.2  # of a flight's queue, for one who is on the stair: its flights drain together, so waits do not add up
SLOWEST_DOOR, SLOWEST_FLIGHT = 0.05, 0.5  # of capacity; that a full stair stops and starts is no reason to leave it


@kernel
def view_of(routes: RouteTables, plans: Plans, person: Record, gate: int) -> tuple[int, float]:
    """The view that leads a person to a gate of their region, or NONE, and the distance in metres.

    A walker who is in a seatway, or has no other way, takes the routes that pass every gap.
    """
    goal = plans.goals[person.goal]
    row = routes.offsets[goal.tier * len(plans.traffic) + gate] + person.triangle
    if routes.starts[row] == routes.starts[row + 1] and not goal.wheeled:
        row = routes.offsets[gate] + person.triangle
    return best_view(routes.views, routes.starts[row], routes.starts[row + 1], person.x, person.y)


@kernel
def queue_bin(distance: float) -> int:
    return int(min(max(distance, 0.0), QUEUE_BINS - 1))


@kernel
def flow_rate(traffic: Record) -> float:
    """A gate's capacity in persons/s, or less if its queue is seen to move much more slowly."""
    slowest = SLOWEST_FLIGHT if traffic.flight else SLOWEST_DOOR
    return min(traffic.capacity, max(1.5 * traffic.rate, slowest * traffic.capacity))


@kernel
def felt_wait(plans: Plans, came_by: int, gate: int, wait: float) -> float:
    """What a gate's queue counts for, with those on its far side. Near or far it must count alike, or people circle."""
    on_stair = came_by != NONE and plans.traffic[came_by].flight and plans.traffic[gate].flight
    return wait * (ON_STAIRS if on_stair else 1.0) + plans.traffic[gate ^ 1].wait


@kernel
def queueing_time(plans: Plans, gate: int, distance: float) -> float:
    """Seconds for those who are making for a gate, and are nearer to it, to pass."""
    own = queue_bin(distance)
    nearer = plans.ahead[gate, own - 1] if own else 0
    ahead = nearer + min(max(distance - own, 0.0), 1.0) * (plans.ahead[gate, own] - nearer)
    return ahead / flow_rate(plans.traffic[gate])


@stage
def walking_time(
    mesh: Mesh,
    routes: RouteTables,
    plans: Plans,
    rules: Rules,
    tier: int,
    view: int,
    x: float,
    y: float,
    distance: float,
) -> float:
    """Seconds to a gate of a region, as it feels: smoke makes it much longer, unless there is a way round."""
    first = routes.views[view]
    triangle = mesh.triangles[first.triangle]
    if len(plans.fields):
        dread = felt_route(mesh, routes, plans, rules, view, x, y, 0.0)
        detour = best_detour(mesh, plans, rules, tier, first.gate, first.triangle, x, y)[1] if dread else math.inf
        distance = min(distance + dread, max(detour, distance))
    return distance / (STAIR_SPEED if length(triangle.slope_x, triangle.slope_y) > STEEP else LEVEL_SPEED)


@kernel
def time_by(mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, person: Record, gate: int) -> float:
    """Seconds that a person expects to need to get out by a gate of their region."""
    to_go = plans.to_go[person.goal, gate]
    view, distance = view_of(routes, plans, person, gate)
    if to_go == math.inf or view == NONE:
        return math.inf
    to_go += walking_time(mesh, routes, plans, rules, plans.goals[person.goal].tier, view, person.x, person.y, distance)
    if gate == person.came_by ^ 1:
        to_go += TURNING_BACK_S + mesh.gates[gate].width / LEVEL_SPEED
    return to_go + own_wait(plans, rules, person, gate, distance)


@kernel
def own_wait(plans: Plans, rules: Rules, person: Record, gate: int, distance: float) -> float:
    wait = queueing_time(plans, gate, distance if gate == person.gate else NEWCOMER * distance)
    return felt_wait(plans, person.came_by, gate, wait) * rules.quickest


@kernel
def may_beat(mesh: Mesh, plans: Plans, rules: Rules, person: Record, gate: int, time: float) -> bool:
    """Whether a gate could be as quick as that, even in a straight line. It spares a large hall most look-ups."""
    dx, dy = towards(mesh.gates[gate], person.x, person.y)
    distance = max(length(dx, dy) - SLACK_M, 0.0)
    least = plans.to_go[person.goal, gate] + distance / LEVEL_SPEED
    return least <= time and least + own_wait(plans, rules, person, gate, distance) <= time


@stage
def quickest_gate(
    mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, person: Record
) -> tuple[int, float, float]:
    """The best gate of a person's region or NONE, the time by it, and the time by the gate they are making for.

    Someone whose own exit cannot be reached takes up any other.
    """
    region = mesh.triangles[person.triangle].region
    while True:
        best, least, present = NONE, math.inf, math.inf
        if person.gate != NONE and mesh.gates[person.gate].region == region:
            present = time_by(mesh, routes, plans, rules, person, person.gate)
        for choice in range(routes.choice_starts[region], routes.choice_starts[region + 1]):
            gate = routes.choices[choice]
            if gate == person.gate or may_beat(mesh, plans, rules, person, gate, min(least, present)):
                time = present if gate == person.gate else time_by(mesh, routes, plans, rules, person, gate)
                if time < least:
                    best, least = gate, time
        if best != NONE or plans.goals[person.goal].fallback == person.goal:
            return best, least, present
        person.goal = plans.goals[person.goal].fallback
