"""The way that the route leads, allowing for the width of a body; and how fast a person would like to go."""

from typing import NamedTuple

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.choosing import STEEP, view_of
from evacdesign.crowd.kernels.cornering import GIVE_UP_S, keep_lane, tangent
from evacdesign.crowd.kernels.state import Mesh, Rules
from evacdesign.navigation.kernels.geometry import clamp, length
from evacdesign.navigation.records import NONE, Record
from evacdesign.navigation.tables import RouteTables

THROUGH_M = 0.3  # people aim this far past a gate


class Aim(NamedTuple):
    """What a person would do if they were alone."""

    x: float  # a unit vector
    y: float
    reach: float  # metres to the waypoint
    outward: float  # -1 to 1, left positive: the side away from the corner or jamb that the route bends round
    speed: float
    steepness: float  # 0 on the level, 1 on a stair
    push: float  # 0 to 1


@kernel
def through_gate(gate: Record, x: float, y: float, room: float) -> tuple[float, float, float, float]:
    """Straight at a gate, so that its whole width is used, but `room` clear of its jambs."""
    span = length(gate.bx - gate.ax, gate.by - gate.ay)
    along_x, along_y, room = (gate.bx - gate.ax) / span, (gate.by - gate.ay) / span, min(room, span / 2)
    along = (x - gate.ax) * along_x + (y - gate.ay) * along_y
    ahead = (gate.ax - x) * along_y - (gate.ay - y) * along_x
    aside, onward = clamp(along, room, span - room) - along, max(ahead, THROUGH_M)
    reach = length(aside, onward)
    dx, dy = (aside * along_x + onward * along_y) / reach, (aside * along_y - onward * along_x) / reach
    return dx, dy, max(ahead, abs(aside)), clamp(2.0 * aside, -1.0, 1.0)


@kernel
def route_direction(mesh: Mesh, routes: RouteTables, person: Record, room: float) -> tuple[float, float, float, float]:
    """The first four of an `Aim`. Notes the person's distance from their gate, and the corner that guides them."""
    number, person.distance = view_of(routes, person.gate, person.triangle, person.x, person.y)
    view = routes.views[number]
    if number == NONE or view.onward == NONE:
        x, y, reach, outward = through_gate(mesh.gates[person.gate], person.x, person.y, room)
        side = 0
    else:
        same = view.x == person.corner_x and view.y == person.corner_y
        x, y = tangent(view.x - person.x, view.y - person.y, view.side, max(room, person.berth * same))
        reach, outward, side = length(view.x - person.x, view.y - person.y), -1.0 * view.side, view.side
        if same and side == person.side:
            return x, y, reach, outward * (person.berth <= room)
    if person.berth and person.stuck < GIVE_UP_S:
        lane_x, lane_y, is_wider = keep_lane(person, x, y, room)
        if is_wider:
            return lane_x, lane_y, 0.0, 0.0
    person.corner_x, person.corner_y, person.side, person.berth = view.x, view.y, side, 0.0
    return x, y, reach, outward


@kernel
def free_speed(person: Record, triangle: Record, x: float, y: float) -> tuple[float, float]:
    """Speed in plan when calm and alone, heading along (x, y); and the steepness of the ground."""
    slope = length(triangle.slope_x, triangle.slope_y)
    if slope == 0.0:
        return person.speed * person.pace, 0.0
    steepness = min(slope / STEEP, 1.0)
    on_stairs = person.up_speed if triangle.slope_x * x + triangle.slope_y * y > 0.0 else person.down_speed
    return (person.speed + steepness * (on_stairs - person.speed)) * person.pace / length(1.0, slope), steepness


@kernel
def hurry(person: Record, rules: Rules, steepness: float) -> float:
    """The factor on a person's speed from hazard and impatience (Parry 2.6.6). Stairs allow half the gain."""
    haste = rules.calm_haste + person.level * (rules.haste - rules.calm_haste)
    return (1.0 + person.level * (rules.run_factor - 1.0) * (1.0 - steepness / 2)) * (1.0 + haste * person.impatience)


@kernel
def pushing(person: Record, rules: Rules) -> float:
    """Nothing when calm, and most for someone in panic who has long been held up."""
    return rules.push * person.level**2 * (1.0 + person.impatience) / 2
