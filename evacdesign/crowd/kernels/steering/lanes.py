"""Keeping one's lane. Routes run together at every corner and jamb, and a crowd that kept to them would file by."""

import math

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.state import Rules
from evacdesign.navigation.kernels.geometry import clamp, length
from evacdesign.navigation.records import Record, Records

BESIDE_M = 0.3, 1.0  # to one side: from where someone is wholly in another lane, to where they are out of reach
ABREAST_M = 0.4, 0.8  # before or behind: from where they count in full, to where they do not count
MOST_TURN = 1.4  # rad
TURNING_S = 0.5
LEEWAY_M = 0.5, 0.8  # of free width round the next corner or jamb: from room for one lane, to room for two
CONTEST = 0.25  # rad between two neighbouring routes at which rivalry is full
GLANCING = 0.05  # and at which it has roused someone
RIVALRY_S, ROUSED_S = 10.0, 30.0  # the times in which they fade


@kernel
def converging(body: Record, x: float, y: float, bodies: Records, seen: Records, count: int) -> tuple[float, float]:
    """The angles by which a direction runs into the lanes of those abreast who make for the same gate.

    Give the turn to the left that clears all who are nearer to it, and the greatest angle to anyone.
    """
    leftward = rightward = greatest = 0.0
    for number in range(count):
        found, other = seen[number], bodies[seen[number].index]
        along = found.dx * other.route_x + found.dy * other.route_y
        left = found.dy * other.route_x - found.dx * other.route_y
        cosine, sine = x * other.route_x + y * other.route_y, y * other.route_x - x * other.route_y
        abreast = clamp((ABREAST_M[1] - abs(along)) / (ABREAST_M[1] - ABREAST_M[0]), 0.0, 1.0)
        counts = (other.gate == body.gate) & (sine * left > 0.0) & (cosine > -0.3) & (abs(left) < BESIDE_M[1])
        angle = abs(sine) * (1.0 + (math.pi / 2 - 1.0) * (1.0 - cosine) ** 2)  # near enough, and far cheaper
        angle *= counts * abreast * min(abs(left) / BESIDE_M[0], 1.0)
        greatest, angle = max(greatest, angle), angle * (other.distance < body.distance)
        leftward, rightward = max(leftward, angle * (left < 0.0)), max(rightward, angle * (left > 0.0))
    return leftward - rightward, greatest


@kernel
def keep_lane(
    body: Record,
    person: Record,
    x: float,
    y: float,
    bodies: Records,
    seen: Records,
    count: int,
    lapse: float,
    rules: Rules,
) -> tuple[float, float]:
    """A route's direction, turned to run alongside those abreast where there is room. Notes a person's rivalry."""
    turn, contest = converging(body, x, y, bodies, seen, count)
    person.rivalry = max(min(contest / CONTEST, 1.0), person.rivalry * (1.0 - lapse / RIVALRY_S))
    person.roused = max(min(contest / GLANCING, 1.0), person.roused * (1.0 - lapse / ROUSED_S))
    room = clamp((person.leeway - LEEWAY_M[0]) / (LEEWAY_M[1] - LEEWAY_M[0]), 0.0, 1.0)
    person.turn += (room * clamp(rules.spreading * turn, -MOST_TURN, MOST_TURN) - person.turn) * min(
        lapse / TURNING_S, 1.0
    )
    if person.stuck > rules.patience or person.wary:
        return x, y
    cosine, sine = 1.0 - person.turn**2 / 2 + person.turn**4 / 24, person.turn - person.turn**3 / 6
    size = length(cosine, sine)
    return (x * cosine - y * sine) / size, (y * cosine + x * sine) / size
