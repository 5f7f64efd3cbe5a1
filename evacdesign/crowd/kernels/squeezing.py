"""Turning the shoulders to slip through. With the right of way, it is what keeps a jam from lasting."""

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.anticipatory import goes_first, is_oncoming
from evacdesign.crowd.kernels.heading import Aim
from evacdesign.crowd.kernels.state import ANTICIPATORY, INJURED, LEAVING, WALKING, Rules
from evacdesign.navigation.kernels.geometry import clamp
from evacdesign.navigation.records import Record, Records

STUCK_SPEED = 0.1  # m/s
DRIFT_MEMORY_S = 3.0
RESOLVE_S = 3.0  # once out of patience, people keep on squeezing for half this long after they start to move
SIDE_ON, SIDE_ON_M = 0.7, 0.16  # turned sideways, a body is this share of its width, and no wider than this radius
CHEST_TO_CHEST_M = 0.09  # the radius at which two people pass in the narrowest gap that the mesh leaves open
TURNING = 0.12  # m/s, the rate at which a radius changes
QUEUE_GAP_M = 0.3  # someone further ahead than this holds nobody up
BRUSHING_M = 0.15
WEDGED = 0.99  # impatience after 23 s at a standstill. By a wall, such a person may be the foot of an arch
BROAD_M = 0.3  # a body with a greater radius can be wedged with nobody pushing


@kernel
def is_foremost(body: Record, bodies: Records, seen: Records, count: int) -> bool:
    """Whether nobody close by has the right of way over a person."""
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        if found.distance < body.radius + other.radius + QUEUE_GAP_M and goes_first(body, other, found.dx, found.dy):
            return False
    return True


@kernel
def note_stuck(
    body: Record, person: Record, aim: Aim, bodies: Records, seen: Records, count: int, lapse: float, rules: Rules
) -> bool:
    """Keep count of how long a person has been stuck, and say whether they are foremost and out of patience.

    Someone who waits their turn is not stuck. Someone who tries to get on and does not is; and so is someone foremost
    who stands, or rocks to and fro.
    """
    progress = body.vx * aim.x + body.vy * aim.y
    gained = body.distance - person.distance if person.gate == body.gate else progress * lapse
    person.drift += (gained - person.drift * lapse) / DRIFT_MEMORY_S
    stalled = min(progress, person.drift) < STUCK_SPEED
    foremost = (stalled or person.stuck > rules.patience) and is_foremost(body, bodies, seen, count)
    if (foremost and stalled) or (person.urge > STUCK_SPEED and progress < min(STUCK_SPEED, person.urge / 2)):
        person.stuck = rules.patience + RESOLVE_S if person.stuck + lapse > rules.patience else person.stuck + lapse
    else:
        person.stuck = max(person.stuck - 2 * lapse, 0.0)
    return foremost and person.stuck > rules.patience


@kernel
def side_on_radius(person: Record) -> float:
    return min(SIDE_ON * person.full_radius, SIDE_ON_M)


@kernel
def radius_needed(
    body: Record, person: Record, aim: Aim, pressing_on: bool, bodies: Records, seen: Records, count: int, rules: Rules
) -> float:
    """People turn when stuck, or when passing close to someone who is not going their way; further, when both."""
    side_on, stuck = side_on_radius(person), person.stuck > rules.patience
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        if other.gate != body.gate and found.distance < person.full_radius + other.radius + BRUSHING_M:
            in_the_way = other.state not in (WALKING, LEAVING) or is_oncoming(other, aim.x, aim.y)
            if in_the_way and stuck and other.state != INJURED:
                return min(CHEST_TO_CHEST_M, side_on)
            if in_the_way and (stuck or rules.model == ANTICIPATORY):
                return side_on
    at_wall = person.clearance < person.full_radius + BRUSHING_M
    if at_wall and person.impatience > WEDGED and (aim.push > 0.0 or person.full_radius > BROAD_M):
        return min(CHEST_TO_CHEST_M, side_on) if stuck else side_on
    return side_on if pressing_on or (stuck and at_wall) else person.full_radius


@kernel
def radius_while_waiting(body: Record, person: Record, bodies: Records, seen: Records, count: int) -> float:
    """Someone who has not yet set off turns to let a walker by."""
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        if other.state == WALKING and found.distance < person.full_radius + other.radius + BRUSHING_M:
            return side_on_radius(person)
    return person.full_radius


@kernel
def turned_radius(radius: float, needed: float, room: float, duration: float) -> float:
    """People square their shoulders again only where there is room."""
    return clamp(needed, radius - TURNING * duration, radius + clamp(room / 2, 0.0, TURNING * duration))
