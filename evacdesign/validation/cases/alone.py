"""The tests that RiMEA and IMO share in which nobody is in anybody's way: speeds and starting times."""

import math
from collections.abc import Callable

import numpy as np
from scipy import stats
from shapely import LineString, affinity

from evacdesign.crowd import Run
from evacdesign.navigation.records import Floats
from evacdesign.validation.case import Chart, Row, Samples, Series, Trial, Verdicts, below, between, close, noted, shown
from evacdesign.validation.layouts import STAIR_SLOPE, across, corners, crowd, level, room, straight_stair, strip
from evacdesign.validation.measuring import tracks_of

SLOPE_M = 10.0
DELAYS_S = (10, 100)
MOVED_M = 0.03  # less than the first step
TIMED_M = 5.0
SIGNIFICANCE = 0.05


def corridor(speed: float, degrees: float = 0.0) -> Trial:
    """One person, 40 m from the exit."""
    space, start, line = (
        affinity.rotate(shape, degrees, (0, 0))
        for shape in (strip(-0.5, 40, 2), strip(-0.05, 0.05, 0.1), LineString(across(40, 2)))
    )
    return Trial(level(space, {"Exit": list(line.coords)}, [crowd(start, 1, speed=speed)]))


def stair(speed: float, *, up: bool) -> dict[str, Trial]:
    walker = crowd(strip(-2.05, -1.95, 0.1), 1, speed=1.0, stair_speed=speed)
    going = round(SLOPE_M / math.hypot(1, STAIR_SLOPE), 4)
    return {"stair": Trial(straight_stair(strip(-3, 0, 2), 2, going, walker, up=up, run_out=2))}


def between_gauges(run: Run) -> Floats:
    """Each person's time from the first gauge to the second, if they go one by one."""
    first, second = run.gauge_times
    return second - first if len(first) == len(second) > 0 else np.array([math.nan])


def judge_stair(speed: float, margin_s: float, samples: Samples) -> Verdicts:
    time = samples["stair"].mean(lambda run: between_gauges(run)[0])
    yield close("Time on the stair", time, SLOPE_M / speed, margin_s, "s")


def late_starters(profile: str) -> dict[str, Trial]:
    delay = {"distribution": "uniform", "min": DELAYS_S[0], "max": DELAYS_S[1]}
    return {"room": Trial(room(8, 5, 1.0, 10, profile=profile, pre_movement=delay), 0.1)}


def first_moves(run: Run) -> Floats:
    rows, times = tracks_of(run)
    start = run.people["start"][rows["person"]]
    moved = np.hypot(rows["x"] - start["x"], rows["y"] - start["y"]) > MOVED_M
    found = np.full(len(run.people), np.inf)
    np.minimum.at(found, rows["person"][moved], times[moved])
    return found


def judge_starts(samples: Samples) -> Verdicts:
    runs = samples["room"].runs
    given, seen = np.concatenate([run.people["start_time"] for run in runs]), np.concatenate([*map(first_moves, runs)])
    yield below("Greatest gap between a person's own time and their first move", np.abs(seen - given).max(), 0.5, "s")
    yield between("Earliest pre-movement time", given.min(), *DELAYS_S, "s")
    yield between("Latest pre-movement time", given.max(), *DELAYS_S, "s")


def walkers(profile: str) -> dict[str, Trial]:
    """Each is gone before the next appears."""
    people = {"area": corners(strip(0, 1, 1)), "arrivals": [20.0 * number for number in range(50)]}
    gauges = {"from": across(4, 2), "to": across(4 + TIMED_M, 2)}
    return {"corridor": Trial(level(strip(0, 10, 2), {"Exit": across(10, 2)}, [people], gauges, profile=profile))}


def judge_speeds(share_slower: Callable[[Floats], Floats], samples: Samples) -> Verdicts:
    speeds = np.sort(np.concatenate([TIMED_M / between_gauges(run) for run in samples["corridor"].runs]))
    p = float(stats.kstest(share_slower(speeds), "uniform").pvalue)
    what = f"Kolmogorov-Smirnov test of {len(speeds)} walking speeds"
    yield Row(what, f"p above {SIGNIFICANCE}", f"p = {shown(p)}", p > SIGNIFICANCE, p)
    yield noted("Mean and standard deviation", f"{shown(speeds.mean())}, {shown(speeds.std(), 'm/s')}")
    shares = np.arange(1, len(speeds) + 1) / len(speeds)
    series = [Series("expected", speeds, share_slower(speeds), "guide"), Series("simulated", speeds, shares, "dots")]
    yield Chart("Free walking speed", "m/s", "share who are slower", series)
