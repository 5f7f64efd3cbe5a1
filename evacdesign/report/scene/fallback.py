"""Draw a shot with matplotlib, from the back to the front, where pyvista cannot."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

DPI = 72  # so that a point is a pixel


def paint(shot: Mapping[str, NDArray[Any]]) -> Image.Image:
    (west, south, east, north), pixels = shot["window"], shot["pixels"]
    canvas = FigureCanvasAgg(Figure(tuple(pixels / DPI), DPI, facecolor="white"))
    axes = canvas.figure.add_axes((0, 0, 1, 1), xlim=(west, east), ylim=(south, north))
    axes.set_axis_off()
    stature = shot["stature"][:2]
    girth = 0.3 * np.hypot(*stature) * pixels[0] / (east - west)
    for floor in np.unique(shot["face_floors"]):
        faces, colours = (shot[name][shot["face_floors"] == floor] for name in ("faces", "colours"))
        paints = colours / 255
        axes.add_collection(PolyCollection(faces[..., :2], facecolors=paints, edgecolors=paints, lw=0.6, zorder=floor))
        feet, clothes = (shot[name][shot["people_floors"] == floor] for name in ("feet", "clothes"))
        for reach, width in (((0.15, 0.6), girth), ((0.9, 0.901), 0.75 * girth)):  # a body, then a head
            lines = feet[:, None, :2] + np.outer(reach, stature)
            axes.add_collection(
                LineCollection(list(lines), colors=clothes / 255, lw=width, capstyle="round", zorder=floor)
            )
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
