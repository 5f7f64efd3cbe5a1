"""Close the gaps that a body cannot pass, so that no route and no person goes through one."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evacdesign.building.parts import polygons
from evacdesign.navigation.records import Floats
from evacdesign.navigation.seatways import SEATWAY_M

PLUG_M = 0.002  # half the thickness of the wall put across a gap
ON_LINE_M = 0.003
WHEELCHAIR_WAY_M = 0.7


def boundary(area: BaseGeometry) -> tuple[Floats, Floats, Floats]:
    """Every corner with the one before it and the one after it, such that the area is on the left."""
    rings = shapely.get_rings(shapely.orient_polygons(polygons(area)))
    loops = [shapely.get_coordinates(ring)[:-1] for ring in rings]
    before, here, after = (np.concatenate([np.roll(loop, step, axis=0) for loop in loops]) for step in (1, 0, -1))
    return before, here, after


def cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)


def close_gaps(area: BaseGeometry, openings: BaseGeometry, narrowest_m: float, seatways: BaseGeometry) -> BaseGeometry:
    """Wall up each place where a jutting corner comes within `narrowest_m` of another wall, but across a seatway.

    A wider gap that would still stop a wheelchair gets a corner at both ends, so that an edge of the mesh spans it.
    The parts of the boundary that lie on `openings` lead on to a stair or outside, and are no walls.
    """
    if area.is_empty:
        return area
    before, here, after = boundary(area)
    back, on = unit(before - here), unit(after - here)
    juts = cross(back, on) > 1e-6
    is_wall = ~shapely.dwithin(shapely.points((here + after) / 2), openings, ON_LINE_M)
    corners, walls = np.flatnonzero(juts), np.flatnonzero(is_wall)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(np.stack([here[walls], after[walls]], axis=1))))
    pairs = tree.query(shapely.points(here[corners]), "dwithin", WHEELCHAIR_WAY_M)
    corner, wall = corners[pairs[0]], walls[pairs[1]]

    along = np.sum((here[corner] - here[wall]) * on[wall], axis=1)
    length = np.linalg.norm(after[wall] - here[wall], axis=1)
    nearest = here[wall] + on[wall] * np.clip(along, 0, length)[:, None]
    across = unit(nearest - here[corner])
    # A gap is narrowest where the line across it leaves the corner squarely, and meets the wall squarely or at a jut.
    leaves = (np.sum(across * back[corner], axis=1) < 1e-3) & (np.sum(across * on[corner], axis=1) < 1e-3)
    meets = (along <= length + 1e-6) & ((along >= -1e-6) | juts[wall])
    faces = cross(on[wall], here[corner] - here[wall]) > np.where(along < 0, -np.inf, 1e-9)
    widths = np.linalg.norm(nearest - here[corner], axis=1)
    gap = leaves & meets & faces & (widths > 1e-6)
    shut = gap & (widths < narrowest_m)
    if not seatways.is_empty:
        shut &= (widths < SEATWAY_M[0]) | ~shapely.dwithin(shapely.points((here[corner] + nearest) / 2), seatways, 0.03)
    feet = gap & ~shut & (along > ON_LINE_M) & (along < length - ON_LINE_M)
    if feet.any():
        area = shapely.snap(area, shapely.multipoints(nearest[feet]), 1e-7)
    if not shut.any():
        return area
    plugs = shapely.linestrings(np.stack([here[corner][shut], nearest[shut]], axis=1))
    return area.difference(shapely.union_all(shapely.buffer(plugs, PLUG_M, cap_style="square")))
