"""results.dxf: routes, congestion, door loads and failed checks, to lay over the drawing in CAD."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evacdesign.analysis import Assessment
from evacdesign.building import Floor
from evacdesign.codes.check import Check
from evacdesign.crowd.run import FloorMap
from evacdesign.navigation.records import Floats
from evacdesign.report.exports.cad import Layer, Overlay, Pen, overlays
from evacdesign.report.exports.labels import LINE_HEIGHT, Labels
from evacdesign.report.outlines import FloorPlan
from evacdesign.report.pdf.units import UNITS, Unit

Row: TypeAlias = Mapping[str, Any]

PLAN = Layer("EVAC-RESULT-PLAN", 8, 0.13)
ROUTES = Layer("EVAC-RESULT-ROUTES", 94)
LONG_ROUTES = Layer("EVAC-RESULT-ROUTES-TOO-LONG", 1, 0.5)
CONGESTION = {
    level: Layer(f"EVAC-RESULT-CONGESTION-{level}", colour) for level, colour in zip("DEF", (51, 30, 232), strict=True)
}
CRUSH = Layer("EVAC-RESULT-CRUSH", 6, 0.5)
LOADS = Layer("EVAC-RESULT-DOOR-LOADS", 150)
FAILED = Layer("EVAC-RESULT-FAILED-CHECKS", 1, 0.35)
NOT_OUT = Layer("EVAC-RESULT-NOT-OUT", 6, 0.5)
KEY = Layer("EVAC-RESULT-KEY", 7)

TEXT_M = 0.1  # 2 mm on a print at 1:50
TEXTS_ACROSS = 200  # on a larger plan, this many heights of text make its length
TRANSPARENCY = 0.5
KEY_LETTERS, LABEL_LETTERS = 110, 42  # to a line
MOST_LISTED = 40  # failed checks in the key


def write_overlays(assessment: Assessment, plans: Sequence[FloorPlan], folder: Path) -> list[Overlay]:
    results, files = Results(assessment), overlays(assessment.project.building, "results")
    numbers = {plan.name: number for number, plan in enumerate(plans)}
    for overlay in files:
        own = [plans[numbers[floor.name]] for floor in overlay.floors]
        height_m = max(TEXT_M, max(np.subtract(plan.bounds[2:], plan.bounds[:2]).max() for plan in own) / TEXTS_ACROSS)
        for floor, plan in zip(overlay.floors, own, strict=True):
            labels = Labels(overlay.pens[plan.name], height_m, plan.walls, under_labels(floor, height_m))
            results.draw(plan, assessment.main.maps[numbers[plan.name]], labels, traced=overlay.drawing is None)
        results.draw_key(overlay, height_m)
        overlay.save(folder)
    return files


def under_labels(floor: Floor, height_m: float) -> BaseGeometry:
    """The drawing's lines, and the middle of each room, where its name usually is."""
    if floor.source is None:
        return floor.outline.boundary
    middles = shapely.get_coordinates(shapely.centroid(np.array([room.area for room in floor.rooms], dtype=object)))
    names = shapely.linestrings(middles[:, None] + np.array([(-6, -1), (6, 1), (6, -1), (-6, 1)]) * height_m)
    return shapely.MultiLineString(list(np.append(shapely.get_parts(floor.source.linework), names)))


