"""One person's decision: where they are going, what is near them, and the velocity that they want."""

import math

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.chance import bell
from evacdesign.crowd.kernels.coasting import catch_up, time_to_hold
from evacdesign.crowd.kernels.routing.heading import Aim, free_speed, hurry, pushing
from evacdesign.crowd.kernels.routing.wayfinding import find_way, pick_gate
from evacdesign.crowd.kernels.sensing import SLIT_M, find_neighbours, find_walls, open_share, way_width
from evacdesign.crowd.kernels.state import (
    ANTICIPATORY,
    HELBING,
    INJURED,
    LEAVING,
    MOST_TOUCHED,
    MOST_WALLS_TOUCHED,
    WAITING,
    WALKING,
    Cells,
    Crowd,
    Mesh,
    Plans,
    Rules,
    Scratch,
)
from evacdesign.crowd.kernels.steering import anticipatory, braking, helbing
from evacdesign.crowd.kernels.steering.lanes import keep_lane
from evacdesign.crowd.kernels.steering.squeezing import edging_pace, note_stuck, radius_needed, slips, turned_radius
from evacdesign.navigation.kernels.geometry import clamp
from evacdesign.navigation.records import Record, Records
from evacdesign.navigation.tables import RouteTables

IMPATIENCE_MEMORY_S = 5.0
SKIN_M, MOST_SKIN_M = 0.02, 0.25  # whatever is this near, or will be within the interval, may be touched
DENSITY_REACH_M = 1.128  # a disc of 4 m2
SEATED_SHARE = 0.5  # of it: those in a seatway have their seats too, in a strip 0.9 m wide
RECOUNT_S = 2  # between two counts of the density round a person


@kernel
def take_aim(
    mesh: Mesh, rules: Rules, person: Record, body: Record, x: float, y: float, reach: float, pace: float, lapse: float
) -> Aim:
    """Along (x, y), at the share `pace` of their speed. Notes a person's progress and impatience."""
    speed, steepness = free_speed(person, mesh.triangles[body.triangle], x, y)
    person.progress = (body.vx * x + body.vy * y) / (pace * speed)
    person.impatience += lapse / IMPATIENCE_MEMORY_S * (clamp(1.0 - person.progress, 0.0, 1.0) - person.impatience)
    return Aim(x, y, reach, pace * speed * hurry(person, rules, steepness), steepness, pushing(person, rules))


@kernel
def list_contacts(
    crowd: Crowd, slot: int, seen: Records, count: int, walls: Records, wall_count: int, duration: float
) -> tuple[float, float]:
    """Note what a body may touch within the interval. Give the least gap to anything, and the soonest contact in s."""
    body, effort, least, urgency = crowd.bodies[slot], crowd.efforts[slot], math.inf, 1e-3
    touched = walls_touched = 0
    for number in range(count):
        found, other = seen[number], crowd.bodies[seen[number].index]
        if (body.slipping or other.slipping) and body.state != INJURED and other.state != INJURED:
            continue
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
def local_density(mesh: Mesh, body: Record, seen: Records, count: int, clearance: float, width: float) -> float:
    """Persons/m2 on the floor that is in sight within a disc round a body."""
    heads = 1
    for number in range(count):
        heads += seen[number].distance < DENSITY_REACH_M
    share = 1.0 if clearance > DENSITY_REACH_M else open_share(mesh.edges, body, DENSITY_REACH_M)
    return heads / (max(share, SEATED_SHARE if width < SLIT_M else 0.1) * math.pi * DENSITY_REACH_M**2)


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
    width = way_width(walls, wall_count, person.clearance)
    recounted = person.counted != int(now) // RECOUNT_S
    if recounted:
        count = find_neighbours(mesh, cells, bodies, body, DENSITY_REACH_M, 0.0, person.clearance, seen)
        person.density = local_density(mesh, body, seen, count, person.clearance, width)
        person.counted = int(now) // RECOUNT_S
        person.least_density = min(person.least_density, person.density)
    count = find_neighbours(mesh, cells, bodies, body, around, ahead, person.clearance, seen)
    room, until_contact = list_contacts(crowd, slot, seen, count, walls, wall_count, duration)
    crowd.moved[slot].slipping = slips(body, person, bodies, seen, count)
    if not moving:
        crowd.moved[slot].route_x = crowd.moved[slot].route_y = 0.0
        hold = time_to_hold(body, 0.0, 0.0, 0.0, math.inf, room, until_contact)
        needed = radius_needed(body, person, False, bodies, seen, count, rules)
        hold = min(hold, person.start - now + duration if person.state == WAITING else hold)
        hold *= needed > body.radius - SKIN_M
        return 0.0, 0.0, turned_radius(body.radius, needed, room, person.crush, duration), 0.0, hold

    x, y, reach = find_way(mesh, routes, plans, rules, person, body, now, recounted)
    if rules.model == ANTICIPATORY:
        x, y = keep_lane(body, person, x, y, bodies, seen, count, lapse, rules)
    aim = take_aim(mesh, rules, person, body, x, y, reach, edging_pace(width), lapse)
    crowd.moved[slot].route_x, crowd.moved[slot].route_y = aim.x, aim.y
    wobble = rules.noise * bell(rules.seed, body.person, int(interval * duration * 10.0 + 0.01))
    pressing_on, hold = note_stuck(body, person, aim, bodies, seen, count, lapse, rules), 0.0
    if body.slipping:
        x, y = anticipatory.clear_of_walls(aim, body.radius + rules.wall_margin, walls, wall_count)
        x, y = rules.nudge * x, rules.nudge * y
    elif rules.model == ANTICIPATORY:
        floor, promise = mesh.triangles[body.triangle].floor, scratch.scores[thread]
        x, y = anticipatory.steer(
            body, person, aim, wobble, bodies, seen, count, walls, wall_count, floor, plans, rules, promise
        )
        hold = time_to_hold(body, x, y, aim.speed, aim.reach, room, until_contact)
    elif pressing_on:  # the papers' forces can balance for ever in front of a narrow gap
        x, y = anticipatory.clear_of_walls(aim, body.radius + rules.wall_margin, walls, wall_count)
        x, y = aim.speed * x, aim.speed * y
    elif rules.model == HELBING:
        x, y = helbing.steer(body, person, aim, wobble, bodies, seen, count, walls, wall_count, rules)
    else:
        x, y = braking.steer(body, aim, wobble, bodies, seen, count, walls, wall_count, rules)
    person.urge = x * aim.x + y * aim.y if rules.model == ANTICIPATORY else aim.speed
    needed = radius_needed(body, person, pressing_on, bodies, seen, count, rules)
    radius = turned_radius(body.radius, needed, room, person.crush, duration)
    return x, y, radius, aim.push, hold * (needed == person.full_radius)
