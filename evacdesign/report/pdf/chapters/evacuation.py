"""How long it takes, and who does not get out."""

from collections.abc import Sequence

import numpy as np

from evacdesign.report.pdf.blocks import grid
from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.chapters.wording import (
    COUNT,
    OUTCOMES,
    Entry,
    coordinates,
    of_runs,
    people,
    runs,
    say_what_is_left_out,
    sentence,
)
from evacdesign.report.pdf.charts import Series, Span, bars, chart
from evacdesign.report.pdf.maps import sheets
from evacdesign.report.pdf.plans import Pin, Plan
from evacdesign.report.pdf.tables import Cell, Column, figures
from evacdesign.report.pdf.text import Strong, paragraph
from evacdesign.report.pdf.theme import BLUE, CELL, MUTED, TONES
from evacdesign.report.pdf.units import NO_FIGURE, Unit, clock
from evacdesign.report.pdf.views import Views, people_key
from evacdesign.report.store import Results

MOST_PLACES = 25
BARS_A_CHART = 40
TIME_AXIS = "Time from the alarm (s)"
MOMENTS = {"alarm": "At the start", "busiest": "At its busiest", "late": "Later"}


def write(book: Book, results: Results, views: Views) -> None:
    summary = results.summary
    book.chapter("Evacuation")
    if not summary["everyone_out"]:
        book.section("People who do not get out")
        left_inside(book, results)
    book.section("Time to get out")
    book.text(*timing(summary))
    everyone = Series("Everyone", results.arrays["curve-0"][0, [0, -1]], [summary["occupants"]] * 2, MUTED, "dash")
    band = " The band runs from the slowest run to the quickest." * (len(summary["runs"]) > 1)
    parts = chart([everyone, curve(results, 0, sentence(of_runs(summary)), BLUE)], TIME_AXIS, "People out", book.width)
    book.figure(f"People out against time.{band}", *parts)
    over_runs(book, summary)
    if len(summary["floors"]) > 1:
        floors_cleared(book, summary["floors"][::-1])
    if views.later:
        book.section("The evacuation in three dimensions")
        sequence(book, views)


def curve(results: Results, case: int, label: str, colour: str) -> Series:
    times, middle, least, most = results.arrays[f"curve-{case}"].astype(np.float64)
    return Series(label, times, middle, colour, low=least, high=most)


def timing(summary: Entry) -> list[str]:
    if not (time := summary["flow_time_s"]):
        return [Strong("There is no evacuation time, because not everyone gets out. "), "The curve shows those who do."]
    words = [Strong(f"Everyone is out {clock(time['mean'])} after the alarm"), f" ({of_runs(summary)}). "]
    if len(summary["runs"]) > 1:
        words.append(f"The quickest run takes {clock(time['min'])}, and the slowest {clock(time['max'])}. ")
    if start := summary["last_start_s"]:
        words.append(f"On average the last person sets off at {clock(start)}, and no layout can do better than that.")
    return words


def left_inside(book: Book, results: Results) -> None:
    summary = results.summary
    groups, failed = summary["stranded"], sum(bool(run["not_out"]) for run in summary["runs"])
    shown = groups[:MOST_PLACES]
    count = Strong(f"The worst run leaves {people(summary['not_out'])} inside. ")
    book.text(count, f"Someone is left inside in {failed} of {runs(summary)}.")
    columns = [Column("No.", 0.4), figures("People", 0.6), Column("Why", 2.2), Column("Floor", 1.4), Column("Room", 2)]
    rows = [
        [str(k), COUNT(one["count"]), sentence(OUTCOMES[one["outcome"]]), one["floor"], one["room"], coordinates(one)]
        for k, one in enumerate(shown, 1)
    ]
    book.table("Who is left inside, and where", [*columns, Column("Place", 1.3)], rows)
    say_what_is_left_out(book, shown, groups, "places")
    pinned_plans(book, results, shown, "Where people are left inside, numbered as in the table.", TONES["bad"][0])


def pinned_plans(book: Book, results: Results, places: Sequence[Entry], caption: str, colour: str) -> None:
    """The floors that have some places, with each place's number."""
    plans = []
    for floor in results.index.floors:
        own = [(k, one) for k, one in enumerate(places, 1) if one["floor"] == floor.name and one["x"] is not None]
        if own:
            pins = [Pin((one["x"], one["y"]), str(number), colour) for number, one in own]
            plans.append(Plan(floor, book.units, floor.name, pins=pins))
    for sheet in sheets(plans, book.width, (0.4 if len(plans) <= 4 else 0.75) * book.height) if plans else ():
        book.figure(caption, sheet)


def over_runs(book: Book, summary: Entry) -> None:
    units = book.units

    def row(title: str, estimate: Entry | None, unit: Unit) -> list[Cell]:
        values = [unit.number(estimate and estimate[key]) for key in ("mean", "p95", "min", "max")]
        interval = " to ".join(map(unit.number, estimate["ci95"])) if estimate and estimate["ci95"] else NO_FIGURE
        return [f"{title} ({unit.name})", values[0], interval, *values[1:]]

    rows = [
        row("Evacuation time", summary["flow_time_s"], units.time),
        row("Peak density", summary["peak_density"], units.density),
        row("Peak crush force", summary["peak_force_n"], units.force),
    ]
    columns = [
        Column("", 2.4),
        figures("Mean"),
        figures("95% interval of the mean", 2),
        figures("95th percentile", 1.3),
    ]
    book.table(f"The spread over {runs(summary)}", [*columns, figures("Least"), figures("Most")], rows)
    if len(summary["runs"]) < 20:
        book.text("With fewer than 20 runs, the 95th percentile is the worst of them.", small=True)


def floors_cleared(book: Book, floors: Sequence[Entry]) -> None:
    def span(floor: Entry) -> Span:
        time = "never clear" if floor["cleared_s"] is None else book.units.time(floor["cleared_s"])
        return Span(floor["name"], floor["cleared_s"], f"{time} · {people(floor['occupants'])}")

    for start in range(0, len(floors), BARS_A_CHART):
        rows = [span(floor) for floor in floors[start : start + BARS_A_CHART]]
        book.figure("When each floor is clear, and how many start on it.", bars(rows, TIME_AXIS, book.width))


def sequence(book: Book, views: Views) -> None:
    each, cells = book.width / len(views.later), []
    for scene in views.later:
        assert scene.moment is not None and scene.moment.time_s is not None
        title = [
            Strong(f"{MOMENTS[scene.moment.name]}: "),
            f"{clock(scene.moment.time_s)}, {len(scene.people):,} inside",
        ]
        picture = views.sketch(scene, each - 6, book.height - 130, named=len(views.later) == 1)
        cells.append([paragraph(title, CELL, after=4), picture])
    apart = " The floors are drawn apart, and the stairs stretched between them." * (len(views.front.stage.floors) > 1)
    parts = [grid([cells], [each] * len(cells), after=3), people_key(views.later, book.width)]
    book.figure(f"The first run.{apart}", *parts)
