"""A design as DXF, in the original's units and coordinates, with the changes on layers of their own.

An original DXF is kept whole, and the new layers' names overrule what is drawn under them when it is read again.
A floor from an SVG or from WKT is drawn afresh.
"""

import io
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

import shapely
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXF2000
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building, Door, Floor, edits, openings
from evacdesign.drawing.dxf.document import open_document
from evacdesign.errors import InputError
from evacdesign.optimisation import Design
from evacdesign.project import Project, from_dict
from evacdesign.project.drawings import solid_of
from evacdesign.report.exports.cad import FONT, STYLE, Layer, Overlay, Pen
from evacdesign.report.exports.names import distinct_stems
from evacdesign.report.study.projects import plain
from evacdesign.report.study.redrawing import draw_door, redraw

NEW, CORRECTED = "NEW", "CORRECTED"  # by the design, and by the project file
NOTES = Layer("EVAC-IGNORE-NOTES", 6)
RED, GREEN, MAGENTA = 1, 3, 6
LETTERS_M = 0.25
OVERLAP_M = 0.03  # of an infill on its jambs
SAME_M = 0.02


class Revision(Overlay):
    """The original drawing itself, to be drawn on."""

    def __init__(self, floors: Sequence[Floor], name: str) -> None:
        super().__init__(floors, name)
        assert self.drawing is not None
        self.document = document = writable(self.drawing.read_bytes())
        if STYLE not in document.styles:
            document.styles.add(STYLE, font=FONT)
        drawn = any(entity.dxftype() not in ("TEXT", "MTEXT") for entity in document.modelspace())
        for pen in self.pens.values():
            pen.space = document.modelspace() if drawn else max(document.layouts, key=len)  # type: ignore[assignment]

    def save(self, folder: Path) -> None:
        self.extent = []  # the original's view is kept
        super().save(folder)


def is_dxf(floor: Floor) -> bool:
    return floor.source is not None and can_be_saved(floor.source.path.read_bytes())


@lru_cache(4)
def can_be_saved(content: bytes) -> bool:
    """Whether a drawing is a DXF that can be written back. One that was read only by repairing it may not be."""
    try:
        writable(content).write(io.StringIO())
    except Exception:  # on damaged data the library raises nearly every built-in kind
        return False
    return True


def writable(content: bytes) -> Drawing:
    document = open_document(content)[0]
    document.dxfversion = max(document.dxfversion, DXF2000)  # the first with hatches and paragraphs
    return document


def as_drawn(project: Project) -> Building:
    """The building that the drawings show, before the project file's corrections."""
    tables, building = plain(project.file), project.building
    if not tables.keys() & {"door", "exit", "obstacle"} or not any(map(is_dxf, building.floors)):
        return building
    try:
        reading = {key: tables[key] for key in ("floor", "scale", "layers") if key in tables}
        return from_dict(reading, folder=project.folder).building
    except InputError:
        return building


def sheets_of(building: Building, stem: str) -> list[Overlay]:
    """One for each drawing, and for each floor that has none."""
    groups: dict[Path | str, list[Floor]] = {}
    for floor in building.floors:
        groups.setdefault(floor.source.path if floor.source else floor.name, []).append(floor)
    names = distinct_stems(key.stem if isinstance(key, Path) else key for key in groups)
    return [
        (Revision if is_dxf(floors[0]) else Overlay)(floors, f"{stem}-{name}.dxf" if len(groups) > 1 else f"{stem}.dxf")
        for name, floors in zip(names, groups.values(), strict=True)
    ]


def drawings_of(project: Project, drawn: Building, design: Design, stem: str) -> Iterator[Overlay]:
    """The files of one design, ready to be saved. `drawn` is from `as_drawn`."""
    before, after = project.building, design.built(project.building)
    for sheet in sheets_of(after, stem):
        for floor in sheet.floors:
            pen, old = sheet.pens[floor.name], before.floor(floor.name)
            if isinstance(sheet, Revision):
                draw_corrections(pen, project, drawn, old, floor)
            else:
                redraw(pen, after, floor, only=old)
            draw_changes(pen, old, floor, NEW)
            for number, change in enumerate(design.changes, 1):
                if change.floor == floor.name:
                    x, y = design.place_of(change, before)
                    pen.text(NOTES, [f"{number}. {change.words()}"], (x + 0.6, y - 0.6 - number % 2 * 0.4), LETTERS_M)
        yield sheet


