"""People who appear during a run, once there is room for them."""

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.cells import file_body
from evacdesign.crowd.kernels.chance import uniform
from evacdesign.crowd.kernels.state import WAITING, Cells, Crowd, Mesh, Rules
from evacdesign.navigation.kernels.geometry import length
from evacdesign.navigation.records import NONE, Record

TRIES = 8  # places that a newcomer looks at in an interval
MOST_WAITING = 64  # newcomers who try in one interval
ELBOW_ROOM_M = 0.02


@kernel
def embody(crowd: Crowd, mesh: Mesh, cells: Cells, number: int, radius: float) -> None:
    """Give a person a body, at rest where they stand."""
    person, body = crowd.people[number], crowd.moved[crowd.clock[0].bodies]
    body.x, body.y, body.triangle, body.radius, body.person = person.x, person.y, person.triangle, radius, number
    body.vx = body.vy = body.route_x = body.route_y = body.distance = body.clearance = 0.0
    person.state, body.state, body.due, body.slipping = WAITING, WAITING, 0, False
    body.gate = body.passed = NONE
    file_body(body, mesh, cells)
    crowd.clock[0].bodies += 1


@kernel
def room_at(crowd: Crowd, mesh: Mesh, site: Record) -> float:
    """Metres from a site to the nearest body on its floor."""
    room, patch = 100.0, mesh.triangles[site.triangle].patch
    for slot in range(crowd.clock[0].bodies):
        body = crowd.moved[slot]
        if body.patch == patch and abs(body.x - site.x) < room:
            room = min(room, length(body.x - site.x, body.y - site.y) - body.radius)
    return room


@stage
def admit(crowd: Crowd, mesh: Mesh, cells: Cells, rules: Rules, now: float) -> None:
    """Put each person whose time has come in the roomiest of a few places, if they fit there."""
    clock = crowd.clock[0]
    for turn in range(clock.arrived, min(clock.arrived + MOST_WAITING, len(crowd.arrivals))):
        number = crowd.arrivals[turn]
        person = crowd.people[number]
        if person.start > now:
            break
        first, sites = (
            crowd.site_starts[person.pool],
            crowd.site_starts[person.pool + 1] - crowd.site_starts[person.pool],
        )
        most_room = 0.0
        for attempt in range(TRIES):
            site = crowd.sites[first + int(sites * uniform(rules.seed + 2, number, clock.interval * TRIES + attempt))]
            room = room_at(crowd, mesh, site)
            if room > most_room:
                most_room, person.x, person.y, person.triangle = room, site.x, site.y, site.triangle
            if most_room > 1.0:
                break
        if most_room > person.full_radius + ELBOW_ROOM_M:
            embody(crowd, mesh, cells, number, person.full_radius)
            for earlier in range(turn, clock.arrived, -1):
                crowd.arrivals[earlier] = crowd.arrivals[earlier - 1]
            crowd.arrivals[clock.arrived] = number
            clock.arrived += 1
