"""Close the building's outer wall where the outside leaks in, and say what each leak is."""

from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon

from evacdesign.building.parts import polygons
from evacdesign.recognise.cells import shut
from evacdesign.recognise.gaps import NARROWEST_M, find_gaps
from evacdesign.recognise.labels import Labels
from evacdesign.recognise.openings import OUTSIDE, Opening, spans
from evacdesign.recognise.shapes import Array, Segments, holder, lines, located

MOUTHS_M = (1.6, 3.2, 6.4, 18.0)  # tried in turn, so that a leak is closed where it is narrowest
DOORWAY_M = 3.2  # a wider gap within a building is no doorway, only open plan
SPANNED = 0.8  # share of a gap that a line must cross to close it
WINDOW_DEPTH_M = 0.45
ROOMY = 2.5  # a pocket of this many times its mouth squared is a room, not a recess in the facade
SMALLEST_POCKET_M2 = 2.0
SURROUNDS = 0.75  # share of the building within a pocket's hull that makes the pocket its garden


def close_envelope(
    cells: Array, doors: list[Opening], labels: Labels, spare: Segments, door_marks: Segments
) -> tuple[Array, list[Opening]]:
    """The cells with every gap and leak shut, and those gaps and leaks."""
    facing, _ = find_gaps(cells)
    outer = holder(cells[:1], [gap.middle for gap in facing]) == OUTSIDE
    found = _uncrossed([gap for gap, leaks in zip(facing, outer, strict=True) if leaks or gap.width < DOORWAY_M], doors)
    cells = shut(cells, found)
    for mouth in MOUTHS_M:
        leaks = _leaks(cells, mouth, doors, labels, spare)
        cells, found = shut(cells, leaks), found + leaks
    _, to_side = find_gaps(cells)
    inner = holder(cells[:1], [gap.middle for gap in to_side]) != OUTSIDE
    further = _uncrossed([gap for gap, within in zip(to_side, inner, strict=True) if within], doors + found)
    return shut(cells, further), [_judged(gap, spare, door_marks) for gap in found + further]


def _uncrossed(gaps: list[Opening], others: list[Opening]) -> list[Opening]:
    """The gaps that are not the reveal of another opening and cross no narrower gap."""
    gaps = sorted(gaps, key=lambda gap: gap.width)
    every = [*others, *gaps]
    zones = np.array([gap.area(-0.15, 0.7) for gap in gaps], dtype=object)
    dropped: set[int] = set()
    for gap, other in zip(*shapely.STRtree(spans(every)).query(zones, "intersects"), strict=True):
        if other < gap + len(others) and other not in dropped:
            dropped.add(gap + len(others))
    return [gap for index, gap in enumerate(gaps, len(others)) if index not in dropped]


def _judged(gap: Opening, spare: Segments, door_marks: Segments) -> Opening:
    """A gap with door marks in it is a door. One with other lines across it is a window, if it leads outside."""
    if door_marks.covered(gap.start, gap.end, WINDOW_DEPTH_M) > SPANNED / 2:
        return replace(gap, kind="sliding", doubt="")
    if spare.covered(gap.start, gap.end, WINDOW_DEPTH_M) > SPANNED:
        return replace(gap, kind="window")
    return gap


def _leaks(cells: Array, widest: float, doors: list[Opening], labels: Labels, spare: Segments) -> list[Opening]:
    """The mouths, up to some width, of those pockets of the outside that are really rooms."""
    outside = cells[OUTSIDE]
    cores = polygons(shapely.simplify(outside, 0.05).buffer(-widest / 2, quad_segs=4))
    open_air = max(cores, key=lambda core: core.envelope.area).buffer(widest / 2 * 1.02 + 0.06, quad_segs=8)
    shore = Segments.of(shapely.get_rings(polygons(open_air)))
    door_tree, rooms = shapely.STRtree(spans(doors)), shapely.STRtree(cells[1:])
    found = []
    for pocket in polygons(outside.difference(open_air)):
        if pocket.area < SMALLEST_POCKET_M2 or pocket.intersects(outside.exterior):
            continue
        mouths = _mouths(pocket, shore)
        spanned = all(spare.covered(mouth.start, mouth.end, WINDOW_DEPTH_M) > SPANNED for mouth in mouths)
        door_count = len(door_tree.query(pocket, "dwithin", 0.1))
        if mouths and _is_room(pocket, mouths, labels, door_count, spanned) and not _surrounds(pocket, rooms, labels):
            found += mouths
    return found


def _mouths(pocket: Polygon, shore: Segments) -> list[Opening]:
    """Straight lines across the places where a pocket meets the open air."""
    edges = Segments.of([pocket.exterior])
    wet = np.isfinite(shore.clearance(edges.middle, 1e-4))
    runs = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines(edges.start[wet], edges.end[wet]))))
    ends = [located(run)[[0, -1]] for run in runs]
    return [Opening(start, end, "gap", doubt="leak") for start, end in ends if abs(end - start) > NARROWEST_M / 2]


def _is_room(pocket: Polygon, mouths: list[Opening], labels: Labels, door_count: int, spanned: bool) -> bool:
    """The wider its mouth, the more a pocket must show that it is indoors."""
    widest = max(mouth.width for mouth in mouths)
    roominess = pocket.area / (widest * sum(mouth.width for mouth in mouths))
    written = labels.within(pocket)
    if spanned and (roominess > ROOMY or (roominess > 0.7 and door_count >= 3)):
        return True
    if any(label.is_indoors for label in written):
        return roominess > 0.7 and widest < MOUTHS_M[-2] * 1.5
    return not any(label.is_outdoors for label in written) and roominess > ROOMY and widest < MOUTHS_M[-2] * 1.1


def _surrounds(pocket: Polygon, rooms: shapely.STRtree, labels: Labels) -> bool:
    """Whether an unnamed pocket wraps round the rooms that are already closed, as a garden does."""
    closed = shapely.area(rooms.geometries)
    wrapped = closed[rooms.query(pocket.convex_hull, "intersects")].sum()
    is_named = any(label.is_indoors for label in labels.within(pocket))
    return not is_named and wrapped > max(SURROUNDS * closed.sum(), pocket.area / 2)
