"""Put labels on a plan where they cover no other label, and as little of the drawing as can be."""

import math
import unicodedata
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from evacdesign.navigation.records import Floats
from evacdesign.report.exports.cad import Layer, Pen

LETTER_WIDTH = 0.8  # of the height of a capital, on average and with some to spare
LINE_HEIGHT = 5 / 3  # MTEXT's
DIRECTIONS = [(1, 1), (1, -1), (-1, 1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)]
REACHES = (0.7, 2, 3.5, 5, 7, 10, 14)  # in text heights; all but the first get a leader
# What each fault costs, in text heights of further reach.
ON_A_LABEL, ON_A_WALL, PAST_A_WALL, ON_THE_DRAWING = 1000, 12, 14, 4


class Labels:
    """One floor's. Those added first get the best places."""

    def __init__(self, pen: Pen, height_m: float, walls: BaseGeometry, drawing: BaseGeometry) -> None:
        self.pen, self.height_m, self.walls, self.drawing = pen, height_m, walls, drawing
        self.taken = np.empty((0, 4))
        shapely.prepare([walls, drawing])

    def keep_clear(self, area: BaseGeometry) -> None:
        self.taken = np.vstack([self.taken, area.bounds])

    def add(self, layer: Layer, lines: Sequence[str], at: ArrayLike) -> None:
        size = self.height_m * np.array([LETTER_WIDTH * max(map(width_of, lines)), LINE_HEIGHT * (len(lines) - 1) + 1])
        ways, reaches = np.tile(DIRECTIONS, (len(REACHES), 1)), np.repeat(REACHES, len(DIRECTIONS))
        near = np.asarray(at) + ways * reaches[:, None] * self.height_m
        lows = near + (ways - 1) / 2 * size
        boxes = shapely.box(*lows.T, *(lows + size).T)
        leaders = shapely.linestrings(np.stack([np.asarray(at) + ways * self.height_m / 4, near], axis=1))
        costs = (
            reaches
            + ON_A_LABEL * self.covered(lows, lows + size)
            + ON_A_WALL * shapely.intersects(self.walls, boxes)
            + PAST_A_WALL * shapely.intersects(self.walls, leaders)
            + ON_THE_DRAWING * shapely.intersects(self.drawing, boxes)
        )
        best = int(np.argmin(costs))
        self.keep_clear(boxes[best])
        self.pen.text(layer, lines, (near[best, 0], lows[best, 1] + size[1]), self.height_m, side=-int(ways[best, 0]))
        if best >= len(DIRECTIONS):
            self.pen.line(layer, [np.asarray(at), near[best]])

    def covered(self, lows: Floats, highs: Floats) -> Floats:
        """For each box, with a gap around it: how much is taken already, in squares of the text's height."""
        gap = self.height_m / 2
        shared = np.minimum(highs[:, None] + gap, self.taken[:, 2:])
        shared -= np.maximum(lows[:, None] - gap, self.taken[:, :2])
        return shared.clip(0).prod(axis=2).sum(axis=1) / self.height_m**2


def width_of(text: str) -> int:
    return math.ceil(sum(2 if unicodedata.east_asian_width(c) in "WF" else 1.2 if c.isupper() else 1 for c in text))
