"""What any crowd should do: use the width of a bend and of a door, keep its distance when calm, and clog in panic."""

import numpy as np
from shapely import LineString, box
from shapely.geometry.base import BaseGeometry

from evacdesign.crowd import Run
from evacdesign.scenario import HAZARD_LEVELS
from evacdesign.validation.case import Case, Chart, Row, Samples, Series, Trial, Verdicts, below, listed, shown
from evacdesign.validation.cases.design import exit_flows
from evacdesign.validation.cases.papers.findings import beyond_chance
from evacdesign.validation.layouts import across, crowd, joined, level, offices, room, strip
from evacdesign.validation.measuring import flow_time

OWN_LIMITS = "The limits are evacdesign's own"
CALIBRATIONS = ("design", "measured")
CORRIDORS_M, LEG_M, PARTITION_M = (1.2, 2.0, 3.0), 12.0, 0.1
BEND_FLOW, HAIRPIN_COST = 0.9, 0.25
OPENINGS_M, WIDTH_LOSS = (2.4, 3.0, 3.6, 4.4, 5.0), 0.03
PEOPLE_A_METRE = 120
QUEUE_DENSITY = 4.5
NARROW_M = 0.75


def corridor(shape: str, width: float, calibration: str) -> Trial:
    """Three legs' length of corridor from a room: straight, with one right angle, or folded twice."""
    hall, half, pitch = strip(-10, 0, 10), width / 2, width + PARTITION_M
    if shape == "straight":
        way, end = strip(0, 3 * LEG_M, width), across(3 * LEG_M, width)
    elif shape == "bend":
        way = LineString([(0, 0), (LEG_M, 0), (LEG_M, 2 * LEG_M)]).buffer(half, cap_style="flat", join_style="mitre")
        end = [[LEG_M - half, 2 * LEG_M], [LEG_M + half, 2 * LEG_M]]
    else:
        way, end = folded(width, pitch), across(LEG_M, width, 2 * pitch)
    return Trial(level(joined(hall, way), {"Exit": end}, [crowd(hall, round(75 * width))], calibration=calibration))


def folded(width: float, pitch: float) -> BaseGeometry:
    legs = [strip(PARTITION_M * (number > 0), LEG_M, width, number * pitch) for number in range(3)]
    return joined(*legs, box(LEG_M - width, 0, LEG_M, pitch), box(PARTITION_M, pitch, pitch, 2 * pitch))


def bend_trials() -> dict[tuple[str, float, str], Trial]:
    keys = [(shape, w, one) for shape in ("straight", "bend", "hairpins") for w in CORRIDORS_M for one in CALIBRATIONS]
    return {key: corridor(*key) for key in keys}


def judge_bends(samples: Samples) -> Verdicts:
    flows = exit_flows(samples)
    for calibration in CALIBRATIONS:
        for width in CORRIDORS_M:
            share = flows["bend", width, calibration] / flows["straight", width, calibration]
            what, expected = f"{calibration}, {width:g} m wide", f"at least {BEND_FLOW:.0%}"
            yield Row(f"{what}: flow round a right angle", expected, f"{share:.0%}", bool(share >= BEND_FLOW), share)
            folds, straight = (samples[shape, width, calibration].mean(flow_time) for shape in ("hairpins", "straight"))
            yield below(f"{what}: time added by two hairpins", 100 * (folds / straight - 1), 100 * HAIRPIN_COST, "%")


def wide_door(width: float, calibration: str) -> Trial:
    side = round((PEOPLE_A_METRE * width / 2) ** 0.5, 1)  # of a square at 2 persons/m2
    return Trial(room(side, side, width, round(PEOPLE_A_METRE * width), calibration=calibration))


def judge_openings(samples: Samples) -> Verdicts:
    series, found = [], exit_flows(samples)
    for name in CALIBRATIONS:
        flows = np.array([found[name, width] / width for width in OPENINGS_M])
        holds = bool((flows >= (1 - WIDTH_LOSS) * np.maximum.accumulate(flows)).all())
        what, expected = f"{name}: flow for each metre, from 2.4 to 5 m", f"never falls, within {WIDTH_LOSS:.0%}"
        yield Row(what, expected, listed(flows, "persons/(m s)"), holds)
        series.append(Series(name, OPENINGS_M, flows))
    yield Chart("Flow for each metre", "width (m)", "persons/(m s)", series)


def queue_trials() -> dict[str, Trial]:
    return {
        "at a door 0.75 m wide": Trial(room(15, 15, NARROW_M, 200)),
        "at a door 2 m wide": Trial(room(20, 20, 2.0, 500)),
        "on a stair 1.2 m wide, and its landings": Trial(offices(1, 6, 1.2, 360, {})),
    }


def greatest_density(run: Run) -> float:
    return max(float(np.nanmax(grid.layers["density"])) for grid in run.maps)


def judge_queues(samples: Samples) -> Verdicts:
    for place, sample in samples.items():
        yield below(f"Greatest density {place}", sample.mean(greatest_density), QUEUE_DENSITY, "persons/m2")


def judge_haste(samples: Samples) -> Verdicts:
    times = {hazard: sample.each(flow_time) for hazard, sample in samples.items()}
    quickest = min(times, key=lambda hazard: times[hazard].mean())
    means = [float(each.mean()) for each in times.values()]
    holds = beyond_chance(times["calm"], times[quickest]) and beyond_chance(times["panic"], times[quickest])
    obtained = f"{listed(means, 's')}: least when {quickest}, {shown(means[-1] / min(means))} times that in panic"
    yield Row("Flow time when calm, alert, urgent and in panic", "falls, then rises", obtained, holds)
    yield Chart("Flow time", "hazard level", "s", [Series("mean of runs", list(HAZARD_LEVELS.values()), means)])


CASES = (
    Case(
        "behaviour-bends",
        "Bends",
        "75 people for each metre of a corridor's width leave a room 10 m square by 36 m of it: straight, with one "
        "right angle, or with two hairpins. Each is set against the straight one.",
        bend_trials,
        judge_bends,
        source=OWN_LIMITS,
        seeds=6,
    ),
    Case(
        "behaviour-openings",
        "Wide openings",
        "A square room at 2 persons/m2, with 120 people for each metre of its one exit. The margin is for chance.",
        lambda: {(name, width): wide_door(width, name) for name in CALIBRATIONS for width in OPENINGS_M},
        judge_openings,
        source="Liao et al. 2014 found flow in proportion to width up to 5 m; taken second-hand",
        seeds=10,
    ),
    Case(
        "behaviour-queues",
        "Calm queues",
        "200 and 500 people at one door, and 360 on three floors with one stair. Density is the greatest on the "
        "report's maps: a mean over ten seconds, in 4 m2 round each person.",
        queue_trials,
        judge_queues,
        source=OWN_LIMITS,
        seeds=4,
        quick_seeds=1,
    ),
    Case(
        "behaviour-haste",
        "Faster is slower",
        "200 adults in a room 15 m square with an exit 0.75 m wide, at each hazard level. The least time must be "
        "two standard errors below those when calm and in panic.",
        lambda: {hazard: Trial(room(15, 15, NARROW_M, 200, hazard=hazard)) for hazard in HAZARD_LEVELS},
        judge_haste,
        source="The effect is that of Helbing, Farkas and Vicsek 2000, seen in people at doors of 0.69 and 0.75 m by "
        "Garcimartín et al. 2014; taken second-hand",
        seeds=8,
    ),
)
