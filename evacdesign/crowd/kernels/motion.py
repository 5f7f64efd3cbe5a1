"""Walking over the mesh, and the bookkeeping at the end of an interval."""

import math

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.cells import file_body, height
from evacdesign.crowd.kernels.routing.planning import is_open
from evacdesign.crowd.kernels.state import GONE, INJURED, LEAVING, Cells, Logs, Mesh, Plans, Rules
from evacdesign.navigation.kernels.geometry import LONGEST_WALK, inside_by, length, way_out
from evacdesign.navigation.records import EXIT, FLIGHT, NONE, STAIR_EXIT, Record, Records

CRUSH_MEMORY_S = 1.0
GAUGE_HEIGHT_M = 0.3  # a gauge also sees the top of a stair that comes up to its floor
CLEAR_OF_DOOR_M = 1.0  # beyond the wall; here people are taken off the apron
CLEAR_OF_STAIR_M = 2.4
LANDING_M = 8.0  # someone who goes from one flight to another within this is still on the stair


@kernel
def stays_in(edges: Records, triangle: int, x: float, y: float) -> bool:
    first = 3 * triangle
    return (
        min(inside_by(edges[first], x, y), inside_by(edges[first + 1], x, y), inside_by(edges[first + 2], x, y)) >= 0.0
    )


@kernel
def first_barrier(
    mesh: Mesh, plans: Plans, person: Record, triangle: int, motion: Record, dx: float, dy: float, now: float
) -> int:
    """The wall, shut gate or gap too narrow for a wheelchair that a step would run into, or NONE."""
    edge = 3 * triangle
    for _ in range(LONGEST_WALK):
        edge, _share = way_out(mesh.edges, triangle, motion.x, motion.y, motion.x + dx, motion.y + dy)
        if edge == NONE or mesh.edges[edge].twin == NONE:
            break
        if mesh.edges[edge].gate != NONE and not is_open(plans, person.goal, mesh.edges[edge].gate, now):
            break
        if plans.goals[person.goal].wheeled and plans.narrow[plans.goals[person.goal].tier, edge]:
            break
        triangle = mesh.edges[edge].twin // 3
    return edge


@stage
def walk(
    mesh: Mesh,
    plans: Plans,
    tallies: Records,
    person: Record,
    triangle: int,
    motion: Record,
    dx: float,
    dy: float,
    now: float,
    duration: float,
) -> int:
    """Take a step across the triangles' edges, and give the triangle that it ends in.

    A step into a wall slides along it, or is not taken: no force can put anyone off the mesh.
    """
    barrier = first_barrier(mesh, plans, person, triangle, motion, dx, dy, now)
    if barrier != NONE:
        wall = mesh.edges[barrier]
        along_x, along_y = wall.bx - wall.ax, wall.by - wall.ay
        share = (dx * along_x + dy * along_y) / (along_x * along_x + along_y * along_y)
        dx, dy = share * along_x, share * along_y
        if first_barrier(mesh, plans, person, triangle, motion, dx, dy, now) != NONE:
            dx = dy = 0.0
        motion.vx, motion.vy = dx / duration, dy / duration
    for _ in range(LONGEST_WALK if dx or dy else 0):
        edge, share = way_out(mesh.edges, triangle, motion.x, motion.y, motion.x + dx, motion.y + dy)
        if edge == NONE:
            break
        if mesh.edges[edge].gate != NONE:
            pass_gate(mesh, tallies, person, mesh.edges[edge].gate, now + share * duration)
        triangle = mesh.edges[edge].twin // 3
    motion.x, motion.y = motion.x + dx, motion.y + dy
    return triangle


@kernel
def is_next_flight(mesh: Mesh, came_by: int, gate: int) -> bool:
    before, after = mesh.gates[came_by], mesh.gates[gate]
    near = length(before.ax - after.ax, before.ay - after.ay) < LANDING_M
    return came_by != NONE and before.kind == FLIGHT and after.kind == FLIGHT and near


