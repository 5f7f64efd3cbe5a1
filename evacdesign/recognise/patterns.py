"""Pick out tiles, boards and hatching among unnamed lines: many parallel ones at one close spacing."""

import numpy as np
import shapely

from evacdesign.recognise.clutter import paired
from evacdesign.recognise.ink import Ink
from evacdesign.recognise.shapes import Array, Segments, array, components, members, touching

TILE_M = 0.12, 1.25
TILED = 0.5  # of a layer's length
TILE_ROWS = 6  # evenly spaced lines that make a pattern; a wall's layers and a window's lines are fewer
GRID_CROSSINGS = 3
THROUGH_M = 0.03  # further than a line overshoots a wall by mistake
HUNG_M = 0.2  # from a door's jamb to what it hangs on


def pattern_layers(ink: Ink) -> set[str]:
    """The layers that hold little but tiles or boards, if there are others to hold the walls."""
    names, layer = np.unique(ink["layer"], return_inverse=True)
    found = set()
    for part in members(layer) if len(names) > 1 else ():
        own = ink.where(part)
        tiled = patterns(own, array([]))
        if (
            own.length[tiled].sum() > TILED * own.length.sum()
            and own.length[paired(own) & ~tiled].sum() < 0.1 * own.length.sum()
        ):
            found.add(names[layer[part[0]]])
    return found


def patterns(ink: Ink, jambs: Array) -> Array:
    """Which segments are among many parallel lines at one close spacing: tiles, boards or hatching.

    One that a door hangs on is a cubicle's side, unless it is part of a grid. A grid needs many lines only one way.
    """
    long = np.flatnonzero((ink.length > 0.5) & ~ink["curved"])
    rows = Segments(ink.start[long], ink.end[long], long)
    (left, on_left), (right, on_right) = (_next_row(rows, side) for side in (1, -1))
    even = np.flatnonzero(np.isfinite(left) & (left > TILE_M[0]) & np.isclose(left, right, rtol=0.03))
    linked = np.isin(np.r_[on_left[even], on_right[even]], even)
    family = components(len(rows), np.tile(even, 2)[linked], np.r_[on_left[even], on_right[even]][linked])
    many = np.flatnonzero(np.bincount(family)[family] >= TILE_ROWS - 2)
    found = np.zeros(len(ink), dtype=bool)
    found[long[many]] = True
    outermost = np.r_[on_left[many], on_right[many]]
    found[long[outermost[np.isfinite(left + right)[outermost] & ~paired(rows)[outermost]]]] = True
    clear = found & ~touching(ink.lines, jambs, HUNG_M)
    regular = np.union1d(long[np.r_[even, on_left[even], on_right[even]]], np.flatnonzero(found))
    doubtful = regular[~clear[regular]]
    crossings = shapely.STRtree(ink.lines[found]).query(ink.lines[doubtful], predicate="crosses")
    through = _is_through(ink, doubtful[crossings[0]], np.flatnonzero(found)[crossings[1]])
    clear[doubtful[np.bincount(crossings[0][through], minlength=len(doubtful)) >= GRID_CROSSINGS]] = True
    return clear


def _next_row(rows: Segments, side: int) -> tuple[Array, Array]:
    """The parallel neighbour of each line, sought off its middle, where the lines of a grid often cross."""
    across = rows.direction * 1j * side
    distance, hit = rows.cast(rows.start + 0.437 * (rows.end - rows.start), across, TILE_M[1], 0.01)
    parallel = (hit >= 0) & (np.abs((rows.direction / rows.direction[hit]).imag) < 0.01)
    return np.where(parallel, distance, np.inf), np.where(parallel, hit, -1)


def _is_through(ink: Ink, line: Array, other: Array) -> Array:
    """Whether each other segment goes well past a line on both sides, as a tile's joint does not at a wall."""
    aside = np.array([((ends[other] - ink.start[line]) / ink.direction[line]).imag for ends in (ink.start, ink.end)])
    return np.abs(aside).min(axis=0) > THROUGH_M
