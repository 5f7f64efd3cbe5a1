"""Draw storeys with a set of habits."""

from dataclasses import replace
from itertools import pairwise
from random import Random
from zlib import crc32

import numpy as np
import shapely
from shapely import LineString, Point

from plans import symbols
from plans.drafting import draw_grid, draw_openings, draw_room_names, draw_sheet, draw_title
from plans.dxf import write_dxf
from plans.marks import Arc, Hatch, Insert, Line, Placement, exploded, outlines, points_of
from plans.svg import write_svg
from tests.recognise.habits import UNITS
from tests.recognise.layouts import TITLES
from tests.recognise.staircases import draw_staircase

PLAN_GAP_M = 12
DASH_M = 0.3
SWINGING = ("single", "double")  # a sliding door drawn within an unbroken wall could not be seen


def draw(storeys, habits, folder):
    """Write the storeys, and give the files, lowest first."""
    rng = Random(repr(habits))
    left, bottom, right, top = shapely.total_bounds([storey.footprint for storey in storeys]).tolist()
    plans = [_plan(rng, storeys, number, habits) for number in range(len(storeys))]
    across, up = right - left + PLAN_GAP_M, top - bottom + PLAN_GAP_M
    pitch = {"row": (across, 0), "shuffled": (across, 0), "column": (0, -up)}.get(habits.floors, (0, 0))
    if habits.floors == "shuffled":
        rng.shuffle(plans)
    plans = [Placement((n * pitch[0], n * pitch[1])).marks(plan) for n, plan in enumerate(plans)]
    border = []
    if "sheet" in habits.clutter:
        dx, dy = (part * (len(plans) - 1) for part in pitch)
        sheet = draw_sheet("NEW BUILDING", "A-100", right - left + dx, top - bottom - dy)
        border = [mark for mark in Placement((left, bottom + dy)).marks(sheet) if "MM" not in getattr(mark, "text", "")]
    sheets = plans if habits.floors == "files" else [[mark for plan in plans for mark in plan]]
    paths = [folder / f"building{'abcd'[number]}{habits.suffix}" for number in range(len(sheets))]
    for marks, path in zip(sheets, paths, strict=True):
        _write(rng, [*marks, *_on_layers(border, habits)], habits, path)
    return paths


def _plan(rng, storeys, number, habits):
    storey = storeys[number]
    left, bottom, right, _ = storey.footprint.bounds
    plan = [*_walls(rng, storey, habits), *_openings(rng, storey, habits), *_clutter(rng, storey, habits)]
    plan += [mark for column in storey.column_areas for mark in _column(column, habits)]
    ways = {"up": storey is not storeys[-1], "down": number > 0 or storey.title not in (TITLES[-1], TITLES[0])}
    plan += [mark for stair in storey.stairs for mark in draw_staircase(stair, habits, **ways)]
    plan += draw_room_names(storey) if habits.room_names else []
    if storey.stairs or (habits.suffix, habits.declared) == (".svg", "right"):  # a title has a scale note
        plan += draw_title(storey.title, ((left + right) / 2, bottom - 4))
    layered = habits.floors == "layers" and len(storeys) > 1
    return _on_layers(plan, habits, storey.title.removesuffix("PLAN").title() if layered else "")


def _on_layers(marks, habits, prefix=""):
    return [replace(mark, layer=prefix + habits.layer(mark.layer)) for mark in marks]


def _write(rng, marks, habits, path):
    metres_per_unit, code = UNITS[habits.unit]
    marks = habits.placement(metres_per_unit).marks(marks)
    if habits.suffix == ".svg":
        at_1_to_100 = metres_per_unit * 10
        paper = {"right": at_1_to_100, "wrong": at_1_to_100 * rng.uniform(0.3, 0.8), "missing": None}
        write_svg(path, marks, paper_mm_per_unit=paper[habits.declared])
    else:
        wrong = rng.choice([other for _, other in UNITS.values() if other != code])
        units = {"right": code, "wrong": wrong, "missing": 0}[habits.declared]
        write_dxf(path, marks, units=units, dash=DASH_M / metres_per_unit)


