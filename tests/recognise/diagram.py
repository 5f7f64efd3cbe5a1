"""One small building, in the ways that illustration programs and scripts draw it. A point is x + iy, in metres."""

import numpy as np
import shapely

from evacdesign.recognise import Hints, recognise
from tests.recognise.sketch import box, doors, is_connected, xy

PIXEL_M = 0.02
ROOMS = {
    "Office": (0j, 5 + 4j),
    "Kitchen": (5 + 0j, 9 + 4j),
    "Meeting": (9 + 0j, 14 + 4j),
    "Corridor": (4j, 14 + 5.8j),
    "Studio": (5.8j, 6 + 9j),
    "Library": (6 + 5.8j, 14 + 9j),
}
INNER = [(1.9 + 4j, 1 + 4j), (6.9 + 4j, 6 + 4j), (11.9 + 4j, 11 + 4j), (2 + 5.8j, 2.9 + 5.8j), (8 + 5.8j, 8.9 + 5.8j)]
OUTER = [(5.35j, 4.45j), (14 + 4.45j, 14 + 5.35j)]
DOORS = [*INNER, *OUTER]  # hinge and latch; each opens anticlockwise
WINDOWS = [(2 + 0j, 3.5 + 0j), (6 + 0j, 7.2 + 0j), (10 + 0j, 12 + 0j), (2 + 9j, 4 + 9j), (9 + 9j, 11 + 9j)]
OUTLINES = shapely.union_all([box(*corners).exterior for corners in ROOMS.values()])


def band(start, end, width):
    return shapely.LineString([xy(start), xy(end)]).buffer(width / 2, cap_style="flat")


def bands(openings, width):
    return shapely.union_all([band(*jambs, width) for jambs in openings])


def tip(hinge, latch):
    return hinge + (latch - hinge) * 1j


def rim(hinge, latch):
    return hinge + (latch - hinge) * np.exp(1j * np.linspace(0, np.pi / 2, 13))


def solid_walls(*openings):
    return OUTLINES.buffer(0.08, join_style="mitre").difference(bands(openings, 0.2))


class Diagram:
    """An SVG in pixels, written element by element."""

    def __init__(self):
        self.parts = []

    def path(self, data, fill="none", stroke="black", width=0.02, more=""):
        paint = f'fill="{fill}" stroke="{stroke}" stroke-width="{width / PIXEL_M}" fill-rule="evenodd"'
        self.parts.append(f'<path d="{data}" {paint} {more}/>')
        return self

    def line(self, *points, **paint):
        return self.path("M" + _pixels(*points), **paint)

    def lines(self, linework, **paint):
        for part in shapely.get_parts(shapely.line_merge(linework)):
            self.line(*(complex(*point) for point in part.coords), **paint)
        return self

    def area(self, area, fill, stroke="none", **paint):
        for part in shapely.get_parts(area):
            rings = ([complex(*point) for point in ring.coords] for ring in shapely.get_rings(part))
            self.path(" ".join(f"M{_pixels(*ring)}Z" for ring in rings), fill, stroke, **paint)
        return self

    def swing(self, hinge, latch, *, leaf=True, closed=False, **paint):
        radius = abs(latch - hinge) / PIXEL_M
        rest = f"L{_pixels(hinge)}" * leaf + "Z" * closed
        return self.path(f"M{_pixels(latch)}A{radius} {radius} 0 0 0 {_pixels(tip(hinge, latch))}{rest}", **paint)

    def swings(self, **style):
        for jambs in DOORS:
            self.swing(*jambs, **style)
        return self

    def text(self, words, at):
        x, y = _pixels(at).split(",")
        self.parts.append(f'<text x="{x}" y="{y}" font-size="14" text-anchor="middle">{words}</text>')
        return self

    def names(self):
        for name, corners in ROOMS.items():
            self.text(name, sum(corners) / 2)
        return self

    def read(self, folder, scale=PIXEL_M):
        path = folder / "diagram.svg"
        path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg">{"".join(self.parts)}</svg>', encoding="utf-8")
        return recognise([Hints(path, metres_per_unit=scale)], name="diagram")


def _pixels(*points):
    return " ".join(f"{point.real / PIXEL_M:.2f},{-point.imag / PIXEL_M:.2f}" for point in points)


def assert_is_the_building(building, *, leaves=1):
    (floor,) = building.floors
    stretch = floor.source.metres_per_unit / PIXEL_M if floor.source.path.suffix == ".svg" else 1
    assert abs(stretch - 1) < 0.1
    assert abs(floor.outline.area / stretch**2 / (14 * 9) - 1) < 0.06
    assert len(floor.rooms) == len(ROOMS)
    assert sorted(door.exit for door in floor.doors) == [False] * len(INNER) + [True] * len(OUTER)
    assert all(abs(door.width_m - 0.9) < 0.12 for door in floor.doors)
    assert {door.leaves for door in doors(building)} == {leaves}
    assert is_connected(building)
