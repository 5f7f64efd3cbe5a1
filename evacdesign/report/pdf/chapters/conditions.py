"""Maps of density, travel distance and crush force, and what smoke does."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray
from reportlab.platypus import Flowable

from evacdesign.report.pdf.blocks import key
from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.chapters import smoke
from evacdesign.report.pdf.chapters.wording import COUNT, Entry, named_place, runs, say_what_is_left_out, too_long
from evacdesign.report.pdf.charts import Span, show_bars
from evacdesign.report.pdf.maps import Bands, density_bands, force_bands, paint_map, show_plans
from evacdesign.report.pdf.plans import Plan
from evacdesign.report.pdf.tables import Cell, Column, Pill, figures
from evacdesign.report.pdf.text import Strong
from evacdesign.report.pdf.theme import DEPTH, INK, WHITE
from evacdesign.report.pdf.view import View
from evacdesign.report.store import Results
from evacdesign.words import people

MOST_PLACES = 12
MOST_MAPS, CHOSEN_MAPS = 12, 8  # with more floors than the first, the second is how many are mapped
BARE = "Floor that nobody stands on is left white."


def write(book: Book, results: Results) -> None:
    book.chapter("Density, travel distance and crush force")
    density(book, results)
    travel(book, results)
    book.section("Crush force")
    crush(book, results, 0, results.summary)
    if results.summary["smoke"]:
        smoke.write(book, results.summary)


def draw_maps(
    book: Book,
    results: Results,
    chosen: tuple[str, int],
    bands: Bands,
    caption: str,
    over: Callable[[str, View], None] | None = None,
    keys: Sequence[Flowable] = (),
) -> None:
    """A map of each floor, for a layer and a scenario's number."""
    grids = [grid for grid in results.index.grids if (grid.layer, grid.case) == chosen]
    if len(grids) > MOST_MAPS:
        unlike = {results.arrays[grid.array].tobytes(): grid for grid in reversed(grids)}.values()
        caption += " Of floors with the same map, the lowest is shown." * (len(unlike) < len(grids))
        grids = [grid for grid in grids if grid in unlike]
    if len(grids) > MOST_MAPS:
        highest = sorted(grids, key=lambda grid: -greatest(results.arrays[grid.array]))[:CHOSEN_MAPS]
        caption += f" These are the {CHOSEN_MAPS} floors of {len(results.index.floors)} with the highest values."
        grids = [grid for grid in grids if grid in highest]

    def under(view: View, number: int) -> None:
        grid = grids[number]
        paint_map(view, results.index.floors[grid.floor], grid.corner, grid.cell_m, results.arrays[grid.array], bands)

    floors, several = [results.index.floors[grid.floor] for grid in grids], len(results.index.floors) > 1
    plans = [
        Plan(
            floor,
            book.units,
            floor.name * several,
            under=partial(under, number=k),
            over=over and partial(over, floor.name),
        )
        for k, floor in enumerate(floors)
    ]
    hatched = " Hatched floor has no way out." * any(not floor.cut_off.is_empty for floor in floors)
    show_plans(book, caption + hatched, plans, bands.key(book.width), *keys)


def greatest(values: NDArray) -> float:
    return float(values[np.isfinite(values)].max(initial=0))


def density(book: Book, results: Results) -> None:
    summary, units = results.summary, book.units
    book.section("Density")
    book.text(
        Strong(f"The greatest density in any run is {units.density(summary['peak_density']['max'])}. "),
        "Fruin’s levels of service grade a walkway from A, where people walk as they please, to F, where they "
        "shuffle in contact. Level F at a door is a queue: what matters is how far it reaches and how long it lasts. ",
        "Stairs are graded as walkways here, which is the stricter scale." * bool(summary["stairs"]),
    )
    rows = [
        [
            floor["name"],
            units.density.number(floor["peak_density"]),
            floor["fruin_level"],
            *(units.area.number(floor["fruin_area_m2"].get(level, 0)) for level in "ABCDEF"),
        ]
        for floor in summary["floors"]
    ]
    columns = [Column("Floor", 2.2), figures(f"Peak ({units.density.name})", 2), figures("Level", 0.8)]
    caption = f"The greatest density in any run, and the area that reaches each level ({units.area.name})"
    book.table(caption, [*columns, *map(figures, "ABCDEF")], rows)
    caption = f"The greatest density at each spot, over {runs(summary)}. {BARE}"
    draw_maps(book, results, ("density", 0), density_bands(units, summary["fruin"]["walkway"]), caption)


