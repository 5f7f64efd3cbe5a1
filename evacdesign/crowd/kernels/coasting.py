"""Between decisions. Someone who barely moves, or walks steadily with nothing in the way, keeps their velocity."""

import math

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.cells import file_body
from evacdesign.crowd.kernels.motion import CRUSH_MEMORY_S, read_gauges, stays_in
from evacdesign.crowd.kernels.state import Cells, Crowd, Logs, Mesh, Rules
from evacdesign.navigation.kernels.geometry import clamp, length
from evacdesign.navigation.records import Record

ALERT_S = 0.5  # about the time of one step, and of a reaction
IDLE_S, FAR_BACK_M = 1.0, 4.0  # those who wait, or are this far from the next door or corner, may take longer
SHUFFLE_M = 0.04  # the most that anyone who is held up moves between two decisions
LOOSE_SHUFFLE_M = 0.12  # the same far back, with room to spare
STRIDE_M = 0.45  # the same for a steady walker; less than a body's view of walls
STEADY = 0.15  # a steady walker's velocity is within this share of the one that they would have alone


@kernel
def time_to_hold(
    body: Record, x: float, y: float, free_speed: float, reach: float, room: float, until_contact: float
) -> float:
    """Seconds for which the wanted velocity (x, y) will do, with the waypoint `reach` metres off.

    `room` is the least gap to anything.
    """
    speed = max(length(x, y), length(body.vx, body.vy), 1e-6)
    steady = max(length(x - body.vx, y - body.vy), free_speed - length(x, y)) < STEADY * free_speed
    shuffle = clamp(0.8 * room, SHUFFLE_M, LOOSE_SHUFFLE_M) if reach > FAR_BACK_M else SHUFFLE_M
    return min(
        IDLE_S if reach > FAR_BACK_M else ALERT_S,
        until_contact / 2,
        (min(STRIDE_M, reach / 2) if steady else shuffle) / speed,
    )


@kernel
def coast(crowd: Crowd, mesh: Mesh, cells: Cells, logs: Logs, rules: Rules, slot: int) -> bool:
    """Move a body on without a thought, if it may and it stays in its triangle. The person is left behind."""
    body, duration = crowd.bodies[slot], rules.steps * rules.time_step
    x, y = body.x + body.vx * duration, body.y + body.vy * duration
    if crowd.clock[0].interval >= body.due or not stays_in(mesh.edges, body.triangle, x, y):
        return False
    for side in range(2):
        motion = crowd.motions[side, slot]
        motion.x, motion.y, motion.vx, motion.vy, motion.radius = body.x, body.y, body.vx, body.vy, body.radius
    crowd.moved[slot], crowd.touching[slot] = body, False
    after = crowd.moved[slot]
    after.x, after.y = x, y
    after.clearance = max(body.clearance - length(body.vx, body.vy) * duration, 0.0)
    file_body(after, mesh, cells)
    read_gauges(mesh, logs, body, after, crowd.clock[0].interval * duration, duration)
    return True


@kernel
def catch_up(person: Record, body: Record, interval: int, duration: float) -> float:
    """Bring a person to where their body has coasted. Give the seconds since they last decided."""
    coasted = duration * (interval - person.decided - 1) if person.decided >= 0 else 0.0
    person.clearance -= length(body.x - person.x, body.y - person.y)
    person.x, person.y, person.decided = body.x, body.y, interval
    if coasted and person.crush:
        person.crush *= math.exp(-coasted / CRUSH_MEMORY_S)
    return coasted + duration
