"""McInerney's model: brake by c v^2 / d for whatever one is about to hit. Equation numbers are the paper's."""

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.routing.heading import Aim
from evacdesign.crowd.kernels.state import Rules
from evacdesign.navigation.kernels.geometry import length
from evacdesign.navigation.records import Record, Records

FIELD_OF_VIEW = -0.26  # cosine of half of 210 degrees
PARALLEL = 0.1  # sine of the angle below which two paths have no useful crossing point
NEAREST_M = 0.02  # keeps c v^2 / d finite


@kernel
def will_collide(body: Record, other: Record, dx: float, dy: float, rules: Rules) -> bool:
    """3.12 to 3.16: the other is within r + r* of where the two paths cross, when one gets there oneself."""
    speed, other_speed = length(body.vx, body.vy), length(other.vx, other.vy)
    crossing = body.vx * other.vy - body.vy * other.vx
    if abs(crossing) > PARALLEL * speed * other_speed:
        own_time, other_time = (dx * other.vy - dy * other.vx) / crossing, (dx * body.vy - dy * body.vx) / crossing
        return (
            own_time > 0.0
            and other_time > 0.0
            and abs(own_time - other_time) * other_speed < body.radius + rules.comfort
        )
    # The paper's triangle does not exist for one who follows, meets head on or stands: take the closest approach.
    closing_x, closing_y = body.vx - other.vx, body.vy - other.vy
    miss = abs(dx * closing_y - dy * closing_x)
    return dx * closing_x + dy * closing_y > 0.0 and miss < (body.radius + rules.comfort) * length(closing_x, closing_y)


@kernel
def avoid_wall(body: Record, wall: Record, rules: Rules) -> tuple[float, float]:
    """3.4 for the face of a wall; 3.17, steering aside, for a pillar or any other corner."""
    distance, speed = max(wall.distance, NEAREST_M), length(body.vx, body.vy)
    closing = (body.vx * wall.dx + body.vy * wall.dy) / distance
    if closing <= 0.0:
        return 0.0, 0.0
    if not wall.corner:
        braking = rules.braking * closing**2 / distance
        return -braking * wall.dx / distance, -braking * wall.dy / distance
    left = (body.vx * wall.dy - body.vy * wall.dx) / speed
    if abs(left) >= body.radius:
        return 0.0, 0.0
    swerve = rules.braking * closing**2 / max(distance - body.radius, NEAREST_M) * (1.0 if left < 0.0 else -1.0)
    return -swerve * body.vy / speed, swerve * body.vx / speed


@stage
def steer(
    body: Record,
    aim: Aim,
    wobble: float,
    bodies: Records,
    seen: Records,
    count: int,
    walls: Records,
    wall_count: int,
    rules: Rules,
) -> tuple[float, float]:
    """The velocity v + tau a, relaxing to which gives the acceleration a of 3.18."""
    ax = (aim.speed * (aim.x - wobble * aim.y) - body.vx) / rules.relaxation  # 3.6
    ay = (aim.speed * (aim.y + wobble * aim.x) - body.vy) / rules.relaxation
    speed = length(body.vx, body.vy)
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        in_view = found.dx * body.vx + found.dy * body.vy > FIELD_OF_VIEW * found.distance * speed
        if in_view and will_collide(body, other, found.dx, found.dy, rules):
            braking = rules.braking * ((body.vx - other.vx) ** 2 + (body.vy - other.vy) ** 2) / found.distance  # 3.5
            ax, ay = ax - braking * found.dx / found.distance, ay - braking * found.dy / found.distance
    for number in range(wall_count):
        wall_x, wall_y = avoid_wall(body, walls[number], rules)
        ax, ay = ax + wall_x, ay + wall_y
    scale = rules.relaxation * min(1.0, rules.most_acceleration / max(length(ax, ay), 1e-9))
    return body.vx + scale * ax, body.vy + scale * ay
