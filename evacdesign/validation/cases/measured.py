"""The `measured` calibration against laboratory flows, each in a replica of its experiment."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
from shapely import Point, affinity
from shapely.geometry.base import BaseGeometry

from evacdesign.validation.case import Case, Chart, Row, Sample, Samples, Series, Trial, Verdicts, below, near
from evacdesign.validation.cases import experiments as real
from evacdesign.validation.layouts import RUN_OUT_M, across, bottleneck, crowd, joined, level, strip
from evacdesign.validation.measuring import STRIDE_S, at_gauge, overall_flow, steady_flow, steady_traffic

MEAN_ERROR, WORST_ERROR = 0.10, 0.15
PEN_M, PEN_DENSITY, PARTITION_M = 5.0, 3.0, 0.1
HALF_CORRIDOR_M, RUN_UP_M = 4.0, 4.0
PEN_FRONT = -HALF_CORRIDOR_M - RUN_UP_M - PARTITION_M
FLOW = "persons/s"


def with_mean_error(rows: list[Row]) -> Iterator[Row]:
    yield from (row.as_fitted() for row in rows)
    errors = [abs(row.value / row.target - 1) for row in rows if row.value is not None and row.target]
    yield below("Mean error", 100 * np.mean(errors), 100 * MEAN_ERROR, "%")


def laboratory_bottleneck(width: float, depth: float, count: int, density: float, back: float) -> Trial:
    """People wait in a hall 4 m wide, `back` metres from the opening."""
    length = round(back + count / density / 4, 2)
    people = crowd(strip(-length, -back, 4), count)
    return Trial(bottleneck(strip(-length, 0, 4), width, depth, people, gauge_x=depth / 2, calibration="measured"))


seyfried = partial(laboratory_bottleneck, depth=2.8, count=60, density=3.3, back=3.0)
kretz = partial(laboratory_bottleneck, depth=0.4, count=94, density=3.0, back=0.5)


def by_width(trial: Callable[[float], Trial], flows: Mapping[float, float]) -> dict[float, Trial]:
    return {width: trial(width) for width in flows}


def judge_widths(flows: Mapping[float, float], samples: Samples) -> Verdicts:
    found = [samples[width].mean(at_gauge(overall_flow)) for width in flows]
    pairs = zip(flows.items(), found, strict=True)
    yield from with_mean_error(
        [near(f"Flow through {w:g} m", ours, lab, WORST_ERROR, FLOW) for (w, lab), ours in pairs]
    )
    series = [Series("experiment", list(flows), list(flows.values()), "marks"), Series("simulated", list(flows), found)]
    yield Chart("Bottleneck flow", "width (m)", FLOW, series)


def wide_opening() -> dict[str, Trial]:
    hall, run = strip(-10, 0, 20), real.WIDE_OPENING
    people = crowd(Point(0, 0).buffer(8.6, quad_segs=8).intersection(hall), run.people[0])
    return {"ao-300": Trial(bottleneck(hall, run.exit_m, 1.0, people, calibration="measured"), STRIDE_S)}


def traffic_rows(name: str, run: real.Corridor, sample: Sample, box: BaseGeometry) -> list[Row]:
    """Density and speed, which are compared but were not fitted."""
    density, speed, _ = np.mean([steady_traffic(one, box) for one in sample.runs], axis=0)
    return [
        near(f"{name}: density", density, run.density, WORST_ERROR, "persons/m2").as_comparison(),
        near(f"{name}: speed", speed, run.speed, WORST_ERROR, "m/s").as_comparison(),
    ]


def judge_wide_opening(samples: Samples) -> Verdicts:
    sample = samples["ao-300"]
    steady, overall = (sample.mean(at_gauge(flow)) for flow in (steady_flow, overall_flow))
    yield from with_mean_error(
        [
            near("Steady flow", steady, real.WIDE_OPENING.flow, WORST_ERROR, FLOW),
            near("Flow over the whole run", overall, real.WIDE_OPENING_OVERALL, WORST_ERROR, FLOW),
        ]
    )
    yield from traffic_rows("Before the opening", real.WIDE_OPENING, sample, strip(-2.1, -0.1, 2.8))


def pen(count: int) -> BaseGeometry:
    return strip(round(PEN_FRONT - count / PEN_DENSITY / PEN_M, 2), PEN_FRONT, PEN_M)


def one_way(run: real.Corridor) -> Trial:
    half, waiting = HALF_CORRIDOR_M, pen(run.people[0])
    space = joined(
        waiting,
        strip(PEN_FRONT, PEN_FRONT + PARTITION_M, run.entrance_m),
        strip(-half - RUN_UP_M, -half, PEN_M),
        strip(-half, half, real.ONE_WAY_M),
        strip(half, half + PARTITION_M, run.exit_m),
        strip(half + PARTITION_M, half + RUN_OUT_M, PEN_M),
    )
    exits = {"Exit": across(half + RUN_OUT_M, PEN_M)}
    gauges = {"middle": across(0, real.ONE_WAY_M), "end": across(half, real.ONE_WAY_M)}
    return Trial(level(space, exits, [crowd(waiting, run.people[0])], gauges, calibration="measured"), STRIDE_S)


def two_way(run: real.Corridor) -> Trial:
    """Each stream leaves on either side of the other's pen, to an exit behind it."""
    half, waiting, hall_m = HALF_CORRIDOR_M, pen(max(run.people)), PEN_M + 2 * RUN_OUT_M
    back = waiting.bounds[0] - 1.0
    fence = waiting.buffer(PARTITION_M, join_style="mitre") - waiting - strip(PEN_FRONT, 0, run.entrance_m)
    west = strip(back, -half, hall_m) - fence
    space = joined(west, strip(-half, half, real.TWO_WAY_M), affinity.rotate(west, 180, (0, 0)))
    crowds = [
        crowd(pen(run.people[0]), run.people[0], exit="East"),
        crowd(affinity.rotate(pen(run.people[1]), 180, (0, 0)), run.people[1], exit="West"),
    ]
    exits = {"West": across(back, hall_m), "East": across(-back, hall_m)}
    return Trial(level(space, exits, crowds, {"middle": across(0, real.TWO_WAY_M)}, calibration="measured"), STRIDE_S)


