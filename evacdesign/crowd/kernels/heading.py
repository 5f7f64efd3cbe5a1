"""The way that the route leads, allowing for the width of a body; and how fast a person would like to go."""

import math
from typing import NamedTuple

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.choosing import STEEP, view_of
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
    return (aside * along_x + onward * along_y) / reach, (aside * along_y - onward * along_x) / reach, ahead


@kernel
def round_corner(view: Record, x: float, y: float, room: float) -> tuple[float, float, float]:
    """Along the tangent that passes `room` clear of a corner."""
    reach = max(length(view.x - x, view.y - y), 1e-9)
    dx, dy = (view.x - x) / reach, (view.y - y) / reach
    sine = -view.side * min(room / reach, 1.0)
    cosine = math.sqrt(max(1.0 - sine * sine, 0.0))
    return dx * cosine - dy * sine, dx * sine + dy * cosine, reach


@kernel
def route_direction(mesh: Mesh, routes: RouteTables, person: Record, room: float) -> tuple[float, float, float]:
    """A unit vector, and the distance to the waypoint. Notes the person's distance from their gate."""
    view, person.distance = view_of(routes, person.gate, person.triangle, person.x, person.y)
    if view == NONE or routes.views[view].onward == NONE:
        return through_gate(mesh.gates[person.gate], person.x, person.y, room)
    return round_corner(routes.views[view], person.x, person.y, room)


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
