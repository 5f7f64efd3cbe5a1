"""The marks that one DXF entity draws, in the coordinates of its block."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import singledispatch
from itertools import pairwise

import numpy as np
from ezdxf import entities
from ezdxf.entities.boundary_paths import ArcEdge, EdgePath, EllipseEdge, LineEdge, PolylinePath, SplineEdge
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.math import BSpline, ConstructionEllipse, Vec2, Vec3, bulge_to_arc

from evacdesign.drawing.curves import Points, angles, arc_points, bezier, curve, enclosed, trace
from evacdesign.drawing.dxf import texts
from evacdesign.drawing.marks import Affine, Mark, placed
from evacdesign.drawing.sheet import Arc, Fill, Origin, Stroke

UNPLACED = Origin("")  # marks get their origin when their block is placed
FLAT_BULGE = 1e-4  # a segment that bulges less is straight
LOOSE_BOUNDARY = 0.25  # with more of its length in gaps, a hatch boundary is a list of leftover edges
SAMPLES_PER_CONTROL_POINT = 6
MOST_FIT_POINTS = 500  # fitting a spline takes memory as their square, and this many trace it well enough


@singledispatch
def marks_of(entity: entities.DXFEntity) -> Iterable[Mark] | None:
    """An entity's marks, or None if it is not of a simple kind."""
    return None


def _xy(vertices: Iterable[Vec2 | Vec3]) -> Points:
    return np.array([(vertex.x, vertex.y) for vertex in vertices], dtype=float).reshape(-1, 2)


def _from_ocs(entity: entities.DXFGraphic, marks: Iterable[Mark], elevation: float = 0.0) -> Iterable[Mark]:
    """Marks given in an entity's own plane, as seen from above."""
    ocs = entity.ocs()
    if not ocs.transform:
        return marks
    lift = ocs.uz * elevation
    return placed(marks, Affine(ocs.ux.x, ocs.ux.y, ocs.uy.x, ocs.uy.y, lift.x, lift.y), UNPLACED)


@marks_of.register
def _line(entity: entities.Line) -> Iterable[Mark]:
    points = _xy((entity.dxf.start, entity.dxf.end))
    return [Stroke(points, UNPLACED)]


def _sweep(start_degrees: float, end_degrees: float) -> float:
    return math.radians((end_degrees - start_degrees) % 360 or (360 if start_degrees != end_degrees else 0))


@marks_of.register
def _circle(entity: entities.Circle) -> Iterable[Mark]:
    dxf = entity.dxf
    start, end = (dxf.start_angle, dxf.end_angle) if isinstance(entity, entities.Arc) else (0, 360)
    arc = Arc((dxf.center.x, dxf.center.y), abs(dxf.radius), math.radians(start), _sweep(start, end), UNPLACED)
    return _from_ocs(entity, [arc], dxf.center.z)


def _ellipse_points(ellipse: ConstructionEllipse) -> Points:
    return _xy(ellipse.vertices(angles(ellipse.start_param, ellipse.param_span)))


@marks_of.register
def _ellipse(entity: entities.Ellipse) -> Iterable[Mark]:
    return [curve(_ellipse_points(entity.construction_tool()), UNPLACED)]


def _spline_pieces(spline: BSpline) -> list[Points]:
    if spline.degree == 1:
        return [_xy(pair) for pair in pairwise(spline.control_points)]
    if spline.degree == 3 and spline.is_clamped and not spline.is_rational:
        controls = _xy(spline.control_points)
        if spline.count % 3 == 1 and len(set(spline.knots())) == spline.count // 3 + 1:  # already a Bezier chain
            return [bezier(controls[first : first + 4]) for first in range(0, spline.count - 1, 3)]
        return [bezier(_xy(part)) for part in spline.bezier_decomposition()]
    knots = spline.knots()
    steps = np.linspace(knots[spline.degree], knots[spline.count], SAMPLES_PER_CONTROL_POINT * spline.count + 1)
    return [_xy(spline.points(steps))]


@marks_of.register
def _spline(entity: entities.Spline) -> Iterable[Mark]:
    if not entity.control_point_count() and entity.fit_point_count() > MOST_FIT_POINTS:
        return [curve(_xy(map(Vec3, entity.fit_points)), UNPLACED)]
    pieces = _spline_pieces(entity.construction_tool())
    return trace((piece for piece in pieces if (piece != piece[0]).any()), UNPLACED)


def _bulging(vertices: Sequence[Sequence[float]], closed: bool, width: float) -> Iterator[Stroke | Arc]:
    """The straight runs and the arcs of a polyline whose vertices are (x, y, bulge)."""
    vertices = [*vertices, *vertices[:1]] if closed else vertices
    run = [vertex[:2] for vertex in vertices[:1]]
    for (x, y, bulge), (next_x, next_y, _) in pairwise(vertices):
        if (x, y) == (next_x, next_y):
            continue
        if abs(bulge) > FLAT_BULGE:
            if len(run) > 1:
                yield Stroke(np.array(run, dtype=float), UNPLACED, width)
            centre, start, _, radius = bulge_to_arc((x, y), (next_x, next_y), bulge)
            yield Arc((centre.x, centre.y), radius, start, 4 * math.atan(abs(bulge)), UNPLACED, width)
            run = []
        run.append((next_x, next_y))
    if len(run) > 1:
        yield Stroke(np.array(run, dtype=float), UNPLACED, width)


