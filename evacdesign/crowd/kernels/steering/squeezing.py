"""Turning the shoulders to slip through. With the right of way, it is what keeps a jam from lasting."""

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.routing.heading import Aim
from evacdesign.crowd.kernels.state import ANTICIPATORY, INJURED, Rules
from evacdesign.crowd.kernels.steering.precedence import goes_first, is_crossing, is_oncoming, is_one_queue, is_walking
from evacdesign.navigation.kernels.geometry import clamp
from evacdesign.navigation.records import Record, Records

STUCK_SPEED = 0.1  # m/s
DRIFT_MEMORY_S = 3.0
RESOLVE_S = 3.0  # once out of patience, people keep on squeezing for half this long after they start to move
SIDE_ON, SIDE_ON_M = 0.7, 0.16  # turned sideways, a body is this share of its width, and no wider than this radius
SLIGHTEST_M = 0.05  # the radius at which two people pass in a seatway
SQUIRM_S, SQUIRMING = 2.0, 0.02  # after being wedged for this long, a radius shrinks on at so many m/s
SLIPPING_S = 9.0  # after being wedged for this long, people slip past one another
TURNING = 0.12  # m/s, the rate at which a radius changes
PINNED_N, PINNED = 270.0, 0.015  # that rate is halved under this crush force, and never falls below that share
QUEUE_GAP_M = 0.3  # someone further ahead than this is not waited for
BRUSHING_M, FACING_M = 0.15, 0.1
EDGING_M = 0.05, 0.4  # between walls nearer than the greater, speed falls in proportion to the room over the lesser


@kernel
def is_foremost(body: Record, bodies: Records, seen: Records, count: int) -> bool:
    """Whether waiting would not help: nobody near of a person's own stream goes first, or they are face to face."""
    foremost = True
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        gap = found.distance - body.radius - other.radius
        if not is_crossing(body, other):
            foremost &= gap > QUEUE_GAP_M or not goes_first(body, other, found.dx, found.dy)
        elif gap < FACING_M and is_oncoming(other, body.route_x, body.route_y):
            return True
    return foremost


@kernel
def note_stuck(
    body: Record, person: Record, aim: Aim, bodies: Records, seen: Records, count: int, lapse: float, rules: Rules
) -> bool:
    """Keep count of how long a person has been stuck, and say whether they are foremost and out of patience.

    Someone who waits their turn is not stuck. Someone who tries to get on and does not is; and so is someone foremost
    who stands, or rocks to and fro.
    """
    progress = body.vx * aim.x + body.vy * aim.y
    gained = body.distance - person.distance if person.gate == body.gate and not person.beyond_via else progress * lapse
    person.drift += (gained - person.drift * lapse) / DRIFT_MEMORY_S
    crawl = min(STUCK_SPEED, aim.speed / 4)
    stalled = min(progress, person.drift) < crawl and not person.queueing
    foremost = (stalled or person.stuck > rules.patience) and is_foremost(body, bodies, seen, count)
    if (foremost and stalled) or (person.urge > STUCK_SPEED and progress < min(STUCK_SPEED, person.urge / 2)):
        person.stuck = rules.patience + RESOLVE_S if person.stuck + lapse > rules.patience else person.stuck + lapse
    else:
        person.stuck = max(person.stuck - 2 * lapse, 0.0)
    pressing_on = foremost and person.stuck > rules.patience
    in_vain = pressing_on and stalled and abs(person.urge) > crawl / 2
    in_vain &= not body.slipping or progress < crawl
    person.wedged = clamp(person.wedged + (lapse if in_vain else -lapse), 0.0, SLIPPING_S)
    return pressing_on


@kernel
def side_on_radius(person: Record) -> float:
    return min(SIDE_ON * person.full_radius, SIDE_ON_M)


@kernel
def radius_needed(
    body: Record, person: Record, pressing_on: bool, bodies: Records, seen: Records, count: int, rules: Rules
) -> float:
    """People turn when stuck, and to pass someone who is not going their way. The injured cannot.

    Someone who is wedged turns further and further.
    """
    side_on, stuck = side_on_radius(person), person.stuck > rules.patience
    needed, walking = person.full_radius, is_walking(person)
    if pressing_on or (stuck and person.clearance < person.full_radius + BRUSHING_M):
        needed = side_on
    if body.slipping:
        return SLIGHTEST_M
    if walking and person.wedged > SQUIRM_S:
        needed = max(side_on - SQUIRMING * (person.wedged - SQUIRM_S), SLIGHTEST_M)
    for number in range(count if person.state != INJURED else 0):
        found, other = seen[number], bodies[seen[number].index]
        if found.distance < person.full_radius + other.radius + BRUSHING_M:
            apart = is_walking(other) != walking or is_oncoming(other, body.route_x, body.route_y)
            if apart and not is_one_queue(body, other) and (stuck or not walking or rules.model == ANTICIPATORY):
                needed = min(needed, side_on)
    return needed


@kernel
def slips(body: Record, person: Record, bodies: Records, seen: Records, count: int) -> bool:
    """Whether a person feels nobody until they are clear of everybody. Real bodies give where discs would lock."""
    slipping = person.wedged >= SLIPPING_S
    for number in range(count if body.slipping else 0):
        slipping |= seen[number].distance < body.radius + bodies[seen[number].index].radius + BRUSHING_M / 10
    return slipping


@kernel
def edging_pace(width: float) -> float:
    """The share of their speed that someone keeps in a way so narrow that they must go sideways."""
    return clamp((width - EDGING_M[0]) / (EDGING_M[1] - EDGING_M[0]), 0.5, 1.0)


@kernel
def turned_radius(radius: float, needed: float, room: float, crush: float, duration: float) -> float:
    """People square their shoulders again only where there is room. In a crush they can hardly turn, so arches last."""
    most = TURNING * duration * max(1.0 / (1.0 + (crush / PINNED_N) ** 4), PINNED)
    return clamp(needed, radius - most, radius + clamp(room / 2, 0.0, most))
