"""How a building that was read differs from the true one."""

from dataclasses import replace
from itertools import pairwise

import shapely
from shapely import LineString, Point
from shapely.affinity import translate

from plans.marks import Placement

SCALE_TOLERANCE = 0.02
WIDTH_TOLERANCE_M = 0.06  # a leaf's thickness and a crack
PLACE_TOLERANCE_M = 0.3  # a door may be put on either face of its wall
FACE_TOLERANCE_M = 0.05
STAIR_WIDTH_TOLERANCE_M = 0.15
STAIR_END_TOLERANCE_M = 0.35  # one tread
AS_DRAWN = Placement()


def differences(read, true, placement=AS_DRAWN, *, face_m=FACE_TOLERANCE_M, uses=True, directed=True):
    """One line for each fault. `placement` is how the true building was turned; `face_m` how far a wall may be out.

    `directed` says that the drawing shows which way each stair climbs.
    """
    if len(read.floors) != len(true.floors):
        return [f"floors: {len(read.floors)}, not {len(true.floors)}"]
    faults, offsets = [], []
    for found, floor in zip(read.floors, true.floors, strict=True):
        move = _laying_over(floor, found, placement)
        placed = _moved(floor, move)
        wells = [move(stair.footprint.envelope) for stair in true.stairs_on(floor)]
        scale = _size(found.outline) / _size(placed.outline)
        if abs(scale - 1) > SCALE_TOLERANCE + face_m / _size(placed.outline):
            return [f"scale: {floor.name} is {scale:.3g} times its size"]
        faults += [*_room_faults(found, placed, wells, face_m, uses), *_door_faults(found, placed)]
        faults += _column_faults(found, placed)
        faults += _stair_faults(read, [one for one in true.stairs if one.frame == floor.name], found, move, directed)
        offsets.append(translate(move(Point(0, 0)), *found.shift))
    faults += [f"floors not aligned: {a} and {b}" for a, b in pairwise(offsets) if a.distance(b) > PLACE_TOLERANCE_M]
    return faults + [f"review: {finding.message}" for finding in read.findings if finding.review]


def _size(area):
    return shapely.minimum_bounding_radius(area)


def _laying_over(floor, found, placement):
    """What turns the true floor as it was drawn, and moves it onto the one that was found."""
    centres = [shapely.minimum_bounding_circle(a).centroid for a in (found.outline, placement.shape(floor.outline))]

    def move(shape):
        return translate(placement.shape(shape), centres[0].x - centres[1].x, centres[0].y - centres[1].y)

    return move


def _moved(floor, move):
    return replace(
        floor,
        outline=move(floor.outline),
        rooms=[replace(room, area=move(room.area)) for room in floor.rooms],
        doors=[replace(door, line=move(door.line)) for door in floor.doors],
        obstacles=[replace(column, area=move(column.area)) for column in floor.obstacles],
    )


def _room_faults(found, true, wells, face_m, uses):
    """A room's area may or may not include what stands in it, or the corners round a stair."""
    unmatched, obstacles = list(found.rooms), [part.area for part in found.obstacles]
    for room in true.rooms:
        match = max(unmatched, key=lambda other: other.area.intersection(room.area).area, default=None)
        if match is None or match.area.intersection(room.area).area < room.area.area / 3:
            yield f"room missed: {room.id} {room.name}"
            continue
        unmatched.remove(match)
        whole = shapely.union_all([match.area, *(area & room.area for area in (*wells, *obstacles))])
        if abs(whole.area - room.area.area) > face_m * room.area.length:
            yield f"room area: {room.id} {room.name} has {whole.area:.1f} m2, not {room.area.area:.1f}"
        elif uses and match.use != room.use:
            yield f"room use: {room.id} {room.name} is {match.use}"
    yield from (f"room invented: {room.id} of {room.area.area:.1f} m2" for room in unmatched)


def _door_faults(found, true):
    unmatched = list(found.doors)
    for door in true.doors:
        middle = door.line.centroid
        match = next((other for other in unmatched if other.line.centroid.distance(middle) < PLACE_TOLERANCE_M), None)
        if match is None:
            yield f"{'exit' if door.exit else 'door'} missed: {door.id}, {door.kind}, {door.width_m:.2f} m"
            continue
        unmatched.remove(match)
        if abs(match.width_m - door.width_m) > WIDTH_TOLERANCE_M:
            yield f"door width: {door.id}, {door.kind}, is {match.width_m:.2f} m, not {door.width_m:.2f}"
        if match.exit != door.exit:
            yield f"exit {'invented' if match.exit else 'missed'}: {door.id} is read as a door with exit={match.exit}"
    yield from (f"{'exit' if door.exit else 'door'} invented: {door.id}, {door.kind}" for door in unmatched)


def _column_faults(found, true):
    return [f"column missed: {part.id}" for part in true.obstacles if found.walkable.contains(part.area.centroid)]


def _stair_faults(read, stairs, floor, move, directed):
    """The stairs that rise from a floor, or that leave a lone one."""
    unmatched = [stair for stair in read.stairs if stair.frame == floor.name]
    for stair in stairs:
        match = next((other for other in unmatched if other.footprint.intersects(move(stair.footprint))), None)
        if match is None:
            yield f"stair missed: {stair.id} of {floor.name}"
            continue
        unmatched.remove(match)
        if abs(match.width_m - stair.width_m) > STAIR_WIDTH_TOLERANCE_M:
            yield f"stair width: {stair.id} of {floor.name} is {match.width_m:.2f} m, not {stair.width_m:.2f}"
        elif (match.links_floors, match.entry is None) != (stair.links_floors, stair.entry is None):
            yield f"stair unused: {stair.id} of {floor.name}"
        elif not _same_ends(_ends(match), [move(end) for end in _ends(stair)], directed):
            yield f"stair misplaced: {stair.id} of {floor.name}"
    yield from (f"stair invented: {stair.id} of {floor.name}" for stair in unmatched)


def _ends(stair):
    lines = [stair.flights[0].foot, stair.flights[-1].head] if stair.flights else [stair.entry]
    return [LineString(line).centroid for line in lines]


def _same_ends(found, true, directed):
    """With nothing to show its direction, a stair may be climbed either way, and entered at either end."""
    ways = [true] if directed else [true, true[::-1]]
    return (not directed and len(true) == 1) or any(
        shapely.dwithin(found, ends, STAIR_END_TOLERANCE_M).all() for ends in ways
    )
