"""How long it takes, and who does not get out."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from reportlab.platypus import Flowable, Spacer

from evacdesign.analysis.verdict import how_far
from evacdesign.report.pdf.blocks import grid
from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.chapters.wording import (
    COUNT,
    OUTCOMES,
    Entry,
    coordinates,
    of_runs,
    runs,
    say_what_is_left_out,
    sentence,
)
from evacdesign.report.pdf.charts import Series, Span, show_bars, show_curves
from evacdesign.report.pdf.maps import show_plans
from evacdesign.report.pdf.plans import Pin, Plan
from evacdesign.report.pdf.tables import Cell, Column, figures
from evacdesign.report.pdf.text import Strong, paragraph
from evacdesign.report.pdf.theme import CELL, MUTED, SERIES, TONES
from evacdesign.report.pdf.units import NO_FIGURE, Unit, clock
from evacdesign.report.pdf.views import Views, people_key
from evacdesign.report.scene.staging import PERSON_M
from evacdesign.report.store import Results
from evacdesign.words import people

MOST_PLACES, MOST_PLANS = 25, 16
WIDE = 1.5  # a view's width over its height
VIEW_GAP, VIEW_TITLE = 8.0, 21.0  # points: beside a 3D view, and for its title and the gap below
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
    if any(run["evacuated"] for run in summary["runs"]):
        people_out(book, results)
    if len(summary["runs"]) > 1:
        over_runs(book, summary)
    if len(summary["floors"]) > 1 and any(floor["cleared_s"] for floor in summary["floors"]):
        floors_cleared(book, summary["floors"][::-1])
    if views.later:
        book.section("The evacuation in three dimensions")
        sequence(book, views)


def people_out(book: Book, results: Results) -> None:
    summary = results.summary
    (curve,) = curves(results, {0: sentence(of_runs(summary))})
    everyone = Series("Everyone", [0, np.max(curve.x)], [summary["occupants"]] * 2, MUTED, "dash")
    band = " The band runs from the slowest run to the quickest." * (len(summary["runs"]) > 1)
    show_curves(book, f"People out against time.{band}", [everyone, curve], TIME_AXIS, "People out")


def curves(results: Results, labels: Mapping[int, str]) -> list[Series]:
    """For some scenarios, by their numbers. They all end when the last person who gets out in any of them has."""
    tables = [results.arrays[f"curve-{number}"].astype(np.float64) for number in labels]
    tables = [table[:, : 1 + int(np.argmax(table[1] == table[1, -1]))] for table in tables]
    end_s = max(1.0, *(table[0, -1] for table in tables))
    tables = [np.column_stack([table, (end_s, *table[1:, -1])]) for table in tables]
    return [
        Series(label, times, middle, colour, low=least, high=most)
        for label, (times, middle, least, most), colour in zip(labels.values(), tables, SERIES, strict=False)
    ]


def timing(summary: Entry) -> list[str]:
    if not (time := summary["flow_time_s"]):
        return [Strong("There is no evacuation time, because not everyone gets out. ")]
    words = [
        Strong(f"Everyone is {how_far(summary)} {clock(time['mean'])} after the alarm"),
        f" ({of_runs(summary)}). ",
    ]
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
    book.text(count, f"Someone is left inside in {failed} of {runs(summary)}." * (len(summary["runs"]) > 1))
    columns = [Column("No.", 0.4), figures("People", 0.6), Column("Why", 2.2), Column("Floor", 1.4), Column("Room", 2)]
    rows = [
        [str(k), COUNT(one["count"]), sentence(OUTCOMES[one["outcome"]]), one["floor"], one["room"], coordinates(one)]
        for k, one in enumerate(shown, 1)
    ]
    book.table("Who is left inside, and where", [*columns, Column("Place", 1.3)], rows)
    say_what_is_left_out(book, shown, groups, "places")
    pinned_plans(book, results, shown, "Where people are left inside, numbered as in the table.", TONES["bad"][0])


def pinned_plans(book: Book, results: Results, places: Sequence[Entry], caption: str, colour: str) -> None:
    """The floors of the first few places, with each place's number."""
    names = list(dict.fromkeys(place["floor"] for place in places if place["x"] is not None))
    caption += f" The first {MOST_PLANS} of their {len(names)} floors are shown." * (len(names) > MOST_PLANS)
    plans = []
    for floor in (floor for floor in results.index.floors if floor.name in names[:MOST_PLANS]):
        own = [(k, one) for k, one in enumerate(places, 1) if one["floor"] == floor.name and one["x"] is not None]
        if own:
            pins = [Pin((one["x"], one["y"]), str(number), colour) for number, one in own]
            plans.append(Plan(floor, book.units, floor.name * (len(results.index.floors) > 1), pins=pins))
    show_plans(book, caption, plans)


def over_runs(book: Book, summary: Entry) -> None:
    units = book.units

    def row(title: str, estimate: Entry | None, unit: Unit) -> list[Cell]:
        values = [unit.number(estimate[key] if estimate else None) for key in ("mean", "p95", "min", "max")]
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

    show_bars(
        book,
        "When each floor’s rooms and corridors are clear, and how many start on it.",
        [*map(span, floors)],
        TIME_AXIS,
    )


def view_rows(views: Views, width: float, height: float) -> list[Flowable]:
    """In one row; or in two, if they are wide and that makes them larger."""
    count, aspect = len(views.later), views.later[0].stage.aspect_seen
    choices = (count, min(count, 2)) if aspect > WIDE else (count,)
    cells = {n: (width / n - VIEW_GAP, height / math.ceil(count / n) - VIEW_TITLE) for n in choices}
    columns = max(cells, key=lambda n: min(cells[n][0], cells[n][1] * aspect))
    parts: list[list[Flowable]] = []
    for scene in views.later:
        assert scene.moment is not None and scene.moment.time_s is not None
        facts = f"{clock(scene.moment.time_s)}, {len(scene.people):,} inside"
        title = paragraph([Strong(f"{MOMENTS[scene.moment.name]}: "), facts], CELL, after=4)
        parts.append([title, views.sketch(scene, *cells[columns], named=count == 1), Spacer(0, 6)])
    rows = [[*parts[start : start + columns], *[[]] * columns][:columns] for start in range(0, count, columns)]
    return [grid(rows, [width / columns] * columns)]


def sequence(book: Book, views: Views) -> None:
    stage, most = views.later[0].stage, book.height - 130
    least = min(book.width / len(views.later) / stage.aspect_seen + VIEW_TITLE, 0.8 * most)
    words = "The first run."
    words += " The floors are drawn apart, and the stairs stretched between them." * (len(stage.floors) > 1)
    words += " Each stack carries on from the top of the one before." * (stage.per_stack < len(stage.shown))
    words += " People are larger than life." * (stage.person_m > 1.2 * PERSON_M)
    words += f" Where there are many, one person in {stage.one_in} is drawn." * (stage.one_in > 1)
    book.fitted_figure(
        words, partial(view_rows, views, book.width), (least, most), people_key(views.later, book.width), shrinks=True
    )
