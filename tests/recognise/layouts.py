"""Random buildings as plain geometry, and the `Building` that each one truly is."""

import math
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random

import shapely
from shapely import LineString, Point, Polygon, box

from evacdesign.building import Building, Door, Floor, Obstacle, Room, Stair
from evacdesign.building.parts import as_area
from plans.layout import Opening, Space, Storey
from tests.recognise.staircases import flights_of, random_staircase

STOREY_M = 3.2
SMALLEST_ROOM_M = 2.8
NIB_M = 0.45  # of wall beside an opening
TITLES = dict(
    enumerate(
        (f"{name} PLAN" for name in ("BASEMENT", "GROUND FLOOR", "FIRST FLOOR", "SECOND FLOOR", "THIRD FLOOR")), -1
    )
)
USES = {"OFFICE": "office", "MEETING ROOM": "meeting", "STORE": "storage", "CLASSROOM": "classroom"}
DOOR_KINDS = {"single": "hinged", "double": "hinged", "sliding": "sliding", "gap": "gap"}


def random_building(seed, floors=1):
    """A building of up to four floors, in which every room has a way out."""
    return true_building(random_storeys(seed, floors), USES)


def random_storeys(seed, floors=1, lowest=0):
    """Storeys from level `lowest` up; a basement is -1. Unless there is only a ground floor, they share a stair.

    The exits are on the ground, and perhaps in the basement too. The top floor may be set back.
    """
    rng = Random(f"layout {seed}")
    walls = {"outer_wall_m": rng.choice([0.2, 0.25, 0.3, 0.4]), "inner_wall_m": rng.choice([0.1, 0.12, 0.15, 0.2])}
    if (floors, lowest) == (1, 0) and rng.random() < 0.5:
        return (_with_openings(rng, Storey(TITLES[0], _cellular_plan(rng), (), **walls), exits=True),)
    stair = None if (floors, lowest) == (1, 0) else random_staircase(rng)
    corridor, strips = _corridor_plan(rng, stair.size_m[1] + 0.3 if stair else 0)
    fixed, stairs = [Space("CORRIDOR", corridor)], ()
    if stair:
        left, bottom, right, top = strips[0].bounds
        edge = round(left + stair.size_m[0] + sum(walls.values()) / 2, 3)
        strips[0], cell = box(edge, bottom, right, top), box(left, bottom, edge, top)
        is_open = rng.random() < 0.3
        fixed = [Space("CORRIDOR", corridor.union(cell).simplify(0))] if is_open else [*fixed, Space("STAIR", cell)]
        stairs = (stair.placed((left + walls["outer_wall_m"] / 2, top - walls["outer_wall_m"] / 2)),)
    storeys = []
    for level in range(lowest, lowest + floors):
        built = strips[:1] if 0 < level == lowest + floors - 1 and rng.random() < 0.3 else strips
        spaces = (*fixed, *(_room(rng, cell) for strip in built for cell in _sliced(rng, strip)))
        exits = level == 0 or (level < 0 and rng.random() < 0.4)
        storeys.append(_with_openings(rng, Storey(TITLES[level], spaces, (), (), stairs, **walls), exits=exits))
    return tuple(storeys)


def _length(rng, low_m, high_m):
    return round(rng.uniform(low_m, high_m), 1)


def _room(rng, cell):
    return Space(rng.choice(list(USES)), cell)


def _corridor_plan(rng, stair_m):
    """A straight or L-shaped corridor, and the strips of rooms along it. The first strip is deep enough for a stair."""
    length, width, south = _length(rng, 12, 26), _length(rng, 1.6, 2.6), _length(rng, 3.5, 7)
    north = width + max(_length(rng, 6.5, 8), round(stair_m, 1))
    strips = [box(0, width, length, north)]
    if rng.random() < 0.75:
        strips.append(box(0, -south, length, 0))
    if rng.random() < 0.6:
        return box(0, 0, length, width), strips
    end, turn = north + _length(rng, 4, 10), length + width
    corridor = Polygon([(0, 0), (turn, 0), (turn, end), (length, end), (length, width), (0, width)])
    return corridor, [*strips, box(turn, 0, turn + _length(rng, 3.5, 6), end)]


