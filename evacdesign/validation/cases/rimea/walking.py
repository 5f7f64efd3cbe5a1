"""RiMEA's tests of how a person walks, and of how the total time follows from that."""

from functools import partial

import numpy as np
from scipy import stats

from evacdesign.navigation.records import Floats
from evacdesign.validation.case import Chart, Samples, Series, Trial, Verdicts, between, falling, listed, noted
from evacdesign.validation.cases import alone, plans
from evacdesign.validation.cases.rimea.standard import PEOPLE, rimea
from evacdesign.validation.layouts import offices
from evacdesign.validation.measuring import flow_time

SPEED_BY_AGE = {20: 1.62, 30: 1.54, 40: 1.48, 50: 1.41, 60: 1.27, 70: 1.07}  # Weidmann's means, m/s
SPEED_SPREAD = 0.3 / 1.62  # standard deviation over the mean, at age 20
SPEEDS, SPREADS = (0.5, 0.75, 1.0), (0.0, 0.1, 0.2, 0.3)


def judge_corridor(samples: Samples) -> Verdicts:
    for degrees, sample in samples.items():
        yield between(f"Time, turned by {degrees} degrees", sample.mean(flow_time), 26, 34, "s")


def share_slower(speeds: Floats) -> Floats:
    """In the standard population: ages normal about 50 with deviation 20, cut to 10 and 85."""
    ages = np.arange(10, 86)
    means = np.interp(ages, list(SPEED_BY_AGE), list(SPEED_BY_AGE.values()))
    by_age = stats.norm.cdf(speeds[:, None], means, SPEED_SPREAD * means)
    return np.average(by_age, axis=1, weights=stats.norm.pdf(ages, 50, 20))


def three_storeys() -> dict[tuple[float, float], Trial]:
    pairs = [(speed, 0.0) for speed in SPEEDS] + [(SPEEDS[-1], spread) for spread in SPREADS[1:]]
    return {
        (speed, spread): Trial(offices(2, 9, 2.0, 432, {}, parameters={"speed": speed, "speed_spread": spread}))
        for speed, spread in pairs
    }


def judge_storeys(samples: Samples) -> Verdicts:
    by_speed = [samples[speed, 0.0].mean(flow_time) for speed in SPEEDS]
    by_spread = [samples[SPEEDS[-1], spread].mean(flow_time) for spread in SPREADS]
    yield falling("Flow time at 0.5, 0.75 and 1 m/s", by_speed, "s")
    yield noted("Flow time at 1 m/s, with deviations of 0, 0.1, 0.2 and 0.3 m/s", listed(by_spread, "s"))
    yield Chart("One speed for all", "m/s", "flow time (s)", [Series("simulated", SPEEDS, by_speed)])
    yield Chart("About 1 m/s", "standard deviation (m/s)", "flow time (s)", [Series("simulated", SPREADS, by_spread)])


CASES = (
    rimea(
        "rimea-1",
        "Speed in a corridor",
        "One person at 1.33 m/s, 40 m from the end of a corridor 2 m wide.",
        lambda: {degrees: alone.corridor(1.33, degrees) for degrees in (0, 45)},
        judge_corridor,
        seeds=3,
        quick_seeds=1,
    ),
    *(
        rimea(
            f"rimea-{number}",
            f"Speed {way} a stair",
            f"One person at {speed} m/s on a stair 2 m wide and 10 m along its slope. The margin is 5% and 1 s.",
            partial(alone.stair, speed, up=way == "up"),
            partial(alone.judge_stair, speed, 0.05 * alone.SLOPE_M / speed + 1),
            seeds=3,
            quick_seeds=1,
        )
        for number, way, speed in ((2, "up", 0.5), (3, "down", 0.8))
    ),
    rimea(
        "rimea-5",
        "Pre-movement times",
        "Ten people in a room 8 by 5 m, with pre-movement times uniform from 10 to 100 s.",
        partial(alone.late_starters, PEOPLE),
        alone.judge_starts,
        seeds=10,
        quick_seeds=2,
    ),
    rimea(
        "rimea-6",
        "Round a corner",
        "20 people in the first 6 m of a corridor 2 m wide that turns left.",
        partial(plans.corner, 6, PEOPLE),
        plans.judge_corner,
        seeds=20,
        quick_seeds=3,
        deviations="Paths are sampled every 0.1 s, not at every step, and the lines between samples are checked.",
    ),
    rimea(
        "rimea-7",
        "Speeds by age",
        "50 people of the standard population walk one by one, and are timed over 5 m. The runs are pooled.",
        partial(alone.walkers, PEOPLE),
        partial(alone.judge_speeds, share_slower),
        seeds=4,
        quick_seeds=1,
        deviations="People have no age of their own, so speeds are tested against the age curve summed over the "
        "population's ages. The curve is known from 20 to 70 and held level beyond; its spread is that at 20.",
    ),
    rimea(
        "rimea-8",
        "Total time against speed",
        "Three storeys with four rows of nine rooms, four people to a room, and one stair and one exit, 2 m wide.",
        three_storeys,
        judge_storeys,
        seeds=3,
        deviations="The plan is of the same kind as RiMEA's, but not the same: it holds 432 people, not 448.",
    ),
)
