"""Once a second: count the queues, cost every way out, and let people and groups think again."""

import math

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.chance import uniform
from evacdesign.crowd.kernels.routing.choosing import (
    LEVEL_SPEED,
    felt_wait,
    flow_rate,
    queue_bin,
    quickest_gate,
    time_by,
    view_of,
    walking_time,
)
from evacdesign.crowd.kernels.state import QUEUE_BINS, TRAPPED, WALKING, Crowd, Logs, Mesh, Plans, Rules
from evacdesign.navigation.records import NONE, Record
from evacdesign.navigation.tables import RouteTables

RECONSIDER_S = 4.0  # on average
COMMITTED_S = 10.0  # after a change of mind
WORTH_S, WORTH_SHARE = 3.0, 0.2  # a change of route must save this, and this share of the time left; more, each time
LONGEST_S = 3600.0  # of that time; a route to a refuge is costed far beyond it
RATE_MEMORY_S = 15.0
STRAGGLE_S = 2.0  # a group slows down for a member who is further behind than this
SLOWEST_WAIT = 0.15  # of their speed; standing still would block the very people they wait for


@stage
def count_queues(crowd: Crowd, plans: Plans, logs: Logs) -> None:
    for gate in range(len(plans.traffic)):
        for own in range(QUEUE_BINS if plans.ahead[gate, QUEUE_BINS - 1] else 0):
            plans.ahead[gate, own] = 0
        plans.traffic[gate].wait = 0.0
    for slot in range(crowd.clock[0].bodies):
        body = crowd.bodies[slot]
        if body.state == WALKING and body.gate != NONE:
            plans.ahead[body.gate, queue_bin(body.distance)] += 1
            plans.traffic[body.gate].wait += 1.0
    for gate in range(len(plans.traffic)):
        traffic, passed = plans.traffic[gate], 0
        for own in range(1, QUEUE_BINS if traffic.wait else 0):
            plans.ahead[gate, own] += plans.ahead[gate, own - 1]
        for thread in range(len(logs.tallies)):
            passed += logs.tallies[thread, gate].count - logs.tallies[thread, gate ^ 1].count
        pressed = plans.ahead[gate, 1] >= 3
        traffic.rate += ((passed - traffic.passed if pressed else traffic.capacity) - traffic.rate) / RATE_MEMORY_S
        traffic.passed, traffic.wait = passed, traffic.wait / flow_rate(traffic)


@stage
def time_links(mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules) -> None:
    for tier in range(len(plans.link_times)):
        for number in range(len(routes.links)):
            link = routes.tier_links[tier, number]
            edge, time = mesh.edges[mesh.gates[link.entry].edge], math.inf
            x, y = (edge.ax + edge.bx) / 2, (edge.ay + edge.by) / 2
            if link.first_view != NONE:
                time = walking_time(mesh, routes, plans, rules, tier, link.first_view, x, y, max(link.length, 0.01))
            plans.link_times[tier, number] = time


@kernel
def is_open(plans: Plans, goal: int, gate: int, now: float) -> bool:
    return not plans.barred[goal, gate] and now < plans.traffic[gate].closes


@stage
def cost_ways_out(routes: RouteTables, plans: Plans, rules: Rules, goal: int, now: float) -> None:
    """Bellman and Ford's relaxation, back from the exits, with a ring of the gates that are still to be passed on."""
    gates, to_go, ring, listed = len(plans.traffic), plans.to_go[goal], plans.pending[0], plans.pending[1]
    head = tail = 0
    for gate in range(gates):
        to_go[gate] = plans.ends[goal, gate] if now < plans.traffic[gate].closes else math.inf
        listed[gate] = to_go[gate] < math.inf
        ring[tail % gates] = gate if listed[gate] else ring[tail % gates]
        tail += listed[gate]
    while head < tail:
        gate = ring[head % gates]
        head, listed[gate] = head + 1, False
        for number in range(routes.link_starts[gate], routes.link_starts[gate + 1]):
            entry = routes.links[number].entry
            wait = felt_wait(plans, entry, gate, plans.traffic[gate].wait) * rules.quickest
            walk = plans.link_times[plans.goals[goal].tier, number]
            if walk == math.inf and not plans.goals[goal].wheeled:  # as in `view_of`
                walk = plans.link_times[0, number]
            time = walk + wait + to_go[gate]
            if time < to_go[entry] and is_open(plans, goal, entry, now):
                to_go[entry] = time
                if not listed[entry]:
                    ring[tail % gates], listed[entry], tail = entry, True, tail + 1


