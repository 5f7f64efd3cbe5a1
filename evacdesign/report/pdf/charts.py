"""Charts of curves, points and ranges. Values are drawn as given: convert them to the reader's units first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from reportlab.platypus import Flowable

from evacdesign.report.pdf.blocks import key
from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.pen import Pen, Sketch
from evacdesign.report.pdf.text import shortened, width_of
from evacdesign.report.pdf.theme import BLUE, CELL, FAINT, INK, MUTED, SMALL, TICK, WHITE, Type

GRID = "#E6EAEE"
BELOW = 28.0  # points under the plot, for the ticks and the axis's title
ROW, TALLEST = 15.0, 550.0  # points: for a bar, and for all of a chart's, which fits a Letter page
CLOSEST_ROW, BAR_BORDER = 9.1, BELOW + 17  # points: for a bar whose label is still legible; around all the bars
CURVES = (140.0, 230.0)  # points: the least and the most height for a chart of curves
BARS_A_CHART = 60  # still legible in that height


@dataclass(frozen=True, eq=False)
class Series:
    """A curve with a band between `low` and `high`, or dots with bars. One with no label is not in the key."""

    label: str
    x: ArrayLike
    y: ArrayLike
    colour: str = BLUE
    shape: Literal["line", "dash", "dot"] = "line"
    low: ArrayLike | None = None
    high: ArrayLike | None = None
    names: Sequence[str] = ()  # written beside the dots


@dataclass(frozen=True)
class Span:
    """A row of a bar chart: a bar from `start` to `value`, a whisker from `low` to `high`, and a remark after them."""

    label: str
    value: float | None
    remark: str = ""
    colour: str = BLUE
    start: float = 0.0
    low: float | None = None
    high: float | None = None


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10... that is no less."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


@dataclass(frozen=True)
class Axis:
    ticks: tuple[float, ...]
    start: float  # on the page
    end: float

    def __call__(self, values: ArrayLike) -> NDArray[np.float64]:
        share = (np.asarray(values, dtype=float) - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.end - self.start)


def ticks_for(values: Sequence[ArrayLike | None], most: int, from_zero: bool = True) -> tuple[float, ...]:
    known = np.concatenate([[], *(np.ravel(part) for part in values if part is not None)])
    known = np.append(known[np.isfinite(known)], [0.0] if from_zero or not np.isfinite(known).any() else [])
    low, high = known.min(), known.max() if known.max() > known.min() else known.min() + 1
    step = round_step((high - low) / most)
    if (known == known.round()).all():
        step = max(step, 1)
    return tuple(step * count for count in range(math.floor(low / step), math.ceil(high / step - 1e-9) + 1))


def draw_x_axis(pen: Pen, axis: Axis, title: str, top: float) -> None:
    pen.stroke([[(x, BELOW), (x, top)] for x in axis(axis.ticks)], GRID, 0.4)
    pen.stroke([[(axis.start, BELOW), (axis.end, BELOW)]], FAINT, 0.6)
    for tick in axis.ticks:
        pen.write(float(axis(tick)), BELOW - 8, f"{tick:,.10g}", TICK, "centre")
    pen.write((axis.start + axis.end) / 2, 6, title, SMALL, "centre")


def chart(
    series: Sequence[Series], x_title: str, y_title: str, width: float, height: float = 190, *, from_zero: bool = True
) -> list[Flowable]:
    """The chart, then its key."""
    y_ticks = ticks_for([part for one in series for part in (one.y, one.low, one.high)], 7, from_zero)
    left = 8 + max(width_of(f"{tick:,.10g}", TICK) for tick in y_ticks)
    across = Axis(ticks_for([one.x for one in series], int(width / 42), from_zero), left, width - 12)
    up = Axis(y_ticks, BELOW, height - 20)

    def paint(pen: Pen) -> None:
        pen.stroke([[(left, y), (across.end, y)] for y in up(y_ticks)], GRID, 0.4)
        draw_x_axis(pen, across, x_title, up.end)
        for tick in y_ticks:
            pen.write(left - 5, float(up(tick)), f"{tick:,.10g}", TICK, "right")
        pen.write(0, height - 6, y_title, SMALL)
        for one in series:
            draw_series(pen, one, across, up)

    entries = [(one.label, one.colour, one.shape) for one in series if one.label]
    return [Sketch(width, height, paint), *([key(entries, width)] if entries else [])]


def show_curves(book: Book, caption: str, series: Sequence[Series], x_title: str, y_title: str) -> None:
    """A figure of curves, as tall as its page has room for."""

    def within(height: float) -> list[Flowable]:
        keyed = sum(part.wrap(book.width, height)[1] for part in chart(series, x_title, y_title, book.width)[1:])
        return chart(series, x_title, y_title, book.width, height - keyed)

    book.fitted_figure(caption, within, CURVES)


def draw_series(pen: Pen, series: Series, across: Axis, up: Axis) -> None:
    points = np.column_stack([across(series.x), up(series.y)])
    known = np.isfinite(points).all(axis=1)
    if series.low is not None and series.high is not None:
        low, high = (np.column_stack([points[:, 0], up(edge)]) for edge in (series.low, series.high))
        spread = np.isfinite(low + high).all(axis=1)
        if series.shape == "dot":
            pen.stroke(np.stack([low, high], axis=1)[spread], series.colour, 0.7)
        else:
            pen.fill([np.vstack([low[spread], high[spread][::-1]])], series.colour, 0.2)
    if series.shape != "dot":
        pen.stroke([points[known]], series.colour, 1.4, (4, 2.5) if series.shape == "dash" else ())
        return
    for x, y in points[known]:
        pen.dot(x, y, 3, series.colour)
    for (x, y), name in zip(points, series.names, strict=False):
        near_edge = x + 6 + width_of(name, TICK) > across.end
        pen.write(x + (-5 if near_edge else 5), y + 6, name, Type(7.5, bold=True), "right" if near_edge else "left")


def show_bars(
    book: Book, caption: str, rows: Sequence[Span], title: str, limit: tuple[float, str] | None = None
) -> None:
    """A figure of bars, which close up to stay on their page. Many are shared among figures."""
    for start in range(0, len(rows), BARS_A_CHART):
        own = rows[start : start + BARS_A_CHART]
        heights = (CLOSEST_ROW * len(own) + BAR_BORDER, TALLEST + BAR_BORDER)
        book.fitted_figure(caption, partial(bars_within, own, title, book.width, limit), heights)


def bars_within(
    rows: Sequence[Span], title: str, width: float, limit: tuple[float, str] | None, height: float
) -> list[Flowable]:
    return [bars(rows, title, width, limit=limit, tallest=height - BAR_BORDER)]


def bars(
    rows: Sequence[Span], title: str, width: float, *, limit: tuple[float, str] | None = None, tallest: float = TALLEST
) -> Sketch:
    """Bars that lie down, so that their labels can be read. `limit` is a value to rule a line at, and its name."""
    left = min(0.36 * width, 8 + max(width_of(row.label, CELL) for row in rows))
    right = max(12.0, 8 + max(width_of(row.remark, TICK) for row in rows))
    values = [part for row in rows for part in (row.value, row.high)] + [limit[0] if limit else None]
    across = Axis(ticks_for(values, max(3, int((width - left - right) / 42))), left, width - right)
    pitch = min(ROW, tallest / len(rows))
    top = BELOW + pitch * len(rows) + 4

    def paint(pen: Pen) -> None:
        draw_x_axis(pen, across, title, top)
        if limit:
            pen.stroke([[(float(across(limit[0])), y) for y in (BELOW, top + 2)]], MUTED, 0.8, (3, 2))
            pen.write(float(across(limit[0])), top + 7, limit[1], TICK, "centre")
        for number, row in enumerate(rows):
            y = top - pitch * (number + 0.5) - 2
            pen.write(left - 6, y, shortened(row.label, CELL, left - 7), CELL, "right")
            start, end = across([row.start, row.start if row.value is None else row.value])
            pen.box(start, y - 0.3 * pitch, max(end - start, 0.8 * (row.value is not None)), 0.6 * pitch, row.colour)
            if row.low is not None and row.high is not None and row.high > row.low:
                low, end = across([row.low, row.high])
                pen.stroke([[(low, y), (end, y)], *([(x, y - 2.5), (x, y + 2.5)] for x in (low, end))], INK, 0.7)
            pen.box(end + 3, y - 4.5, width_of(row.remark, TICK) + 4 * bool(row.remark), 9, WHITE)
            pen.write(end + 5, y, row.remark, TICK)

    return Sketch(width, top + (13 if limit else 2), paint)
