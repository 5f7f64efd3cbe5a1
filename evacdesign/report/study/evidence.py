"""The chapters of a study's PDF that say what else was found, and why it can be believed."""

from collections.abc import Callable

import numpy as np
from reportlab.platypus import Flowable

from evacdesign.analysis import Case, estimate
from evacdesign.analysis.assumptions import assumptions
from evacdesign.codes import Check
from evacdesign.navigation.records import Floats
from evacdesign.optimisation import Finalist, Gain, Study
from evacdesign.optimisation.proof import LUCK
from evacdesign.optimisation.search import Tried
from evacdesign.project.brief import Costs
from evacdesign.report.pdf import charts
from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.tables import Cell, Column, Pill, figures
from evacdesign.report.pdf.theme import INK, ORANGE
from evacdesign.report.pdf.units import NO_FIGURE, Unit
from evacdesign.report.study.data import DESIGNS
from evacdesign.report.study.pictures import CHANGED, changed_plans
from evacdesign.words import counted

TRIED = "#C5CDD5"
OTHER_PLAN = 190.0  # points of height
MOST_CHECKS = 30
PRICES = {
    "widen": "widening a door",
    "move_exit": "moving an exit",
    "new_exit": "a new exit",
    "added_metre": "each metre of added width",
    "pillar": "a pillar",
    "guide_wall_metre": "each metre of guide wall",
}


def front(book: Book, study: Study) -> None:
    book.chapter("What money buys")
    book.text(
        f"{counted(len(study.tried), 'design')} got everyone out in the search. A finalist is on the front if no other "
        "is as cheap, as quick and as gentle at once. The pale dots rest on a run or two, so the best of them are "
        "partly luck. The finalists' figures are from fresh runs, with 95% intervals."
    )
    time, force = book.units.time, book.units.force
    book.figure(
        "Flow time against cost.",
        *scatter(book, study, time, "Flow time, calm", lambda one: one.calm.times_s, lambda one: one.time_s),
    )
    book.figure(
        "Peak crush force against cost. Only designs that were quick for their cost were tried in panic.",
        *scatter(
            book, study, force, "Peak crush force, in panic", lambda one: one.panic.forces_n, lambda one: one.force_n
        ),
    )
    for number, finalist in enumerate(study.finalists, 1):
        if finalist.on_front and finalist is not study.recommended:
            changes = " ".join(f"({place}) {words}." for place, words in enumerate(finalist.sentences(), 1))
            plans = changed_plans(book, study, finalist, OTHER_PLAN, f"Design {number}")
            book.figure(book.units.prose(f"Design {number}: {changes}"), *plans)


def scatter(
    book: Book,
    study: Study,
    unit: Unit,
    title: str,
    fresh: Callable[[Finalist], Floats],
    rough: Callable[[Tried], float | None],
) -> list[Flowable]:
    assert study.baseline is not None
    names = {one: str(number) for number, one in enumerate(study.finalists, 1)}

    def dots(label: str, shown: list[Finalist], colour: str) -> charts.Series:
        spreads = [estimate((fresh(one) / unit.size).tolist()) for one in shown]
        low, high = np.reshape([spread.ci95 or () for spread in spreads], (-1, 2)).T
        costs, means = [one.cost for one in shown], [spread.mean for spread in spreads]
        return charts.Series(label, costs, means, colour, "dot", low, high, [names.get(one, "") for one in shown])

    tried = np.array([(one.cost, rough(one)) for one in study.tried], float)
    leading = sorted((one for one in study.finalists if one.on_front), key=lambda one: one.cost)
    line = dots("", [study.baseline, *leading], CHANGED)
    series = [charts.Series("Tried in the search", tried[:, 0], tried[:, 1] / unit.size, TRIED, "dot")]
    series += [charts.Series("", line.x, line.y, CHANGED, "dash")] if leading else []
    groups = ("As drawn", [study.baseline], INK), ("On the front", leading, CHANGED)
    others = ("Other finalists", [one for one in study.finalists if not one.on_front], ORANGE)
    series += [dots(*group) for group in (*groups, others) if group[1]]
    return charts.chart(series, "Cost", f"{title} ({unit.name})", book.width, 185, from_zero=False)


def interval(gain: Gain | None, unit: Unit) -> str:
    if gain is None:
        return NO_FIGURE
    unit = Unit(unit.name, unit.size, int(unit.name == "s"))
    return f"{unit.number(gain.mean)} ({unit.number(gain.ci95[0])} to {unit.number(gain.ci95[1])})"


