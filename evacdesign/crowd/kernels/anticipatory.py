"""Headway-limited walking: take the heading that promises most progress, at the speed that the gap ahead allows."""

import math

import numpy as np

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.heading import Aim
from evacdesign.crowd.kernels.state import HEADINGS, LEAVING, WALKING, Rules
from evacdesign.navigation.kernels.geometry import clamp, length
from evacdesign.navigation.records import Floats, Record, Records

TURNS = np.radians([0, -5, 5, -11, 11, -18, 18, -26, 26, -36, 36, -48, 48, -62, 62, -75])  # left is positive
COSINES, SINES = np.cos(TURNS).astype(np.float32), np.sin(TURNS).astype(np.float32)
SIDESTEP_M = 0.3  # the shortest distance in which someone moves aside for a wall
ONCOMING = -0.3  # cosine between two routes below which they are opposed
ALONGSIDE = 0.3  # and above which someone beyond one's gate is in the same queue
SIDE_BY_SIDE = 0.1  # cosine of the bearing beyond which someone is beside one, and not in the way
ASIDE = 0.8  # cosine of the turn beyond which one steps only into free space
WALL_TIME_S = 0.6  # a heading is no faster than gets one to a wall in this long
BERTH_M = 0.9  # someone oncoming who is further than this to one side is not in the way
PASSING_M = 0.04  # extra room left to them, on one's left
MOST_BEND = 0.7  # tangent of the turn away from them
WIDE_M = 2.0  # the most by which a corner is taken wide
ON_ROUTE = 0.2  # tangent of a bend that still clears the walls as the route does
SKIRTING_M = 0.2  # within this of someone who stands, one edges round them
FORBEARANCE = 0.5  # the impatience at which one stops doing so and presses past: some 3.5 s of being held up
STANDING, UNHINDERED = 0.02, 100.0  # m/s
F4 = np.float32


@kernel
def clear_of_walls(aim: Aim, room: float, walls: Records, count: int) -> tuple[float, float]:
    """The route's direction, bent to pass `room` clear of the walls before the waypoint."""
    leftward = rightward = 0.0
    for number in range(count):
        ahead = walls[number].dx * aim.x + walls[number].dy * aim.y
        left = walls[number].dy * aim.x - walls[number].dx * aim.y
        if -0.05 < ahead < aim.reach + 0.05:
            bend = (room - abs(left)) / max(ahead, SIDESTEP_M)
            leftward, rightward = (leftward, max(rightward, bend)) if left > 0.0 else (max(leftward, bend), rightward)
    bend = leftward - rightward
    return (aim.x - bend * aim.y) / length(1.0, bend), (aim.y + bend * aim.x) / length(1.0, bend)


@kernel
def sidestep(body: Record, person: Record, aim: Aim, bodies: Records, seen: Records, count: int, rules: Rules) -> float:
    """How far to bear left of the route, as a tangent.

    People leave the path of those who come the other way, which makes lanes. With no such person about, the
    longer they are held up the wider they take a corner or a jamb.
    """
    bend = opposition = 0.0
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        if other.gate != body.gate:
            opposed = max(-other.route_x * aim.x - other.route_y * aim.y, 0.0)
            ahead, left = found.dx * aim.x + found.dy * aim.y, found.dy * aim.x - found.dx * aim.y + rules.keep_right
            bend -= math.copysign(opposed * max(1.0 - abs(left) / BERTH_M, 0.0), left) * (ahead > 0.0)
            opposition += opposed
    wide = aim.outward * person.impatience * rules.spreading * min(1.0, aim.reach, WIDE_M / max(aim.reach, WIDE_M))
    return clamp(rules.giving_way * bend, -MOST_BEND, MOST_BEND) + max(1.0 - opposition, 0.0) * wide


@kernel
def limit_by_disc(promise: Floats, ahead: float, left: float, width: float, rate: float, base: float) -> None:
    """Cap each heading that runs into a disc at `base + rate * gap`. In float32, to do all headings at once."""
    ahead, left, squared, rate, base = F4(ahead), F4(left), F4(width * width), F4(rate), F4(base)  # type: ignore[assignment]
    for k in range(HEADINGS):
        along, aside = ahead * COSINES[k] + left * SINES[k], left * COSINES[k] - ahead * SINES[k]
        overlap = squared - aside * aside
        speed = base + rate * (along - np.sqrt(max(overlap, F4(0))))
        promise[k] = min(promise[k], speed if (overlap > F4(0)) & (along > F4(0)) else F4(UNHINDERED))


