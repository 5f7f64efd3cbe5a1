"""Write marks as a DXF file."""

from collections.abc import Iterable
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import BlockLayout, Modelspace
from ezdxf.lldxf.const import BOUNDARY_PATH_EXTERNAL, BOUNDARY_PATH_OUTERMOST

from plans.marks import Arc, Dimension, Hatch, Insert, Label, Line, Mark, points_of

ANSI31_SPACING = 3.175  # between the pattern's lines at a scale of 1
LAYER_COLOURS = {"A-DOOR": 3, "A-GLAZ": 4, "A-FURN": 8, "A-WALL-PATT": 8, "S-GRID": 1, "A-FLOR-STRS": 5, "P-FIXT": 6}
BLACK = 7


def write_dxf(path: Path, marks: Iterable[Mark], *, units: int = ezdxf.units.MM, dash: float = 300.0) -> None:
    """`units` is what the header declares, and `dash` the length of a dash in drawing units."""
    document = ezdxf.new("R2010", units=units)
    document.linetypes.add("DASHED", [1.5 * dash, dash, -0.5 * dash])
    for mark in marks:
        if mark.layer not in document.layers:
            document.layers.add(mark.layer, color=LAYER_COLOURS.get(mark.layer, BLACK))
        _add(document, document.modelspace(), mark)
    for name in sorted(document.entitydb.dxf_types_in_use()):  # else they are saved in a set's order
        document.classes.add_class(name)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        document.write(file)


def _add(document: Drawing, layout: Modelspace | BlockLayout, mark: Mark) -> None:
    style = {"layer": mark.layer}
    match mark:
        case Line():
            _add_line(layout, mark)
        case Arc(sweep=360):
            layout.add_circle(mark.at, mark.radius, dxfattribs=style)
        case Arc():
            layout.add_arc(mark.at, mark.radius, mark.start, mark.start + mark.sweep, dxfattribs=style)
        case Hatch():
            _add_hatch(layout, mark)
        case Label():
            text = layout.add_text(mark.text, height=mark.height, rotation=mark.angle, dxfattribs=style)
            text.set_placement(mark.at, align=TextEntityAlignment.MIDDLE_CENTER)
        case Dimension():
            size = {"dimtxt": mark.height, "dimtsz": mark.height / 2, "dimgap": mark.height / 3, "dimtad": 1}
            layout.add_aligned_dim(
                *mark.points, mark.offset, dimstyle="Standard", override=size, dxfattribs=style
            ).render()
        case Insert():
            if mark.block.name not in document.blocks:
                block = document.blocks.new(mark.block.name)
                for part in mark.block.marks:
                    _add(document, block, part)
            pose = {"rotation": mark.angle, "xscale": -1 if mark.mirrored else 1}
            layout.add_blockref(mark.block.name, mark.at, dxfattribs=style | pose)


def _add_line(layout: Modelspace | BlockLayout, line: Line) -> None:
    style = {"layer": line.layer, "linetype": "DASHED" if line.dashed else "BYLAYER"}
    if len(line.points) == 2 and not line.width:
        layout.add_line(line.points[0], line.points[1], dxfattribs=style)
        return
    closed = line.points[0] == line.points[-1]
    points = line.points[:-1] if closed else line.points
    layout.add_lwpolyline(points, close=closed, dxfattribs=style | {"const_width": line.width})


def _add_hatch(layout: Modelspace | BlockLayout, mark: Hatch) -> None:
    hatch = layout.add_hatch(color=ezdxf.const.BYLAYER, dxfattribs={"layer": mark.layer})
    if mark.spacing:
        hatch.set_pattern_fill("ANSI31", color=ezdxf.const.BYLAYER, scale=mark.spacing / ANSI31_SPACING)
    hatch.paths.add_polyline_path(points_of(mark.area.exterior)[:-1], flags=BOUNDARY_PATH_EXTERNAL)
    for hole in mark.area.interiors:
        hatch.paths.add_polyline_path(points_of(hole)[:-1], flags=BOUNDARY_PATH_OUTERMOST)