def travel(book: Book, results: Results) -> None:
    summary, unit = results.summary, book.units.length
    ways = [way for way in summary["travel"] if way["length_m"] is not None]
    book.section("Travel distance")
    longest = max((way["length_m"] for way in ways), default=0)
    book.text(
        Strong(f"The longest way out is {unit(longest)}. " * bool(ways)),
        "It is measured along the shortest path that can be walked, round walls and furniture, to an exit or to "
        "the door of a stair that counts as one.",
    )
    rows: list[list[Cell]] = [
        [
            way["floor"],
            way["room"],
            way["exit"],
            unit.number(way["length_m"]),
            unit.number(way["limit_m"]),
            Pill("Too long", "bad") if too_long(way) else "",
        ]
        for way in ways
    ]
    columns = [Column("Floor", 1.5), Column("From", 2.4), Column("To exit"), figures(f"Length ({unit.name})")]
    book.table(
        "The longest way out from each floor", [*columns, figures(f"Limit ({unit.name})"), Column("", 0.8)], rows
    )
    step = next(step for step in (*range(1, 7), 8, *range(10, 10_000, 5)) if 6.3 * step * unit.size >= longest)
    bands = Bands("Distance to the nearest exit", [step * unit.size * count for count in range(1, 6)], unit, DEPTH)
    keys = [key([("Longest way out from the floor, from its dot", INK, "line")], book.width)]
    draw_maps(
        book, results, ("travel", 0), bands, "How far each spot is from a way out.", partial(draw_way, results), keys
    )


def draw_way(results: Results, floor: str, view: View) -> None:
    for way in (way for way in results.index.ways if way.floor == floor):
        if legs := [view(points) for name, points in way.legs if name == floor and points]:
            view.pen.stroke(legs, WHITE, 2.2)
            view.pen.stroke(legs, INK, 1)
            view.pen.dot(legs[0][0, 0], legs[0][0, 1], 2.6, INK)


def forces_by_floor(book: Book, floors: Sequence[Entry], danger_n: float) -> None:
    unit = book.units.force
    rows = [
        Span(floor["name"], floor["peak_force_n"] / unit.size, unit(floor["peak_force_n"])) for floor in floors[::-1]
    ]
    caption = "The greatest crush force on each floor, in any run."
    show_bars(book, caption, rows, f"Crush force ({unit.name})", (danger_n / unit.size, "Dangerous"))


def crush(book: Book, results: Results, number: int, case: Entry) -> None:
    """Of the main scenario, or of a what-if."""
    forces, units = case["crush"], book.units
    peak, limit = forces["peak"], units.force(forces["danger_force_n"])
    if peak and peak["force_n"] >= 1:
        place = ", ".join(filter(None, [peak["room"], peak["floor"] if len(case["floors"]) > 1 else None]))
        words = [Strong(f"The greatest force in any run is {units.force(peak['force_n'])}"), f", in {place}. "]
    else:
        words = [Strong("Nobody is pressed at all. ")]
    if endangered := forces["endangered"]["max"]:
        words.append(
            f"In the worst run, the force on {people(endangered)} exceeds the {limit} that counts as dangerous."
        )
    else:
        words.append(f"Nobody meets the {limit} that counts as dangerous.")
    book.text(*words)
    shown = forces["places"][:MOST_PLACES]
    rows = [
        [
            named_place(place["room"], place, results.summary),
            *(COUNT(place[key]) for key in ("endangered", "injured")),
            units.force.number(place["force_n"]),
            units.time.number(place["time_s"]),
        ]
        for place in shown
    ]
    columns = [Column("Where", 3), figures("In danger"), figures("Injured"), figures(f"Peak ({units.force.name})")]
    book.table("Where a limit is exceeded, in the run with the greatest force", [*columns, figures("At (s)")], rows)
    say_what_is_left_out(book, shown, forces["places"], "places")
    if not number and len(case["floors"]) > 1 and case["peak_force_n"]["max"] >= 1:
        forces_by_floor(book, case["floors"], forces["danger_force_n"])
    scenario = f" in “{case['name']}”" * bool(number)
    caption = f"The greatest crush force at each spot{scenario}, over {runs(case)}. {BARE}"
    draw_maps(book, results, ("force", number), force_bands(units, forces["danger_force_n"]), caption)