def _polyline(vertices: list[list[float]], closed: bool, default_width: float) -> Iterator[Stroke | Arc]:
    """A polyline whose vertices are (x, y, bulge, start width, end width), parted where its width changes."""
    vertices = [*vertices, *vertices[:1]] if closed else vertices
    widths = [(start + end) / 2 or default_width for *_, start, end in vertices[:-1]]
    changes = [index for index, width in enumerate(widths) if index == 0 or width != widths[index - 1]]
    for first, last in pairwise([*changes, len(widths)]):
        yield from _bulging([vertex[:3] for vertex in vertices[first : last + 1]], False, abs(widths[first]))


@marks_of.register
def _light_polyline(entity: entities.LWPolyline) -> Iterable[Mark]:
    vertices = np.array(entity.lwpoints.values).reshape(-1, 5)[:, [0, 1, 4, 2, 3]].tolist()
    return _from_ocs(entity, _polyline(vertices, entity.closed, entity.dxf.const_width), entity.dxf.elevation)


@marks_of.register
def _heavy_polyline(entity: entities.Polyline) -> Iterable[Mark] | None:
    if entity.is_polygon_mesh or entity.is_poly_face_mesh:
        return None
    shown = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & vertex.SPLINE_FRAME_CONTROL_POINT]
    vertices = [[dxf.location.x, dxf.location.y, dxf.bulge, dxf.start_width, dxf.end_width] for dxf in shown]
    marks = _polyline(vertices, entity.is_closed, (entity.dxf.default_start_width + entity.dxf.default_end_width) / 2)
    return _from_ocs(entity, marks, Vec3(entity.dxf.elevation).z) if entity.is_2d_polyline else marks


@marks_of.register(entities.Solid)
@marks_of.register(entities.Trace)
def _solid(entity: entities.Solid) -> Iterable[Mark]:
    return [Fill(enclosed([_xy(entity.wcs_vertices())]), UNPLACED)]


@marks_of.register
def _face(entity: entities.Face3d) -> Iterable[Mark]:
    edges = zip(pairwise(entity.wcs_vertices(close=True)), entity.get_edges_visibility(), strict=False)
    return [Stroke(_xy(ends), UNPLACED) for ends, visible in edges if visible]


@marks_of.register
def _hatch(entity: DXFPolygon) -> Iterable[Mark]:
    rings = [_boundary(path) for path in entity.paths.rendering_paths(entity.dxf.get("hatch_style", 0))]
    fill = Fill(enclosed(rings), UNPLACED, "" if entity.dxf.solid_fill else entity.dxf.pattern_name)
    return _from_ocs(entity, [fill], Vec3(entity.dxf.elevation).z)


def _boundary(path: object) -> Points:
    if isinstance(path, PolylinePath):
        parts = _bulging(path.vertices, True, 0.0)
        pieces = [
            part.points if isinstance(part, Stroke) else arc_points(part.centre, part.radius, part.start, part.sweep)
            for part in parts
        ]
    else:
        pieces = [_edge_points(edge) for edge in path.edges] if isinstance(path, EdgePath) else []
    return _end_to_end([piece for piece in pieces if len(piece)])


def _edge_points(edge: object) -> Points:
    match edge:
        case LineEdge():
            return _xy((edge.start, edge.end))
        case ArcEdge():
            sweep = _sweep(edge.start_angle, edge.end_angle)
            return arc_points(tuple(edge.center), edge.radius, math.radians(edge.start_angle), sweep)
        case EllipseEdge():
            return _ellipse_points(edge.construction_tool())
        case SplineEdge():
            return np.concatenate(_spline_pieces(edge.construction_tool()))
    return np.empty((0, 2))


def _end_to_end(pieces: list[Points]) -> Points:
    """A boundary's pieces as one ring. Programs differ on which way a piece runs, so each is turned to fit."""
    if len(pieces) < 2:
        return pieces[0] if pieces else np.empty((0, 2))
    start_gap, end_gap = (min(math.dist(pieces[0][own], pieces[1][other]) for other in (0, -1)) for own in (0, -1))
    ring = [pieces[0][::-1] if start_gap < end_gap else pieces[0]]
    for piece in pieces[1:]:
        end = ring[-1][-1]
        ring.append(piece[::-1] if math.dist(end, piece[-1]) < math.dist(end, piece[0]) else piece)
    points = np.concatenate(ring)
    gaps = sum(math.dist(before[-1], after[0]) for before, after in pairwise(ring))
    return points if gaps < LOOSE_BOUNDARY * np.hypot(*np.diff(points, axis=0).T).sum() else points[:0]


@marks_of.register
def _text(entity: entities.Text) -> Iterable[Mark]:
    text = texts.single_line(entity, UNPLACED)
    return [text] if text.text else []


@marks_of.register
def _paragraph(entity: entities.MText) -> Iterable[Mark]:
    text = texts.paragraph(entity, UNPLACED)
    return [text] if text.text else []
