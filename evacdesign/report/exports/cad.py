"""Draw in metres on a DXF file that lies on the user's drawing, in that drawing's units and coordinates."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from ezdxf import const
from ezdxf.filemanagement import new
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building, Floor
from evacdesign.building.parts import as_area, polygons
from evacdesign.files import replacing
from evacdesign.report.exports.names import distinct_stems

HEADER_BYTES = 200_000
DECLARED_UNITS = re.compile(rb"\$INSUNITS(?:\s+70\s+(?P<text>\d{1,2})\s|\x00F\x00?(?P<binary>[\x00-\x18]))")
METRES, UNITLESS, MOST_UNITS = 6, 0, 24  # values of $INSUNITS
FONT = "arial.ttf"  # has Greek and Cyrillic, and CAD programs fill in other scripts from the system's fonts
STYLE = "EVAC-TEXT"
STACKED = 0.5  # of the smaller floor's area, in common with another on the same drawing


@dataclass(frozen=True)
class Layer:
    name: str
    colour: int  # AutoCAD's index
    weight_mm: float = 0.25


class Overlay:
    """One DXF file, for the floors that come from one drawing, or from none."""

    def __init__(self, floors: Sequence[Floor], name: str) -> None:
        self.floors, self.name = tuple(floors), name
        self.drawing = floors[0].source.path if floors[0].source else None
        self.document = new("R2010", units=declared_units(self.drawing))
        self.document.styles.add(STYLE, font=FONT)
        self.document.header["$LWDISPLAY"] = 1
        self.extent: list[Any] = []
        names = distinct_stems(floor.name for floor in floors)
        stacked = [any(covers(floor, lower) for lower in floors[:number]) for number, floor in enumerate(floors)]
        self.pens = {
            floor.name: Pen(self, floor, f"-{name}" if any(stacked) else "", hidden)
            for floor, name, hidden in zip(floors, names, stacked, strict=True)
        }

    def save(self, folder: Path) -> None:
        """With its view on what was drawn, which may be far from the origin."""
        if self.extent:
            low, high = np.concatenate(self.extent).min(axis=0), np.concatenate(self.extent).max(axis=0)
            space = self.document.modelspace()
            space.dxf.extmin, space.dxf.extmax = (*low, 0), (*high, 0)
            self.document.header["$EXTMIN"], self.document.header["$EXTMAX"] = space.dxf.extmin, space.dxf.extmax
            self.document.set_modelspace_vport(1.1 * max(high[1] - low[1], (high[0] - low[0]) / 1.6), (low + high) / 2)
        with replacing(folder / self.name) as draft:
            self.document.saveas(draft)


def overlays(building: Building, stem: str) -> list[Overlay]:
    """One for each drawing: `stem`.dxf for the lowest floor's, and `stem`-<drawing>.dxf for the others."""
    drawn: dict[Path | None, list[Floor]] = {}
    for floor in building.floors:
        drawn.setdefault(floor.source.path if floor.source else None, []).append(floor)
    names = distinct_stems(path.stem if path else floors[0].name for path, floors in drawn.items())
    return [
        Overlay(floors, f"{stem}-{name}.dxf" if number else f"{stem}.dxf")
        for number, (name, floors) in enumerate(zip(names, drawn.values(), strict=True))
    ]


def covers(floor: Floor, other: Floor) -> bool:
    """As when one plan stands for several storeys."""
    return floor.outline.intersection(other.outline).area > STACKED * min(floor.outline.area, other.outline.area)


def declared_units(drawing: Path | None) -> int:
    """What the original claims, even if wrongly: CAD rescales an inserted file that claims something else."""
    if drawing is None:
        return METRES
    try:
        with drawing.open("rb") as file:
            found = DECLARED_UNITS.search(file.read(HEADER_BYTES))
    except OSError:
        return UNITLESS
    units = UNITLESS if found is None else int(found["text"] or found["binary"][0])
    return units if units <= MOST_UNITS else UNITLESS


class Pen:
    """Takes one floor's coordinates, in metres. Floors that lie on one another get layers of their own."""

    def __init__(self, overlay: Overlay, floor: Floor, suffix: str = "", hidden: bool = False) -> None:
        self.overlay, self.suffix, self.hidden = overlay, suffix, hidden
        self.unit_m = floor.source.metres_per_unit if floor.source else 1.0
        self.space = overlay.document.modelspace()

    def line(self, layer: Layer, points: ArrayLike, *, width_m: float = 0.0, closed: bool = False) -> None:
        attributes = self.on(layer) | {"const_width": width_m / self.unit_m}
        self.space.add_lwpolyline(self.placed(points), "xy", close=closed, dxfattribs=attributes)

    def outline(self, layer: Layer, area: BaseGeometry) -> None:
        for ring in shapely.get_rings(shapely.get_parts(as_area(area))):
            self.line(layer, shapely.get_coordinates(ring)[:-1], closed=True)

    def fill(self, layer: Layer, area: BaseGeometry, *, transparency: float = 0.0, colour: int = const.BYLAYER) -> None:
        for part in polygons(area):
            hatch = self.space.add_hatch(colour, self.on(layer))
            hatch.transparency = transparency
            for number, ring in enumerate(shapely.get_rings(part)):
                kind = const.BOUNDARY_PATH_OUTERMOST if number else const.BOUNDARY_PATH_EXTERNAL
                hatch.paths.add_polyline_path(self.placed(shapely.get_coordinates(ring)[:-1]), flags=kind)

    def circle(self, layer: Layer, centre: ArrayLike, radius_m: float) -> None:
        self.space.add_circle(self.placed(centre)[0], radius_m / self.unit_m, self.on(layer))

    def text(self, layer: Layer, lines: Iterable[str], corner: ArrayLike, height_m: float, *, side: int = -1) -> None:
        """Lines of plain text, hung from their top left (`side` -1), middle (0) or right (1)."""
        attributes = {"style": STYLE, "char_height": height_m / self.unit_m, "insert": self.placed(corner)[0]}
        attributes["attachment_point"] = const.MTEXT_TOP_CENTER + side
        self.space.add_mtext(r"\P".join(map(escaped, lines)), self.on(layer) | attributes)

    def placed(self, points: ArrayLike) -> list[Any]:
        scaled = np.reshape(points, (-1, 2)) / self.unit_m
        self.overlay.extent.append(scaled)
        return scaled.round(4 + max(0, math.ceil(math.log10(self.unit_m)))).tolist()

    def on(self, layer: Layer) -> dict[str, Any]:
        name, layers = layer.name + self.suffix, self.overlay.document.layers
        if name not in layers:
            added = layers.add(name, color=layer.colour, lineweight=round(100 * layer.weight_mm))
            if self.hidden:
                added.off()
        return {"layer": name}


def escaped(text: str) -> str:
    """Text that MTEXT shows as it is. Empty braces break up what would be read as a code, such as %%d or \\U+0041."""
    text = "".join(" " if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") else letter for letter in text)
    text = re.sub(r"[\\{}]", r"\\\g<0>", text).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|\\(?=[UMum]\+)", r"\g<0>{}", text)
