"""One person's decision: where they are going, what is near them, and the velocity that they want."""

import math

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels import anticipatory, braking, helbing
from evacdesign.crowd.kernels.chance import bell, uniform
from evacdesign.crowd.kernels.choosing import quickest_gate
from evacdesign.crowd.kernels.coasting import catch_up, time_to_hold
from evacdesign.crowd.kernels.cornering import widen_berth
from evacdesign.crowd.kernels.heading import Aim, free_speed, hurry, pushing, route_direction, through_gate
from evacdesign.crowd.kernels.motion import beyond
from evacdesign.crowd.kernels.sensing import find_neighbours, find_walls, open_share
from evacdesign.crowd.kernels.squeezing import note_stuck, radius_needed, radius_while_waiting, turned_radius
from evacdesign.crowd.kernels.state import (
    ANTICIPATORY,
    AT_REFUGE,
    HELBING,
    LEAVING,
    MOST_TOUCHED,
    MOST_WALLS_TOUCHED,
    QUEUE_BINS,
    TRAPPED,
    WAITING,
    WALKING,
    Cells,
    Crowd,
    Mesh,
    Plans,
    Rules,
    Scratch,
)
from evacdesign.navigation.kernels.geometry import clamp
from evacdesign.navigation.records import NONE, Record, Records
from evacdesign.navigation.tables import RouteTables

REFUGE_M = 1.0  # from the stair
STANDING_BACK, STANDING_BACK_M = 0.4, 3.0  # m/s, and how far from a deadlocked gate
IMPATIENCE_MEMORY_S = 5.0
SKIN_M, MOST_SKIN_M = 0.02, 0.25  # whatever is this near, or will be within the interval, may be touched
DENSITY_REACH_M = 1.128  # a disc of 4 m2
RECOUNT_S = 2  # between two counts of the density round a person


@kernel
def pick_gate(mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, person: Record, now: float) -> None:
    """Set off when it is time, and choose the next gate on passing one."""
    if person.state == WAITING and now >= person.start:
        person.state = WALKING
    if person.state == WALKING and (person.gate == NONE or person.crossed != NONE):
        person.came_by = person.crossed if person.crossed == person.gate else NONE  # one who was pushed may go back
        person.gate = NONE
        person.gate = quickest_gate(mesh, routes, plans, rules, person)[0]
        person.state = TRAPPED if person.gate == NONE else WALKING
    person.crossed = NONE


@kernel
def take_aim(
    mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, person: Record, body: Record, lapse: float
) -> Aim:
    room = body.radius + rules.wall_margin
    if person.stuck > rules.patience:  # allowing for the body can lead in a circle among close corners: try other ways
        room *= 0.2 + 0.8 * uniform(
            rules.seed + 3, body.person, int(person.decided * rules.steps * rules.time_step / 2)
        )
    if person.state == LEAVING:
        x, y, _, outward = through_gate(mesh.gates[person.exit], body.x, body.y, 0.0)
        person.gate, person.distance, reach = person.exit, -beyond(mesh.gates[person.exit], body.x, body.y), 0.0
    else:
        x, y, reach, outward = route_direction(mesh, routes, person, room)
        if plans.barred[person.goal, person.gate] and person.distance < REFUGE_M:
            person.state = AT_REFUGE
    speed, steepness = free_speed(person, mesh.triangles[body.triangle], x, y)
    progress = body.vx * x + body.vy * y
    person.progress = progress / speed
    person.impatience += lapse / IMPATIENCE_MEMORY_S * (clamp(1.0 - person.progress, 0.0, 1.0) - person.impatience)
    return Aim(x, y, reach, outward, speed * hurry(person, rules, steepness), steepness, pushing(person, rules))


@kernel
def list_contacts(
    crowd: Crowd, slot: int, seen: Records, count: int, walls: Records, wall_count: int, duration: float
) -> tuple[float, float]:
    """Note what a body may touch within the interval. Give the least gap to anything, and the soonest contact in s."""
    body, effort, least, urgency = crowd.bodies[slot], crowd.efforts[slot], math.inf, 1e-3
    touched = walls_touched = 0
    for number in range(count):
        found, other = seen[number], crowd.bodies[seen[number].index]
        gap = found.distance - body.radius - other.radius
        closing = ((body.vx - other.vx) * found.dx + (body.vy - other.vy) * found.dy) / found.distance
        least, urgency = min(least, gap), max(urgency, closing / max(gap, 1e-3))
        if gap < clamp(SKIN_M + closing * duration, SKIN_M, MOST_SKIN_M) and touched < MOST_TOUCHED:
            crowd.touched[slot, touched] = found.index
            touched += 1
    for number in range(wall_count):
        wall = walls[number]
        gap, closing = wall.distance - body.radius, (body.vx * wall.dx + body.vy * wall.dy) / max(wall.distance, 1e-9)
        least, urgency = min(least, gap), max(urgency, closing / max(gap, 1e-3))
        if gap < SKIN_M + max(closing * duration, 0.0) and walls_touched < MOST_WALLS_TOUCHED:
            crowd.touched[slot, MOST_TOUCHED + walls_touched] = wall.index
            walls_touched += 1
    crowd.touching[slot] = touched + walls_touched > 0
    if crowd.touching[slot]:
        effort.bodies, effort.walls = touched, walls_touched
    return least, 0.0 if crowd.touching[slot] else 1.0 / urgency