class Results:
    """What is drawn, from the main scenario."""

    def __init__(self, assessment: Assessment) -> None:
        self.summary, self.routes = assessment.summary(), assessment.routes
        self.units = UNITS[assessment.project.setup.report.units]
        self.failures = list(enumerate((check for check in assessment.checks if check.status == "fail"), 1))
        bounds = self.summary["fruin"]["walkway"]
        self.levels = dict(zip(CONGESTION, bounds[-len(CONGESTION) :], strict=True))  # where each begins

    def draw(self, plan: FloorPlan, grid: FloorMap, labels: Labels, *, traced: bool) -> None:
        """Fills first, so that they lie below the rest; then labels, the gravest first."""
        self.draw_congestion(plan, grid, labels.pen)
        labels.pen.outline(PLAN, plan.walkable if traced else plan.outline)
        for stair in plan.stairs if traced else ():
            labels.pen.outline(PLAN, stair.area)
        for door in plan.doors:
            labels.keep_clear(shapely.LineString(door.ends).buffer(0.1))
        self.draw_trouble(plan, labels)
        self.draw_loads(plan, labels)
        self.draw_routes(plan, labels)

    def draw_congestion(self, plan: FloorPlan, grid: FloorMap, pen: Pen) -> None:
        ground = shapely.union_all([plan.walkable, *(stair.area for stair in plan.stairs)])
        worse: BaseGeometry = shapely.Polygon()
        for level, density in reversed(self.levels.items()):
            area = region(grid, grid.layers["density"] > density)
            pen.fill(CONGESTION[level], area.difference(worse).intersection(ground), transparency=TRANSPARENCY)
            worse = area
        crushed = region(grid, grid.layers["force"] > self.summary["crush"]["danger_force_n"])
        pen.outline(CRUSH, crushed.intersection(ground))

    def draw_trouble(self, plan: FloorPlan, labels: Labels) -> None:
        marks: dict[tuple[Layer, float, float], list[str]] = {}
        for group in on_floor(self.summary["stranded"], plan):
            text = f"NOT OUT: {group['count']} ({group['outcome']})"
            marks.setdefault((NOT_OUT, group["x"], group["y"]), []).append(text)
        for number, check in self.failures:
            if check.floor == plan.name and check.x is not None and check.y is not None:
                lines = textwrap.wrap(self.failure(number, check), LABEL_LETTERS)
                marks.setdefault((FAILED, check.x, check.y), []).extend(lines)
        for (layer, x, y), lines in marks.items():
            labels.pen.circle(layer, (x, y), 3 * labels.height_m)
            labels.keep_clear(shapely.Point(x, y).buffer(2.5 * labels.height_m))
            labels.add(layer, lines, (x, y))

    def draw_loads(self, plan: FloorPlan, labels: Labels) -> None:
        doors = {door.id: door for door in plan.doors}
        rows = on_floor([*self.summary["exits"], *self.summary["stairs"], *self.summary["doors"]], plan)
        for row in {(row["name"], row["x"], row["y"]): row for row in rows}.values():  # a stair may be an exit too
            if row["name"] in doors:
                labels.pen.line(LOADS, doors[row["name"]].ends, width_m=labels.height_m / 2)
            lines = [f"{row['name']}: {people(row['people'])}{', lost' if row['lost'] else ''}"]
            if round(row["longest_queue"]) > 2:
                lines.append(f"queue of {row['longest_queue']:,.0f}")
            labels.add(LOADS, lines, (row["x"], row["y"]))

    def draw_routes(self, plan: FloorPlan, labels: Labels) -> None:
        """Each is named where it starts. Many share their way across a lower floor, which is drawn once."""
        drawn = set()
        for route in self.routes:
            too_long = route.limit_m is not None and route.length_m > route.limit_m
            layer = LONG_ROUTES if too_long else ROUTES
            for number, (floor, points) in enumerate(route.legs):
                if floor != plan.name or len(points) < 2:
                    continue
                points = shapely.get_coordinates(shapely.LineString(points).simplify(0.005))
                if (key := (layer, points.round(1).tobytes())) not in drawn:
                    drawn.add(key)
                    labels.pen.line(layer, points)
                    labels.pen.fill(layer, arrowhead(points, 1.5 * labels.height_m))
                if number == 0:
                    limit = f", limit {self.units.length(route.limit_m)}" if too_long else ""
                    labels.pen.circle(layer, points[0], labels.height_m / 2)
                    length = f"{self.units.length(route.length_m)} to {route.exit}{limit}"
                    labels.add(layer, [*filter(None, [route.room]), length], points[0])

    def failure(self, number: int, check: Check) -> str:
        if check.provided is None or check.required is None:
            return f"F{number} {check.title}"
        length = self.units.width if check.bound == "at-least" and check.required < 10 else self.units.length
        unit = {"m": length, "N": self.units.force, "persons/m2": self.units.density}.get(check.unit, Unit(check.unit))
        while unit.number(check.provided) == unit.number(check.required) and unit.decimals < 4:
            unit = Unit(unit.name, unit.size, unit.decimals + 1)
        bound = "minimum" if check.bound == "at-least" else "limit"
        return f"F{number} {check.title}: {unit.number(check.provided)} against a {bound} of {unit(check.required)}"

    def draw_key(self, overlay: Overlay, height_m: float) -> None:
        """To the right of the plans."""
        pen = Pen(overlay, overlay.floors[0])
        corner = np.concatenate(overlay.extent).max(axis=0) * pen.unit_m + (40 * height_m, 0)
        for layer, text in self.key_lines({floor.name for floor in overlay.floors}):
            lines = textwrap.wrap(text, KEY_LETTERS)
            pen.text(KEY, lines, corner, height_m)
            if layer is not None:
                swatch = shapely.box(corner[0] - 4 * height_m, corner[1] - height_m, corner[0] - height_m, corner[1])
                pen.fill(KEY, swatch, colour=layer.colour)
            corner = corner - (0, height_m * (LINE_HEIGHT * len(lines) + 0.6))

    def key_lines(self, floors: set[str]) -> Iterator[tuple[Layer | None, str]]:
        summary, units = self.summary, self.units
        yield None, f"{summary['name']}: evacuation of {summary['occupants']:,} people. {summary['code']['title']}."
        yield None, units.prose(summary["verdict"]["headline"])
        if summary["needs_review"]:
            yield None, "The reading of the drawing needs review: a guess could change these results."
        yield ROUTES, "The longest way out of each room"
        yield LONG_ROUTES, "A way out that is longer than its limit"
        for level, density in self.levels.items():
            yield CONGESTION[level], f"Fruin walkway level {level}: over {units.density(density)} for 10 s, in any run"
        yield LOADS, "People through each exit, stair and door: the mean over the runs"
        yield CRUSH, f"Crush force over {units.force(summary['crush']['danger_force_n'])}, and people who are not out"
        own = [(number, check) for number, check in self.failures if check.floor is None or check.floor in floors]
        own.sort(key=lambda pair: pair[1].x is not None)  # one with no place is shown nowhere else
        yield FAILED, f"Failed checks: {len(own)} here, of {len(self.failures)} in the building"
        for number, check in own[:MOST_LISTED]:
            where = ", ".join(dict.fromkeys(filter(None, (check.subject, check.floor, check.clause))))
            yield None, f"{self.failure(number, check)} ({where})"
        if len(own) > MOST_LISTED:
            yield None, f"and {len(own) - MOST_LISTED} more, which report.pdf and summary.json list."
        yield None, "Read this with report.pdf. It supports a qualified engineer's judgement and certifies nothing."


def on_floor(rows: Sequence[Row], plan: FloorPlan) -> list[Row]:
    return [row for row in rows if row["floor"] == plan.name and row["x"] is not None]


def people(mean: float) -> str:
    return "under 1 person" if 0 < mean < 0.5 else "1 person" if 0.5 <= mean < 1.5 else f"{mean:,.0f} people"


def region(grid: FloorMap, chosen: Floats) -> BaseGeometry:
    """Some cells of a map, as one area."""
    edges = np.diff(np.pad(chosen, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (rows, starts), (_, ends) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    cells = shapely.union_all(shapely.box(starts, rows, ends, rows + 1)).simplify(0)
    return shapely.transform(cells, lambda points: points * grid.cell_m + grid.corner)


def arrowhead(points: Floats, length_m: float) -> shapely.Polygon:
    tip = points[-1]
    back = shapely.get_coordinates(shapely.LineString(points[::-1]).interpolate(length_m))[0] - tip
    side = np.array([-back[1], back[0]]) / 3
    return shapely.Polygon([tip, tip + back + side, tip + back - side])
