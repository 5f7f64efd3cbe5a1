"""A floor as flat, four-cornered faces. A triangle repeats a corner."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from evacdesign.building.parts import as_area, polygons
from evacdesign.report.outlines import DoorOutline, FloorPlan, StairOutline

Faces = NDArray[np.float64]  # (n, 4, 3)

SLAB_M, WALL_M, FURNITURE_M = 0.35, 1.1, 0.6  # walls are cut low, so that people show above them
SLAB_EDGE, FLOOR, WALL, WALL_TOP, FURNITURE = "#8794A1", "#F4F1EA", "#F0F2F4", "#4A5662", "#D5CFC0"
STAIR, RISER, EXIT = "#D9C6E3", "#B79BC5", "#009E73"
STEPS = 9
DETAIL_M = 0.03


def level(area: BaseGeometry, z: float) -> Faces:
    try:
        triangles = shapely.constrained_delaunay_triangles(area)
    except shapely.errors.GEOSException:  # it can fail where holes touch
        triangles = shapely.constrained_delaunay_triangles(area.buffer(-DETAIL_M / 10, 1))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    return np.dstack([corners, np.full(corners.shape[:2], z)])


def sides(area: BaseGeometry, low: float, high: float) -> Faces:
    """Each runs anticlockwise, seen from outside."""
    rings = shapely.get_rings(shapely.orient_polygons(np.array(polygons(area), dtype=object)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    first, last = points[:-1][np.diff(ring) == 0], points[1:][np.diff(ring) == 0]
    corners = np.stack([first, last, last, first], axis=1)
    return np.dstack([corners, np.broadcast_to([low, low, high, high], corners.shape[:2])])


def clean(area: BaseGeometry) -> BaseGeometry:
    return as_area(shapely.make_valid(area.simplify(DETAIL_M)))


def floor_faces(plan: FloorPlan) -> Iterator[tuple[Faces, str]]:
    """With the floor at z = 0, in an order in which each may be painted over the last."""
    wells = [clean(stair.area) for stair in plan.stairs if stair.flights and not stair.rises]
    slab = clean(clean(plan.outline).difference(shapely.union_all([clean(plan.voids), *wells])))
    yield sides(slab, -SLAB_M, 0), SLAB_EDGE
    yield level(slab, 0), FLOOR
    for stair in plan.stairs:
        if not stair.flights:
            yield level(clean(stair.area), 0.03), STAIR
    for door in plan.doors:
        if door.exit:
            yield level(exit_arrow(door, max(np.ptp(np.reshape(plan.bounds, (2, 2)), axis=0))), 0.06), EXIT
    walls = clean(clean(plan.walls).union(plan.bare_edge.buffer(0.06, cap_style="flat", join_style="mitre")))
    for area, height, side, top in (
        (clean(plan.furniture), FURNITURE_M, FURNITURE, FURNITURE),
        (walls, WALL_M, WALL, WALL_TOP),
    ):
        yield sides(area, 0, height), side
        yield level(area, height), top


def exit_arrow(door: DoorOutline, span_m: float) -> shapely.Polygon:
    """Large enough to be seen beside a building of that span."""
    ends = np.array(door.ends)
    along = (ends[1] - ends[0]) / (np.hypot(*(ends[1] - ends[0])) or 1)
    half = np.array([(0.22, -0.1), (0.22, 0.7), (0.55, 0.7), (0, 1.4)]) * max(1.0, span_m / 26)
    outline = np.vstack([half, half[-2::-1] * (-1, 1)])
    return shapely.Polygon(ends.mean(axis=0) + outline @ np.array([along, (-along[1], along[0])]))


def stair_faces(stair: StairOutline) -> Iterator[tuple[Faces, str]]:
    """With z as an elevation. Flights are striped, to read as steps."""
    shares = np.linspace(0, 1, 2 * STEPS + 1)[:, None, None]
    for flight in np.array(stair.flights):
        edges = flight[:2] + shares * (flight[:1:-1] - flight[:2])
        strips = np.concatenate([edges[:-1], edges[1:, ::-1]], axis=1)
        yield strips[::2], RISER
        yield strips[1::2], STAIR
    for area, elevation_m in stair.landings:
        yield level(clean(area), elevation_m), STAIR