def standing(study: Study, finalist: Finalist) -> Pill:
    if finalist is study.recommended:
        return Pill("Recommended", "good")
    if finalist.confirmed:
        return Pill("A trade-off", "warning") if finalist.has_a_price else Pill("Confirmed", "plain")
    return Pill("Not confirmed", "bad")


def confirmation(book: Book, study: Study) -> None:
    time, force, scenario, baseline = book.units.time, book.units.force, study.project.setup.scenario, study.baseline
    assert baseline is not None
    book.chapter("The proof")
    book.text(
        f"Each finalist and the building as drawn were run on seeds {scenario.seed} to "
        f"{scenario.seed + scenario.runs - 1}, which played no part in finding them. Savings are paired by seed, with "
        f"95% intervals. A design is confirmed only if it passes a test that gives luck a chance of {LUCK:.1%} "
        "at most, over all the finalists and both figures together."
    )
    saved = [figures(f"Time saved ({time.name})", 1.9), figures(f"Force saved ({force.name})", 2.2)]
    rows: list[list[Cell]] = [
        ["As drawn", "", "0", time.number(baseline.flow_time_s), "", force.number(baseline.peak_force_n), ""]
    ]
    for number, one in enumerate(study.finalists, 1):
        timed = time.number(one.flow_time_s), interval(one.time_gain, time)
        pressed = force.number(one.peak_force_n), interval(one.force_gain, force)
        rows.append([f"Design {number}", standing(study, one), f"{round(one.cost, 2):,.10g}", *timed, *pressed])
    columns = [Column("", 0.95), Column("", 1.4), figures("Cost", 0.8), figures("Flow time (s)", 0.9), saved[0]]
    book.table("The finalists.", [*columns, figures(f"Peak force ({force.name})"), saved[1]], rows)
    if (best := study.recommended) is not None:
        rows = [
            [book.units.prose(change.words()), interval(effect.time, time), interval(effect.force, force)]
            for change, effect in best.effects.items()
        ]
        caption = "What each recommended change saves, given the others. They interact, so these need not add up."
        book.table(caption, [Column("Change", 5), *saved], rows)
        code_checks(book, baseline, best)


def code_checks(book: Book, baseline: Finalist, best: Finalist) -> None:
    def name(check: Check) -> tuple[str, str, str]:
        return check.title, check.floor or "", check.subject

    before, after = ({name(check) for check in one.failures} for one in (baseline, best))
    marks = {True: Pill("Fails", "bad"), False: Pill("Does not fail", "good")}
    rows: list[list[Cell]] = [
        [*names, marks[names in before], marks[names in after]]
        for names in sorted(before | after, key=lambda names: (names in after, names))
    ]
    more = f" The first {MOST_CHECKS} of {len(rows)}." * (len(rows) > MOST_CHECKS)
    columns = [
        Column("Check", 2.5),
        Column("Floor", 1.4),
        Column("Of", 2),
        Column("As drawn"),
        Column("Recommended", 1.1),
    ]
    book.table(f"Code checks that fail as drawn. A study does not aim to cure them.{more}", columns, rows[:MOST_CHECKS])


def method(book: Book, study: Study) -> None:
    project, prose = study.project, book.units.prose
    costs = project.file.optimise.costs if project.file else Costs()
    book.chapter("How the study was made")
    if study.variables:
        book.section("What could change", listed=False)
        book.bullets(map(prose, study.variables))
        prices = "; ".join(f"{getattr(costs, key):,.10g} for {what}" for key, what in PRICES.items())
        book.text(prose(f"Up to {study.extra_width_m:.2f} m of clear width could be added. Costs are {prices}."))
        book.section("The search", listed=False)
        book.text(
            "A queueing estimate, corrected by the runs so far, guided differential evolution to promising designs. "
            "All ran on the same seeds, and poor ones were dropped early. Each finalist then lost any change that "
            f"the rest did as well without. The study made {counted(study.runs, 'run')} in all."
        )
        refused = [[prose(reason.capitalize()[0] + reason[1:]), str(count)] for reason, count in study.refused]
        book.table("Designs that were ruled out.", [Column("Because", 6), figures("Designs")], refused)
    book.section("Assumptions", listed=False)
    book.bullets(map(prose, assumptions(project.building, Case("", project.setup, study.simulation, ()))))
    book.text(
        "Crush force is measured in the same scenario with everyone in panic. No opening goes through a corner, a "
        "column or a stair, but a plan does not show which walls bear load, nor what lies outside: have an engineer "
        f'check both. Run "evacdesign assess" on a file in {DESIGNS}/ for a full assessment of that design.'
    )
