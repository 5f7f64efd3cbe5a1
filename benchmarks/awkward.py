"""Random projects that are hard to get out of: one to three floors, narrow doors, clutter and mixed crowds.

Everyone has a way out at least 0.56 m wide, which a wheelchair may not fit. Walls lie at any angle to the axes.
"""

from itertools import combinations, pairwise
from random import Random

import shapely
from shapely import LineString, Point, affinity, box

from evacdesign.scenario import HAZARD_LEVELS
from evacdesign.validation.layouts import floor, joined

FLOORS = ("Ground", "First", "Second")
STOREY_M, HALF_WALL_M, SMALLEST_ROOM_M = 3.0, 0.06, 1.6
DOORS_M = (0.6, 0.7, 0.75, 0.8, 0.9, 0.9, 1.2, 1.8)
HALF_WAY_M = 0.28
PROFILES = (
    *("adults", "adults", "adults", "imo", "rimea"),
    {"adults": 2, "children": 2, "elderly": 1},
    {"adults": 20, "wheelchair": 1},
)


def cells_of(rng, cell):
    """A rectangle cut into rooms and corridors."""
    west, south, east, north = cell.bounds
    if max(east - west, north - south) < rng.uniform(4, 14):
        return [cell]
    if east - west > north - south:
        cut = round(rng.uniform(west + SMALLEST_ROOM_M, east - SMALLEST_ROOM_M), 1)
        return cells_of(rng, box(west, south, cut, north)) + cells_of(rng, box(cut, south, east, north))
    cut = round(rng.uniform(south + SMALLEST_ROOM_M, north - SMALLEST_ROOM_M), 1)
    return cells_of(rng, box(west, south, east, cut)) + cells_of(rng, box(west, cut, east, north))


def opening_in(rng, wall):
    """A door's line somewhere in a wall, or None if the wall is too short."""
    fitting = [width for width in DOORS_M if width + 0.3 < wall.length]
    if not fitting:
        return None
    width = rng.choice(fitting)
    start = rng.uniform(0.15, wall.length - width - 0.15)
    return LineString([wall.interpolate(start), wall.interpolate(start + width)])


def doors_of(rng, cells):
    """Enough to join every room, and a few that make loops."""
    pairs, groups, doors = list(combinations(range(len(cells)), 2)), list(range(len(cells))), []
    rng.shuffle(pairs)
    for one, other in pairs:
        wanted = groups[one] != groups[other] or rng.random() < 0.25
        if wanted and (door := opening_in(rng, cells[one].intersection(cells[other]))):
            doors.append(door)
            groups = [groups[one] if group == groups[other] else group for group in groups]
    return doors


def furniture(rng, length, depth):
    """A pillar, a desk, a row of seats or a screen."""
    size = rng.choice([None, (1.6, 0.8), (1.6, 0.8), (4, 0.5), (3, 0.08)])
    shape = Point(0, 0).buffer(rng.uniform(0.1, 0.5), quad_segs=3) if size is None else box(0, 0, *size)
    turned = affinity.rotate(shape, rng.choice([0, 90, rng.uniform(0, 180)]))
    return affinity.translate(turned, rng.uniform(0, length), rng.uniform(0, depth))


def is_passable(space):
    return space.geom_type == space.buffer(-HALF_WAY_M, quad_segs=4).geom_type == "Polygon"


def storey(rng, length, depth, lobbies):
    """A floor's walkable area and its inner doors. Nothing stands in the lobbies, or cuts a way out."""
    while True:
        cells = cells_of(rng, box(0, 0, length, depth))
        doors = doors_of(rng, cells)
        rooms = [cell.buffer(-HALF_WALL_M, join_style="mitre") for cell in cells]
        space = joined(*rooms, *lobbies, *(door.buffer(2 * HALF_WALL_M, cap_style="flat") for door in doors))
        if is_passable(space):
            break
    doors = [door for door in doors if all(door.distance(lobby) > 0.3 for lobby in lobbies)]
    for _ in range(int(rng.choice([0, 0.05, 0.15]) * length * depth)):
        piece = furniture(rng, length, depth)
        is_clear = all(piece.distance(kept) > 0.3 for kept in (*lobbies, *doors))
        if is_clear and is_passable(cluttered := shapely.difference(space, piece, grid_size=1e-4)):
            space = cluttered
    return space, doors


