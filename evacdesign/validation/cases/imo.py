"""IMO's tests 1 to 12."""

import math
from functools import partial

import numpy as np
from scipy import stats

from evacdesign.crowd import Run
from evacdesign.validation.case import Case, Chart, Row, Samples, Series, Trial, Verdicts, below, close, rising, shown
from evacdesign.validation.cases import alone, plans
from evacdesign.validation.cases.streams import Stream
from evacdesign.validation.layouts import across, crowd, joined, level, lines, room, straight_stair, strip
from evacdesign.validation.measuring import (
    STRIDE_S,
    exit_times,
    flow_time,
    last_of,
    mean_traffic,
    overall_flow,
    passing_times,
    steady_part,
    steady_traffic,
)

MEN, MEN_SPEEDS = "imo-men-30-50", (0.97, 1.62)
MOST_DOOR_FLOW = 1.33  # persons/s
PACKED = 4.0  # persons/m2: IMO's threshold of congestion
OPPOSING = (0, 10, 50, 100)
FDS_EVAC_S = (50.0, 75.0, 106.9, 136.1)  # Korhonen's FDS+Evac guide, 2021
QUEUE_SPEED = 0.65  # m/s: half the men's mean free speed
STEADY_SHARE = 0.2
STREAM = Stream(width=2.0, box_m=20.0, watched_s=20.0)
DENSITIES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0)

imo = partial(Case, source="IMO MSC.1/Circ.1533 (2016), annex 3, appendix 2, as summarised by the JuPedSim developers")


def judge_corridor(samples: Samples) -> Verdicts:
    yield close("Time", samples["corridor"].mean(flow_time), 40, 1, "s")


def judge_door(samples: Samples) -> Verdicts:
    flows = samples["room"].each(lambda run: overall_flow(exit_times(run)))
    yield below("Flow over the whole run, in the quickest run", flows.max(), MOST_DOOR_FLOW, "persons/s")


def counterflow(opposing: int) -> Trial:
    space = joined(strip(0, 10, 10), strip(10, 20, 2), strip(20, 30, 10))
    crowds = [
        crowd(strip(0, 100 / PACKED / 10 + 0.3, 10), 100, exit="East"),
        crowd(strip(30 - opposing / PACKED / 10 - 0.3, 30, 10), opposing, exit="West"),
    ]
    return Trial(level(space, {"West": across(0, 10), "East": across(30, 10)}, crowds, profile=MEN), 1.0)


def judge_counterflow(samples: Samples) -> Verdicts:
    times = [sample.mean(lambda run: last_of(passing_times(run, 20, range(100)), 100)) for sample in samples.values()]
    yield rising("Time until the last is in room 2, against 0, 10, 50 and 100", times, "s")
    series = [Series("FDS+Evac", OPPOSING, FDS_EVAC_S, "marks"), Series("simulated", OPPOSING, times)]
    yield Chart("Last into room 2", "people in counterflow", "s", series)


def room_and_stair() -> dict[str, Trial]:
    hall = strip(-20, -12, 6)
    tables = straight_stair(joined(hall, strip(-12, 0, 2)), 2, 3, crowd(hall, 150), up=True, run_out=2, profile=MEN)
    return {"stair": Trial(tables | {"gauge": lines({"corridor": across(-6, 2)}, "Start")}, STRIDE_S)}


