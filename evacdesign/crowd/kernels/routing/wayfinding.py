"""Which gate a person makes for, and in which direction the way to it leads."""

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.chance import uniform
from evacdesign.crowd.kernels.motion import beyond
from evacdesign.crowd.kernels.routing.choosing import quickest_gate, view_of
from evacdesign.crowd.kernels.routing.detours import plan_detour
from evacdesign.crowd.kernels.routing.heading import route_direction, through_gate
from evacdesign.crowd.kernels.state import (
    ANTICIPATORY,
    AT_REFUGE,
    LEAVING,
    QUEUE_BINS,
    TRAPPED,
    WAITING,
    WALKING,
    Mesh,
    Plans,
    Rules,
)
from evacdesign.navigation.kernels.geometry import length
from evacdesign.navigation.records import NONE, Record
from evacdesign.navigation.tables import RouteTables

REFUGE_M = 1.0  # from the stair
LOOK_AGAIN_S, ARRIVED_M = 0.35, 0.05  # on a way round smoke


@kernel
def pick_gate(mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, person: Record, now: float) -> None:
    """Set off when it is time, and choose the next gate on passing one."""
    if person.state == WAITING and now >= person.start:
        person.state = WALKING
    if person.state == WALKING and (person.gate == NONE or person.crossed != NONE):
        person.came_by = person.crossed if person.crossed == person.gate else NONE  # one who was pushed may go back
        person.gate, person.via_until = NONE, 0.0
        person.gate = quickest_gate(mesh, routes, plans, rules, person)[0]
        person.state = TRAPPED if person.gate == NONE else WALKING
    person.crossed = NONE


@kernel
def find_way(
    mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, person: Record, body: Record, now: float, afresh: bool
) -> tuple[float, float, float]:
    """The direction of a person's route, and the metres to its next waypoint. See `route_direction` for `afresh`."""
    if person.state == LEAVING:
        x, y, _ = through_gate(mesh.gates[person.exit], body.x, body.y, 0.0)
        person.gate, person.distance = person.exit, -beyond(mesh.gates[person.exit], body.x, body.y)
        return x, y, 0.0
    room, stuck = body.radius + rules.wall_margin, person.stuck > rules.patience
    heads = plans.ahead[person.gate, QUEUE_BINS - 1] * (rules.model == ANTICIPATORY)
    if stuck:  # allowing for the body can lead in a circle among close corners: try other ways
        room *= 0.2 + 0.8 * uniform(rules.seed + 3, body.person, int(now / 2))
        person.berth, heads = 0.0, 0
    view, person.distance = view_of(routes, plans, person, person.gate)
    if plans.barred[person.goal, person.gate] and person.distance < REFUGE_M:
        person.state = AT_REFUGE
    if view == NONE or not plans.charts[mesh.triangles[body.triangle].region].spacing:
        person.beyond_via, person.wary = 0.0, False
    elif now >= person.via_until:
        plan_detour(mesh, routes, plans, rules, person, view)
        person.via_until = now + LOOK_AGAIN_S
    if person.beyond_via and not stuck:
        reach = length(person.via_x - person.x, person.via_y - person.y)
        if reach > ARRIVED_M:
            person.distance, person.side, person.berth, person.leeway = reach + person.beyond_via, 0, 0.0, reach
            return (person.via_x - person.x) / reach, (person.via_y - person.y) / reach, reach
    return route_direction(mesh, routes, person, view, room, heads, afresh)
