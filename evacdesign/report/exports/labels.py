"""Put labels on a plan where they cover no other label."""

import math
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from evacdesign.report.exports.cad import Layer, Pen

LETTER_WIDTH = 0.8  # of the height of a capital, on average and with some to spare
LINE_HEIGHT = 5 / 3  # MTEXT's
DIRECTIONS = [(1, 1), (1, -1), (-1, 1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)]
REACHES = (0.7, 2, 3.5, 5, 7, 10, 14)  # in text heights; all but the first get a leader


class Labels:
    """One floor's. Those added first get the best places."""

    def __init__(self, pen: Pen, height_m: float) -> None:
        self.pen, self.height_m = pen, height_m
        self.taken = np.empty((0, 4))

    def keep_clear(self, points: ArrayLike) -> None:
        points = np.reshape(points, (-1, 2))
        self.taken = np.vstack([self.taken, [*points.min(axis=0), *points.max(axis=0)]])

    def add(self, layer: Layer, lines: Sequence[str], at: ArrayLike) -> None:
        size = self.height_m * np.array([LETTER_WIDTH * max(map(width_of, lines)), LINE_HEIGHT * (len(lines) - 1) + 1])
        ways = np.tile(DIRECTIONS, (len(REACHES), 1))
        near = np.asarray(at) + ways * np.repeat(REACHES, len(DIRECTIONS))[:, None] * self.height_m
        lows, gap = near + (ways - 1) / 2 * size, self.height_m / 2
        shared = np.minimum(lows[:, None] + size + gap, self.taken[:, 2:])
        shared -= np.maximum(lows[:, None] - gap, self.taken[:, :2])
        best = int(np.argmin(shared.clip(0).prod(axis=2).sum(axis=1)))
        self.keep_clear([lows[best], lows[best] + size])
        self.pen.text(layer, lines, (lows[best, 0], lows[best, 1] + size[1]), self.height_m)
        if best >= len(DIRECTIONS):
            self.pen.line(layer, [np.asarray(at), near[best]])


def width_of(text: str) -> int:
    return math.ceil(sum(2 if unicodedata.east_asian_width(c) in "WF" else 1.2 if c.isupper() else 1 for c in text))
