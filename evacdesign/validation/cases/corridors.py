"""The `measured` calibration against the HERMES corridors, one-way and two-way.

The experimenters set the inflow by an entrance from a pen. Where that set the flow, people are fed in at the measured
rate, and what the model has to give is their speed and density. Where the corridor or its exit did, the pen is built.
"""

from collections.abc import Mapping
from functools import partial

import numpy as np
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from evacdesign.validation.case import Case, Chart, Samples, Series, Tables, Trial, Verdicts, near
from evacdesign.validation.cases import experiments as real
from evacdesign.validation.cases.measured import FLOW, WORST_ERROR, traffic_rows, with_mean_error
from evacdesign.validation.layouts import RUN_OUT_M, across, corners, crowd, joined, level, strip
from evacdesign.validation.measuring import STRIDE_S, at_gauge, steady_flow

PEN_M, PEN_DENSITY, PARTITION_M = 5.0, 3.0, 0.1
HALF_M, RUN_UP_M = 4.0, 4.0  # half the corridor's length, and the open floor before it
PEN_FRONT = -HALF_M - RUN_UP_M - PARTITION_M
FEED_M = 2.0  # of the run-up, in which those who are fed in appear

FED_ONE_WAY = {name: run for name, run in real.ONE_WAY.items() if run.entrance_m < real.ONE_WAY_M}


def pen(count: int) -> BaseGeometry:
    return strip(round(PEN_FRONT - count / PEN_DENSITY / PEN_M, 2), PEN_FRONT, PEN_M)


def stream(run: real.Corridor, width: float, side: int, *, fed: bool, **keys: str) -> Tables:
    """The [[crowd]] that starts in the west (side 0) or in the east (side 1). All streams that are fed last as long."""
    count, start = run.people[side], -HALF_M - RUN_UP_M
    area = affinity.rotate(strip(start, start + FEED_M, width) if fed else pen(count), 180 * side, (0, 0))
    if not fed:
        return crowd(area, count, **keys)
    times = np.arange(count) * sum(run.people) / run.flow / count
    return {"area": corners(area), "arrivals": times.round(2).tolist(), **keys}


def one_way(run: real.Corridor, *, fed: bool) -> Trial:
    space = joined(
        pen(run.people[0]),
        strip(PEN_FRONT, PEN_FRONT + PARTITION_M, run.entrance_m),
        strip(-HALF_M - RUN_UP_M, -HALF_M, PEN_M),
        strip(-HALF_M, HALF_M, real.ONE_WAY_M),
        strip(HALF_M, HALF_M + PARTITION_M, run.exit_m),
        strip(HALF_M + PARTITION_M, HALF_M + RUN_OUT_M, PEN_M),
    )
    exits, crowds = {"Exit": across(HALF_M + RUN_OUT_M, PEN_M)}, [stream(run, real.ONE_WAY_M, 0, fed=fed)]
    gauges = {"middle": across(0, real.ONE_WAY_M), "end": across(HALF_M, real.ONE_WAY_M)}
    return Trial(level(space, exits, crowds, gauges, calibration="measured"), STRIDE_S)


def two_way(run: real.Corridor, *, fed: bool) -> Trial:
    """Each stream leaves on either side of the other's pen, to an exit behind it."""
    waiting, hall_m = pen(max(run.people)), PEN_M + 2 * RUN_OUT_M
    back = waiting.bounds[0] - 1.0
    fence = waiting.buffer(PARTITION_M, join_style="mitre") - waiting - strip(PEN_FRONT, 0, run.entrance_m)
    west = strip(back, -HALF_M, hall_m) - fence
    space = joined(west, strip(-HALF_M, HALF_M, real.TWO_WAY_M), affinity.rotate(west, 180, (0, 0)))
    crowds = [stream(run, real.TWO_WAY_M, side, fed=fed, exit=name) for side, name in enumerate(("East", "West"))]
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
    yield from (row.as_fitted() for row in others)
    densities, speeds = others[::2], others[1::2]
    series = [
        Series("experiment", [row.target or 0 for row in densities], [row.target or 0 for row in speeds], "marks"),
        Series("simulated", [row.value or 0 for row in densities], [row.value or 0 for row in speeds], "dots"),
    ]
    yield Chart("Speed against density", "persons/m2", "m/s", series)


def entrance_trials() -> dict[str, Trial]:
    one_ways = {name: one_way(run, fed=False) for name, run in FED_ONE_WAY.items()}
    return one_ways | {name: two_way(run, fed=False) for name, run in real.TWO_WAY.items()}


def judge_entrances(samples: Samples) -> Verdicts:
    for name, run in (FED_ONE_WAY | real.TWO_WAY).items():
        yield near(
            f"{name}: flow", samples[name].mean(at_gauge(steady_flow)), run.flow, WORST_ERROR, FLOW
        ).as_comparison()


CASES = (
    Case(
        "measured-one-way",
        "A one-way corridor",
        "A pen 5 m wide at 3 persons/m2, an entrance, 4 m of open floor, a corridor 8 by 1.8 m, and an exit. A run's "
        "name gives the widths of entrance, corridor and exit in cm. Flow is taken from the 10% to the 90% crossing of "
        "the middle, or of the exit if that is narrowed; density and speed in the 2 m after the middle.",
        lambda: {name: one_way(run, fed=name in FED_ONE_WAY) for name, run in real.ONE_WAY.items()},
        partial(judge_corridors, real.ONE_WAY, strip(0, 2, real.ONE_WAY_M)),
        source=f"{real.HERMES}; Zhang, Klingsch, Schadschneider and Seyfried 2011; {real.FROM_TRACKS}",
        seeds=10,
        deviations="In the five runs whose entrance is narrower than the corridor, people are fed in at the measured "
        "rate, so their flows show only that the corridor carries it; `measured-entrances` runs them from the pen. The "
        "partitions are taken to be 0.1 m thick.",
    ),
    Case(
        "measured-two-way",
        "A two-way corridor",
        "A corridor 8 by 3.6 m, with a pen and an entrance 4 m from each end. A run's name gives the widths of the "
        "corridor and the entrances in cm. Flow is both streams' over the middle; density and speed are those of the "
        "2 m about it.",
        lambda: {name: two_way(run, fed=True) for name, run in real.TWO_WAY.items()},
        partial(judge_corridors, real.TWO_WAY, strip(-1, 1, real.TWO_WAY_M)),
        source=f"{real.HERMES}; {real.FROM_TRACKS}",
        seeds=10,
        deviations="People are fed in at the measured rate, so the flows show only that the corridor carries it; "
        "`measured-entrances` runs them from the pens. They leave by passing either side of the other stream's pen.",
    ),
    Case(
        "measured-entrances",
        "The corridors, from their pens",
        "The runs that are fed above, with everyone starting in the pen. These flows are no criterion and were not "
        "fitted, since they disagree with the bottlenecks and with each other: an entrance of 1 m passed 2.44 "
        "persons/s where Kretz has 1.85, and a pair of 0.75 m passed no more than a pair of 0.5 m.",
        entrance_trials,
        judge_entrances,
        source=f"{real.HERMES}; {real.FROM_TRACKS}",
        seeds=5,
        deviations="The entrances are taken to be plain gaps in partitions 0.1 m thick, and the two-way pens to be "
        "like the one-way pen.",
    ),
)