def judge_corridors(runs: Mapping[str, real.Corridor], box: BaseGeometry, samples: Samples) -> Verdicts:
    """Behind a narrowed exit the queue is still growing, so the flow that counts is the exit's."""
    flows, others = [], []
    for name, run in runs.items():
        what, gauge = ("flow", 0) if run.exit_flow is None else ("flow at the exit", 1)
        flow = samples[name].mean(at_gauge(steady_flow, gauge))
        flows.append(near(f"{name}: {what}", flow, run.exit_flow or run.flow, WORST_ERROR, FLOW))
        others += traffic_rows(name, run, samples[name], box)
    yield from with_mean_error(flows)
    yield from others
    densities, speeds = others[::2], others[1::2]
    series = [
        Series("experiment", [row.target or 0 for row in densities], [row.target or 0 for row in speeds], "marks"),
        Series("simulated", [row.value or 0 for row in densities], [row.value or 0 for row in speeds], "dots"),
    ]
    yield Chart("Speed against density", "persons/m2", "m/s", series)


CASES = (
    Case(
        "measured-seyfried",
        "Seyfried's bottleneck",
        "60 people at 3.3 persons/m2 in a hall 4 m wide, 3 m from a passage 2.8 m long. Flow is N - 1 over the time "
        "from the first crossing to the last.",
        partial(by_width, seyfried, real.SEYFRIED),
        partial(judge_widths, real.SEYFRIED),
        source=f"Seyfried et al. 2009, {real.TABULATED}",
        seeds=20,
        quick_seeds=6,
        deviations="The hall's width and the 3 m were not checked against the paper.",
    ),
    Case(
        "measured-kretz",
        "Kretz's bottleneck",
        "94 people before an opening 0.4 m deep. Flow is taken as for Seyfried's.",
        partial(by_width, kretz, real.KRETZ),
        partial(judge_widths, real.KRETZ),
        source=f"Kretz, Grünebohm and Schreckenberg 2006, {real.TABULATED}",
        seeds=20,
        quick_seeds=6,
        deviations="The depth and head count were not checked against the paper. A hall 4 m wide and a start at "
        "3 persons/m2 are assumed.",
    ),
    Case(
        "measured-opening",
        "An opening 3 m wide",
        "348 people in a half-disc of radius 8.6 m, before an opening 1 m deep in a hall 20 m wide. Density and speed "
        "are means in a box 2.8 by 2 m, 0.1 m before it.",
        wide_opening,
        judge_wide_opening,
        source=f"{real.HERMES}; Liao et al. 2014; {real.FROM_TRACKS}",
        seeds=10,
        quick_seeds=3,
    ),
    Case(
        "measured-one-way",
        "A one-way corridor",
        "A pen 5 m wide at 3 persons/m2, an entrance, 4 m of open floor, a corridor 8 by 1.8 m, and an exit. A run's "
        "name gives the widths of entrance, corridor and exit in cm. Flow is taken from the 10% to the 90% crossing of "
        "the middle, or of the exit if that is narrowed; density and speed in the 2 m after the middle.",
        lambda: {name: one_way(run) for name, run in real.ONE_WAY.items()},
        partial(judge_corridors, real.ONE_WAY, strip(0, 2, real.ONE_WAY_M)),
        source=f"{real.HERMES}; Zhang, Klingsch, Schadschneider and Seyfried 2011; {real.FROM_TRACKS}",
        seeds=10,
        deviations="The partitions are taken to be 0.1 m thick.",
    ),
    Case(
        "measured-two-way",
        "A two-way corridor",
        "A corridor 8 by 3.6 m, with a pen and an entrance 4 m from each end. A run's name gives the widths of the "
        "corridor and the entrances in cm. Flow is both streams' over the middle; density and speed are those of the "
        "2 m about it.",
        lambda: {name: two_way(run) for name, run in real.TWO_WAY.items()},
        partial(judge_corridors, real.TWO_WAY, strip(-1, 1, real.TWO_WAY_M)),
        source=f"{real.HERMES}; {real.FROM_TRACKS}",
        seeds=10,
        deviations="The pens are taken to be those of the one-way runs. People leave by passing either side of the "
        "other stream's pen.",
    ),
)