def _halves(rng, cell, along_x):
    left, bottom, right, top = cell.bounds
    if along_x:
        cut = _length(rng, left + SMALLEST_ROOM_M, right - SMALLEST_ROOM_M)
        return box(left, bottom, cut, top), box(cut, bottom, right, top)
    cut = _length(rng, bottom + SMALLEST_ROOM_M, top - SMALLEST_ROOM_M)
    return box(left, bottom, right, cut), box(left, cut, right, top)


def _sliced(rng, cell, along_x=None):
    """A strip cut into rooms, all one way."""
    left, bottom, right, top = cell.bounds
    along_x = right - left > top - bottom if along_x is None else along_x
    if (right - left if along_x else top - bottom) < rng.uniform(2 * SMALLEST_ROOM_M, 10):
        return [cell]
    return [room for half in _halves(rng, cell, along_x) for room in _sliced(rng, half, along_x)]


def _cellular_plan(rng):
    """Rooms that open off each other. A corner room may be missing, or splayed."""
    cells = [box(0, 0, _length(rng, 12, 24), _length(rng, 9, 16))]
    for _ in range(rng.randint(3, 8)):
        largest = max(cells, key=lambda cell: cell.area)
        left, bottom, right, top = largest.bounds
        if max(right - left, top - bottom) > 2 * SMALLEST_ROOM_M:
            cells.remove(largest)
            cells += _halves(rng, largest, right - left > top - bottom)
    cells.sort(key=Point(0, 0).distance)
    shape = rng.choice(["rectangle", "L", "splayed"])
    if shape == "L":
        del cells[0]
    elif shape == "splayed":
        splay = 0.55 * min(cells[0].bounds[2:])
        cells[0] = cells[0].difference(Polygon([(0, 0), (splay, 0), (0, splay)]))
    return tuple(_room(rng, cell) for cell in cells)


def _shared_walls(first, second):
    """The straight stretches that two areas' edges share, the longest first."""
    shared = shapely.intersection(first.boundary, second.boundary, grid_size=1e-4)
    lines = shapely.get_parts(shapely.line_merge(shared).simplify(1e-3))
    return sorted((LineString(ends) for line in lines for ends in pairwise(line.coords)), key=lambda wall: -wall.length)


def _fit(rng, wall, width_m, kind, others):
    """An opening somewhere in a wall, clear of the others and their swings: a list of one, or of none."""
    slack = wall.length - width_m - 2 * NIB_M
    (x0, y0), (x1, y1) = wall.coords
    for _ in range(20 if slack >= 0 else 0):
        at = wall.interpolate(NIB_M + width_m / 2 + rng.uniform(0, slack)).coords[0]
        opening = Opening(at, math.degrees(math.atan2(y1 - y0, x1 - x0)) + rng.choice([0, 180]), width_m, kind)
        if all(opening.line.distance(other.line) > 0.8 for other in others):
            return [opening]
    return []


def _door(rng, wall, others, kinds):
    kind = rng.choice(kinds)
    width_m = rng.choice([1.4, 1.6, 1.8] if kind == "double" else [0.8, 0.9, 0.9, 1.0])
    return _fit(rng, wall, width_m, kind, others) or _fit(rng, wall, 0.9, "single", others)


def _round_stairs(storey):
    """Where no door may be."""
    return shapely.union_all([shapely.multilinestrings(one.risers).envelope.buffer(1.55) for one in storey.stairs])


