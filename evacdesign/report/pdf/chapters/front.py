"""The first page, and the few words on how to read the rest."""

from collections.abc import Sequence

from reportlab.platypus import Flowable

from evacdesign.report.pdf import blocks
from evacdesign.report.pdf.blocks import Tile
from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.chapters.wording import OUTCOMES, Entry, coordinates, of_runs, people, runs
from evacdesign.report.pdf.plans import Pin
from evacdesign.report.pdf.text import Strong, Text, counted, height_of, paragraph
from evacdesign.report.pdf.theme import BODY, SECTION, SMALL, Tone
from evacdesign.report.pdf.units import Units, clock
from evacdesign.report.pdf.views import Scene, Views, people_key
from evacdesign.report.store import Results

TONES: dict[str, Tone] = {"not-out": "bad", "fail": "bad", "review": "warning", "pass": "good"}
MOST_PLACES, MOST_DOUBTS = 3, 2
FIGURES_WIDTH = 132.0
VIEW_HEIGHTS = (150.0, 380.0)
TERMS = {
    "Evacuation time": "runs from the alarm until the last person is out. summary.json calls it flow time.",
    "A run": "is one simulated evacuation. Runs differ in where people start, how fast they walk and when they set "
    "off. Figures are means over the runs, unless they are called a peak.",
    "Density": "is the number of people to a unit of floor, sustained for ten seconds.",
    "Crush force": "is how hard a body is squeezed by others and by walls, sustained for one second.",
    "Places": "are given as x and y in metres, as along the edges of the plans.",
}


def warning(summary: Entry) -> str:
    """For the head of every page."""
    words = {"NOT EVERYONE GETS OUT": not summary["everyone_out"], "NEEDS REVIEW": summary["needs_review"]}
    return " · ".join(word for word, holds in words.items() if holds)


def write(book: Book, results: Results, views: Views, notes: Sequence[str]) -> None:
    summary, made = results.summary, results.index.made
    size = f"{counted(len(summary['floors']), 'floor')}, {people(summary['occupants'])}"
    above = [*book.masthead(f"{made.day} {made:%B %Y}", size), *banners(summary, book.units, book.width)]
    below = [*things_to_fix(summary, book.units, book.width), paragraph(small_print(summary), SMALL, before=4)]
    room = book.height - sum(height_of(part, book.width) for part in (*above, *below))
    book.first_page([*above, middle(book, results, views, room), *below])
    book.foreword("How to read this report", [[Strong(f"{term} "), meaning] for term, meaning in TERMS.items()])
    if notes:
        book.foreword("Notes on this copy", notes)


def banners(summary: Entry, units: Units, width: float) -> list[Flowable]:
    verdict = summary["verdict"]
    lines: list[Text] = [units.prose(" ".join(verdict["reasons"]))]
    if groups := summary["stranded"]:
        lines += [stranded_line(group) for group in groups[:MOST_PLACES]]
        lines += [f"and {counted(len(groups) - MOST_PLACES, 'more place')}."] * (len(groups) > MOST_PLACES)
    tone = TONES[verdict["status"]]
    parts = [blocks.banner(units.prose(verdict["headline"]), lines, tone, width, loud=verdict["status"] == "not-out")]
    if summary["needs_review"]:
        doubts = [finding for finding in summary["findings"] if finding["review"]]
        lines = [units.prose(finding["message"]) for finding in doubts[:MOST_DOUBTS]]
        lines += [f"“Findings” lists all {len(doubts)}."] * (len(doubts) > MOST_DOUBTS)
        heading = (
            f"Needs review: {counted(len(doubts), 'guess', 'guesses')} about the drawing could change this verdict"
        )
        parts.append(blocks.banner(heading, lines, "warning", width, loud=True))
    return [*parts]


def stranded_line(group: Entry) -> Text:
    place = ", ".join(filter(None, [group["floor"], group["room"], coordinates(group)]))
    return [Strong(f"{people(group['count'])}, {OUTCOMES[group['outcome']]}: "), place]