@kernel
def change_gate(routes: RouteTables, plans: Plans, person: Record, gate: int) -> None:
    """Move a person from one queue to another at once, so that a crowd does not all change its mind together."""
    for own in range(queue_bin(person.distance), QUEUE_BINS):
        plans.ahead[person.gate, own] -= plans.ahead[person.gate, QUEUE_BINS - 1] > 0
    person.gate, person.distance = gate, view_of(routes, plans, person, gate)[1]
    person.via_until = 0.0
    for own in range(queue_bin(person.distance), QUEUE_BINS):
        plans.ahead[gate, own] += 1


@stage
def reconsider(crowd: Crowd, mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules, now: float) -> None:
    for number in range(len(crowd.people)):
        person = crowd.people[number]
        if person.state != WALKING or person.crossed != NONE or person.gate == NONE:
            continue
        lost = plans.to_go[person.goal, person.gate] == math.inf
        if not lost and (now < person.reconsider or follows(crowd, mesh, plans, number) != NONE):
            continue
        gate, least, present = quickest_gate(mesh, routes, plans, rules, person)
        just_started = person.reconsider == 0.0
        person.reconsider = now + RECONSIDER_S * (0.5 + uniform(rules.seed + 1, number, int(now)))
        if gate == NONE:
            person.state = TRAPPED
        elif lost or least < present - (1 + person.switches) * (WORTH_S + WORTH_SHARE * min(present, LONGEST_S)):
            change_gate(routes, plans, person, gate)
            if not just_started:
                person.reconsider, person.switches = now + COMMITTED_S, person.switches + 1


@kernel
def follows(crowd: Crowd, mesh: Mesh, plans: Plans, number: int) -> int:
    """The gate of a person's region that the leader of their group is making for or has just passed, or NONE."""
    person = crowd.people[number]
    if person.group == NONE or plans.groups[person.group].leader in (number, NONE):
        return NONE
    leader, region = crowd.people[plans.groups[person.group].leader], mesh.triangles[person.triangle].region
    for gate in (leader.gate, leader.came_by):
        usable = gate != NONE and gate != person.came_by ^ 1 and plans.to_go[person.goal, gate] < math.inf
        if usable and mesh.gates[gate].region == region:
            return gate
    return NONE


@stage
def gather_groups(crowd: Crowd, mesh: Mesh, routes: RouteTables, plans: Plans, rules: Rules) -> None:
    """Members take the way of whoever is foremost, and slow down for whoever is hindmost."""
    for number in range(len(plans.groups)):
        plans.groups[number].last, plans.groups[number].first, plans.groups[number].leader = 0.0, math.inf, NONE
    for sweep in range(2 if len(plans.groups) else 0):
        for number in range(len(crowd.people)):
            person = crowd.people[number]
            if person.group == NONE or person.state != WALKING or person.crossed != NONE or person.gate == NONE:
                continue
            group, to_go = plans.groups[person.group], time_by(mesh, routes, plans, rules, person, person.gate)
            if sweep == 0:
                group.last = max(group.last, to_go)
                if to_go < group.first:
                    group.first, group.leader = to_go, number
                continue
            if to_go < group.last - STRAGGLE_S and person.distance > LEVEL_SPEED:  # nobody waits in a doorway
                person.pace *= max(STRAGGLE_S / (group.last - to_go), SLOWEST_WAIT)
            gate = follows(crowd, mesh, plans, number)
            if gate != NONE and gate != person.gate and view_of(routes, plans, person, gate)[0] != NONE:
                change_gate(routes, plans, person, gate)
