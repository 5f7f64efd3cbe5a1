"""Find rows of seats, and measure their seatways and the gangways at their ends."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Area, Floor, Room
from evacdesign.building.parts import polygons
from evacdesign.navigation.gaps import cross
from evacdesign.navigation.records import Floats, Indices
from evacdesign.navigation.seatways import JOINED_M, ROW_M

SEAT_M = 0.5  # of a row that is drawn in one piece
DEPTH_M = 0.25, 0.9  # from a bench to an armchair
SEATWAY_M = 1.0  # rows any further apart have a gangway between them
BLOCK = 3  # rows, one behind another; fewer are a waiting room's, or the chairs at a table
GANGWAY_M = 2.0  # is wider than any that is asked for
SQUEEZE_M = 0.3  # nobody leaves a row by a narrower gap at its end


class End(NamedTuple):
    """The gangway at one end of a row."""

    at: tuple[float, float]
    width_m: float
    between_seats: bool


class Row(NamedTuple):
    at: tuple[float, float]
    seats: int
    counted: bool  # its seats are drawn one by one
    seatway_m: float  # to the nearest row before or behind
    gangways: tuple[End, ...]


def rows_in(floor: Floor, room: Room) -> list[Row]:
    """Of the seating that is drawn, or else of furniture that is shaped and set out as rows are."""
    shapely.prepare(room.area)
    drawn: list[Area] = [
        one for one in floor.seating if room.area.intersects(one.centroid) and depth_m(one) <= DEPTH_M[1]
    ]
    fixed = [one for one in floor.obstacles if room.area.intersects(one.area)]
    pieces = np.array(drawn or [one.area for one in fixed if one.kind == "furniture"], dtype=object)
    if len(pieces) < BLOCK:
        return []
    joined = shapely.union_all(shapely.buffer(pieces, JOINED_M / 2, join_style="mitre"))
    shapes = [part for part in polygons(joined.buffer(-JOINED_M / 2, join_style="mitre")) if is_row(part)]
    if len(shapes) < BLOCK:
        return []
    rows = Rows(np.array(shapes, dtype=object))
    others = [one.area for one in fixed if not one.area.intersects(joined)]
    free = floor.space.union(shapely.union_all([door.line.buffer(GANGWAY_M, cap_style="flat") for door in floor.doors]))
    free = free.difference(shapely.union_all(others))
    return [rows.measured(number, pieces, free) for number in rows.in_blocks()]


def axis_of(shape: BaseGeometry) -> Floats:
    """The longer side of the rectangle around it."""
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(shape))[:3], axis=0)
    return sides[np.argmax(np.linalg.norm(sides, axis=1))]


def depth_m(shape: BaseGeometry) -> float:
    return shape.area / max(float(np.linalg.norm(axis_of(shape))), 1e-9) if shape.area else np.inf


def is_row(shape: BaseGeometry) -> bool:
    return DEPTH_M[0] <= depth_m(shape) <= DEPTH_M[1] and bool(np.linalg.norm(axis_of(shape)) >= ROW_M)


class Rows:
    def __init__(self, shapes: Indices) -> None:
        self.shapes, self.tree = shapes, shapely.STRtree(shapes)
        self.axes = np.array([axis_of(shape) for shape in shapes])
        self.lengths_m = np.linalg.norm(self.axes, axis=1)
        self.abreast = [[*self.beside(number)] for number in range(len(shapes))]

    def beside(self, number: int) -> Iterator[int]:
        """The rows that are just before it or behind it, along at least half of the shorter."""
        along = self.axes[number] / self.lengths_m[number]
        own = shapely.get_coordinates(self.shapes[number]) @ along
        for other in self.tree.query(self.shapes[number], "dwithin", SEATWAY_M).tolist():
            theirs = shapely.get_coordinates(self.shapes[other]) @ along
            shared_m = min(own.max(), theirs.max()) - max(own.min(), theirs.min())
            if other != number and 2 * shared_m > self.lengths_m[[number, other]].min():
                yield other

    def in_blocks(self) -> list[int]:
        inner = {number for number, others in enumerate(self.abreast) if len(others) >= BLOCK - 1}
        return sorted(inner | {other for number in inner for other in self.abreast[number]})

    def measured(self, number: int, pieces: Indices, free: BaseGeometry) -> Row:
        shape, length_m = self.shapes[number], float(self.lengths_m[number])
        middles = shapely.get_coordinates(shapely.centroid(pieces[shapely.length(pieces) < 4 * DEPTH_M[1]]))
        middles = middles[shapely.intersects_xy(shape, *middles.T)]
        steps_m = np.diff(np.sort(middles @ self.axes[number] / length_m), prepend=-np.inf)
        seats = int(np.count_nonzero(steps_m > JOINED_M))  # a seat's back and its cushion are one
        counted = seats * DEPTH_M[1] >= length_m
        seatway_m = float(shapely.distance(shape, self.shapes[self.abreast[number]]).min())
        ends = (self.gangway(number, side, seatway_m, free) for side in (1, -1))
        x, y = shapely.get_coordinates(shape.point_on_surface())[0].tolist()
        seats = seats if counted else int(length_m / SEAT_M + 0.1)
        return Row((x, y), seats, counted, seatway_m, tuple(end for end in ends if end.width_m >= SQUEEZE_M))

    def gangway(self, number: int, side: int, seatway_m: float, free: BaseGeometry) -> End:
        """From its end straight on, to a wall, an obstacle or the next block. That block's rows may be staggered."""
        along, points = side * self.axes[number] / self.lengths_m[number], shapely.get_coordinates(self.shapes[number])
        last = points[points @ along > (points @ along).max() - JOINED_M]
        aside = cross(along, last)
        start = along * (last @ along).max() + np.array([-along[1], along[0]]) * (aside.min() + aside.max()) / 2
        probe = shapely.linestrings([start, start + along * GANGWAY_M])
        lane = probe.buffer(seatway_m / 2 + JOINED_M, cap_style="flat")
        facing = [one for one in self.tree.query(lane, "intersects") if one not in (number, *self.abreast[number])]
        to_wall_m, to_seats_m = (
            float(((shapely.get_coordinates(met) - start) @ along).min(initial=GANGWAY_M))
            for met in (probe.difference(free), shapely.intersection(self.shapes[facing], lane))
        )
        x, y = (start + along * min(to_wall_m, to_seats_m) / 2).tolist()
        return End((x, y), min(to_wall_m, to_seats_m), to_seats_m < to_wall_m)
