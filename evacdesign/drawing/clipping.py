"""Keep only what a clipping boundary lets show: XCLIP in a DXF, `clip-path` in an SVG."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import shapely
from shapely import LineString, MultiPolygon, Polygon

from evacdesign.drawing.curves import arc_points, curve
from evacdesign.drawing.marks import Affine, Mark, is_sound
from evacdesign.drawing.sheet import Arc, Fill, Origin, Stroke

MARGIN = 1e-4  # of the boundary's size: a line drawn along it is still shown


def clipped(marks: Iterable[Mark], window: Polygon | MultiPolygon, matrix: Affine) -> Iterator[Mark]:
    """The parts of marks within a window that a matrix places. Impossible ones pass, to be counted later."""
    window = shapely.transform(window, matrix.points)
    if not (is_sound(Fill(window, Origin(""))) and window.is_valid):
        yield from marks
        return
    if window.is_empty:
        return
    roomy = window.buffer(MARGIN * math.dist(window.bounds[:2], window.bounds[2:]), join_style="mitre")
    shapely.prepare(roomy)
    for mark in marks:
        shape = _shape(mark) if is_sound(mark) else None
        if shape is None or roomy.covers(shape):
            yield mark
        elif isinstance(mark, Fill | Stroke | Arc) and roomy.intersects(shape):
            yield from _pieces(mark, shapely.intersection(shapely.make_valid(shape), window))


def _shape(mark: Mark) -> shapely.Geometry:
    match mark:
        case Stroke():
            return LineString(mark.points)
        case Arc():
            return LineString(arc_points(mark.centre, mark.radius, mark.start, mark.sweep))
        case Fill():
            return mark.area
    return shapely.Point(mark.at)


def _pieces(mark: Fill | Stroke | Arc, shown: shapely.Geometry) -> Iterator[Mark]:
    parts = [part for part in shapely.get_parts(shown) if not part.is_empty]
    if isinstance(mark, Fill):
        yield replace(mark, area=MultiPolygon([part for part in parts if isinstance(part, Polygon)]))
        return
    for points in (shapely.get_coordinates(part) for part in parts if isinstance(part, LineString)):
        yield replace(mark, points=points) if isinstance(mark, Stroke) else curve(points, mark.origin, mark.width)
