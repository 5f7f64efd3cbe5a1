"""The way that the route leads, allowing for the width of a body; and how fast a person would like to go."""

from typing import NamedTuple

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.routing.choosing import STEEP
from evacdesign.crowd.kernels.routing.cornering import berth_for, keep_berth, tangent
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
    speed: float
    steepness: float  # 0 on the level, 1 on a stair
    push: float  # 0 to 1


@kernel
def through_gate(gate: Record, x: float, y: float, room: float) -> tuple[float, float, float]:
    """Straight at a gate, so that its whole width is used, but `room` clear of its jambs."""
    span = length(gate.bx - gate.ax, gate.by - gate.ay)
    along_x, along_y, room = (gate.bx - gate.ax) / span, (gate.by - gate.ay) / span, min(room, span / 2)
    along = (x - gate.ax) * along_x + (y - gate.ay) * along_y
    ahead = (gate.ax - x) * along_y - (gate.ay - y) * along_x
    aside, onward = clamp(along, room, span - room) - along, max(ahead, THROUGH_M)
    reach = length(aside, onward)
    dx, dy = (aside * along_x + onward * along_y) / reach, (aside * along_y - onward * along_x) / reach
    return dx, dy, max(ahead, abs(aside))


@kernel
def route_direction(
    mesh: Mesh, routes: RouteTables, person: Record, number: int, room: float, heads: int, afresh: bool
) -> tuple[float, float, float]:
    """The first three of an `Aim`, by a view. Notes the corner that guides a person, and their berth round it.

    That is worked out at each new corner, and when asked for `afresh`. `heads` is how many make for the same gate.
    """
    view, side = routes.views[number], 0
    if number == NONE or view.onward == NONE:
        x, y, reach = through_gate(mesh.gates[person.gate], person.x, person.y, room)
    else:
        x, y = tangent(view.x - person.x, view.y - person.y, view.side, room)
        reach, side = length(view.x - person.x, view.y - person.y), view.side
    if view.x != person.corner_x or view.y != person.corner_y or side != person.side:
        if person.berth:
            lane_x, lane_y, is_wider = keep_berth(person, x, y, room)
            if is_wider:
                return lane_x, lane_y, 0.0
        person.leeway = view.width if side else mesh.gates[person.gate].width / 2
        person.corner_x, person.corner_y, person.side, person.berth, afresh = view.x, view.y, side, 0.0, True
    if side and afresh and heads:
        person.berth = berth_for(mesh.edges, person, view, heads, room)
    if person.berth > room:
        x, y = tangent(view.x - person.x, view.y - person.y, side, person.berth)
    return x, y, reach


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
