"""A case's charts, side by side in one small picture."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from evacdesign.files import replacing
from evacdesign.validation.case import Chart, Series

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")  # Okabe and Ito's, which the colour-blind tell apart
PANEL_IN, DPI = (4.4, 3.1), 100
PALETTE = 32  # colours: a picture is then about 10 kB


def draw_series(axes: Axes, series: Series, colour: str) -> None:
    x, y, label = series.x, series.y, series.label or None
    match series.style:
        case "line":
            axes.plot(x, y, color=colour, marker="o" if len(x) < 20 else "", markersize=4, label=label)
        case "dots":
            axes.plot(x, y, "o", color=colour, markersize=5 if len(x) < 20 else 3.5, label=label)
        case "marks":
            axes.plot(x, y, "s", color="black", markerfacecolor="none", markersize=6, label=label)
        case "guide":
            axes.plot(x, y, "--", color="black", linewidth=1, label=label, zorder=3)
        case "band":
            axes.fill_between(x, y, series.top, color="0.88", linewidth=0, label=label)
        case "walls":
            axes.plot(x, y, color="black", linewidth=1.5)


def draw_chart(axes: Axes, chart: Chart) -> None:
    colours = cycle(COLOURS)
    for series in chart.series:
        draw_series(axes, series, next(colours) if series.style in ("line", "dots") else "black")
    is_plan = chart.x_label == chart.y_label == "m"
    axes.set_title(chart.title, fontsize=10)
    axes.set_xlabel(chart.x_label.replace("m2", "m²"), fontsize=9)
    axes.set_ylabel(chart.y_label, fontsize=9)
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    if is_plan:
        axes.set_aspect("equal")
    else:
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    if sum(bool(series.label) for series in chart.series) > 1:
        axes.legend(loc="upper left" if is_plan else "best", bbox_to_anchor=(1, 1) if is_plan else None, fontsize=8)


def write_picture(charts: Sequence[Chart], path: Path) -> None:
    figure = Figure((PANEL_IN[0] * len(charts), PANEL_IN[1]), DPI, layout="constrained")
    for axes, chart in zip(figure.subplots(1, len(charts), squeeze=False)[0], charts, strict=True):
        draw_chart(axes, chart)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    with replacing(path) as draft:
        picture.quantize(PALETTE, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(draft, optimize=True)
