"""Fit an opening to the wall that a line is drawn on.

A line has a frame: `along` it from its middle, and `across` it to its left. A *span* is an interval on one of these.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Self, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from evacdesign.building.parts import Door, Floor, polygons

Span: TypeAlias = tuple[float, float]

REACH_GIVEN_M = 0.1  # a line this near an edge that was given in numbers is meant to be on it
REACH_DRAWN_M = 0.3  # and this near a drawn wall, whose place was read off a picture
THICKEST_WALL_M = 1.5
PARALLEL = math.sin(math.radians(12))  # a line any more askew does not follow the wall
UNEVEN_M = 0.15  # a face may curve or step by this much along one opening
PROBES = 9
HAIR_M = 1e-4


@dataclass(frozen=True, eq=False)
class Frame:
    middle: NDArray[np.float64]
    along: NDArray[np.float64]
    half_m: float

    @classmethod
    def of(cls, line: LineString) -> Self:
        first, last = shapely.get_coordinates(line)[[0, -1]]
        length = math.dist(first, last)
        return cls((first + last) / 2, (last - first) / length, length / 2)

    @property
    def across(self) -> NDArray[np.float64]:
        return np.array([-self.along[1], self.along[0]])

    def point(self, along_m: float, across_m: float) -> NDArray[np.float64]:
        return self.middle + self.along * along_m + self.across * across_m

    def line(self, span: Span, across_m: float = 0.0) -> LineString:
        return LineString(np.round([self.point(end, across_m) for end in span], 9))

    def spans_along(self, area: BaseGeometry, across_m: float, reach_m: float) -> list[Span]:
        return spans(area, self.point(0, across_m), self.along, reach_m)

    def spans_across(self, area: BaseGeometry, along_m: float) -> list[Span]:
        return spans(area, self.point(along_m, 0), self.across, THICKEST_WALL_M + REACH_DRAWN_M)


def spans(area: BaseGeometry, start: NDArray[np.float64], heading: NDArray[np.float64], reach_m: float) -> list[Span]:
    """Where a straight probe, reaching both ways from `start`, lies in an area. An end that runs on is infinite."""
    probe = LineString([start - heading * reach_m, start + heading * reach_m])
    pieces = [piece for piece in shapely.get_parts(probe.intersection(area)) if piece.length > HAIR_M]
    found: list[Span] = []
    for low, high in sorted(sorted((shapely.get_coordinates(piece)[[0, -1]] - start) @ heading) for piece in pieces):
        if found and low - found[-1][1] < HAIR_M:
            low = found.pop()[0]
        found.append((-math.inf if low < HAIR_M - reach_m else low, math.inf if high > reach_m - HAIR_M else high))
    return found


def distance_to(span: Span) -> float:
    return max(span[0], -span[1], 0.0)


def wall_at(floor: Floor, frame: Frame, along_m: float) -> tuple[float, float, int] | None:
    """The nearest wall across a line: its two faces, and the side with the floor (+1 left, -1 right, 0 both)."""
    ends = [(-math.inf, -math.inf), *frame.spans_across(floor.space, along_m), (math.inf, math.inf)]
    walls = []
    for (_, low), (high, _) in pairwise(ends):
        if high - low <= THICKEST_WALL_M:
            walls.append((low, high, 0))
        elif low < high and min(abs(low), abs(high)) < math.inf:
            face, side = (low, -1) if abs(low) < abs(high) else (high, +1)
            back = face - side * outer_depth_m(floor, frame, along_m, face, side)
            walls.append((min(face, back), max(face, back), side))
    near = [wall for wall in walls if distance_to(wall[:2]) <= (REACH_DRAWN_M if floor.source else REACH_GIVEN_M)]
    return min(near, key=lambda wall: distance_to(wall[:2]), default=None)


def outer_depth_m(floor: Floor, frame: Frame, along_m: float, face: float, side: int) -> float:
    """From a wall's inner face to the building's outline; 0 if that is too far to be the same wall."""
    for low, high in frame.spans_across(floor.outline, along_m):
        if low - HAIR_M <= face <= high + HAIR_M:
            depth_m = face - low if side > 0 else high - face
            return depth_m if HAIR_M < depth_m <= THICKEST_WALL_M else 0.0
    return 0.0


def aligned(floor: Floor, line: LineString) -> Frame:
    """A line's frame, turned about its middle to follow the nearest edge of the floor that runs its way."""
    frame = Frame.of(line)
    points, ring = shapely.get_coordinates(shapely.get_rings(polygons(floor.space)), return_index=True)
    edges = np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]
    runs = edges[:, 1] - edges[:, 0]
    lengths = np.linalg.norm(runs, axis=1)
    follows = (np.abs(runs @ frame.across) < PARALLEL * lengths) & (lengths > frame.half_m)
    if not follows.any():
        return frame
    run = runs[follows][np.argmin(shapely.distance(shapely.linestrings(edges[follows]), line.centroid))]
    return Frame(frame.middle, run / np.hypot(*run) * np.sign(run @ frame.along), frame.half_m)