def tower(rng, wall_x, outward, depth):
    """A dog-leg stair outside an end wall: its width, its flights, and the lobby before it."""
    width, y = rng.choice([0.8, 0.9, 1.1, 1.25, 1.8]), round(rng.uniform(2.5, depth - 2.5), 1)
    side, far = width / 2 + 0.1, wall_x + 2.4 * outward
    flights = [LineString([(wall_x, y - side), (far, y - side)]), LineString([(far, y + side), (wall_x, y + side)])]
    return width, flights, box(wall_x, y - width - 0.2, wall_x - 1.4 * outward, y + width + 0.2)


def porch(rng, length, wall_y, outward):
    """An exit's line in a long wall, and the floor that leads to it."""
    width = rng.choice(DOORS_M)
    x = round(rng.uniform(0.5, length - width - 0.5), 1)
    return LineString([(x, wall_y), (x + width, wall_y)]), box(x, wall_y, x + width, wall_y - outward)


def events(rng, exits, points):
    """A lost exit, smoke or a fire, now and then."""
    tables = {}
    if len(exits) > 1 and rng.random() < 0.3:
        tables["closure"] = [{"name": rng.choice(exits), "time": rng.randint(0, 40)}]
    if rng.random() < 0.1:
        tables["smoke"] = [{"floor": FLOORS[0], "extinction": rng.uniform(0.2, 2), "time": 10, "growth": 30}]
    elif rng.random() < 0.15:
        x, y, size = rng.uniform(1, 7), rng.uniform(1, 4), rng.uniform(1, 4)
        area = points(box(x, y, x + size, y + size).exterior)[:-1]
        tables["smoke"] = [
            {"floor": FLOORS[0], "area": area, "extinction": rng.uniform(1, 10), "time": rng.randint(0, 20)}
        ]
    return tables


def scenario(rng, seed, count):
    return {
        "hazard": list(HAZARD_LEVELS)[seed % len(HAZARD_LEVELS)],
        "calibration": rng.choice(["design", "design", "measured"]),
        "profile": rng.choice(PROFILES),
        "group_size": rng.choice([1, 1, 1, 3]),
        "exit_choice": rng.choice(["quickest", "quickest", "nearest"]),
        "pre_movement": rng.choice([0, {"distribution": "uniform", "min": 0, "max": 60}]),
        "injured_stop": rng.random() < 0.2,
        "runs": 1,
        "seed": seed,
        "time_limit": 600 + 15 * count,  # ten times what the narrowest door needs
    }


def awkward_project(seed):
    """The tables of a project file."""
    rng = Random(f"awkward {seed}")
    length, depth, names = rng.randint(10, 28), rng.randint(7, 16), FLOORS[: rng.randint(1, 3)]
    degrees = rng.choice([0, rng.uniform(0, 360)])

    def placed(shape):
        return affinity.rotate(shape, degrees, (0, 0))

    def points(line):
        return shapely.get_coordinates(placed(line)).round(4).tolist()

    ends = [(length, 1), (0, -1)][: rng.randint(1, 2)] if len(names) > 1 else []
    towers = [tower(rng, *end, depth) for end in ends]
    porches = {
        f"Exit {n}": porch(rng, length, *wall) for n, wall in enumerate([(0, -1), (depth, 1)][: rng.randint(1, 2)], 1)
    }
    lobbies = [lobby for _, _, lobby in towers]
    tables = {"format": 1, "floor": [], "door": [], "crowd": []}
    for number, name in enumerate(names):
        space, doors = storey(rng, length, depth, lobbies + [way for _, way in porches.values() if not number])
        tables["floor"].append(floor(placed(space), name, number * STOREY_M))
        tables["door"] += [{"floor": name, "line": points(door)} for door in doors]
        count = max(2, min(int(space.area * rng.choice([0.1, 0.3, 0.8])), 120))
        assigned = rng.random() < 0.2  # to opposite exits, which sets up counterflow
        goals = [{"exit": way} for way in porches] if assigned else [{}]
        tables["crowd"] += [{"floor": name, "count": count // len(goals), **goal} for goal in goals]
    tables["exit"] = [{"name": name, "floor": names[0], "line": points(line)} for name, (line, _) in porches.items()]
    tables["stair"] = [
        {"name": f"Stair {n}", "lower": lower, "upper": upper, "width": width, "flights": [*map(points, flights)]}
        for n, (width, flights, _) in enumerate(towers, 1)
        for lower, upper in pairwise(names)
    ]
    tables["scenario"] = scenario(rng, seed, sum(crowd["count"] for crowd in tables["crowd"]))
    return {key: table for key, table in tables.items() if table} | events(rng, list(porches), points)
