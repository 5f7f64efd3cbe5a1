"""Turn outlines into strokes, arcs and areas, finding the curves that are really circular.

A *piece* is an (n, 2) array: two points for a straight segment, more for a sampled curve.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import MultiPolygon, Polygon

from evacdesign.drawing.sheet import Arc, Origin, Stroke

Points: TypeAlias = NDArray[np.float64]

ROUNDNESS = 0.012  # of the radius: hand-traced swings stray this far from a circle, and a 10:9 ellipse further
STRAIGHTNESS = 1e-3  # of the chord: a curve that bows less is a line
CORNER_COSINE = math.cos(math.radians(25))  # between the end chords of two curves; a smooth joint turns less
STEP_RADIANS = math.radians(7.5)  # a chord of this angle strays 0.2% of the radius

_T = np.linspace(0.0, 1.0, 9)[:, None]
_CUBIC = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])
_QUADRATIC = np.hstack([(1 - _T) ** 2, 2 * _T * (1 - _T), _T**2])


def bezier(controls: Points) -> Points:
    """A quadratic or cubic Bezier curve as a piece.

    A quadratic with equal legs is how some programs write a circular arc, so it is weighted to be one.
    """
    (x0, y0), *inner, (x1, y1) = controls.tolist()
    dx, dy = x1 - x0, y1 - y0
    chord = math.hypot(dx, dy)
    if chord and all(abs((x - x0) * dy - (y - y0) * dx) <= STRAIGHTNESS * chord * chord for x, y in inner):
        return controls[[0, -1]]
    if len(inner) == 2:
        return _CUBIC @ controls
    legs = math.dist((x0, y0), inner[0]), math.dist(inner[0], (x1, y1))
    is_arc = math.isclose(*legs, rel_tol=0.1) and chord > 1.2 * legs[0]  # turning no more than 106 degrees
    weights = _QUADRATIC * [1.0, chord / sum(legs) if is_arc else 1.0, 1.0]
    return weights @ controls / weights.sum(axis=1, keepdims=True)


def angles(start: float, sweep: float) -> NDArray[np.float64]:
    """Angles close enough together to draw an arc with."""
    return np.linspace(start, start + sweep, max(4, math.ceil(abs(sweep) / STEP_RADIANS)) + 1)


def arc_points(centre: Sequence[float], radius: float, start: float, sweep: float) -> Points:
    """A circular arc as a piece. A negative sweep runs clockwise."""
    turn = angles(start, sweep)
    return np.column_stack([centre[0] + radius * np.cos(turn), centre[1] + radius * np.sin(turn)])


def fit_arc(points: Points, origin: Origin, width: float) -> Arc | None:
    """The arc that runs through all the points, if there is one."""
    z = (points - points[0]) @ np.array([1, 1j])
    closed = abs(z[-1]) < STRAIGHTNESS * np.abs(z).max()
    b, c = (z[len(z) // 3], z[2 * len(z) // 3]) if closed else (z[len(z) // 2], z[-1])
    twice_area = (b.conjugate() * c).imag
    if abs(twice_area) <= STRAIGHTNESS * abs(c) ** 2:
        return None
    centre = (abs(b) ** 2 * c - abs(c) ** 2 * b) / (2j * twice_area)
    spokes, radius = z - centre, abs(centre)
    if np.abs(np.abs(spokes) - radius).max() > ROUNDNESS * min(radius, np.abs(z).max()):
        return None
    sweep = float(np.angle(spokes[1:] / spokes[:-1]).sum())
    start = float(np.angle(spokes[0 if sweep > 0 else -1]))
    at = float(points[0, 0] + centre.real), float(points[0, 1] + centre.imag)
    return Arc(at, float(radius), start, math.tau if closed else min(abs(sweep), math.tau), origin, width)


def curve(points: Points, origin: Origin, width: float = 0.0) -> Arc | Stroke:
    """A sampled curve as an arc if it is one."""
    return fit_arc(points, origin, width) or Stroke(points, origin, width, curved=True)


def joined(pieces: Sequence[Points]) -> Points:
    """Consecutive pieces as one polyline."""
    return np.concatenate([pieces[0][:1], *(piece[1:] for piece in pieces)])


def trace(pieces: Iterable[Points], origin: Origin, width: float = 0.0) -> Iterator[Arc | Stroke]:
    """Consecutive pieces as marks: one stroke for each straight run, and one mark for each smooth curve."""
    for straight, run in groupby(pieces, key=lambda piece: len(piece) == 2):
        if straight:
            yield Stroke(joined(list(run)), origin, width)
        else:
            yield from (curve(joined(smooth), origin, width) for smooth in _between_corners(run))


def _between_corners(pieces: Iterable[Points]) -> list[list[Points]]:
    runs: list[list[Points]] = []
    for piece in pieces:
        if runs and _runs_on(runs[-1][-1], piece):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return runs


def _runs_on(first: Points, second: Points) -> bool:
    before, after = first[-1] - first[-2], second[1] - second[0]
    return bool(before @ after > CORNER_COSINE * math.hypot(*before) * math.hypot(*after))


def enclosed(rings: Iterable[Points], *, nonzero: bool = False) -> Polygon | MultiPolygon:
    """The area within some rings, which may cross themselves and each other, by the even-odd or the nonzero rule."""
    loops = [Polygon(ring) for ring in rings if len(ring) > 2 and np.isfinite(ring).all()]
    if len(loops) == 1 and loops[0].is_valid:
        return loops[0]
    if not loops:
        return Polygon()
    areas = shapely.make_valid(loops, method="structure", keep_collapsed=False)
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(shapely.boundary(areas))]))
    face, loop = shapely.STRtree(areas).query(shapely.point_on_surface(faces), predicate="within")
    turns = np.where(shapely.is_ccw(shapely.get_exterior_ring(loops)), 1, -1)
    winding = np.bincount(face, turns[loop], len(faces))
    area = shapely.union_all(faces[winding != 0 if nonzero else winding % 2 == 1])
    return area if isinstance(area, Polygon | MultiPolygon) else Polygon()
