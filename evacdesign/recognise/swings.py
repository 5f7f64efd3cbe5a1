"""Find door swings by their shape alone, at any scale: an arc, and a leaf from its centre to its rim."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import radians, tau

import numpy as np
from scipy.spatial import KDTree

from evacdesign.drawing.sheet import Arc
from evacdesign.recognise.ink import Ink
from evacdesign.recognise.shapes import Array, components, members, unit, xy

SWEEP = radians(8), radians(190)  # from a leaf drawn ajar to one that swings both ways
QUARTER = radians(75), radians(105)
FACET_TURN = radians(1), radians(33)  # between the straight pieces of a curve that was exploded
FACET_RATIO = 3.0  # neighbouring pieces of one curve differ in length by less
ROUNDNESS = 0.04  # of the radius: an exploded or traced swing strays less than this from its circle
HINGE_SLACK = 0.2  # of the radius: how far a leaf may start from the arc's centre
LEAF_LENGTH = 0.75, 1.3  # of the radius
LEAF_SLACK = radians(12)  # how far beyond the arc's end a leaf may point
NEVER_DOORS = ("furniture", "fixture", "sanitary", "seating", "stair", "site", "grid", "dimension", "ignore")


@dataclass(frozen=True)
class Swing:
    """An arc that a door's leaf may sweep, anticlockwise from `start`."""

    hinge: complex
    radius: float
    start: complex  # a unit vector
    sweep: float
    rim: Array  # indices of its segments in the ink
    leaves: Array  # and of those that run from the hinge to the rim
    named: bool  # its layer or block says that it is a door

    @property
    def ends(self) -> tuple[complex, complex]:
        return self.start, self.start * np.exp(1j * self.sweep)

    @property
    def is_quarter(self) -> bool:
        return QUARTER[0] < self.sweep < QUARTER[1]


def find_swings(ink: Ink) -> list[Swing]:
    """Every arc that has a leaf, is named as a door, or is a quarter circle."""
    possible = ~ink.means(*NEVER_DOORS) & ~(ink["forced"] & ~ink.means("door", "exit"))
    true_arc = np.array([isinstance(mark, Arc) for mark in ink.marks], dtype=bool)[ink.owner]
    arcs = [*_drawn_arcs(ink, np.flatnonzero(possible & true_arc))]
    arcs += _faceted_arcs(ink, np.flatnonzero(possible & ~true_arc))
    straight = np.flatnonzero(possible & ~ink["curved"])
    near, far = np.r_[ink.start[straight], ink.end[straight]], np.r_[ink.end[straight], ink.start[straight]]
    tree, named = KDTree(xy(near)), ink.means("door", "opening", "exit")
    swings = []
    for hinge, radius, start, sweep, rim in arcs:
        if not SWEEP[0] < sweep < SWEEP[1]:
            continue
        found = np.array(tree.query_ball_point(xy(hinge), HINGE_SLACK * radius), dtype=int)
        leaf = (far[found] - near[found]) / radius
        within = np.abs(np.angle(leaf / start * np.exp(-0.5j * sweep))) < sweep / 2 + LEAF_SLACK
        found = found[within & (LEAF_LENGTH[0] < np.abs(leaf)) & (np.abs(leaf) < LEAF_LENGTH[1])]
        leaves = np.setdiff1d(straight[found % max(len(straight), 1)], rim)
        swing = Swing(hinge, radius, start, sweep, rim, leaves, bool(named[rim[0]]))
        if len(leaves) or swing.is_quarter:
            swings.append(swing)
    return swings


def _drawn_arcs(ink: Ink, which: Array) -> Iterator[tuple[complex, float, complex, float, Array]]:
    for part in members(ink.owner[which]):
        arc = ink.marks[ink.owner[which[part[0]]]]
        assert isinstance(arc, Arc)
        yield complex(*arc.centre), arc.radius, np.exp(1j * arc.start), arc.sweep, which[part]


def _faceted_arcs(ink: Ink, which: Array) -> Iterator[tuple[complex, float, complex, float, Array]]:
    """Circles fitted to runs of segments that turn gently, be they one polyline or loose lines."""
    if not len(which):
        return
    ends = np.r_[ink.start[which], ink.end[which]]
    away, length = np.r_[ink.direction[which], -ink.direction[which]], np.tile(ink.length[which], 2)
    first, second = KDTree(xy(ends)).query_pairs(np.median(length) / 100, output_type="ndarray").T
    turn = np.abs(np.angle(-away[first] / away[second]))
    alike = np.abs(np.log(length[first] / length[second])) < np.log(FACET_RATIO)
    gentle = alike & (FACET_TURN[0] < turn) & (turn < FACET_TURN[1])
    labels = components(len(which), first[gentle] % len(which), second[gentle] % len(which))
    chained = np.flatnonzero(np.bincount(labels)[labels] >= 3)
    for part in members(labels[chained]):
        rim = which[chained[part]]
        if circle := _circle(np.r_[ink.start[rim], ink.end[rim]]):
            yield *circle, rim


def _circle(points: Array) -> tuple[complex, float, complex, float] | None:
    """Centre, radius, start and sweep of the least-squares arc through some points, if they lie on one."""
    middle = points.mean()
    local = points - middle
    (x, y, _), *_ = np.linalg.lstsq(np.c_[2 * xy(local), np.ones(len(local))], np.abs(local) ** 2)
    spokes = local - complex(x, y)
    radius = float(np.abs(spokes).mean())
    if np.abs(np.abs(spokes) - radius).max() > ROUNDNESS * radius:
        return None
    towards = unit(spokes.mean()) or 1
    angles = np.angle(spokes / towards)
    return middle + complex(x, y), radius, towards * np.exp(1j * angles.min()), min(float(np.ptp(angles)), tau)
