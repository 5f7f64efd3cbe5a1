"""The time loop, and the sharing of its phases among threads."""

import math

from numba import int64, prange, uint64

from evacdesign.compiling import entry, kernel, parallel_stage, stage
from evacdesign.crowd.kernels.arriving import admit, embody
from evacdesign.crowd.kernels.cells import sort_bodies
from evacdesign.crowd.kernels.coasting import coast
from evacdesign.crowd.kernels.contacts import new_velocity
from evacdesign.crowd.kernels.decide import decide
from evacdesign.crowd.kernels.motion import settle, stays_in, walk
from evacdesign.crowd.kernels.observing import observe
from evacdesign.crowd.kernels.routing.planning import (
    cost_ways_out,
    count_queues,
    gather_groups,
    reconsider,
    time_links,
)
from evacdesign.crowd.kernels.state import ABSENT, INJURED, WAITING, Cells, Crowd, Logs, Mesh, Plans, Rules, Scratch
from evacdesign.crowd.kernels.zones import bring_up_to
from evacdesign.navigation.records import NONE, Floats
from evacdesign.navigation.tables import RouteTables

DECIDE = -1  # the other phases are the steps of an interval, counted from 0
BLOCKS = 4  # each thread takes this many runs of slots, turn about, which evens out the work
FEWEST_SHARED = 256  # with fewer bodies, waking the threads costs more than it saves
SMOKE_REVIEW_S = 5
BRACED = 5.0  # someone calm who has not set off gives way to a bump as if so many times heavier again


@kernel
def decide_and_stride(
    crowd: Crowd,
    mesh: Mesh,
    routes: RouteTables,
    cells: Cells,
    plans: Plans,
    logs: Logs,
    rules: Rules,
    scratch: Scratch,
    thread: int,
    slot: int,
) -> None:
    """Someone who can touch nothing crosses the whole interval in one exact stride; the rest get ready to step."""
    body, motion, duration = crowd.bodies[slot], crowd.motions[0, slot], rules.steps * rules.time_step
    person, now = crowd.people[body.person], crowd.clock[0].interval * duration
    arriving = person.pool != NONE and person.gate == NONE
    wanted_x, wanted_y, radius, push, hold = decide(crowd, mesh, routes, cells, plans, rules, scratch, thread, slot)
    vx, vy = (wanted_x, wanted_y) if arriving else (body.vx, body.vy)  # newcomers are already walking
    motion.x, motion.y, motion.vx, motion.vy, motion.radius = body.x, body.y, vx, vy, radius
    intervals = max(int(hold / duration + 1e-6), 1)
    crowd.moved[slot].due = crowd.clock[0].interval + intervals
    if crowd.touching[slot]:
        effort = crowd.efforts[slot]
        effort.wanted_x, effort.wanted_y, effort.lean, effort.squeeze = wanted_x, wanted_y, push, 0.0
        effort.triangle, effort.mass = body.triangle, 0.0 if person.state == INJURED else person.mass
        effort.mass *= 1.0 + BRACED * (1.0 - person.level) * (person.state == WAITING)
        return
    if person.state == INJURED:
        vx = vy = 0.0
    crowd.motions[1, slot] = motion
    motion = scratch.strides[thread, 0]
    left = math.exp(-duration / rules.relaxation)
    dx = wanted_x * duration + (vx - wanted_x) * rules.relaxation * (1.0 - left)
    dy = wanted_y * duration + (vy - wanted_y) * rules.relaxation * (1.0 - left)
    left = math.exp(-duration * intervals / rules.relaxation)
    motion.x, motion.y, motion.radius = body.x, body.y, radius
    motion.vx, motion.vy = wanted_x + (vx - wanted_x) * left, wanted_y + (vy - wanted_y) * left
    triangle = body.triangle
    if stays_in(mesh.edges, triangle, body.x + dx, body.y + dy):
        motion.x, motion.y = body.x + dx, body.y + dy
    else:
        triangle = walk(mesh, plans, logs.tallies[thread], person, triangle, motion, dx, dy, now, duration)
    settle(mesh, cells, logs, rules, person, body, crowd.moved[slot], motion, triangle, 0.0, now)