@kernel
def local_density(mesh: Mesh, body: Record, seen: Records, count: int, clearance: float) -> float:
    """Persons/m2 on the floor that is in sight within a disc round a body."""
    heads = 1
    for number in range(count):
        heads += seen[number].distance < DENSITY_REACH_M
    share = 1.0 if clearance > DENSITY_REACH_M else open_share(mesh.edges, body, DENSITY_REACH_M)
    return heads / (max(share, 0.1) * math.pi * DENSITY_REACH_M**2)


@kernel
def decide(
    crowd: Crowd,
    mesh: Mesh,
    routes: RouteTables,
    cells: Cells,
    plans: Plans,
    rules: Rules,
    scratch: Scratch,
    thread: int,
    slot: int,
) -> tuple[float, float, float, float, float]:
    """Give the wanted velocity, the new radius, the push and the seconds for which they hold; and list contacts."""
    bodies, interval, duration = crowd.bodies, crowd.clock[0].interval, rules.steps * rules.time_step
    body, seen, walls = bodies[slot], scratch.neighbours[thread], scratch.walls[thread]
    person = crowd.people[body.person]
    lapse, now = catch_up(person, body, interval, duration), (interval + 0.5) * duration
    if person.state == WAITING:  # the time before setting off is no time held up
        lapse, person.drift = duration, person.speed / 2
    pick_gate(mesh, routes, plans, rules, person, now)
    moving = person.state == WALKING or person.state == LEAVING

    around, ahead = body.radius + rules.widest + MOST_SKIN_M, 0.0
    if moving and rules.model == ANTICIPATORY:
        ahead = anticipatory.sight(body, rules)
    elif moving:
        around = max(around, rules.sight)
    wall_count, wall_reach = 0, body.radius + (rules.wall_sight if moving else SKIN_M + MOST_SKIN_M)
    if person.clearance < wall_reach:
        wall_count, person.clearance = find_walls(mesh.edges, body, wall_reach, walls, scratch.visited[thread])
    if person.counted != int(now) // RECOUNT_S:
        count = find_neighbours(mesh, cells, bodies, body, DENSITY_REACH_M, 0.0, person.clearance, seen)
        person.density, person.counted = local_density(mesh, body, seen, count, person.clearance), int(now) // RECOUNT_S
        if person.state == WALKING and person.side and rules.model == ANTICIPATORY:
            widen_berth(mesh.edges, person, plans.ahead[person.gate, QUEUE_BINS - 1])
    count = find_neighbours(mesh, cells, bodies, body, around, ahead, person.clearance, seen)
    room, until_contact = list_contacts(crowd, slot, seen, count, walls, wall_count, duration)
    if not moving:
        crowd.moved[slot].route_x = crowd.moved[slot].route_y = 0.0
        hold = time_to_hold(body, 0.0, 0.0, 0.0, math.inf, until_contact)
        needed = person.full_radius
        if person.state == WAITING:
            needed = radius_while_waiting(body, person, bodies, seen, count)
            hold = min(hold, person.start - now + duration) * (needed > body.radius - SKIN_M)
        return 0.0, 0.0, turned_radius(body.radius, needed, room, duration), 0.0, hold

    aim = take_aim(mesh, routes, plans, rules, person, body, lapse)
    crowd.moved[slot].route_x, crowd.moved[slot].route_y = aim.x, aim.y
    wobble = rules.noise * bell(rules.seed, body.person, int(interval * duration * 10.0 + 0.01))
    pressing_on, hold = note_stuck(body, person, aim, bodies, seen, count, lapse, rules), 0.0
    if now < plans.traffic[person.gate].standing_back and person.distance < STANDING_BACK_M:
        x, y = -STANDING_BACK * aim.x, -STANDING_BACK * aim.y
    elif rules.model == ANTICIPATORY:
        x, y = anticipatory.steer(
            body, person, aim, wobble, bodies, seen, count, walls, wall_count, rules, scratch.scores[thread]
        )
        hold = time_to_hold(body, x, y, aim.speed, aim.reach, until_contact)
    elif pressing_on:  # the papers' forces can balance for ever in front of a narrow gap
        x, y = anticipatory.clear_of_walls(aim, body.radius + rules.wall_margin, walls, wall_count)
        x, y = aim.speed * x, aim.speed * y
    elif rules.model == HELBING:
        x, y = helbing.steer(body, person, aim, wobble, bodies, seen, count, walls, wall_count, rules)
    else:
        x, y = braking.steer(body, aim, wobble, bodies, seen, count, walls, wall_count, rules)
    person.urge = x * aim.x + y * aim.y if rules.model == ANTICIPATORY else aim.speed
    needed = radius_needed(body, person, aim, pressing_on, bodies, seen, count, rules)
    return x, y, turned_radius(body.radius, needed, room, duration), aim.push, hold * (needed == person.full_radius)
