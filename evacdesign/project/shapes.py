"""The project file's numbers, points, lines and areas, as pydantic types."""

import math
import warnings
from typing import Annotated, TypeAlias

import numpy as np
import shapely
from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator
from shapely import LineString, MultiPolygon, Polygon

from evacdesign.building.parts import as_area, polygons
from evacdesign.scenario import all_corners

FARTHEST_M = 1e8  # beyond any survey grid
LARGEST_FLOOR_M = 3000.0  # longer than any building: such numbers are millimetres
SHORTEST_LINE_M = 0.01
WKT_EXAMPLE = '"POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"'


def no_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("give a number, not true or false")
    return value


Number: TypeAlias = Annotated[float, BeforeValidator(no_truth_value)]
Coordinate: TypeAlias = Annotated[Number, Field(ge=-FARTHEST_M, le=FARTHEST_M)]
XY: TypeAlias = tuple[Coordinate, Coordinate]


def has_length(ends: tuple[XY, ...]) -> tuple[XY, ...]:
    if LineString(ends).length < SHORTEST_LINE_M:
        raise ValueError("its ends are the same point: move one")
    return ends


def as_corners(points: tuple[XY, ...]) -> tuple[XY, ...]:
    points = all_corners(points)
    check_ring(Polygon(points))
    return points


def check_ring(ring: Polygon) -> None:
    if ring.convex_hull.area == 0:
        raise ValueError("it encloses no area: give corners that are not in one line")
    if not ring.is_valid:
        raise ValueError(f"its edge crosses itself ({shapely.is_valid_reason(ring)}): give the corners in order")


def parse_wkt(text: object) -> MultiPolygon:
    """A floor from WKT. Parts may touch or overlap, and a hole may touch the edge."""
    if not isinstance(text, str):
        raise ValueError(f"give WKT in quotes, such as {WKT_EXAMPLE}")
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            shape = shapely.force_2d(shapely.from_wkt(text))
    except (shapely.errors.GEOSException, NotImplementedError) as error:
        raise ValueError(f"this is not WKT ({error}). Write it as {WKT_EXAMPLE}, ending where it starts") from None
    parts = polygons(shape)
    if not parts or len(parts) < len(shapely.get_parts(shapely.get_parts(shape))):
        raise ValueError(f"give a POLYGON or MULTIPOLYGON that is not empty, such as {WKT_EXAMPLE}")
    if not (np.abs(shapely.get_coordinates(shape)) <= FARTHEST_M).all():
        raise ValueError("a coordinate is not a possible number of metres: correct it")
    if (across_m := math.dist(shape.bounds[:2], shape.bounds[2:])) > LARGEST_FLOOR_M:
        raise ValueError(f"it is {across_m:,.0f} m across: give its coordinates in metres")
    for part in parts:
        check_rings(part)
    floor = (
        MultiPolygon(parts) if MultiPolygon(parts).is_valid else shapely.union_all([less_holes(part) for part in parts])
    )
    if floor.is_empty:
        raise ValueError("its holes leave no floor: give the outer ring first")
    return as_area(floor)


def check_rings(part: Polygon) -> None:
    shell, *holes = map(Polygon, shapely.get_rings(part))
    for ring in (shell, *holes):
        check_ring(ring)
    if any(shell.intersection(hole).area == 0 for hole in holes):
        raise ValueError("a hole lies outside its polygon: write separate parts as a MULTIPOLYGON")


def less_holes(part: Polygon) -> shapely.Geometry:
    shell, *holes = map(Polygon, shapely.get_rings(part))
    return shell.difference(shapely.union_all(holes))


Segment: TypeAlias = Annotated[tuple[XY, XY], AfterValidator(has_length)]
Polyline: TypeAlias = Annotated[tuple[XY, ...], Field(min_length=2), AfterValidator(has_length)]
Corners: TypeAlias = Annotated[tuple[XY, ...], Field(min_length=2), AfterValidator(as_corners)]
Walkable: TypeAlias = Annotated[MultiPolygon, PlainValidator(parse_wkt)]
