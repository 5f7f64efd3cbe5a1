"""Door width, a pillar and two exits, in the `braking` model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from evacdesign.validation.case import Case, Chart, Samples, Series, Tables, Trial, Verdicts
from evacdesign.validation.cases.papers.findings import alike, less, more
from evacdesign.validation.layouts import Line, across, crowd, level, strip
from evacdesign.validation.measuring import flow_time

ROOM, FAR_SIDE = strip(-5, 0, 5), strip(-5, -3, 5)
WIDTHS_M = (0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0)
PILLARS_M = (0.75, 1.0, 1.25, 1.5, 1.75, 2.0)
SPACINGS_M = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
PILLAR_SETS = ((0.5, 1.0), (0.5, 1.5), (1.0, 1.0), (1.0, 1.5))  # the braking constant c, and the door's width
NO_PILLAR = "none"

mcinerney = partial(Case, source="McInerney 2023, Crowd modelling: simulating the evacuation of pedestrians", seeds=30)


def small_room(exits: Mapping[str, Line], *, anywhere: bool = False, braking: float = 0.5) -> Tables:
    people = crowd(ROOM if anywhere else FAR_SIDE, 10, speed=1.0)
    return level(ROOM, exits, [people], model="braking", parameters={"braking": braking})


def judge_widths(samples: Samples) -> Verdicts:
    times = {width: sample.each(flow_time) for width, sample in samples.items()}
    yield less("Flow time through 1.6 m, against 0.8", times[1.6], times[0.8], "s")
    yield alike(
        "Flow time through 1.8 and 2 m, against 1.6", [times[1.8].mean(), times[2].mean()], times[1.6].mean(), "s"
    )
    yield Chart("Flow time", "door width (m)", "s", [Series("simulated", WIDTHS_M, [t.mean() for t in times.values()])])


def pillar_trials() -> dict[tuple[float, float, float | str], Trial]:
    trials: dict[tuple[float, float, float | str], Trial] = {}
    for braking, width in PILLAR_SETS:
        tables = small_room({"Exit": across(0, width)}, braking=braking)
        trials[braking, width, NO_PILLAR] = Trial(tables)
        for distance in PILLARS_M:
            trials[braking, width, distance] = Trial(tables | {"obstacle": [{"centre": [-distance, 0], "radius": 0.5}]})
    return trials


def judge_pillars(samples: Samples) -> Verdicts:
    times = {key: sample.each(flow_time) for key, sample in samples.items()}
    means = {pair: [float(times[*pair, distance].mean()) for distance in PILLARS_M] for pair in PILLAR_SETS}
    plain = {pair: times[*pair, NO_PILLAR] for pair in PILLAR_SETS}
    yield alike("c = 0.5, 1 m door: flow time with each pillar", means[0.5, 1], plain[0.5, 1].mean(), "s")
    yield more(
        "c = 0.5, 1.5 m door: with the pillar at 1.25 m, against none", times[0.5, 1.5, 1.25], plain[0.5, 1.5], "s"
    )
    yield less("c = 1, 1 m door: with the pillar at 1.25 m, against none", times[1, 1, 1.25], plain[1, 1], "s")
    best = times[1, 1.5, PILLARS_M[means[1, 1.5].index(min(means[1, 1.5]))]]
    helps = less("c = 1, 1.5 m door: with the best pillar, against none", best, plain[1, 1.5], "s")
    yield replace(helps, expected="no less", met=not helps.met)
    series = [
        Series(f"c = {c:g}, {width:g} m door", PILLARS_M, means[c, width] / plain[c, width].mean())
        for c, width in PILLAR_SETS
    ]
    yield Chart("Flow time over that with no pillar", "exit to the pillar's centre (m)", "ratio", series)


def two_exit_trials() -> dict[float | str, Trial]:
    pairs: dict[float | str, Trial] = {
        gap: Trial(small_room({"North": across(0, 1, (gap + 1) / 2), "South": across(0, 1, -(gap + 1) / 2)}))
        for gap in SPACINGS_M
    }
    return pairs | {name: Trial(small_room({"Exit": across(0, width)})) for name, width in (("one", 1), ("wide", 2))}


def judge_two_exits(samples: Samples) -> Verdicts:
    times = {key: sample.each(flow_time) for key, sample in samples.items()}
    means = [float(times[gap].mean()) for gap in SPACINGS_M]
    yield less("Flow time with two exits 1 m apart, against one", times[1.0], times["one"], "s")
    yield more("The same, against one exit 2 m wide", times[1.0], times["wide"], "s")
    yield alike("Flow time with the exits 0.5 to 3 m apart", means, sum(means) / len(means), "s")


CASES = (
    mcinerney(
        "papers-door-width",
        "Door width",
        "Ten people at 1 m/s, anywhere in a room 5 m square. A wider door should help up to about 1.6 m.",
        lambda: {width: Trial(small_room({"Exit": across(0, width)}, anywhere=True)) for width in WIDTHS_M},
        judge_widths,
    ),
    mcinerney(
        "papers-pillar",
        "A pillar before the door",
        "The same, starting at the far wall, with a pillar of radius 0.5 m at 0.75 to 2 m from the door. c is the "
        "model's braking constant.",
        pillar_trials,
        judge_pillars,
        deviations="The distance is taken to be to the pillar's centre.",
    ),
    mcinerney(
        "papers-two-exits",
        "Two exits",
        "The same, starting at the far wall, with two exits 1 m wide in one wall.",
        two_exit_trials,
        judge_two_exits,
    ),
)
