"""Stairs of every shape, as lines of risers, and the ways in which they are drawn."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString

from evacdesign.building import Flight
from plans.marks import Arc, Label, Line, Placement, line, outlines, points_of
from plans.stairs import CUT_RISER, STAIR_LAYER

SHAPES = ("U", "U", "U", "straight", "landing", "L", "three flights", "winders", "spiral")
LOBBY_M = 1.7  # of clear floor before a stair, a door's swing included
PASSAGE_M = 1.3  # beside a stair, to its far end
NEWEL_M = 0.1


@dataclass(frozen=True)
class Staircase:
    """Runs from foot to head. A run is its risers, each from left to right looking up."""

    shape: str
    width_m: float
    runs: tuple

    @property
    def risers(self):
        return [riser for run in self.runs for riser in run]

    @property
    def size_m(self):
        """Of the room that it needs, whose far left corner is the origin and whose door is to the south."""
        _, bottom, right, _ = shapely.multilinestrings(self.risers).bounds
        return right + PASSAGE_M * (self.shape in ("straight", "landing", "L")), LOBBY_M - bottom

    def placed(self, at):
        place = Placement(at)
        runs = [tuple(tuple(place.point(*end) for end in riser) for riser in run) for run in self.runs]
        return Staircase(self.shape, self.width_m, tuple(runs))


def random_staircase(rng):
    shape = rng.choice(SHAPES)
    width, going, well = rng.choice([0.9, 1.1, 1.2, 1.5]), rng.choice([0.25, 0.28, 0.3]), rng.choice([0.1, 0.2, 0.4])

    def run(x, y, facing, risers):
        """From the left end of its first riser."""
        point = Placement((x, y), facing).point
        return tuple((point(0, step * going), point(width, step * going)) for step in range(risers))

    def up_to_the_corner(risers):
        return run(0, -width - (risers - 1) * going, 0, risers)

    match shape:
        case "U":
            runs = up_to_the_corner(9), run(2 * width + well, -width, 180, rng.choice([9, 9, 7]))
        case "straight":
            runs = (run(0, -PASSAGE_M - 16 * going, 0, 17),)
        case "landing":
            runs = run(0, -PASSAGE_M - 16 * going - 1.2, 0, 9), run(0, -PASSAGE_M - 8 * going, 0, 9)
        case "L":
            runs = up_to_the_corner(11), run(width, 0, -90, 7)
        case "three flights":
            runs = up_to_the_corner(7), run(width, 0, -90, 5), run(2 * width + 4 * going, -width, 180, 7)
        case "winders":
            fan = _fan((width + well / 2, -width - well / 2), well / 2, width, np.linspace(180, 0, 7))
            lower = run(0, -width - well / 2 - 6 * going, 0, 7)
            runs = lower, fan, run(2 * width + well, -width - well / 2, 180, 7)
        case "spiral":
            reach = width + NEWEL_M
            runs = (_fan((reach, -reach), NEWEL_M, width, np.linspace(230, -50, 16)),)
    return Staircase(shape, width, runs)


def _fan(centre, inner_m, width_m, angles):
    """Risers round a centre, clockwise."""
    points = [Placement(centre, angle).point for angle in angles.tolist()]
    return tuple((point(inner_m + width_m, 0), point(inner_m, 0)) for point in points)


def _is_straight(run):
    return np.allclose(np.diff(run[0], axis=0), np.diff(run[1], axis=0), atol=1e-4)


def flights_of(runs, foot_m, head_m):
    """One flight for a straight run, and one for each tread of a curved one."""
    parts = [pair for run in runs for pair in ([(run[0], run[-1])] if _is_straight(run) else pairwise(run))]
    goings = [np.linalg.norm(np.mean(head, axis=0) - np.mean(foot, axis=0)) for foot, head in parts]
    levels = np.interp(np.cumsum([0, *goings]), (0, np.cumsum(goings)[-1]), (foot_m, head_m)).tolist()
    return tuple(Flight(*ends, *heights) for ends, heights in zip(parts, pairwise(levels), strict=True))


def draw_staircase(stair, habits, *, up, down):
    """The stair on one floor. `up` and `down` say which ways it leads from there."""
    overhead = not down and habits.stairs in ("dashed", "cut")
    marks, count = [], 0
    for run in stair.runs:
        seen = run[: max(CUT_RISER - count, 0)] if overhead else run
        count += len(run)
        marks += _treads(seen, boxed=habits.stairs == "boxes")
        if overhead and habits.stairs == "dashed":
            marks += [Line(STAIR_LAYER, riser, dashed=True) for riser in run[len(seen) :]]
        if habits.strings and len(seen) > 1:
            marks += [line(STAIR_LAYER, *side) for side in _sides(seen)]
    risers = stair.risers
    if up and habits.stairs in ("dashed", "cut"):
        marks.append(_break_line(risers[CUT_RISER - 2], risers[CUT_RISER - 1]))
    if habits.stair_cues != "none" and (up or habits.stair_cues == "arrows"):
        marks += _arrow(risers[: CUT_RISER - 2], "UP" if habits.stair_cues == "labels" else None)
    if habits.stair_cues == "labels" and down:
        marks += _arrow(risers[:-6:-1], "DN")
    return marks


def _treads(risers, *, boxed):
    if not boxed:
        return [Line(STAIR_LAYER, riser) for riser in risers]
    return [mark for a, b in pairwise(risers) for mark in outlines(STAIR_LAYER, shapely.Polygon([*a, *b[::-1]]))]


def _sides(risers):
    return [points_of(LineString(side).simplify(1e-4)) for side in zip(*risers, strict=True)]


def _break_line(below, above):
    start, end = np.array(below[0]), np.array(above[1])
    along = np.subtract(above, below).mean(axis=0) / 2
    kinks = [(0, 0), (0.45, 0), (0.48, 1), (0.52, -1), (0.55, 0), (1, 0)]
    return line(
        STAIR_LAYER, *(tuple((start + share * (end - start) + aside * along).tolist()) for share, aside in kinks)
    )


def _arrow(risers, text):
    middles = np.mean(risers, axis=1)
    first, last = (complex(*step) / np.hypot(*step) for step in np.diff(middles, axis=0)[[0, -1]])
    tail, tip = complex(*middles[0]), complex(*middles[-1])
    head = [tip - last * (0.2 + 0.08j), tip, tip - last * (0.2 - 0.08j)]
    marks = [
        line(STAIR_LAYER, *points_of(LineString(middles).simplify(1e-4))),
        line(STAIR_LAYER, *((point.real, point.imag) for point in head)),
        Arc(STAIR_LAYER, (tail.real, tail.imag), 0.04),
    ]
    at = tail - 0.35 * first
    return marks + ([Label("A-ANNO-TEXT", (at.real, at.imag), text, 0.2)] if text else [])