def middle(book: Book, results: Results, views: Views, room: float) -> Flowable:
    """The headline figures beside the 3D view."""
    summary, width = results.summary, book.width - FIGURES_WIDTH - 10
    names = [floor.name for floor in results.index.floors]
    pins = [
        (names.index(fix["floor"]), Pin((fix["x"], fix["y"]), str(number)))
        for number, fix in enumerate(summary["fix_first"], 1)
        if fix["x"] is not None and fix["floor"] in names
    ]
    pins = [(floor, pin) for floor, pin in pins if floor in views.front.stage.shown]
    words = view_caption(views.front) + " Numbers mark what to fix." * bool(pins)
    under = [people_key([views.front], width), paragraph(words + " Drawn without OpenGL." * bool(views.note), SMALL)]
    height = min(max(room - sum(height_of(part, width) for part in under) - 14, VIEW_HEIGHTS[0]), VIEW_HEIGHTS[1])
    view = [views.sketch(views.front, width, height, pins=pins), *under]
    figures = blocks.tile_column(headline_figures(summary, book.units), FIGURES_WIDTH)
    centred = ("VALIGN", (0, 0), (-1, -1), "MIDDLE")
    return blocks.grid([[figures, view]], [FIGURES_WIDTH + 10, width], centred, ("TOPPADDING", (0, 0), (-1, -1), 4))


def view_caption(scene: Scene) -> str:
    stage, moment = scene.stage, scene.moment
    part = "" if len(stage.shown) == len(stage.floors) else f"{len(stage.shown)} of the {len(stage.floors)} floors. "
    if moment is None:
        return f"{part}The building as it was understood."
    if moment.time_s is None:
        return f"{part}Where people are left at the end of the worst run."
    return f"{part}The busiest moment of the first run, {clock(moment.time_s)} after the alarm."


def headline_figures(summary: Entry, units: Units) -> list[Tile]:
    verdict, time, force = summary["verdict"], summary["flow_time_s"], summary["peak_force_n"]
    if time:
        slowest = f"; 95th percentile {clock(time['p95'])}" * (len(summary["runs"]) > 1)
        first = Tile("Evacuation time", clock(time["mean"]), of_runs(summary) + slowest)
    else:
        remark = f"in the worst of {runs(summary)}, so there is no evacuation time"
        first = Tile("People not out", f"{summary['not_out']:,} of {summary['occupants']:,}", remark, "bad")
    others = f"{verdict['passed']:,} pass, {verdict['not_assessed']:,} not assessed"
    danger = summary["crush"]["danger_force_n"]
    tiles = [first, Tile("Checks that fail", f"{verdict['failed']:,}", others, "bad" if verdict["failed"] else "plain")]
    if ways := [way for way in summary["travel"] if way["length_m"] is not None]:
        way = max(ways, key=lambda way: way["length_m"])
        over = way["limit_m"] is not None and way["length_m"] > way["limit_m"]
        limit = "to an exit" if way["limit_m"] is None else f"against a limit of {units.length(way['limit_m'])}"
        tiles.append(Tile("Longest way out", units.length(way["length_m"]), limit, "bad" if over else "plain"))
    remark = f"{of_runs(summary)}; dangerous above {units.force(danger)}"
    return [
        *tiles,
        Tile("Peak crush force", units.force(force["mean"]), remark, "bad" if force["max"] > danger else "plain"),
    ]


def things_to_fix(summary: Entry, units: Units, width: float) -> list[Flowable]:
    points: list[tuple[Text, Text]] = [
        (units.prose(fix["title"]), units.prose(f"{fix['why']} {fix['action']}")) for fix in summary["fix_first"]
    ]
    title = "What to fix first" if summary["verdict"]["status"] != "pass" else "What to improve first"
    heading = paragraph(title, SECTION, before=9, after=5)
    return [
        heading,
        blocks.numbered(points, width) if points else paragraph("Nothing was found to fix.", BODY, after=6),
    ]


def small_print(summary: Entry) -> str:
    code = summary["code"]
    return (
        f"Checked against {code['title']}, {code['edition']}. {code['caveat']} "
        "This report supports a qualified engineer’s judgement, and certifies nothing."
    )