def _inner_doors(rng, storey):
    """Doors that join every room, to the corridor if it can, and a few more that make loops."""
    spaces = storey.spaces
    pairs = [(a, b, wall) for a, b in combinations(spaces, 2) for wall in _shared_walls(a.cell, b.cell)[:1]]
    pairs = [pair for pair in pairs if pair[1].name == "STAIR" or not pair[2].intersects(_round_stairs(storey))]
    pairs.sort(key=lambda pair: (pair[0].name != "CORRIDOR", rng.random()))
    group, doors = {space: number for number, space in enumerate(spaces)}, []
    for a, b, wall in pairs:
        wanted = group[a] != group[b] or rng.random() < 0.15
        if (
            wanted
            and a.name != "STAIR"
            and (door := _door(rng, wall, doors, ["single"] * 7 + ["double", "sliding", "gap"]))
        ):
            doors += door
            group = {space: group[a] if number == group[b] else number for space, number in group.items()}
    assert len(set(group.values())) == 1, "the generator left a room shut in"
    return doors


def _with_openings(rng, storey, *, exits):
    openings = _inner_doors(rng, storey)
    rooms = [space for space in storey.spaces if space.name != "STAIR"]
    outer = [(space, wall) for space in rooms for wall in _shared_walls(space.cell, storey.footprint)]
    outer = [(space, wall) for space, wall in outer if not wall.intersects(_round_stairs(storey))]
    outer.sort(key=lambda pair: (pair[0].name != "CORRIDOR", rng.random()))
    wanted = len(openings) + (rng.randint(1, 3) if exits else 0)
    for _, wall in outer:
        if len(openings) < wanted:
            openings += _door(rng, wall, openings, ["single", "single", "double"])
    for _, wall in outer * rng.randint(0, 2):
        openings += _fit(rng, wall, rng.choice([0.9, 1.2, 1.5, 2.4]), "window", openings)
    middles = [room.cell.centroid for room in rooms if room.name in USES and room.cell.area > 45]
    return replace(storey, openings=tuple(openings), columns=tuple((at.x, at.y + 0.6) for at in middles))


def true_building(storeys, uses):
    """The building that the storeys describe. `uses` gives a room's use by its name; the rest is circulation."""
    floors = tuple(_true_floor(storey, level, uses) for level, storey in enumerate(storeys))
    stairs = [
        Stair(
            f"S{number}",
            lower.name,
            upper.name,
            stair.width_m,
            flights_of(stair.runs, lower.elevation_m, upper.elevation_m),
        )
        for number, stair in enumerate(storeys[0].stairs, 1)
        for lower, upper in pairwise(floors)
    ]
    if len(floors) == 1:
        stairs = [_storey_exit(stair, floors[0]) for stair in storeys[0].stairs]
    return Building("true", floors, tuple(stairs))


def _true_floor(storey, level, uses):
    spaces = [space for space in storey.spaces if space.name != "LIFT"]
    rooms = [
        Room(f"R{level}.{number}", space.name, storey.floor_of(space), uses.get(space.name, "circulation"))
        for number, space in enumerate(spaces, 1)
    ]
    doors = [
        Door(
            f"D{level}.{number}",
            opening.line,
            storey.wall_at(opening),
            leaves={"double": 2, "gap": 0}.get(opening.kind, 1),
            exit=storey.is_outer(opening),
            kind=DOOR_KINDS[opening.kind],
        )
        for number, opening in enumerate(storey.openings, 1)
        if opening.kind in DOOR_KINDS
    ]
    columns = [Obstacle(f"C{level}.{number}", area, "column") for number, area in enumerate(storey.column_areas, 1)]
    windows = [opening.line for opening in storey.openings if opening.kind == "window"]
    space = as_area(shapely.union_all([room.area for room in rooms]))
    name = storey.title.removesuffix(" PLAN").capitalize()
    return Floor(name, level * STOREY_M, storey.outline, space, *map(tuple, (doors, rooms, columns, windows)))


def _storey_exit(stair, floor):
    whole = Stair("S1", None, floor.name, stair.width_m, flights_of(stair.runs, -STOREY_M, 0))
    return replace(whole, flights=(), drawn=whole.footprint, entry=LineString(stair.risers[-1]))