@kernel
def take_step(
    crowd: Crowd, mesh: Mesh, cells: Cells, plans: Plans, logs: Logs, rules: Rules, thread: int, slot: int, step: int
) -> None:
    """One small step under contact forces. The injured, who have no mass here, lie still."""
    before, after, effort = crowd.motions[step % 2], crowd.motions[1 - step % 2, slot], crowd.efforts[slot]
    body, dt = crowd.bodies[slot], rules.time_step
    now = crowd.clock[0].interval * rules.steps * dt
    vx, vy, squeeze = (
        new_velocity(mesh, before, slot, effort, crowd.touched[slot], rules) if effort.mass else (0.0, 0.0, 0.0)
    )
    effort.squeeze += squeeze
    x, y = before[slot].x, before[slot].y
    after.vx, after.vy, after.radius = vx, vy, before[slot].radius
    if stays_in(mesh.edges, effort.triangle, x + vx * dt, y + vy * dt):
        after.x, after.y = x + vx * dt, y + vy * dt
    else:
        after.x, after.y, person = x, y, crowd.people[body.person]
        effort.triangle = walk(
            mesh, plans, logs.tallies[thread], person, effort.triangle, after, vx * dt, vy * dt, now + step * dt, dt
        )
    if step == rules.steps - 1:
        person, squeeze = crowd.people[body.person], effort.squeeze / rules.steps
        settle(mesh, cells, logs, rules, person, body, crowd.moved[slot], after, effort.triangle, squeeze, now)


@stage
def work(
    phase: int,
    thread: int,
    threads: int,
    crowd: Crowd,
    mesh: Mesh,
    routes: RouteTables,
    cells: Cells,
    plans: Plans,
    logs: Logs,
    rules: Rules,
    scratch: Scratch,
) -> None:
    """One thread's share of a phase."""
    bodies, blocks = crowd.clock[0].bodies, BLOCKS * threads
    for block in range(thread, blocks, threads):
        for slot in range(bodies * block // blocks, bodies * (block + 1) // blocks):
            if phase == DECIDE:
                if not coast(crowd, mesh, cells, logs, rules, slot):
                    decide_and_stride(crowd, mesh, routes, cells, plans, logs, rules, scratch, thread, slot)
            elif crowd.touching[slot]:
                take_step(crowd, mesh, cells, plans, logs, rules, thread, slot, phase)


@parallel_stage
def share_work(
    phase: int,
    threads: int,
    crowd: Crowd,
    mesh: Mesh,
    routes: RouteTables,
    cells: Cells,
    plans: Plans,
    logs: Logs,
    rules: Rules,
    scratch: Scratch,
) -> None:
    for thread in prange(threads):
        work(phase, int64(thread), threads, crowd, mesh, routes, cells, plans, logs, rules, scratch)


@kernel
def count_touching(crowd: Crowd) -> int:
    count = 0
    for slot in range(crowd.clock[0].bodies):
        count += crowd.touching[uint64(slot)]
    return count


@kernel
def take_stock(
    crowd: Crowd, mesh: Mesh, routes: RouteTables, plans: Plans, logs: Logs, rules: Rules, second: int
) -> None:
    now = float(second)
    bring_up_to(plans, now)
    while plans.epoch[0] + 1 < len(plans.epochs) and plans.epochs[plans.epoch[0] + 1] <= now:
        plans.epoch[0] += 1
    observe(crowd, mesh, plans, logs, rules, now)
    if second == 0 or (len(plans.fields) and second % SMOKE_REVIEW_S == 0):
        time_links(mesh, routes, plans, rules)
    if crowd.clock[0].asleep_until < now + 1.0:
        count_queues(crowd, plans, logs)
        for goal in range(len(plans.to_go)):
            cost_ways_out(routes, plans, rules, goal, now)
        reconsider(crowd, mesh, routes, plans, rules, now)
        gather_groups(crowd, mesh, routes, plans, rules)


@entry
def advance(
    until: int,
    radii: Floats,
    crowd: Crowd,
    mesh: Mesh,
    routes: RouteTables,
    cells: Cells,
    plans: Plans,
    logs: Logs,
    rules: Rules,
    scratch: Scratch,
) -> None:
    """Run up to the start of interval `until`, or until nobody can move again. `radii` are those to start with."""
    clock, duration, threads = crowd.clock[0], rules.steps * rules.time_step, len(logs.tallies)
    for number in range(len(crowd.people) if clock.interval == 0 else 0):
        if crowd.people[number].pool == NONE and crowd.people[number].state == ABSENT:
            embody(crowd, mesh, cells, number, radii[number])
    while clock.interval < until and not clock.done:
        now, per_second = clock.interval * duration, round(1.0 / duration)
        if clock.interval % per_second == 0:
            take_stock(crowd, mesh, routes, plans, logs, rules, clock.interval // per_second)
        if clock.interval == 0 or now + duration > clock.asleep_until:
            admit(crowd, mesh, cells, rules, now + duration / 2)
            sort_bodies(crowd, cells)
            busy = clock.bodies
            for phase in range(DECIDE, rules.steps):
                busy = count_touching(crowd) if phase == 0 else busy
                if threads > 1 and busy >= FEWEST_SHARED:
                    share_work(phase, threads, crowd, mesh, routes, cells, plans, logs, rules, scratch)
                elif busy:
                    work(phase, int64(0), int64(1), crowd, mesh, routes, cells, plans, logs, rules, scratch)
        clock.person_seconds += clock.bodies * duration
        clock.interval += 1
