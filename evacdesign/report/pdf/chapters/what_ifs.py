"""The other scenarios, beside the main one."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.chapters.conditions import crush
from evacdesign.report.pdf.chapters.evacuation import TIME_AXIS, curves
from evacdesign.report.pdf.chapters.front import stranded_line
from evacdesign.report.pdf.chapters.wording import COUNT, STATUSES, Entry, check_figures, mean
from evacdesign.report.pdf.charts import Span, show_bars, show_curves
from evacdesign.report.pdf.tables import Cell, Column, Pill, figures
from evacdesign.report.pdf.text import Strong
from evacdesign.report.pdf.theme import SERIES
from evacdesign.report.pdf.units import NO_FIGURE, Unit, Units
from evacdesign.report.store import Results
from evacdesign.words import counted

MAIN = "Main scenario"
SIDE_BY_SIDE = 4  # what-ifs in one table, beside the main scenario
MOST_PLACES = 5


def write(book: Book, results: Results) -> None:
    summary = results.summary
    if not (what_ifs := summary["what_ifs"]):
        return
    book.chapter("What-ifs")
    book.text("Each is the main scenario with something changed.")
    book.bullets([Strong(f"{case['name']}. "), book.prose(" ".join(case["changes"]))] for case in what_ifs)
    for start in range(0, len(what_ifs), SIDE_BY_SIDE):
        numbered = [(0, {**summary, "name": MAIN}), *list(enumerate(what_ifs, 1))[start : start + SIDE_BY_SIDE]]
        side_by_side(book, [case for _, case in numbered])
        series = curves(results, {number: case["name"] for number, case in numbered})
        series[1] = replace(series[1], shape="dash")  # it often lies on the main scenario's
        caption = "People out against time. Lines are means, and bands run from the slowest run to the quickest."
        show_curves(book, caption, series, TIME_AXIS, "People out")
        forces(book, [case for _, case in numbered])
    for number, case in enumerate(what_ifs, 1):
        harm(book, results, number, case)


def harm(book: Book, results: Results, number: int, case: Entry) -> None:
    """A section for a what-if that leaves more people inside than the main scenario, or crushes any."""
    crushed = case["crush"]["endangered"]["max"] or case["crush"]["injured"]["max"]
    groups = case["stranded"] if case["not_out"] > results.summary["not_out"] else []
    if groups or crushed:
        book.section(case["name"])
        more = [f"And in {counted(len(groups) - MOST_PLACES, 'more place')}."] * (len(groups) > MOST_PLACES)
        book.bullets([*map(stranded_line, groups[:MOST_PLACES]), *more], "Left inside, in the worst run")
    if crushed:
        crush(book, results, number, case)


def side_by_side(book: Book, cases: Sequence[Entry]) -> None:
    rows: list[list[Cell]] = [[title, *map(cell, cases)] for title, cell in comparisons(book.units).items()]
    limits = {check["rule"]: check for case in cases for check in case.get("limits", ())}
    limits.pop("everyone-out", None)
    for rule, check in limits.items():
        statuses = [
            {one["status"] for one in case.get("limits", case.get("checks")) if one["rule"] == rule} for case in cases
        ]
        pills = [next((pill for status, pill in STATUSES.items() if status in own), NO_FIGURE) for own in statuses]
        limit = f" {check_figures(check, book.units)[0]}" * (check["source"] == "user")
        rows.append([check["title"] + limit, *pills])
    columns = [Column("", 1.2 + 0.2 * len(cases)), *(figures(case["name"]) for case in cases)]
    book.table("The scenarios side by side: means over the runs, unless a row says otherwise", columns, rows)


def comparisons(units: Units) -> dict[str, Callable[[Entry], Cell]]:
    def figure(key: str, unit: Unit, part: str = "mean") -> Callable[[Entry], Cell]:
        return lambda case: unit.number(case[key] and case[key][part])

    return {
        "Everyone gets out": lambda case: (
            Pill("Yes", "good") if case["everyone_out"] else Pill(f"No: {case['not_out']:,} left", "bad")
        ),
        "Evacuation time (s)": figure("flow_time_s", units.time),
        "Its 95th percentile (s)": figure("flow_time_s", units.time, "p95"),
        "Last person sets off (s)": lambda case: units.time.number(case["last_start_s"]),
        "Hand calculation (s)": figure("hydraulic", units.time, "time_s"),
        f"Peak density ({units.density.name})": figure("peak_density", units.density),
        f"Peak crush force ({units.force.name})": figure("peak_force_n", units.force),
        "In danger from crush, worst run": lambda case: COUNT(case["crush"]["endangered"]["max"]),
        "Injured, worst run": lambda case: COUNT(case["crush"]["injured"]["max"]),
        "Worst bottleneck": lambda case: case["bottlenecks"][0]["name"] if case["bottlenecks"] else NO_FIGURE,
    }


def forces(book: Book, cases: Sequence[Entry]) -> None:
    unit, danger = book.units.force, cases[0]["crush"]["danger_force_n"]
    rows = []
    for case, colour in zip(cases, SERIES, strict=False):
        middle, low, high = (case["peak_force_n"][key] / unit.size for key in ("mean", "min", "max"))
        rows.append(Span(case["name"], middle, unit(mean(case["peak_force_n"])), colour, low=low, high=high))
    caption = "Peak crush force. Bars are means, and whiskers span the runs."
    show_bars(book, caption, rows, f"Peak crush force ({unit.name})", (danger / unit.size, "Dangerous"))
