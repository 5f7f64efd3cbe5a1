"""How a building that was read differs from the true one."""

from dataclasses import replace
from itertools import pairwise

import shapely
from shapely.affinity import translate

from plans.marks import Placement

SCALE_TOLERANCE = 0.02
WIDTH_TOLERANCE_M = 0.06  # a leaf's thickness and a crack
PLACE_TOLERANCE_M = 0.3  # a door may be put on either face of its wall
FACE_TOLERANCE_M = 0.05
STAIR_WIDTH_TOLERANCE_M = 0.15
AS_DRAWN = Placement()


def differences(read, true, placement=AS_DRAWN, *, face_m=FACE_TOLERANCE_M, uses=True):
    """One line for each fault. `placement` is how the true building was turned; `face_m` how far a wall may be out."""
    if len(read.floors) != len(true.floors):
        return [f"floors: {len(read.floors)}, not {len(true.floors)}"]
    faults = []
    for found, floor in zip(read.floors, true.floors, strict=True):
        placed = _laid_over(floor, found, placement)
        scale = _size(found.outline) / _size(placed.outline)
        if abs(scale - 1) > SCALE_TOLERANCE + face_m / _size(placed.outline):
            return [f"scale: {floor.name} is {scale:.3g} times its size"]
        faults += [*_room_faults(found, placed, face_m, uses), *_door_faults(found, placed)]
        faults += _column_faults(found, placed)
    faults += _stair_faults(read, true)
    return faults + [f"review: {finding.message}" for finding in read.findings if finding.review]


def _size(area):
    return shapely.minimum_bounding_radius(area)


def _laid_over(floor, found, placement):
    """The true floor, turned as it was drawn and moved onto the one that was found."""
    centres = [shapely.minimum_bounding_circle(a).centroid for a in (found.outline, placement.shape(floor.outline))]

    def move(shape):
        return translate(placement.shape(shape), centres[0].x - centres[1].x, centres[0].y - centres[1].y)

    return replace(
        floor,
        outline=move(floor.outline),
        rooms=[replace(room, area=move(room.area)) for room in floor.rooms],
        doors=[replace(door, line=move(door.line)) for door in floor.doors],
        obstacles=[replace(column, area=move(column.area)) for column in floor.obstacles],
    )


def _room_faults(found, true, face_m, uses):
    """A room's area may or may not include what stands in it."""
    unmatched = list(found.rooms)
    for room in true.rooms:
        match = max(unmatched, key=lambda other: other.area.intersection(room.area).area, default=None)
        if match is None or match.area.intersection(room.area).area < room.area.area / 3:
            yield f"room missed: {room.id} {room.name}"
            continue
        unmatched.remove(match)
        whole = shapely.union_all([match.area, *(part.area & room.area for part in found.obstacles)])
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


def _stair_faults(read, true):
    if len(read.stairs) != len(true.stairs):
        yield f"stairs: {len(read.stairs)}, not {len(true.stairs)}"
    for (lower, upper), floor in zip(pairwise(read.floors), true.floors, strict=False):
        linking = [stair for stair in read.stairs if (stair.lower, stair.upper) == (lower.name, upper.name)]
        for stair in (stair for stair in true.stairs if stair.lower == floor.name):
            same = [other for other in linking if _same_stair(other, stair)]
            if not same:
                yield f"stair misread: {stair.id} above {floor.name}; found {[_sizes(other) for other in linking]}"
            linking = [other for other in linking if other not in same[:1]]
        shifted = [translate(part.outline, *part.shift) for part in (lower, upper)]
        if shifted[0].centroid.distance(shifted[1].centroid) > PLACE_TOLERANCE_M:
            yield f"floors not aligned: {upper.name}"


def _sizes(stair):
    return round(stair.width_m, 2), [round(flight.going_m, 2) for flight in stair.flights]


def _same_stair(found, true):
    return (
        abs(found.width_m - true.width_m) < STAIR_WIDTH_TOLERANCE_M
        and len(found.flights) == len(true.flights)
        and all(
            abs(a.going_m - b.going_m) < PLACE_TOLERANCE_M for a, b in zip(found.flights, true.flights, strict=True)
        )
    )