@kernel
def pass_gate(mesh: Mesh, tallies: Records, person: Record, gate: int, now: float) -> None:
    """Someone who comes straight back, as when they are pushed, has not passed either way."""
    tally = tallies[gate]
    if gate == person.passed ^ 1:
        tallies[person.passed].count -= 1
        person.passed, person.passed_before = person.passed_before, NONE
    else:
        tally.count, tally.first, tally.last = tally.count + 1, min(tally.first, now), max(tally.last, now)
        if not is_next_flight(mesh, person.passed, gate):
            tally.vacated = max(tally.vacated, now)
        person.passed, person.passed_before = gate, person.passed
    person.crossed = gate
    if mesh.gates[gate].kind == EXIT or mesh.gates[gate].kind == STAIR_EXIT:
        person.state, person.exit, person.exit_time = LEAVING, gate, now


@kernel
def beyond(gate: Record, x: float, y: float) -> float:
    """Metres past a gate."""
    return -inside_by(gate, x, y) / length(gate.bx - gate.ax, gate.by - gate.ay)


@kernel
def read_gauges(mesh: Mesh, logs: Logs, before: Record, after: Record, now: float, duration: float) -> None:
    for number in range(len(logs.gauges)):
        gauge, ground = logs.gauges[number], mesh.triangles[after.triangle]
        start, end = inside_by(gauge, before.x, before.y), inside_by(gauge, after.x, after.y)
        if (start < 0.0) == (end < 0.0) or logs.gauge_times[after.person, number] < math.inf:
            continue
        share = start / (start - end)
        x, y = before.x + share * (after.x - before.x), before.y + share * (after.y - before.y)
        within = (x - gauge.ax) * (x - gauge.bx) + (y - gauge.ay) * (y - gauge.by) <= 0.0
        if within and (ground.floor == gauge.floor or abs(height(ground, x, y) - gauge.z) < GAUGE_HEIGHT_M):
            logs.gauge_times[after.person, number] = now + share * duration


@kernel
def bear(person: Record, squeeze: float, rules: Rules, now: float) -> None:
    """Take in the mean sum of the normal forces over an interval."""
    weight = rules.steps * rules.time_step / CRUSH_MEMORY_S
    person.crush += weight * (squeeze / 2 - person.crush)
    if person.crush < 1e-3:
        person.crush = 0.0
    elif person.crush > person.peak_crush and person.state != LEAVING:
        person.peak_crush, person.peak_time, person.peak_triangle = person.crush, now, person.triangle
        person.peak_x, person.peak_y = person.x, person.y
        person.peak_load = person.crush / (math.pi * person.full_radius)
        if rules.injured_stop and person.peak_load > rules.injury_pressure:
            person.state = INJURED


@kernel
def settle(
    mesh: Mesh,
    cells: Cells,
    logs: Logs,
    rules: Rules,
    person: Record,
    before: Record,
    after: Record,
    motion: Record,
    triangle: int,
    squeeze: float,
    now: float,
) -> None:
    """End a person's interval, which began at `now`, and leave their body for the next snapshot."""
    duration = rules.steps * rules.time_step
    person.x, person.y, person.triangle = motion.x, motion.y, triangle
    person.clearance -= length(motion.x - before.x, motion.y - before.y)
    bear(person, squeeze, rules, now + duration)
    if person.state == LEAVING:
        gate = mesh.gates[person.exit]
        if beyond(gate, motion.x, motion.y) > (CLEAR_OF_DOOR_M if gate.kind == EXIT else CLEAR_OF_STAIR_M):
            person.state = GONE
    after.x, after.y, after.vx, after.vy, after.radius = motion.x, motion.y, motion.vx, motion.vy, motion.radius
    after.person, after.triangle, after.state, after.passed = before.person, triangle, person.state, person.passed
    after.gate, after.distance, after.clearance = person.gate, person.distance, max(person.clearance, 0.0)
    file_body(after, mesh, cells)
    read_gauges(mesh, logs, before, after, now, duration)
