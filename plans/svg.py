"""Write marks as an SVG file, as a CAD program exports one: a group for each layer, and `use` for blocks."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import shapely

from plans.marks import XY, Arc, Dimension, Hatch, Insert, Label, Line, Mark, Placement, line, points_of

NAMESPACES = {
    "xmlns": "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
}
PEN_SHARE = 1 / 2500  # of the sheet's width: 0.2 mm on A2
MARGIN_SHARE = 0.02
CAPITALS_PER_EM = 0.72


def write_svg(path: Path, marks: Sequence[Mark], *, paper_mm_per_unit: float | None = 0.01) -> None:
    """Without `paper_mm_per_unit`, the file gives no size on paper."""
    corners = shapely.MultiPoint([point for mark in marks for point in _anchors(mark)])
    left, bottom, right, top = corners.bounds
    margin, pen = (right - left) * MARGIN_SHARE, (right - left) * PEN_SHARE
    width, height = right - left + 2 * margin, top - bottom + 2 * margin
    root = Element("svg", NAMESPACES, viewBox=_numbers(left - margin, -top - margin, width, height))
    if paper_mm_per_unit:
        root.set("width", f"{_numbers(width * paper_mm_per_unit)}mm")
        root.set("height", f"{_numbers(height * paper_mm_per_unit)}mm")
    page = _Page(SubElement(root, "defs"), pen)
    style = {"fill": "none", "stroke": "black", "stroke-width": _numbers(pen), "font-family": "sans-serif"}
    for number, layer in enumerate(dict.fromkeys(mark.layer for mark in marks), 1):
        naming = {"id": f"layer{number}", "inkscape:groupmode": "layer", "inkscape:label": layer}
        page.add(SubElement(root, "g", naming | style), (mark for mark in marks if mark.layer == layer))
    indent(root, space="")
    with path.open("wb") as file:
        ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)


class _Page:
    """Adds marks to groups, and the blocks and patterns that they need to the definitions. SVG's y points down."""

    def __init__(self, definitions: Element, pen: float) -> None:
        self.definitions = definitions
        self.pen = pen

    def add(self, group: Element, marks: Iterable[Mark]) -> None:
        for mark in marks:
            match mark:
                case Line():
                    self._add_line(group, mark)
                case Arc():
                    group.append(_arc(mark))
                case Hatch():
                    rings = " ".join(_path(points_of(ring)) for ring in shapely.get_rings(mark.area))
                    SubElement(group, "path", {"fill-rule": "evenodd"}, d=rings, fill=self._paint(mark), stroke="none")
                case Label():
                    group.append(_text(mark))
                case Dimension():
                    self.add(group, _dimension(mark))
                case Insert():
                    self._add_insert(group, mark)

    def _add_line(self, group: Element, mark: Line) -> None:
        element = SubElement(group, "path", d=_path(mark.points))
        if mark.width:
            element.set("stroke-width", _numbers(mark.width))
        if mark.dashed:
            element.set("stroke-dasharray", _numbers(12 * self.pen, 6 * self.pen))

    def _add_insert(self, group: Element, mark: Insert) -> None:
        if not self._defined(mark.block.name):
            self.add(SubElement(self.definitions, "g", id=mark.block.name), mark.block.marks)
        pose = f"translate({_point(mark.at)}) rotate({_numbers(-mark.angle)})" + " scale(-1 1)" * mark.mirrored
        SubElement(group, "use", {"xlink:href": f"#{mark.block.name}"}, transform=pose)

    def _paint(self, hatch: Hatch) -> str:
        if not hatch.spacing:
            return "black"
        size = _numbers(hatch.spacing)
        if not self._defined(f"lines{size}"):
            tile = {"width": size, "height": size, "patternUnits": "userSpaceOnUse", "patternTransform": "rotate(-45)"}
            pattern = SubElement(self.definitions, "pattern", tile, id=f"lines{size}")
            SubElement(pattern, "rect", width=size, height=_numbers(hatch.spacing / 5), fill="gray")
        return f"url(#lines{size})"

    def _defined(self, name: str) -> bool:
        return any(element.get("id") == name for element in self.definitions)


def _anchors(mark: Mark) -> Sequence[XY]:
    if isinstance(mark, Hatch):
        return points_of(mark.area)
    return mark.points if isinstance(mark, Line | Dimension) else [mark.at]


def _numbers(*values: float) -> str:
    return " ".join(f"{round(value, 4) + 0.0:.12g}" for value in values)


def _point(point: XY) -> str:
    return _numbers(point[0], -point[1])


def _path(points: Sequence[XY]) -> str:
    closed = points[0] == points[-1]
    return "M" + "L".join(map(_point, points[:-1] if closed else points)) + "Z" * closed


def _arc(arc: Arc) -> Element:
    if arc.sweep == 360:
        return Element("circle", cx=_numbers(arc.at[0]), cy=_numbers(-arc.at[1]), r=_numbers(arc.radius))
    start, end = (_point(Placement(arc.at, angle).point(arc.radius, 0)) for angle in (arc.start, arc.start + arc.sweep))
    return Element("path", d=f"M{start}A{_numbers(arc.radius, arc.radius, 0, arc.sweep > 180, 0)} {end}")


def _text(label: Label) -> Element:
    style = {"font-size": _numbers(label.height / CAPITALS_PER_EM), "text-anchor": "middle"}
    x, baseline = _numbers(label.at[0]), _numbers(label.height / 2 - label.at[1])
    element = Element("text", style, x=x, y=baseline, fill="black", stroke="none")
    if label.angle:
        element.set("transform", f"rotate({_numbers(-label.angle)} {_point(label.at)})")
    element.text = label.text
    return element


def _dimension(mark: Dimension) -> list[Mark]:
    """A dimension as plain lines and text."""
    (x0, y0), (x1, y1) = mark.points
    length, y, tick = math.dist(*mark.points), mark.offset, mark.height / 2
    parts: list[Mark] = [line(mark.layer, (0, y), (length, y))]
    for x in (0, length):
        parts += [
            line(mark.layer, (x, y / 2), (x, y + tick)),
            line(mark.layer, (x - tick, y - tick), (x + tick, y + tick)),
        ]
    parts.append(Label(mark.layer, (length / 2, y + mark.height), f"{round(length, 2):g}", mark.height))
    return Placement((x0, y0), math.degrees(math.atan2(y1 - y0, x1 - x0))).marks(parts)
