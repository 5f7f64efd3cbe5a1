"""Draw a storey and its sheet to the office's standard: AIA layers, for plotting at 1:100."""

from collections.abc import Sequence
from itertools import pairwise
from string import ascii_uppercase

import shapely
from shapely.ops import polylabel

from plans.layout import Storey
from plans.marks import XY, Arc, Dimension, Hatch, Insert, Label, Line, Mark, Placement, line, outlines, rectangle
from plans.symbols import opening_block

OPENING_LAYERS = {"window": "A-GLAZ", "lift": "A-FLOR-EVTR"}
GRID_OVERRUN_M = 4.0  # leaves room for two rows of dimensions
BUBBLE_M = 0.45
TEXT_M = 0.25


def draw_storey(storey: Storey) -> list[Mark]:
    """Walls, columns, doors, windows and room names."""
    marks: list[Mark] = [Hatch("A-WALL-PATT", part, 0.1) for part in shapely.get_parts(storey.walls)]
    marks += outlines("A-WALL", storey.walls)
    for column in storey.column_areas:
        marks += [Hatch("S-COLS", column), *outlines("S-COLS", column)]
    return [*marks, *draw_openings(storey), *draw_room_names(storey)]


def draw_openings(storey: Storey) -> list[Insert]:
    return [
        Insert(OPENING_LAYERS.get(hole.kind, "A-DOOR"), opening_block(hole, storey.wall_at(hole)), hole.at, hole.facing)
        for hole in storey.openings
        if hole.kind != "gap"
    ]


def draw_room_names(storey: Storey) -> list[Label]:
    labels = []
    for space in storey.spaces:
        middle = space.cell.centroid if space.cell.equals(space.cell.envelope) else polylabel(space.cell, 0.1)
        y = space.cell.bounds[1] + 1.5 if space.name.startswith("STAIR") else middle.y  # on the landing
        labels.append(Label("A-AREA-IDEN", (middle.x, y), space.name, TEXT_M))
    return labels


def draw_grid(xs: Sequence[float], ys: Sequence[float]) -> list[Mark]:
    """Numbered and lettered grid lines, dimensioned along the top and the left."""
    top, left = ys[-1] + GRID_OVERRUN_M, xs[0] - GRID_OVERRUN_M
    marks: list[Mark] = []
    for number, x in enumerate(xs, 1):
        marks += _grid_line((x, ys[0] - 1), (x, top), (x, top + BUBBLE_M), str(number))
    for letter, y in zip(ascii_uppercase, ys, strict=False):
        marks += _grid_line((xs[-1] + 1, y), (left, y), (left - BUBBLE_M, y), letter)
    for row in ([(x, ys[-1]) for x in xs], [(xs[0], y) for y in ys]):
        marks += [Dimension("A-ANNO-DIMS", bay, 2.2, TEXT_M) for bay in pairwise(row)]
        marks.append(Dimension("A-ANNO-DIMS", (row[0], row[-1]), 3.1, TEXT_M))
    return marks


def _grid_line(start: XY, end: XY, bubble: XY, name: str) -> list[Mark]:
    return [
        Line("S-GRID", (start, end), dashed=True),
        Arc("S-GRID-IDEN", bubble, BUBBLE_M),
        Label("S-GRID-IDEN", bubble, name, 0.4),
    ]


def draw_title(title: str, at: XY) -> list[Mark]:
    """A view's title, underlined, over its scale."""
    marks: list[Mark] = [
        Label("A-ANNO-TEXT", (0, 0.55), title, 0.6),
        line("A-ANNO-TEXT", (-5, 0), (5, 0)),
        Label("A-ANNO-TEXT", (0, -0.45), "SCALE 1:100", 0.3),
    ]
    return Placement(at).marks(marks)


def draw_sheet(project: str, number: str, right: float, top: float) -> list[Mark]:
    """A border round plans that reach from the origin to `right` and `top`, with a title block in its corner."""
    right, bottom = right + 4, -10.0
    marks: list[Mark] = [rectangle("A-ANNO-TTLB", -7, bottom, right, top + 7)]
    for row, text in enumerate([f"DRAWING {number}", "ALL DIMENSIONS IN MM", "SAMPLE, NOT FOR CONSTRUCTION", project]):
        marks.append(rectangle("A-ANNO-TTLB", right - 12, bottom + row, right, bottom + row + 1))
        marks.append(Label("A-ANNO-TTLB", (right - 6, bottom + row + 0.5), text, 0.35))
    return marks
