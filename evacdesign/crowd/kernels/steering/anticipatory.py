"""Headway-limited walking: take the heading that promises most progress, at the speed that the gap ahead allows."""

import math

import numpy as np

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.routing.detours import BESIDE_M, much_worse
from evacdesign.crowd.kernels.routing.heading import Aim
from evacdesign.crowd.kernels.state import HEADINGS, Plans, Rules
from evacdesign.crowd.kernels.steering.pacing import ASIDE, QUEUE_REACH_M, UNHINDERED, polite_speed, queueing_speed
from evacdesign.crowd.kernels.steering.precedence import is_crossing, is_oncoming, is_walking
from evacdesign.crowd.kernels.zones import dread_at
from evacdesign.navigation.kernels.geometry import clamp, length
from evacdesign.navigation.records import Floats, Record, Records

TURNS = np.radians([0, -5, 5, -11, 11, -18, 18, -26, 26, -36, 36, -48, 48, -62, 62, -75])  # left is positive
COSINES, SINES = np.cos(TURNS).astype(np.float32), np.sin(TURNS).astype(np.float32)
SIDESTEP_M = 0.3  # the shortest distance in which someone moves aside for a wall
WALL_TIME_S = 0.6  # a heading is no faster than gets one to a wall in this long
BERTH_M = 0.9  # someone oncoming who is further than this to one side is not in the way
PASSING_M = 0.04  # extra room left to them, on one's left
MOST_BEND = 0.7  # tangent of the turn away from them
MEETING_S = 1.0  # someone of another stream who would be met later than this is not in the way
ON_ROUTE = 0.2  # tangent of a bend that still clears the walls as the route does
SKIRTING_M = 0.2  # within this of someone who stands, one edges round them
RESOLVED = 4.0  # in choosing a side, the way that one already moves weighs this much more than the way one wants to
FORBEARANCE = 0.5  # the impatience at which one stops doing so and presses past: some 3.5 s of being held up
STANDING = 0.02  # m/s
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
def sidestep(body: Record, aim: Aim, bodies: Records, seen: Records, count: int, rules: Rules) -> float:
    """How far to bear left of the route, as a tangent: people leave the path of those who come the other way."""
    bend = 0.0
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        if is_crossing(body, other):
            opposed = max(-other.route_x * aim.x - other.route_y * aim.y, 0.0)
            ahead, left = found.dx * aim.x + found.dy * aim.y, found.dy * aim.x - found.dx * aim.y + rules.keep_right
            bend -= math.copysign(opposed * max(1.0 - abs(left) / BERTH_M, 0.0), left) * (ahead > 0.0)
    return clamp(rules.giving_way * bend, -MOST_BEND, MOST_BEND)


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
def limit_by_walker(
    promise: Floats, ahead: float, left: float, along: float, across: float, width: float, speed: float
) -> None:
    """Cap each heading that would meet someone who keeps their velocity. `time_to_meet`, for all headings at once."""
    ahead, left, along, across, speed = F4(ahead), F4(left), F4(along), F4(across), F4(speed)  # type: ignore[assignment]
    apart, rate = F4(max(ahead * ahead + left * left - width * width, 0.0)), F4(speed / MEETING_S)
    for k in range(HEADINGS):
        x, y = speed * COSINES[k] - along, speed * SINES[k] - across
        nearing = ahead * x + left * y
        hit = nearing * nearing - apart * (x * x + y * y)
        time = apart / (nearing + np.sqrt(max(hit, F4(0))))
        promise[k] = min(promise[k], rate * time if (hit > F4(0)) & (nearing > F4(0)) else F4(UNHINDERED))


@stage
def shun_smoke(
    promise: Floats, body: Record, aim: Aim, x: float, y: float, floor: int, plans: Plans, rules: Rules
) -> None:
    """Nobody steps aside into much worse air than their route has. The headings are turns from (x, y)."""
    limit = rules.untenable_extinction
    worst = much_worse(dread_at(plans, limit, floor, body.x + BESIDE_M * aim.x, body.y + BESIDE_M * aim.y))
    for k in range(HEADINGS):
        dx, dy = x * COSINES[k] - y * SINES[k], y * COSINES[k] + x * SINES[k]
        for reach in (BESIDE_M / 3, 2 * BESIDE_M / 3, BESIDE_M):
            promise[k] *= dread_at(plans, limit, floor, body.x + reach * dx, body.y + reach * dy) <= worst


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
        if is_crossing(body, other):
            shift = PASSING_M * is_oncoming(other, x, y)
            limit_by_walker(promise, ahead, left + shift, along, across, width + shift, aim.speed)
            continue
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
def round_the_standing(
    x: float, y: float, body: Record, bodies: Records, seen: Records, count: int
) -> tuple[float, float]:
    """Turn a velocity, at the same speed, so that it does not carry a body into someone who stands."""
    speed = length(x, y)
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        gap = found.distance - body.radius - other.radius
        if gap < SKIRTING_M and not is_walking(other):
            to_x, to_y, closing = found.dx / found.distance, found.dy / found.distance, max(gap, 0.0) / WALL_TIME_S
            if x * to_x + y * to_y > closing:
                side = (y + RESOLVED * body.vy) * to_x - (x + RESOLVED * body.vx) * to_y
                past = math.copysign(math.sqrt(max(speed * speed - closing * closing, 0.0)), side)
                x, y = closing * to_x - past * to_y, closing * to_y + past * to_x
    return x, y


@kernel
def sight(body: Record, rules: Rules) -> float:
    """Someone in a queue need not look as far as someone walking freely."""
    return clamp(body.radius + rules.widest + 0.35 + 2.0 * length(body.vx, body.vy), QUEUE_REACH_M, rules.sight)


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
    floor: int,
    plans: Plans,
    rules: Rules,
    promise: Floats,
) -> tuple[float, float]:
    """The velocity that a person wants."""
    fastest = queueing_speed(body, person, bodies, seen, count, rules)
    if fastest == 0.0 and not aim.push:
        return 0.0, 0.0
    route_x, route_y = clear_of_walls(aim, body.radius + rules.wall_margin, walls, wall_count)
    bend = wobble + sidestep(body, aim, bodies, seen, count, rules)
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
    if person.wary:
        shun_smoke(promise, body, aim, x, y, floor, plans, rules)
    survey_bodies(body, aim, x, y, bodies, seen, count, rules, promise)
    person.heading_x, person.heading_y = best_heading(promise, x, y, person, rules)
    onward = person.heading_x * aim.x + person.heading_y * aim.y
    speed = polite_speed(body, person, aim, onward, bodies, seen, count, rules)
    if onward <= ASIDE and (speed < STANDING or person.stuck > rules.patience):  # whoever is foremost must get on
        person.heading_x, person.heading_y = route_x, route_y
        speed = polite_speed(body, person, aim, 1.0, bodies, seen, count, rules)
    speed = min(speed, fastest)
    x, y, shove = speed * person.heading_x, speed * person.heading_y, aim.push * (aim.speed - speed)
    if person.impatience < FORBEARANCE:
        x, y = round_the_standing(x, y, body, bodies, seen, count)
    return x + shove * route_x, y + shove * route_y
