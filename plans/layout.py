"""A storey as its designer thinks of it: rooms on the centre lines of their walls, and openings in those walls."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import shapely
from shapely import LineString, Point, Polygon, box
from shapely.geometry.base import BaseGeometry

from plans.marks import XY, Placement

GRID_M = 1e-4  # wall faces are snapped to this, so that faces meant to meet do
COLUMN_M = 0.4

NORTH, WEST, SOUTH, EAST = 0.0, 90.0, 180.0, 270.0  # turns that make a symbol's y axis face each way


@dataclass(frozen=True)
class Space:
    name: str
    cell: Polygon  # to the centre lines of its walls


@dataclass(frozen=True)
class Opening:
    """A hole in a wall. Its leaves swing the way that it faces."""

    at: XY  # its middle, on the wall's centre line
    facing: float
    width_m: float = 0.9
    kind: Literal["single", "double", "sliding", "gap", "window", "lift"] = "single"

    @property
    def line(self) -> LineString:
        place = Placement(self.at, self.facing)
        return LineString([place.point(-self.width_m / 2, 0), place.point(self.width_m / 2, 0)])


@dataclass(frozen=True)
class UStair:
    """Two flights and a half landing. Seen from the floor, the left flight goes up and the right one down."""

    at: XY  # the left end of the first riser
    facing: float
    span_m: float  # over both flights and the well
    width_m: float = 1.3
    going_m: float = 0.28
    risers: int = 10  # in each flight

    @property
    def run_m(self) -> float:
        return (self.risers - 1) * self.going_m

    @property
    def runs(self) -> list[list[tuple[XY, XY]]]:
        """Each flight's risers from foot to head, each from left to right looking up."""
        point = Placement(self.at, self.facing).point
        ys = [riser * self.going_m for riser in range(self.risers)]
        return [
            [(point(0, y), point(self.width_m, y)) for y in ys],
            [(point(self.span_m, y), point(self.span_m - self.width_m, y)) for y in ys[::-1]],
        ]


@dataclass(frozen=True)
class Storey:
    title: str
    spaces: tuple[Space, ...]
    openings: tuple[Opening, ...]
    columns: tuple[XY, ...] = ()
    stairs: tuple[UStair, ...] = ()
    outer_wall_m: float = 0.3
    inner_wall_m: float = 0.15

    @cached_property
    def footprint(self) -> BaseGeometry:
        """To the centre line of the outer wall."""
        return shapely.union_all([space.cell for space in self.spaces], grid_size=GRID_M).simplify(GRID_M)

    @cached_property
    def outline(self) -> BaseGeometry:
        return self.footprint.buffer(self.outer_wall_m / 2, join_style="mitre")

    @cached_property
    def unbroken_walls(self) -> BaseGeometry:
        floors = [self.floor_of(space) for space in self.spaces]
        return shapely.difference(self.outline, shapely.union_all(floors), grid_size=GRID_M)

    @cached_property
    def walls(self) -> BaseGeometry:
        holes = [opening.line.buffer(self.outer_wall_m / 2 + 0.01, cap_style="flat") for opening in self.openings]
        return shapely.difference(self.unbroken_walls, shapely.union_all(holes), grid_size=GRID_M).normalize()

    @property
    def column_areas(self) -> list[Polygon]:
        half = COLUMN_M / 2
        return [box(x - half, y - half, x + half, y + half) for x, y in self.columns]

    def floor_of(self, space: Space) -> BaseGeometry:
        """A room between the faces of its walls."""
        inside = self.footprint.buffer(-self.outer_wall_m / 2, join_style="mitre")
        return space.cell.buffer(-self.inner_wall_m / 2, join_style="mitre").intersection(inside)

    def is_outer(self, opening: Opening) -> bool:
        return bool(self.footprint.boundary.distance(Point(opening.at)) < self.inner_wall_m)

    def wall_at(self, opening: Opening) -> float:
        """The thickness of the wall that an opening is in."""
        return self.outer_wall_m if self.is_outer(opening) else self.inner_wall_m
