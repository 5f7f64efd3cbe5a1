"""The plans and curves of a study's PDF."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely
from reportlab.platypus import Flowable

from evacdesign.building import Building, Floor
from evacdesign.crowd import Run
from evacdesign.optimisation import Finalist, Study
from evacdesign.report.outlines import plan_of
from evacdesign.report.pdf import charts, maps
from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.plans import Pin, Plan, plan_key
from evacdesign.report.pdf.theme import BLUE, MUTED, VERMILION
from evacdesign.report.pdf.view import View

CHANGED = BLUE
HALO_M = 0.55
MAPS = 300.0  # points of height for one floor's pair of maps
TITLES = ("As drawn", "Recommended")


def shown_floors(study: Study, run: Run) -> list[int]:
    """Those that the recommendation changes, or else the one where most time is lost."""
    changed = {change.floor for change in study.recommended.design.changes} if study.recommended else set()
    numbers = [number for number, floor in enumerate(study.project.building.floors) if floor.name in changed]
    return numbers or [int(np.argmax([np.nansum(own.layers["time_lost"]) for own in run.maps]))]


def mark_changes(view: View, before: Floor, after: Floor) -> None:
    """A halo round what is new, and a cross where a door is walled up."""
    new = [door.line for door in after.doors if door not in before.doors]
    standing = [one.area for one in after.obstacles if one not in before.obstacles]
    view.pen.stroke(view.rings(shapely.union_all([*new, *standing]).buffer(HALO_M)), CHANGED, 1.1)
    for door in before.doors:
        if door not in after.doors and not shapely.dwithin(door.line.centroid, new, door.depth_m + 0.05).any():
            at = view(door.line.centroid.coords[0])
            view.pen.stroke([[at + 4 * way, at - 4 * way] for way in np.array([(1, 1), (1, -1)])], VERMILION, 1.6)


def changed_plan(book: Book, study: Study, finalist: Finalist, floor: Floor, title: str, detailed: bool) -> Plan:
    before, after, design = study.project.building, study.building(finalist), finalist.design
    pins = [
        Pin(design.place_of(change, before), str(number), CHANGED)
        for number, change in enumerate(design.changes, 1)
        if change.floor == floor.name
    ]
    over = partial(mark_changes, before=floor, after=after.floor(floor.name))
    return Plan(plan_of(after, after.floor(floor.name)), book.units, title, detailed, pins=pins, over=over)


def changed_plans(book: Book, study: Study, finalist: Finalist, height: float, name: str = "") -> list[Flowable]:
    """Each floor that a finalist changes, with its changes numbered."""
    floors, changed = study.project.building.floors, {change.floor for change in finalist.design.changes}
    plans = [
        changed_plan(
            book, study, finalist, floor, ": ".join(filter(None, [name, floor.name * (len(floors) > 1)])), False
        )
        for floor in floors
        if floor.name in changed
    ]
    return maps.sheets(plans, book.width, height)


def before_and_after(book: Book, study: Study, examples: Sequence[tuple[Run, Run]]) -> None:
    best, before = study.recommended, study.project.building
    buildings = [before, *([study.building(best)] if best else [])]
    numbers = shown_floors(study, examples[0][0])
    book.chapter("Before and after" if best else "The building as it is drawn")
    for floor in (before.floors[number] for number in numbers):
        plans = [Plan(plan_of(before, floor), book.units, f"{TITLES[0]}: {floor.name}", True)]
        plans += [changed_plan(book, study, best, floor, f"{TITLES[1]}: {floor.name}", True)] if best else []
        marks = "Changes are ringed, and numbered as on the first page. A cross is a doorway that is walled up."
        key = plan_key([plan.floor for plan in plans], book.width)
        book.figure(f"{floor.name}. {marks if best else ''}", *maps.sheets(plans, book.width, book.height - 230), key)
    book.section("The crowd")
    seed, danger_n = study.project.setup.scenario.seed, study.project.setup.scenario.danger_force
    book.text(f"These pictures are of one run each, with seed {seed}. The figures elsewhere are means of many.")
    book.figure("People still inside, in a calm evacuation.", *curves(book, [calm for calm, _ in examples]))
    for number in numbers:
        for mood, layer, bands, what in (
            (0, "density", maps.density_bands(book.units), "the greatest density over ten seconds, when calm"),
            (1, "force", maps.force_bands(book.units, danger_n), "the greatest crush force, in panic"),
        ):
            plans = [
                map_plan(book, building, number, runs[mood], layer, bands, title)
                for building, runs, title in zip(buildings, examples, TITLES, strict=False)
            ]
            sheets = maps.sheets(plans, book.width, MAPS if len(plans) > 1 else MAPS * 0.7)
            book.figure(f"{before.floors[number].name}: {what}.", *sheets, bands.key(book.width))


def map_plan(book: Book, building: Building, number: int, run: Run, layer: str, bands: maps.Bands, title: str) -> Plan:
    plan, grid = plan_of(building, building.floors[number]), run.maps[number]
    paint = partial(
        maps.paint_map, floor=plan, corner=grid.corner, cell_m=grid.cell_m, values=grid.layers[layer], bands=bands
    )
    return Plan(plan, book.units, title, under=paint)


def curves(book: Book, runs: Sequence[Run]) -> list[Flowable]:
    series = []
    for run, title, colour in zip(runs, TITLES, (MUTED, CHANGED), strict=False):
        times = np.r_[0.0, np.sort(run.people["exit_time"])]
        shown = np.unique(np.linspace(0, len(times) - 1, 300).astype(int))
        series.append(charts.Series(title, times[shown], len(run.people) - shown, colour))
    return charts.chart(series, "Time from the alarm (s)", "People inside", book.width, 165)
