"""What is drawn, whatever the file format. Lengths are in metres until placed, and angles in degrees."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

XY: TypeAlias = tuple[float, float]
Shape = TypeVar("Shape", bound=BaseGeometry)

DECIMALS = 6  # hides the last bits of a sine, which differ between machines


@dataclass(frozen=True)
class Line:
    """A polyline. A closed one ends on its first point."""

    layer: str
    points: tuple[XY, ...]
    width: float = 0.0
    dashed: bool = False


@dataclass(frozen=True)
class Arc:
    """A circular arc, anticlockwise."""

    layer: str
    at: XY
    radius: float
    start: float = 0.0
    sweep: float = 360.0


@dataclass(frozen=True)
class Hatch:
    layer: str
    area: Polygon
    spacing: float = 0.0  # of its diagonal lines; solid if none


@dataclass(frozen=True)
class Label:
    layer: str
    at: XY  # its middle
    text: str
    height: float
    angle: float = 0.0


@dataclass(frozen=True)
class Dimension:
    """A dimension whose line lies `offset` to the left of the points it measures."""

    layer: str
    points: tuple[XY, XY]
    offset: float
    height: float


@dataclass(frozen=True)
class Block:
    """A symbol. Its marks are on layer 0, and so take the layer of each insertion."""

    name: str
    marks: tuple["Mark", ...]


@dataclass(frozen=True)
class Insert:
    layer: str
    block: Block
    at: XY
    angle: float = 0.0
    mirrored: bool = False


Mark: TypeAlias = Line | Arc | Hatch | Label | Dimension | Insert


@dataclass(frozen=True)
class Placement:
    """Mirror in the y axis, turn, scale, then move to `at`."""

    at: XY = (0.0, 0.0)
    angle: float = 0.0
    mirrored: bool = False
    scale: float = 1.0

    def point(self, x: float, y: float) -> XY:
        turn = math.radians(self.angle)
        moved = complex(-x if self.mirrored else x, y) * complex(math.cos(turn), math.sin(turn)) * self.scale
        return round(moved.real + self.at[0], DECIMALS) + 0.0, round(moved.imag + self.at[1], DECIMALS) + 0.0

    def shape(self, shape: Shape) -> Shape:
        points = [self.point(x, y) for x, y in shapely.get_coordinates(shape).tolist()]
        return shapely.set_coordinates(shapely.force_2d(shape), points)

    def marks(self, marks: Iterable[Mark]) -> list[Mark]:
        return [self._mark(mark) for mark in marks]

    def _length(self, length: float) -> float:
        return round(length * self.scale, DECIMALS)

    def _mark(self, mark: Mark) -> Mark:
        hand = -1 if self.mirrored else 1
        match mark:
            case Line():
                return replace(mark, points=tuple(self.point(*p) for p in mark.points), width=self._length(mark.width))
            case Arc():
                start = self.angle + (180 - mark.start - mark.sweep if self.mirrored else mark.start)
                return replace(mark, at=self.point(*mark.at), radius=self._length(mark.radius), start=start % 360)
            case Hatch():
                return Hatch(mark.layer, self.shape(mark.area), self._length(mark.spacing))
            case Label():
                angle = (self.angle + hand * mark.angle) % 360
                return replace(mark, at=self.point(*mark.at), height=self._length(mark.height), angle=angle)
            case Dimension():
                ends = self.point(*mark.points[0]), self.point(*mark.points[1])
                return Dimension(mark.layer, ends, hand * self._length(mark.offset), self._length(mark.height))
            case Insert():
                block = Block(mark.block.name, tuple(Placement(scale=self.scale).marks(mark.block.marks)))
                angle = (self.angle + hand * mark.angle) % 360
                return Insert(mark.layer, block, self.point(*mark.at), angle, mark.mirrored != self.mirrored)


def line(layer: str, *points: XY) -> Line:
    return Line(layer, points)


def rectangle(layer: str, left: float, bottom: float, right: float, top: float) -> Line:
    return line(layer, (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom))


def points_of(shape: BaseGeometry) -> tuple[XY, ...]:
    return tuple((x, y) for x, y in shapely.get_coordinates(shape).tolist())


def outlines(layer: str, area: BaseGeometry) -> list[Line]:
    """Each ring of an area."""
    return [Line(layer, points_of(ring)) for ring in shapely.get_rings(shapely.get_parts(area))]


def exploded(insert: Insert) -> Iterator[Mark]:
    """A block's marks, loose and in place."""
    for mark in Placement(insert.at, insert.angle, insert.mirrored).marks(insert.block.marks):
        yield replace(mark, layer=insert.layer)