def _walls(rng, storey, habits):
    if habits.doors == "over walls":
        storey = replace(storey, openings=tuple(hole for hole in storey.openings if hole.kind not in SWINGING))
    faces, parts = outlines("A-WALL", storey.walls), shapely.get_parts(storey.walls)
    match habits.walls:
        case "outlines":
            marks = faces
        case "hatched":
            marks = [*faces, *(Hatch("A-WALL-PATT", part, 0.1) for part in parts)]
        case "solid":
            marks = [Hatch("A-WALL", part) for part in parts]
        case "lines":
            marks = _cracked(rng, faces, habits.crack_m)
        case "single lines":
            marks = _cracked(rng, [replace(line, width=0) for line in _centre_lines(storey)], habits.crack_m)
        case "wide lines":
            marks = _centre_lines(storey)
    return marks + (rng.sample(marks, len(marks) // 3) if "duplicates" in habits.clutter else [])


def _centre_lines(storey):
    holes = shapely.union_all([hole.line.buffer(0.01, cap_style="flat") for hole in storey.openings])
    outer = storey.footprint.boundary
    edges = shapely.union_all([space.cell.boundary for space in storey.spaces], grid_size=1e-4)
    return [
        Line("A-WALL", points_of(line), width)
        for lines, width in ((outer, storey.outer_wall_m), (edges.difference(outer.buffer(1e-3)), storey.inner_wall_m))
        for line in shapely.get_parts(shapely.line_merge(lines.difference(holes)))
    ]


def _cracked(rng, lines, crack_m):
    """Separate segments, whose ends miss each other."""
    segments = []
    for start, end in (np.array(ends) for line in lines for ends in pairwise(line.points)):
        along = (end - start) / np.hypot(*(end - start)) * crack_m
        ends = start + along * rng.uniform(-1, 1), end + along * rng.uniform(-1, 1)
        segments.append(Line("A-WALL", points_of(LineString(ends))))
    return segments


def _column(area, habits):
    filled = habits.walls in ("hatched", "solid", "wide lines")
    return [*outlines("S-COLS", area), *([Hatch("S-COLS", area)] if filled else [])]


def _openings(rng, storey, habits):
    if habits.walls == "single lines":
        storey = replace(storey, outer_wall_m=0.06, inner_wall_m=0.01)
    inserts = [replace(insert, mirrored=rng.random() < 0.5) for insert in draw_openings(storey)]
    if habits.doors in ("blocks", "over walls"):
        return inserts
    if habits.doors == "anonymous blocks":
        return [_anonymous(insert) for insert in inserts]
    loose = [mark for insert in inserts for mark in exploded(insert)]
    return [_chords(mark) if habits.doors == "chords" and isinstance(mark, Arc) else mark for mark in loose]


def _anonymous(insert):
    return replace(insert, block=replace(insert.block, name=f"B{crc32(insert.block.name.encode())}"))


def _chords(arc):
    angles = np.linspace(arc.start, arc.start + arc.sweep, 9).tolist()
    return Line(arc.layer, tuple(Placement(arc.at, angle).point(arc.radius, 0) for angle in angles))


def _clutter(rng, storey, habits):
    left, bottom, right, top = storey.footprint.bounds
    marks = []
    if "furniture" in habits.clutter:
        marks += _furniture(rng, storey, habits)
    if "grid" in habits.clutter:
        marks += draw_grid(np.linspace(left, right, 4).tolist(), np.linspace(bottom, top, 3).tolist())
    if "tiles" in habits.clutter:
        marks += _tiles(storey.floor_of(storey.spaces[-1]), rng.choice([0.3, 0.6]))
    if "beams" in habits.clutter:
        xs = [x + side for x in np.arange(left + 3.3, right, 5).tolist() for side in (0, 0.25)]
        marks += [Line("S-BEAM", ((x, bottom), (x, top)), dashed=True) for x in xs]
    if "trees" in habits.clutter:
        marks += [Arc("L-PLNT", (right + 2.2, rng.uniform(bottom, top)), rng.uniform(0.6, 1.1)) for _ in range(3)]
    return marks


def _furniture(rng, storey, habits):
    """A desk or a table in each room that has space for one, clear of walls, columns and door swings."""
    taken = shapely.union_all([*(hole.line for hole in storey.openings), *storey.column_areas])
    inserts = []
    for space in storey.spaces:
        left, bottom, right, top = space.cell.bounds
        spots = [Point(rng.uniform(left, right), rng.uniform(bottom, top)) for _ in range(10)]
        clear = [spot for spot in spots if space.cell.contains(spot.buffer(1.8)) and taken.distance(spot) > 2.5]
        if clear and space.name not in ("STAIR", "CORRIDOR"):
            block = rng.choice([symbols.DESK, symbols.meeting_table(2)])
            inserts.append(Insert("A-FURN", block, clear[0].coords[0], rng.choice([0, 90, 180, 30])))
    if habits.doors in ("loose", "chords"):
        return [mark for insert in inserts for mark in exploded(insert)]
    return [_anonymous(insert) for insert in inserts] if habits.doors == "anonymous blocks" else inserts


def _tiles(floor, tile_m):
    left, bottom, right, top = floor.bounds
    joints = [LineString([(x, bottom), (x, top)]) for x in np.arange(left + tile_m, right, tile_m)]
    joints += [LineString([(left, y), (right, y)]) for y in np.arange(bottom + tile_m, top, tile_m)]
    parts = shapely.get_parts(shapely.intersection(joints, floor))
    return [Line("A-FLOR-PATT", points_of(part)) for part in parts if part.length]