def drift(run: Run) -> float:
    """By how much the flow of the later half differs from that of the earlier, in percent."""
    times = steady_part(run.gauge_times[0])
    if not len(times):
        return math.nan
    return 100 * abs(overall_flow(times[len(times) // 2 :]) / overall_flow(times[: len(times) // 2]) - 1)


def judge_queues(samples: Samples) -> Verdicts:
    sample = samples["stair"]
    for place, box in {"the room's exit": strip(-14, -12, 4), "the stair": strip(-2, 0, 2)}.items():
        queue = mean_traffic([steady_traffic(run, box) for run in sample.runs])
        yield below(f"Speed in the 2 m before {place}", queue.speed, QUEUE_SPEED, "m/s")
    yield below("Change in the corridor's flow, first half to second", sample.mean(drift), 100 * STEADY_SHARE, "%")


def judge_flows(samples: Samples) -> Verdicts:
    found = [STREAM.traffic(sample) for sample in samples.values()]
    flows = [one.density * one.onward for one in found]
    moderate = flows[DENSITIES.index(2.0)]
    obtained = f"{shown(flows[-1])} against {shown(moderate, 'persons/(m s)')}"
    yield Row("Flow at 5 persons/m2, against that at 2", "less", obtained, flows[-1] < moderate)
    series = [Series("simulated", [one.density for one in found], flows)]
    yield Chart("Flow against density", "persons/m2", "persons/(m s)", series)


CASES = (
    imo(
        "imo-1",
        "Speed in a corridor",
        "One person at 1 m/s, 40 m from the end of a corridor 2 m wide. The margin allows for the start from rest.",
        lambda: {"corridor": alone.corridor(1.0)},
        judge_corridor,
        seeds=3,
        quick_seeds=1,
    ),
    *(
        imo(
            f"imo-{number}",
            f"Speed {way} a stair",
            "One person at 1 m/s on a stair 2 m wide and 10 m along its slope.",
            partial(alone.stair, 1.0, up=way == "up"),
            partial(alone.judge_stair, 1.0, 0.5),
            seeds=3,
            quick_seeds=1,
        )
        for number, way in ((2, "up"), (3, "down"))
    ),
    imo(
        "imo-4",
        "Flow through an exit",
        "100 men aged 30 to 50 in a room 8 by 5 m with an exit 1 m wide.",
        lambda: {"room": Trial(room(8, 5, 1.0, 100, profile=MEN))},
        judge_door,
        seeds=50,
        quick_seeds=5,
    ),
    imo(
        "imo-5",
        "Response times",
        "Ten men in the room of test 4, with response times uniform from 10 to 100 s.",
        partial(alone.late_starters, MEN),
        alone.judge_starts,
        seeds=10,
        quick_seeds=2,
    ),
    imo(
        "imo-6",
        "Round a corner",
        "20 men in the first 4 m of a corridor 2 m wide that turns left. Paths are sampled every 0.1 s.",
        partial(plans.corner, 4, MEN),
        plans.judge_corner,
        seeds=20,
        quick_seeds=3,
    ),
    imo(
        "imo-7",
        "Distribution of speeds",
        "50 men aged 30 to 50 walk one by one, and are timed over 5 m. Their speeds should be uniform from 0.97 to "
        "1.62 m/s. The runs are pooled.",
        partial(alone.walkers, MEN),
        partial(alone.judge_speeds, stats.uniform(MEN_SPEEDS[0], np.ptp(MEN_SPEEDS)).cdf),
        seeds=4,
        quick_seeds=1,
    ),
    imo(
        "imo-8",
        "Counterflow",
        "Two rooms 10 m square, joined by a corridor 10 by 2 m. 100 men cross from the far wall of one, against 0, 10, "
        "50 or 100 from the other. A gridlock would leave someone inside.",
        lambda: {opposing: counterflow(opposing) for opposing in OPPOSING},
        judge_counterflow,
        seeds=50,
        quick_seeds=3,
        deviations="Each far wall is an exit for those who walk towards it.",
    ),
    imo(
        "imo-9",
        "Two doors of four shut",
        "1,000 men, 2 m clear of the walls of a room 30 by 20 m, each take the nearest of four doors 1 m wide.",
        partial(plans.large_room, 2, profile=MEN, exit_choice="nearest"),
        plans.judge_large_room,
        seeds=5,
    ),
    imo(
        "imo-10",
        "Assigned exits",
        "23 men in twelve cabins off a corridor 0.9 m wide. Eight cabins are assigned the main exit, four the second.",
        partial(plans.cabins, 0.9, MEN),
        plans.judge_cabins,
        seeds=20,
        quick_seeds=3,
    ),
    imo(
        "imo-11",
        "Queues at a room's exit and a stair",
        "150 men leave a room by a corridor 12 by 2 m and a stair up, 2 m wide. A queue is taken to be a place where "
        "people go at under half their free speed.",
        room_and_stair,
        judge_queues,
        seeds=10,
        quick_seeds=2,
        deviations="Sources differ on the room and the stair: 8 by 6 m, and 3 m in plan, are used.",
    ),
    imo(
        "imo-12",
        "Flow against density",
        "A corridor 2 m wide, evenly filled with men at 0.5 to 5 persons/m2.",
        lambda: {density: STREAM.trial(density, profile=MEN) for density in DENSITIES},
        judge_flows,
        seeds=2,
    ),
)
