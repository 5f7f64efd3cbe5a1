"""Everything that a run reads and writes. Lengths are metres, times seconds, forces newtons.

A *person* number is fixed for a run. A *slot* is a place in the bodies as sorted by cell, and changes each interval.
"""

from typing import NamedTuple

from evacdesign.navigation.records import Floats, Indices, Records, record

ABSENT, WAITING, WALKING, LEAVING, TRAPPED, INJURED, GONE, AT_REFUGE = range(8)  # the last two have no body
ANTICIPATORY, HELBING, BRAKING = range(3)
HAZARD, SMOKE = range(2)

MOST_NEIGHBOURS = 512  # in sight at once
MOST_WALLS = 96
MOST_TOUCHED = 12  # bodies within reach at once
MOST_WALLS_TOUCHED = 4
QUEUE_BINS = 64  # of a metre each
HEADINGS = 16

PERSON = record(
    x="f8",
    y="f8",
    triangle="i4",
    state="i4",
    gate="i4",  # the one being made for
    crossed="i4",  # passed since the last decision
    goal="i4",  # a row of `Plans`
    group="i4",
    start="f8",  # when they set off, or arrive
    speed="f4",  # free, on the level
    up_speed="f4",  # along the slope
    down_speed="f4",
    full_radius="f4",
    mass="f4",
    level="f4",  # of hazard
    pace="f4",  # share of their speed that smoke and their group leave them
    impatience="f4",
    stuck="f4",  # for how long
    queueing="?",  # held up only by the density of their own queue
    wedged="f4",  # for how long out of patience, with nobody to wait for
    progress="f4",  # speed along the route, over the free speed
    drift="f4",  # speed along the route, over the last few seconds
    distance="f4",  # to their gate
    urge="f4",  # the speed wanted along the route
    corner_x="f8",  # the one being rounded
    corner_y="f8",
    side="i4",  # +1 with it on their left, -1 on their right, 0 with none
    berth="f4",
    leeway="f4",  # the free width round it, or half that of their gate
    turn="f4",  # rad to the left of their route, to keep their lane
    roused="f4",  # 0 to 1: whether they have had rivals at all, of late
    rivalry="f4",  # 0 to 1: how hard others have lately been making for the same gap
    heading_x="f4",
    heading_y="f4",
    clearance="f4",  # no wall is nearer
    crush="f4",
    density="f4",
    least_density="f4",  # that they have been in
    counted="i4",  # when it was
    decided="i4",  # the interval in which they last did
    peak_load="f4",  # the whole sum of normal forces over the circumference, N/m
    peak_crush="f4",
    peak_time="f4",
    peak_triangle="i4",
    peak_x="f8",
    peak_y="f8",
    came_by="i4",
    passed="i4",  # the last gate that they passed and did not come straight back through
    passed_before="i4",
    via_x="f8",  # the place being made for, on a way round smoke or hazard
    via_y="f8",
    beyond_via="f4",  # metres from there to the gate; 0 on the shortest route
    wary="?",  # whether there is smoke or hazard right beside them
    via_until="f4",  # when they look again
    switches="i4",
    reconsider="f8",  # when next
    exit="i4",
    pool="i4",  # of places to arrive in
    exit_time="f8",
    blinded_time="f4",  # first in untenable visibility
    blinded_triangle="i4",
    blinded_x="f8",
    blinded_y="f8",
)
BODY = record(  # what others see of a person
    x="f8",
    y="f8",
    vx="f4",
    vy="f4",
    radius="f4",
    distance="f4",
    clearance="f4",
    route_x="f4",
    route_y="f4",
    person="i4",
    triangle="i4",
    gate="i4",
    passed="i4",
    cell="i4",
    due="i4",  # the interval of the next decision
    patch="u2",
    state="i1",
    slipping="?",  # past others, after long being wedged
)
MOTION = record(x="f8", y="f8", vx="f8", vy="f8", radius="f8")
EFFORT = record(  # of one who may touch something before the next decision
    wanted_x="f8",
    wanted_y="f8",
    mass="f8",
    lean="f8",  # share of their weight along a slope that rests on others
    squeeze="f8",  # sum of normal forces, summed over the steps
    triangle="i4",
    bodies="i2",
    walls="i2",
)
SEEN = record(dx="f8", dy="f8", distance="f8", index="u4", corner="i4")  # a body by slot, or a wall by edge
SITE = record(x="f8", y="f8", triangle="i4")
GAUGE = record(ax="f8", ay="f8", bx="f8", by="f8", z="f8", floor="i4")
TALLY = record(count="i8", first="f8", last="f8", vacated="f8")  # see `run.FLOW`
GOAL = record(fallback="i4", tier="i4", wheeled="?")  # `fallback` is taken up when it cannot be reached
TRAFFIC = record(
    closes="f8",
    capacity="f8",  # persons/s
    rate="f8",  # persons/s, as lately seen under a queue
    wait="f8",  # for someone who joins the back of the queue
    passed="i8",
    time_lost="f8",  # person-seconds
    queue="i4",  # people held up on their way to it
    longest_queue="i4",
    flight="i4",  # whether it is the end of one
)
GROUP = record(last="f8", first="f8", leader="i4")  # seconds to go for its hindmost and foremost
FIELD = record(  # a raster over part of a floor, in frames
    x="f8",
    y="f8",
    cos="f8",  # of the angle by which its rows are turned
    sin="f8",
    cell="f8",
    blend="f8",  # now is this far from `frame` to the next
    offset="i8",
    columns="i4",
    rows="i4",
    first_time="i4",
    frames="i4",
    frame="i4",
    floor="i4",
    kind="i4",
    shunned="?",  # all but a hazard over a whole floor, which no route can avoid
)
CHART = record(x="f8", y="f8", spacing="f8", lattice="i8", columns="i8")  # `spacing` is 0 for a region with no nodes
WAY = record(felt="f4", onward="i4")  # from a node to a gate: the metres that it feels like, and the next node
MAP = record(x="f8", y="f8", cos="f8", sin="f8", cell="f8", offset="i8", columns="i4", rows="i4")  # one a floor
MAP_CELL = record(density="f4", force="f4", last_time="f4", time_lost="f4", window="i4", samples="i4", total="f4")
CLOCK = record(interval="i8", bodies="i8", arrived="i8", asleep_until="f8", person_seconds="f8", done="i8")