@kernel
def limit_by_wall(promise: Floats, ahead: float, left: float, gap: float) -> None:
    """Cap each heading but the route's own by the time it takes to close a gap along (ahead, left)."""
    ahead, left, speed = F4(ahead), F4(left), F4(max(gap, 0.0) / WALL_TIME_S)  # type: ignore[assignment]
    for k in range(HEADINGS):
        promise[k] = min(promise[k], speed / max(ahead * COSINES[k] + left * SINES[k], F4(1e-6)) + F4(1e-3))


@kernel
def is_oncoming(other: Record, x: float, y: float) -> bool:
    return other.route_x * x + other.route_y * y < ONCOMING


@kernel
def survey_bodies(
    body: Record,
    aim: Aim,
    x: float,
    y: float,
    bodies: Records,
    seen: Records,
    count: int,
    rules: Rules,
    promise: Floats,
) -> None:
    """Cap each heading at the mean speed that the bodies in its way allow over the next `horizon` seconds."""
    sway = rules.personal_space + rules.sway * min(length(body.vx, body.vy), 1.0)
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        ahead, left = found.dx * x + found.dy * y, found.dy * x - found.dx * y
        if ahead < -body.radius:
            continue
        along, across = other.vx * x + other.vy * y, other.vy * x - other.vx * y
        width = min(body.radius + other.radius + sway, found.distance)
        if other.gate != body.gate:
            left += across * min(ahead / (aim.speed + max(-along, 0.0)), 1.0)  # where they will be when met
            if is_oncoming(other, x, y):
                left, width = left + PASSING_M, width + PASSING_M
        limit_by_disc(
            promise, ahead, left, width, aim.speed / (aim.speed - min(along, 0.0)) / rules.horizon, max(along, 0.0)
        )


@kernel
def best_heading(promise: Floats, x: float, y: float, person: Record, rules: Rules) -> tuple[float, float]:
    """The most progress along the route, with a liking for the heading that one has."""
    ahead = 1.0 + rules.persistence * (person.heading_x * x + person.heading_y * y)
    left = rules.persistence * (person.heading_y * x - person.heading_x * y)
    best, most = 0, -math.inf
    for k in range(HEADINGS):
        score = (max(promise[k], 0.0) + 0.02) * (ahead * COSINES[k] + left * SINES[k] - rules.directness)
        if score > most:
            best, most = k, score
    return x * COSINES[best] - y * SINES[best], y * COSINES[best] + x * SINES[best]


@kernel
def goes_first(body: Record, other: Record, dx: float, dy: float) -> bool:
    """Of two people, just one has the right of way, which is what keeps them from waiting for each other."""
    if other.state != WALKING and other.state != LEAVING:
        return False
    if other.gate == body.gate:
        return other.distance < body.distance
    return not is_oncoming(other, body.route_x, body.route_y) and (
        dx * (body.route_x + other.route_x) + dy * (body.route_y + other.route_y) > 0.0
    )


@kernel
def polite_speed(
    body: Record, person: Record, aim: Aim, onward: float, bodies: Records, seen: Records, count: int, rules: Rules
) -> float:
    """The speed along a person's heading that keeps a time gap to the nearest body in their lane.

    `onward` is the cosine between the heading and the route.
    """
    time_gap = rules.time_gap + aim.steepness * (rules.stair_time_gap - rules.time_gap)
    time_gap *= 1.0 - rules.closing_up * person.impatience
    x, y, allowed = person.heading_x, person.heading_y, UNHINDERED
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        ahead, aside = found.dx * x + found.dy * y, found.dy * x - found.dx * y
        width = min(body.radius + other.radius + rules.personal_space, found.distance)
        gap = ahead - math.sqrt(max(width * width - aside * aside, 0.0))
        when_met = aside + (other.gate != body.gate) * (other.vy * x - other.vx * y) * max(gap, 0.0) / aim.speed
        in_lane = (ahead > SIDE_BY_SIDE * found.distance) & (max(abs(aside), abs(when_met)) < width)
        parting = (other.vx - body.vx) * x + (other.vy - body.vy) * y
        gap += parting * (rules.foresight if parting < 0.0 else rules.eagerness)
        if in_lane & (gap < allowed * time_gap):
            allowed = min(allowed, max(gap / time_gap, least_speed(body, other, found, onward, rules)))
    speed = aim.speed * min(onward / ASIDE, 1.0) ** 2 if onward > 0.0 else rules.nudge
    return min(speed, allowed / np.cbrt(1.0 + (allowed / aim.speed) ** 3))