def draw_corrections(pen: Pen, project: Project, drawn: Building, old: Floor, new: Floor) -> None:
    """What the project file adds to the drawing, as far as the design keeps it."""
    for bare in (floor for floor in drawn.floors if floor.name == old.name):
        draw_changes(pen, bare, old, CORRECTED, kept=new)
    for wall in project.file.wall if project.file else ():
        if not wall.remove and wall.floor in (None, old.name):
            draw_solid(pen, Layer(f"EVAC-WALL-{CORRECTED}", RED), solid_of(wall))


def has(floor: Floor, door: Door) -> bool:
    return any(one.exit == door.exit and one.line.hausdorff_distance(door.line) < SAME_M for one in floor.doors)


def draw_changes(pen: Pen, before: Floor, after: Floor, suffix: str, kept: Floor | None = None) -> None:
    """Doors that are new or wider, doorways that are walled up, and new obstacles."""
    kept = kept or after
    for door in after.doors:
        if not has(before, door) and has(kept, door):
            draw_door(pen, kept, door, Layer(f"EVAC-{'EXIT' if door.exit else 'DOOR'}-{suffix}", GREEN, 0.7))
    opened = [door.line.buffer(door.depth_m + 0.5, cap_style="flat") for door in kept.doors if not has(before, door)]
    for door in (door for door in before.doors if not has(after, door)):
        frame = openings.Frame.of(door.line)
        if door.line.difference(shapely.union_all(opened)).length > SAME_M and door.depth_m:
            line = frame.line((-frame.half_m - OVERLAP_M, frame.half_m + OVERLAP_M))
            infill = line.buffer(door.depth_m / 2, cap_style="flat").difference(shapely.union_all(opened))
            draw_solid(pen, Layer(f"EVAC-WALL-{suffix}", RED, 0.5), infill)
    known = shapely.STRtree([one.area for one in before.obstacles])
    for one in after.obstacles:
        if not len(known.query(one.area.point_on_surface(), "within")):
            role = {"column": "COLUMN", "void": "VOID"}.get(one.kind, "OBSTACLE")
            draw_solid(pen, Layer(f"EVAC-{role}-{suffix}", MAGENTA, 0.5), one.area)


def draw_solid(pen: Pen, layer: Layer, area: BaseGeometry) -> None:
    pen.outline(layer, area)
    pen.fill(layer, area)


def differences(read: Building, meant: Building, design: Design, before: Building) -> list[str]:
    """The exits, and the doors and obstacles of a design, that a building which was read back does not have."""
    entries = {entry.name for entry in design.entries(before)}
    doors = [door for floor in read.floors for door in floor.doors]
    wrong = [
        door.id
        for floor in meant.floors
        for door in floor.doors
        if (door.exit or door.id in entries) and not any(is_like(door, other) for other in doors)
    ]
    if sum(door.exit for door in doors) > sum(not way.by_stair for way in meant.exits):
        wrong.append("an exit that should not be there")
    for floor, own in zip(meant.floors, read.floors, strict=False):
        standing = [one for one in floor.obstacles if one.id in entries]
        wrong += [one.id for one in standing if own.walkable.intersection(one.area).area > one.area.area / 4]
    return wrong + ["the number of floors"] * (len(read.floors) != len(meant.floors))


def is_like(door: Door, other: Door) -> bool:
    """To within a wall's thickness across it: a floor that was given as WKT has its exits on the inner face."""
    near = other.line.centroid.dwithin(door.line.centroid, edits.THIN_WALL_M + other.depth_m / 2)
    return near and door.exit == other.exit and abs(door.width_m - other.width_m) <= SAME_M
