"""Who goes whose way, and who goes first."""

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.state import LEAVING, WALKING
from evacdesign.navigation.records import NONE, Record

ONCOMING = -0.3  # cosine between two routes below which they are opposed
CROSSING = 0.5  # and below which, with different gates, two people are of different streams


@kernel
def is_walking(other: Record) -> bool:
    return (other.state == WALKING) | (other.state == LEAVING)


@kernel
def is_oncoming(other: Record, x: float, y: float) -> bool:
    return other.route_x * x + other.route_y * y < ONCOMING


@kernel
def follows_on(body: Record, other: Record) -> bool:
    """Whether someone has just passed the gate that a person makes for, and goes on: whichever way, they lead."""
    return (
        (other.passed == body.gate) & (other.gate != body.gate ^ 1) & (other.gate != body.passed) & (body.gate != NONE)
    )


@kernel
def is_one_queue(body: Record, other: Record) -> bool:
    return (other.gate == body.gate) | follows_on(body, other) | follows_on(other, body)


@kernel
def is_crossing(body: Record, other: Record) -> bool:
    """Whether someone is of another stream, and so will be passed and not followed."""
    if other.gate == body.gate:
        return False
    apart = other.route_x * body.route_x + other.route_y * body.route_y < CROSSING
    return apart and is_walking(other) and not is_one_queue(body, other)


@kernel
def goes_first(body: Record, other: Record, dx: float, dy: float) -> bool:
    """Of two people, just one has the right of way, which is what keeps them from waiting for each other."""
    if not is_walking(other):
        return False
    if other.gate == body.gate:
        return other.distance < body.distance
    if is_one_queue(body, other):
        return follows_on(body, other)
    return not is_oncoming(other, body.route_x, body.route_y) and (
        dx * (body.route_x + other.route_x) + dy * (body.route_y + other.route_y) > 0.0
    )