@kernel
def least_speed(body: Record, other: Record, found: Record, onward: float, rules: Rules) -> float:
    """How fast one goes on with someone in the way. Outside a common queue, nobody quite stops for ever."""
    if not goes_first(body, other, found.dx, found.dy) and (onward > ASIDE or other.gate != body.gate):
        return rules.nudge
    same_way = other.route_x * body.route_x + other.route_y * body.route_y > ALONGSIDE
    past_gate = same_way and found.distance > body.distance
    return 0.0 if other.gate == body.gate or past_gate else rules.creep


@kernel
def round_the_standing(
    x: float, y: float, body: Record, bodies: Records, seen: Records, count: int
) -> tuple[float, float]:
    """Turn a velocity, at the same speed, so that it does not carry a body into someone who stands."""
    speed = length(x, y)
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        gap = found.distance - body.radius - other.radius
        if gap < SKIRTING_M and other.state != WALKING and other.state != LEAVING:
            to_x, to_y, closing = found.dx / found.distance, found.dy / found.distance, max(gap, 0.0) / WALL_TIME_S
            if x * to_x + y * to_y > closing:
                past = math.copysign(math.sqrt(max(speed * speed - closing * closing, 0.0)), y * to_x - x * to_y)
                x, y = closing * to_x - past * to_y, closing * to_y + past * to_x
    return x, y


@kernel
def sight(body: Record, rules: Rules) -> float:
    """Someone in a queue need not look as far as someone walking freely."""
    return clamp(body.radius + rules.widest + 0.35 + 2.0 * length(body.vx, body.vy), 0.0, rules.sight)


@kernel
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
    promise: Floats,
) -> tuple[float, float]:
    """The velocity that a person wants."""
    route_x, route_y = clear_of_walls(aim, body.radius + rules.wall_margin, walls, wall_count)
    bend = wobble + sidestep(body, person, aim, bodies, seen, count, rules)
    x, y = (route_x - bend * route_y) / length(1.0, bend), (route_y + bend * route_x) / length(1.0, bend)
    unseen = length(body.vx, body.vy) + sight(body, rules) / rules.horizon
    for k in range(HEADINGS):
        promise[k] = min(aim.speed, unseen)
    for number in range(wall_count):
        wall = walls[number]
        ahead, left = wall.dx * x + wall.dy * y, wall.dy * x - wall.dx * y
        if wall.corner:
            limit_by_disc(
                promise, ahead, left, min(body.radius + rules.wall_margin, wall.distance), 1.0 / WALL_TIME_S, 0.0
            )
        else:
            distance = max(wall.distance, 1e-9)
            limit_by_wall(promise, ahead / distance, left / distance, distance - body.radius - rules.wall_margin)
    if abs(bend) < ON_ROUTE:
        promise[0] = min(aim.speed, unseen)  # the route itself is clear of walls
    survey_bodies(body, aim, x, y, bodies, seen, count, rules, promise)
    person.heading_x, person.heading_y = best_heading(promise, x, y, person, rules)
    onward = person.heading_x * aim.x + person.heading_y * aim.y
    speed = polite_speed(body, person, aim, onward, bodies, seen, count, rules)
    if onward <= ASIDE and (speed < STANDING or person.stuck > rules.patience):  # whoever is foremost must get on
        person.heading_x, person.heading_y = route_x, route_y
        speed = polite_speed(body, person, aim, 1.0, bodies, seen, count, rules)
    x, y, shove = speed * person.heading_x, speed * person.heading_y, aim.push * (aim.speed - speed)
    if person.impatience < FORBEARANCE:
        x, y = round_the_standing(x, y, body, bodies, seen, count)
    return x + shove * route_x, y + shove * route_y
