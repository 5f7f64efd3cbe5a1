"""The ways between rows of seats, which people edge along though they are narrower than any other gap."""

import shapely
from shapely import MultiPolygon
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Floor
from evacdesign.building.parts import as_area, polygons

SEATWAY_M = 0.295, 0.6  # from a hair under the legal least, to a gap that is walked as any other
JOINED_M = 0.16  # seats any closer are of one row
ROW_M = 1.8  # the shortest row, of four seats
NEXT_M = 1.0  # a seatway has another within this, beyond a row: a lone slit between two desks is none


def closed(area: BaseGeometry, gap_m: float) -> BaseGeometry:
    """An area with its gaps filled up to a width; or, if that is negative, without its parts that are narrower."""
    return area.buffer(gap_m / 2, join_style="mitre").buffer(-gap_m / 2, join_style="mitre")


def seatways_of(floor: Floor) -> MultiPolygon:
    """In the floor's own coordinates."""
    furniture = [one.area for one in floor.obstacles if one.kind == "furniture"]
    if not furniture:
        return MultiPolygon()
    rows = closed(shapely.union_all(furniture), JOINED_M)
    between = closed(closed(rows, SEATWAY_M[1]).difference(rows).intersection(floor.space), -SEATWAY_M[0])
    long = [part for part in polygons(between) if part.length > 2 * (ROW_M + SEATWAY_M[0])]
    own, other = shapely.STRtree(long).query(long or shapely.Polygon(), "dwithin", NEXT_M).reshape(2, -1)
    return as_area(MultiPolygon([long[number] for number in sorted(set(own[own != other].tolist()))]))