def fit(floor: Floor, line: LineString, *, on_edge: bool = False) -> tuple[LineString, float] | None:
    """The centre line and depth of an opening near `line`; None if that meets no floor.

    A line across open floor stays where it is. Either kind is cut back to the part that has floor beside it.
    With `on_edge`, the opening is a sill on the nearer face, and does not go through.
    """
    frame = aligned(floor, line)
    places = np.linspace(-1, 1, PROBES) * (frame.half_m - 10 * HAIR_M)
    walls = np.array([wall for along_m in places if (wall := wall_at(floor, frame, along_m))])
    if len(walls) <= PROBES / 2 and line.intersection(floor.space).length > line.length / 2:
        return trimmed(floor, Frame.of(line), 0.0, 0.0, [0.0])
    if not len(walls):
        return None
    usual = walls[np.argsort(walls[:, 0] + walls[:, 1])[len(walls) // 2]]
    alike = walls[(np.abs(walls - usual) <= UNEVEN_M).all(axis=1)]
    low, high, side = alike[:, 0].min(), alike[:, 1].max(), usual[2]
    if on_edge:
        side = side or (1 if abs(high) < abs(low) else -1)
        low = high = high if side > 0 else low
    faces = [high + HAIR_M] * int(side >= 0) + [low - HAIR_M] * int(side <= 0)
    return trimmed(floor, frame, (low + high) / 2, high - low, faces)


def trimmed(
    floor: Floor, frame: Frame, across_m: float, depth_m: float, faces: list[float]
) -> tuple[LineString, float] | None:
    first, last = -frame.half_m, frame.half_m
    for face in faces:
        beside = frame.spans_along(floor.space, face, frame.half_m)
        if not beside:
            return None
        first, last = max(first, beside[0][0]), min(last, beside[-1][1])
    return (frame.line((first, last), across_m), round(float(depth_m), 9)) if last - first > HAIR_M else None


def sides_with_floor(floor: Floor, door: Door) -> list[float]:
    """Offsets across a door, just clear of each face that has floor in front of it."""
    frame, clear_m = Frame.of(door.line), door.depth_m / 2 + UNEVEN_M
    return [across for across in (clear_m, -clear_m) if shapely.intersects_xy(floor.space, *frame.point(0, across))]


def free_run(floor: Floor, door: Door, reach_m: float) -> Span:
    """How far a door can grow along its wall before it meets a corner or another door."""
    frame = Frame.of(door.line)
    first, last = -reach_m, reach_m
    for across_m in sides_with_floor(floor, door):
        low, high = min(frame.spans_along(floor.space, across_m, reach_m), key=distance_to)
        first, last = max(first, low), min(last, high)
    others = shapely.union_all([other.opening for other in floor.doors if other.id != door.id])
    for low, high in frame.spans_along(others or LineString(), 0.0, reach_m):
        first, last = (max(first, high), last) if low + high < 0 else (first, min(last, low))
    return min(first, -frame.half_m), max(last, frame.half_m)


def jambs_of(floor: Floor, door: Door) -> Span | None:
    """The two faces of the wall that ends at a door which stands in open floor."""
    frame = Frame.of(door.line)
    walls = [wall_at(floor, frame, end * (frame.half_m + UNEVEN_M / 3)) for end in (-1, 1)]
    return next((wall[:2] for wall in walls if wall and wall[2] == 0), None)
