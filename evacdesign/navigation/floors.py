"""A floor as a patch: cut at its doors, open at its exits and stairs, with an apron beyond each exit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building, Exit, Floor
from evacdesign.building.parts import as_area, polygons
from evacdesign.building.stairs import Edge, strip, upward
from evacdesign.navigation.gaps import ON_LINE_M, close_gaps, unit
from evacdesign.navigation.patches import Patch, Seam, chain, plane_through
from evacdesign.navigation.records import DOOR, NONE, Floats, Indices

NARROWEST_GIVEN_M = 0.39  # people have been measured passing 0.4 m, so a gap that is given exactly stays open
NARROWEST_DRAWN_M = 0.48  # in a drawing, a gap narrower than a pair of shoulders is nobody's route
GRID_M = 1e-5
SLIT_M = 0.0005
ACROSS_FLOOR = 0.6  # of a slit: an exit on the very edge of the floor needs none
WELD_M = ON_LINE_M * 0.9
STANDING_M = 0.1  # a scrap of floor with no point this far from its edge holds nobody
JAMB_M = 0.05  # a door's line is carried this far on, to be sure of meeting its jambs
THRESHOLD_M = 0.5  # the widest gap between a floor and the end of a stair that is bridged
ASKEW_M = 0.03  # by which that gap may widen along the end, where the two are not quite parallel
APRON_M = 1.5  # beyond the wall; people are taken off it once they hold up nobody inside
APRON_SPREAD_M = 0.6
STAIR_APRON_M = 3.0
STAIR_APRON_SLOPE = 0.64  # 178 mm risers on 279 mm treads


def floor_patch(
    building: Building, number: int, stair_ends: Sequence[tuple[Edge, int]], seatways: BaseGeometry
) -> Patch:
    """`stair_ends` gives each flight end that meets the floor, with +1 if the floor is up the stair from it or -1."""
    floor = building.floors[number]
    exits = [floor.placement.shape(way.line) for way in building.exits if way.floor == floor.name]
    area: BaseGeometry = floor.placement.shape(building.walkable(floor))
    for end, side in stair_ends:
        area = meet_stair(area, end, side)
    area = welded(area, [point for end, _ in stair_ends for point in end])
    slits = [line.buffer(SLIT_M, cap_style="square") for line in exits]
    area = area.difference(shapely.union_all([slit for slit in slits if (slit & area).area > ACROSS_FLOOR * slit.area]))
    openings = shapely.MultiLineString([*exits, *(LineString(end) for end, _ in stair_ends)])
    narrowest_m = NARROWEST_DRAWN_M if floor.source else NARROWEST_GIVEN_M
    area = close_gaps(area, openings, narrowest_m, floor.placement.shape(seatways))
    area = shapely.snap(inhabitable(area, floor), shapely.extract_unique_points(openings), GRID_M * 10)
    return Patch(faces_between(area, inner_door_lines(floor)), (floor.elevation_m, 0.0, 0.0), number)


def welded(area: BaseGeometry, jambs: Sequence[tuple[float, float]]) -> BaseGeometry:
    """Corners a hair from a jamb are moved on to it. People would try to walk round such a jog, and never pass it."""

    def weld(points: Floats) -> Floats:
        for jamb in jambs:
            points[np.hypot(*(points - jamb).T) < WELD_M] = jamb
        return points

    return as_area(shapely.make_valid(shapely.transform(area, weld), method="structure")) if jambs else area


def meet_stair(area: BaseGeometry, end: Edge, side: int) -> BaseGeometry:
    """The floor, brought exactly up to the end of a flight."""
    ahead = area.intersection(strip(end, side * THRESHOLD_M))
    if ahead.area < ON_LINE_M:
        return area
    middle = LineString(end).centroid
    gap_m = as_area(ahead).distance(middle)
    if gap_m < THRESHOLD_M:
        edges = polygons(area.intersection(strip(end, side * (gap_m + ASKEW_M))))
        thresholds = [whole for edge in edges if (whole := swept(edge, end)).area > edge.area + GRID_M]
        thresholds += [strip(end, side * (gap_m + ON_LINE_M))] * (gap_m > GRID_M)
        area = shapely.union_all([area, *thresholds]) if thresholds else area
    return area.difference(strip(end, -side * ON_LINE_M * 2))


def swept(piece: Polygon, end: Edge) -> BaseGeometry:
    """A piece of floor, and all that lies squarely between it and the end of a flight."""
    points, across = shapely.get_coordinates(piece), upward(end)
    return shapely.MultiPoint([*points, *(points - np.outer((points - end[0]) @ across, across))]).convex_hull


def inhabitable(area: BaseGeometry, floor: Floor) -> BaseGeometry:
    """Without scraps, and without the outer halves of exit doorways."""
    space = floor.placement.shape(floor.space)
    shapely.prepare(space)
    return shapely.MultiPolygon([part for part in polygons(area) if space.intersects(part.buffer(-STANDING_M, 2))])


def inner_door_lines(floor: Floor) -> list[LineString]:
    ends = [
        floor.placement.points(shapely.get_coordinates(door.line)[[0, -1]]) for door in floor.doors if not door.exit
    ]
    return [LineString(pair + unit(pair - pair[::-1]) * JAMB_M) for pair in ends]


def faces_between(area: BaseGeometry, cuts: Sequence[LineString]) -> list[Polygon]:
    """The pieces that some lines cut an area into. Neighbours share their points exactly."""
    if area.is_empty:
        return []
    linework = shapely.union_all([area.boundary, *cuts], grid_size=GRID_M)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(linework)))
    shapely.prepare(area)
    return list(faces[shapely.contains(area, shapely.point_on_surface(faces))])


def door_seams(patch: Patch, number: int, floor: Floor) -> Iterator[Seam]:
    """A seam for each door that parts two faces."""
    doors = [door for door in floor.doors if not door.exit]
    parting = np.flatnonzero((patch.twins != NONE) & (patch.face_of_edge < patch.face_of_edge[patch.twins]))
    if not doors or not len(parting):
        return
    nearest = shapely.STRtree(inner_door_lines(floor)).nearest(shapely.points(patch.edges[parting].mean(axis=1)))
    groups = defaultdict(list)
    for edge, door in zip(parting, nearest, strict=True):
        groups[door, patch.face_of_edge[edge], patch.face_of_edge[patch.twins[edge]]].append(edge)
    for (door, _, _), edges in groups.items():
        yield Seam(number, np.array(edges), number, doors[door].id, DOOR)


def exit_rims(patch: Patch, way: Exit, floor: Floor) -> Iterator[Indices]:
    """Each unbroken stretch of the rim along an exit, for each face and each side that it can be reached from."""
    line = floor.placement.shape(way.line)
    rim = patch.rim_along(line)
    dx, dy = np.diff(shapely.get_coordinates(line)[[0, -1]], axis=0)[0]
    for side in (1, -1):
        edges = patch.facing(rim, np.array([dy, -dx]) * side)
        for face in np.unique(patch.face_of_edge[edges]):
            stretches = unbroken(patch, edges[patch.face_of_edge[edges] == face], unit(np.array([dx, dy])))
            yield from (own for own in stretches if span_m(patch.edges[own]) >= NARROWEST_GIVEN_M)


def unbroken(patch: Patch, edges: Indices, along: Floats) -> list[Indices]:
    """Edges on one line, parted wherever something stands between them."""
    spans = np.sort(patch.edges[edges] @ along, axis=1)
    order = np.argsort(spans[:, 0])
    breaks = spans[order[1:], 0] - np.maximum.accumulate(spans[order[:-1], 1]) > 4 * ON_LINE_M
    return [np.sort(part) for part in np.split(edges[order], np.flatnonzero(breaks) + 1)]


def span_m(edges: Floats) -> float:
    return float(np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1).sum())


def apron(patch: Patch, rim: Indices, way: Exit) -> Patch:
    """Open ground beyond a door; or, beyond a storey exit, a flight down, whose pace then limits the flow."""
    sill = chain(patch.edges[rim])
    leftward = unit(sill[-1] - sill[0])
    outward = np.array([leftward[1], -leftward[0]])
    if way.by_stair:
        outline = [(STAIR_APRON_M, 0.0)]
    else:
        reveal_m = max(way.depth_m / 2, ON_LINE_M * 2)
        outline = [(reveal_m, 0.0), (reveal_m, APRON_SPREAD_M), (reveal_m + APRON_M, APRON_SPREAD_M)]
    right = [sill[0] + outward * out - leftward * aside for out, aside in outline]
    left = [sill[-1] + outward * out + leftward * aside for out, aside in reversed(outline)]
    points = np.array([*sill[::-1], *right, *left])
    drop = (points - sill[0]) @ outward * STAIR_APRON_SLOPE * way.by_stair
    plane = plane_through(points, patch.plane[0] - drop) if way.by_stair else patch.plane
    return Patch([Polygon(points)], plane, patch.floor, outside=True)
