"""Helbing, Farkas and Vicsek's social force, with Parry's anisotropy and fluctuation and Li's door-frame rule."""

import math

from evacdesign.compiling import stage
from evacdesign.crowd.kernels.routing.heading import Aim
from evacdesign.crowd.kernels.state import Rules
from evacdesign.navigation.records import Record, Records


@stage
def steer(
    body: Record,
    person: Record,
    aim: Aim,
    wobble: float,
    bodies: Records,
    seen: Records,
    count: int,
    walls: Records,
    wall_count: int,
    rules: Rules,
) -> tuple[float, float]:
    """The velocity v0 e + tau F / m, relaxing to which is the same as the driving force plus the social force F."""
    force_x = force_y = 0.0
    for number in range(count):
        found = seen[number]
        x, y = found.dx / found.distance, found.dy / found.distance
        in_view = rules.anisotropy + (1.0 - rules.anisotropy) * (1.0 + x * aim.x + y * aim.y) / 2  # Parry 2.6.10
        overlap = body.radius + bodies[found.index].radius - found.distance
        force = rules.repulsion * math.exp(overlap / rules.repulsion_range) * in_view
        force_x, force_y = force_x - force * x, force_y - force * y
    nearest = 0
    for number in range(wall_count):
        nearest = number if walls[number].distance < walls[nearest].distance else nearest
    for number in range(wall_count):
        wall = walls[number]
        if rules.nearest_wall and number != nearest:  # Parry 2.6.3
            continue
        x, y = wall.dx / max(wall.distance, 1e-9), wall.dy / max(wall.distance, 1e-9)
        ahead = x * aim.x + y * aim.y
        if wall.corner and rules.door_frame_rule:  # Li 4.3.3: a corner turns people aside, but does not hold them back
            x, y = x - ahead * aim.x, y - ahead * aim.y
        force = rules.wall_repulsion * math.exp((body.radius - wall.distance) / rules.wall_range)
        force_x, force_y = force_x - force * x, force_y - force * y
    per_newton = rules.relaxation / person.mass
    aside = wobble * aim.speed
    return (
        aim.speed * aim.x - aside * aim.y + per_newton * force_x,
        aim.speed * aim.y + aside * aim.x + per_newton * force_y,
    )
