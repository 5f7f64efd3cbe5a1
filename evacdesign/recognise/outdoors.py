"""Peel away the cells that are enclosed on paper but out of doors: porches, yards, gardens and the sheet's frame."""

import shapely
from shapely import Polygon

from evacdesign.recognise.layout import Layout
from evacdesign.recognise.notes import Note
from evacdesign.recognise.openings import OUTSIDE
from evacdesign.recognise.shapes import inside

UNWALLED = 0.2  # share of a cell's perimeter that, open to the outside, makes it a porch
OPEN_FRONT = 0.22  # the same for plain gaps: a porch between two walls has a quarter of its edge open
RAILED = 0.15
BALCONY_M2 = 30.0  # unnamed, a railed cell larger than this is more likely a hall with a gallery
PORCH_M2 = 25.0  # a larger unnamed cell might have been a room with a glass wall
GARDEN = 0.6  # share of the other cells that lie in the holes of a garden or a sheet's frame


def peel(layout: Layout) -> None:
    """Fill in `open_air` and `outdoor`."""
    layout.open_air.add(OUTSIDE)
    queue = [OUTSIDE]
    while queue:
        here = queue.pop()
        for cell in sorted({*layout.borders[here], *(beyond for _, beyond in layout.ways[here])}):
            if cell > OUTSIDE and cell not in layout.open_air and _is_open_air(layout, cell):
                layout.open_air.add(cell)
                queue.append(cell)
    cells = [cell for cell in range(len(layout.cells)) if cell not in layout.open_air]
    layout.outdoor.update(cell for cell in cells if _said_outdoors(layout, cell) or _is_railed(layout, cell))


def _said_outdoors(layout: Layout, cell: int) -> bool:
    written = layout.written[cell]
    return sum(label.is_outdoors for label in written) > sum(label.is_indoors for label in written) / 2


def _is_railed(layout: Layout, cell: int) -> bool:
    railed = sum(border.railed for other, border in layout.borders[cell].items() if other in layout.open_air)
    area = layout.cells[cell]
    return railed > RAILED * area.length and area.area < BALCONY_M2 and not layout.with_stairs[cell]


def _is_open_air(layout: Layout, cell: int) -> bool:
    area, written = layout.cells[cell], layout.written[cell]
    outer = [border for other, border in layout.borders[cell].items() if other in layout.open_air]
    ways_out = [opening for opening, beyond in layout.ways[cell] if beyond in layout.open_air]
    gaps = sum(opening.width for opening in ways_out if opening.kind == "gap" and not opening.given)
    bare = sum(border.bare for border in outer)
    if any(opening.exit for opening in ways_out) or any(label.place == "balcony" for label in written):
        return False
    if _said_outdoors(layout, cell):
        return gaps > 0 or (layout.thick_walled and bare > 1) or _surrounds(layout, cell)
    if any(label.is_indoors for label in written) and not _is_frame(layout, cell):
        return False
    has_door = any(opening.kind != "window" for opening in ways_out)
    if gaps > OPEN_FRONT * area.length or (_surrounds(layout, cell) and (not has_door or _is_frame(layout, cell))):
        return True
    if not layout.thick_walled or any(opening.leaves for opening in ways_out):
        return False
    unwalled = bare + gaps > UNWALLED * area.exterior.length and bare > 0.4 * sum(border.length for border in outer)
    if unwalled and area.area > PORCH_M2 and layout.ways[cell]:
        message = f"{area.area:.0f} m2 bounded by a single line was taken to be out of doors, so doors to it are exits."
        layout.notes.append(Note("warning", message, inside(area), review=True))
    return unwalled


def _surrounds(layout: Layout, cell: int) -> bool:
    """Whether most of what is left of the plan stands within a cell, with its own outer wall and doors."""
    area = layout.cells[cell]
    holes = sum(Polygon(ring).area for ring in area.interiors)
    if holes < 15:
        return False
    rest = shapely.area(layout.cells[[c for c in range(len(layout.cells)) if c != cell and c not in layout.open_air]])
    return holes > GARDEN * rest.sum() and not layout.with_stairs[cell]


def _is_frame(layout: Layout, cell: int) -> bool:
    """Whether a cell surrounds the plan and has only a single line around it, unlike the walls within."""
    outer = [border for other, border in layout.borders[cell].items() if other in layout.open_air]
    bare = sum(border.bare for border in outer) > 0.7 * sum(border.length for border in outer)
    return bare and layout.thick_walled and _surrounds(layout, cell)