class Rules(NamedTuple):
    """A model's parameters; `crowd.models` says what each means and gives its values."""

    model: int
    seed: int
    steps: int  # in a decision interval
    time_step: float
    quickest: bool
    injured_stop: bool
    injury_pressure: float
    untenable_extinction: float
    widest: float  # the largest radius in the crowd
    relaxation: float
    stiffness: float
    friction: float
    damping: float
    sight: float
    wall_sight: float
    wall_margin: float
    noise: float
    run_factor: float
    haste: float
    calm_haste: float
    patience: float
    push: float
    time_gap: float
    stair_time_gap: float
    personal_space: float
    directness: float
    sway: float
    horizon: float
    creep: float
    nudge: float
    keep_right: float
    persistence: float
    eagerness: float
    foresight: float
    closing_up: float
    giving_way: float
    spreading: float
    keeping_up: float
    wall_caution: float
    queue_density: float
    passing_gap: float
    nearest_wall: float
    repulsion: float
    repulsion_range: float
    wall_repulsion: float
    wall_range: float
    anisotropy: float
    door_frame_rule: float
    braking: float
    comfort: float
    most_acceleration: float


class Mesh(NamedTuple):
    edges: Records
    triangles: Records
    gates: Records


class Cells(NamedTuple):
    """A grid over the building, with a layer for each storey. The bodies in cell c start at slot `starts[c]`."""

    x: float
    y: float
    z: float
    per_metre: float
    columns: int
    rows: int
    layers: Indices  # by height above `z`, in quarter metres
    starts: Indices


class Crowd(NamedTuple):
    people: Records
    bodies: Records  # by slot: the snapshot at the start of the interval
    moved: Records  # by slot: the same bodies at its end
    motions: Records  # (2, slots): before and after a step, turn about
    efforts: Records
    touched: Indices  # (slots, MOST_TOUCHED + MOST_WALLS_TOUCHED): slots, then edges
    touching: Indices  # by slot: whether it takes small steps
    arrivals: Indices  # people who are yet to appear, by time
    sites: Records
    site_starts: Indices  # for each pool
    clock: Records


class Air(NamedTuple):
    """Smoke and hazard."""

    fields: Records
    field_times: Floats
    field_values: Floats


class Roadmap(NamedTuple):
    """See `crowd.roadmap`. The way from node n to gate g is `ways[epoch, way_offsets[tier, g] + n]`."""

    charts: Records  # by region
    nodes: Records
    lattice: Indices  # the node at each point of each chart's lattice, or NONE
    by_edge: Indices  # the node by each edge, or NONE
    way_offsets: Indices
    epochs: Floats  # when each begins
    ways: Records


class Plans(NamedTuple):
    """Exit choice. Each goal is one set of exits, with or without the use of stairs."""

    traffic: Records  # by gate
    ahead: Indices  # (gates, QUEUE_BINS): people making for a gate who are in that bin or a nearer one
    ends: Floats  # (goals, gates): the cost of ending there; infinite where a route cannot end
    barred: Indices  # (goals, gates)
    goals: Records
    narrow: Indices  # (tiers, edges): what the routes of each tier do not cross
    to_go: Floats  # (goals, gates): seconds, once through the gate
    link_times: Floats  # (tiers, links)
    pending: Indices  # (2, gates): work space
    groups: Records
    fields: Records  # `Air` and `Roadmap`, spread out: a parallel loop cannot be given a tuple within a tuple
    field_times: Floats
    field_values: Floats
    charts: Records
    nodes: Records
    lattice: Indices
    by_edge: Indices
    way_offsets: Indices
    epochs: Floats
    ways: Records
    epoch: Indices  # of one element: the roadmap's present one


class Logs(NamedTuple):
    gauges: Records
    gauge_times: Floats  # (people, gauges)
    tallies: Records  # (threads, gates)
    maps: Records
    map_cells: Records


class Scratch(NamedTuple):
    """Work space, with a row for each thread."""

    neighbours: Records
    walls: Records
    visited: Indices
    scores: Floats
    strides: Records
