"""How fast someone goes along their heading: the gaps that they keep, and their place in a queue."""

import math

import numpy as np

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.routing.heading import Aim
from evacdesign.crowd.kernels.state import Rules
from evacdesign.crowd.kernels.steering.precedence import goes_first, is_crossing, is_one_queue
from evacdesign.navigation.kernels.geometry import clamp, length
from evacdesign.navigation.records import Record, Records

UNHINDERED = 100.0  # m/s
SIDE_BY_SIDE = 0.1  # cosine of the bearing beyond which someone is beside one, and not in the way
ASIDE = 0.8  # cosine of the turn beyond which one steps only into free space
MOST_CLOSING = 0.9
QUEUE_REACH_M = 1.0  # within which people judge how dense the queue before them is
BOUNDARY_M = 0.75  # from a wall to where it is no longer minded; within half of that, it is minded in full
STANDING = 0.1  # m/s; someone of another stream who is slower is a part of the queue
MOVING = 3.6  # persons/m2 more that people put up with, for each m/s at which a queue moves
SHUFFLING = 2.0  # m/s, for each person/m2 by which it is thinner than they put up with
PUT_UP_WITH = 1.7  # times the least density that someone has been in, if they have been packed from the start
ALARMED = 4.0  # in panic, people put up with this many times more


@kernel
def closing(person: Record, rules: Rules) -> float:
    """The share of their gaps that someone gives up: some once they have had rivals, and more while they have."""
    share = rules.keeping_up * person.roused + rules.closing_up * person.rivalry * person.impatience
    by_wall = clamp(2.0 - 2.0 * person.clearance / BOUNDARY_M, 0.0, 1.0)
    return min(share, MOST_CLOSING) * (1.0 - rules.wall_caution * by_wall)


@kernel
def time_to_meet(dx: float, dy: float, vx: float, vy: float, width: float) -> float:
    """Seconds until one who moves at (vx, vy) comes within `width` of a point; infinite if they never do."""
    nearing, apart = dx * vx + dy * vy, max(dx * dx + dy * dy - width * width, 0.0)
    hit = nearing * nearing - apart * (vx * vx + vy * vy)
    return apart / (nearing + math.sqrt(hit)) if hit > 0.0 and nearing > 0.0 else math.inf


@kernel
def polite_speed(
    body: Record, person: Record, aim: Aim, onward: float, bodies: Records, seen: Records, count: int, rules: Rules
) -> float:
    """The speed along a person's heading that keeps a time gap to the nearest body in their lane.

    `onward` is the cosine between the heading and the route. Someone of another stream is judged by where they will be.
    """
    kept, x, y, allowed = 1.0 - closing(person, rules), person.heading_x, person.heading_y, UNHINDERED
    time_gap = kept * (rules.time_gap + aim.steepness * (rules.stair_time_gap - rules.time_gap))
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        ahead, aside = found.dx * x + found.dy * y, found.dy * x - found.dx * y
        width = min(body.radius + other.radius + kept * rules.personal_space, found.distance)
        if is_crossing(body, other):
            time = time_to_meet(found.dx, found.dy, aim.speed * x - other.vx, aim.speed * y - other.vy, width)
            speed, in_lane = aim.speed * time / rules.passing_gap, True
        else:
            parting = (other.vx - body.vx) * x + (other.vy - body.vy) * y
            gap = ahead - math.sqrt(max(width * width - aside * aside, 0.0))
            speed = (gap + parting * (rules.foresight if parting < 0.0 else rules.eagerness)) / time_gap
            in_lane = abs(aside) < width
        if in_lane & (ahead > SIDE_BY_SIDE * found.distance) & (speed < allowed):
            allowed = min(allowed, max(speed, least_speed(body, other, found, onward, rules)))
    speed = aim.speed * min(onward / ASIDE, 1.0) ** 2 if onward > 0.0 else rules.nudge
    return min(speed, allowed / np.cbrt(1.0 + (allowed / aim.speed) ** 3))


@kernel
def least_speed(body: Record, other: Record, found: Record, onward: float, rules: Rules) -> float:
    """How fast one goes on with someone in the way. Outside a common queue, nobody quite stops for ever."""
    if not goes_first(body, other, found.dx, found.dy) and (onward > ASIDE or other.gate != body.gate):
        return rules.nudge
    return 0.0 if is_one_queue(body, other) else rules.creep


@kernel
def queueing_speed(body: Record, person: Record, bodies: Records, seen: Records, count: int, rules: Rules) -> float:
    """Nobody steps up to a queue that is denser than they put up with, though they go along with one that moves.

    The density is a smooth count of those before them, twice over since they are only half of those around. Notes
    whether a person waits for their own queue alone.
    """
    heads, pace, person.queueing = 0.0, 0.0, True
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        if found.distance < QUEUE_REACH_M:
            if is_crossing(body, other):
                before = found.dx * body.route_x + found.dy * body.route_y > 0.0
                counts = before & (length(other.vx, other.vy) < STANDING) & (person.stuck <= rules.patience)
                person.queueing &= not counts
            else:
                counts = goes_first(body, other, found.dx, found.dy)
            weight = counts * 2.0 * (1.0 - (found.distance / QUEUE_REACH_M) ** 2) ** 2
            heads, pace = heads + weight, pace + weight * (other.vx * body.route_x + other.vy * body.route_y)
    density, pace = (1.0 + heads) / (math.pi * QUEUE_REACH_M**2 / 3), max(pace, 0.0) / max(heads, 1e-9)
    most = max(rules.queue_density, PUT_UP_WITH * person.least_density) * (1.0 + ALARMED * person.level)
    speed = SHUFFLING * max(most + MOVING * pace - density, 0.0)
    person.queueing &= speed < STANDING
    return speed
