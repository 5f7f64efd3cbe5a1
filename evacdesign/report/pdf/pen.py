"""Draw lines, areas and words on a page."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from reportlab.lib.colors import HexColor
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from evacdesign.report.pdf.fonts import runs
from evacdesign.report.pdf.text import Align, width_of
from evacdesign.report.pdf.theme import WHITE, Type

SHIFTS = {"left": 0.0, "centre": 0.5, "right": 1.0}
MIDDLE = 0.33  # of the font's size: from the baseline to the middle of a capital


def path_of(lines: Iterable[ArrayLike], close: bool) -> str:
    """PDF's operators for some lines. reportlab's own paths take ten times as long for a large plan."""
    parts = []
    for line in lines:
        if points := np.ravel(line).tolist():
            parts.append(("%.2f %.2f m" + " %.2f %.2f l" * (len(points) // 2 - 1) + " h" * close) % tuple(points))
    return "\n".join(parts)


@dataclass(frozen=True)
class Pen:
    canvas: Canvas

    @contextmanager
    def apart(self) -> Iterator[Canvas]:
        """Settings made within do not last."""
        self.canvas.saveState()
        yield self.canvas
        self.canvas.restoreState()

    @contextmanager
    def within(self, rings: Iterable[ArrayLike]) -> Iterator[None]:
        with self.apart() as canvas:
            canvas.addLiteral(f"{path_of(rings, close=True) or '0 0 0 0 re'} W* n")
            yield

    def fill(self, rings: Iterable[ArrayLike], colour: str, opacity: float = 1.0) -> None:
        """A ring within another is a hole."""
        if path := path_of(rings, close=True):
            with self.apart() as canvas:
                canvas.setFillColor(HexColor(colour), opacity if opacity < 1 else None)
                canvas.addLiteral(f"{path} f*")

    def stroke(self, lines: Iterable[ArrayLike], colour: str, width: float = 0.5, dash: Sequence[float] = ()) -> None:
        if path := path_of(lines, close=False):
            with self.apart() as canvas:
                canvas.setStrokeColor(HexColor(colour))
                canvas.setLineWidth(width)
                canvas.setLineJoin(1)
                canvas.setDash(list(dash))
                canvas.addLiteral(f"{path} S")

    def box(self, x: float, y: float, width: float, height: float, colour: str, radius: float = 0.0) -> None:
        with self.apart() as canvas:
            canvas.setFillColor(HexColor(colour))
            if radius:
                canvas.roundRect(x, y, width, height, radius, stroke=0, fill=1)
            else:
                canvas.rect(x, y, width, height, stroke=0, fill=1)

    def dot(self, x: float, y: float, radius: float, colour: str, rim: str = WHITE) -> None:
        with self.apart() as canvas:
            canvas.setFillColor(HexColor(colour))
            canvas.setStrokeColor(HexColor(rim))
            canvas.setLineWidth(0.6)
            canvas.circle(x, y, radius, stroke=1, fill=1)

    def arrow(self, tail: ArrayLike, head: ArrayLike, colour: str, width: float = 0.8) -> None:
        tail, head = np.asarray(tail), np.asarray(head)
        if length := float(np.hypot(*(head - tail))):
            back = (tail - head) / length * min(2 + 2.2 * width, length)
            side = np.array([-back[1], back[0]]) * 0.5
            self.stroke([[tail, head + back * 0.9]], colour, width)
            self.fill([[head, head + back + side, head + back - side]], colour)

    def write(self, x: float, y: float, text: str, kind: Type, align: Align = "left", angle: float = 0.0) -> None:
        """One line, with the middle of its capitals at `y`."""
        with self.apart() as canvas:
            canvas.translate(x, y)
            if angle:
                canvas.rotate(angle)
            line = canvas.beginText(-SHIFTS[align] * width_of(text, kind), -MIDDLE * kind.size)
            line.setFillColor(HexColor(kind.colour))
            for font, piece in runs(text, kind.bold):
                line.setFont(font, kind.size)
                line.textOut(piece)
            canvas.drawText(line)

    def badge(self, x: float, y: float, text: str, colour: str, size: float = 7.0) -> None:
        """A number or a letter on a disc."""
        kind = Type(size, WHITE, bold=True)
        self.dot(x, y, max(0.78 * size, width_of(text, kind) / 2 + 1.5), colour)
        self.write(x, y, text, kind, "centre")


class Sketch(Flowable):
    """A part of a page that a function draws, with its origin at the bottom left."""

    def __init__(self, width: float, height: float, paint: Callable[[Pen], None]) -> None:
        super().__init__()
        self.width, self.height, self.paint = width, height, paint

    def draw(self) -> None:
        self.paint(Pen(self.canv))


def corners(west: float, south: float, east: float, north: float) -> list[tuple[float, float]]:
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]
