"""Kinds of people: their speeds, sizes and masses. docs/scenarios.md gives the sources."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.special import ndtr, ndtri

from evacdesign.navigation.gaps import WHEELCHAIR_WAY_M
from evacdesign.navigation.records import Records, record
from evacdesign.scenario import Mix, Profile

Range: TypeAlias = tuple[float, float]

ADULT_KG = 80.0
ADULT_DOWN, ADULT_UP = 0.73, 0.55  # speed along a stair's slope, over speed on the level
SPEED_CUT = 2.0  # standard deviations
WHEELCHAIR_M = WHEELCHAIR_WAY_M / 2  # radius
TRAITS = record(speed="f4", down_speed="f4", up_speed="f4", full_radius="f4", mass="f4", wheeled="?", profile="u1")


class Kind(NamedTuple):
    """Speeds in m/s are uniform between their limits, and someone quick on the level is as quick on stairs."""

    share: float
    level: Range
    down: Range
    up: Range
    size: float = 1.0  # of an adult's radius
    mass_kg: float = ADULT_KG


def about(speed: float, spread: float) -> Range:
    return speed * (1 - spread), speed * (1 + spread)


def aged(share: float, level: float, down: float, up: float) -> Kind:
    """RiMEA's figures are means, and in plan on stairs of about 32 degrees; the spread is that at age 20."""
    return Kind(share, about(level, 0.32), about(down * 1.18, 0.32), about(up * 1.18, 0.32))


IMO = {
    "women under 30": Kind(7, (0.93, 1.55), (0.56, 0.94), (0.47, 0.79)),
    "women 30-50": Kind(7, (0.71, 1.19), (0.49, 0.81), (0.44, 0.74)),
    "women over 50": Kind(16, (0.56, 0.94), (0.45, 0.75), (0.37, 0.61)),
    "women over 50, impaired 1": Kind(10, (0.43, 0.71), (0.34, 0.56), (0.28, 0.46)),
    "women over 50, impaired 2": Kind(10, (0.37, 0.61), (0.29, 0.49), (0.23, 0.39)),
    "men under 30": Kind(7, (1.11, 1.85), (0.76, 1.26), (0.50, 0.84)),
    "men 30-50": Kind(7, (0.97, 1.62), (0.64, 1.07), (0.47, 0.79)),
    "men over 50": Kind(16, (0.84, 1.40), (0.50, 0.84), (0.38, 0.64)),
    "men over 50, impaired 1": Kind(10, (0.64, 1.06), (0.38, 0.64), (0.29, 0.49)),
    "men over 50, impaired 2": Kind(10, (0.55, 0.91), (0.33, 0.55), (0.25, 0.41)),
}
KINDS: dict[Profile, tuple[Kind, ...]] = {
    "adults": (),  # from the calibration
    "children": (Kind(1, (0.6, 1.2), (0.42, 0.84), (0.33, 0.66), size=0.8, mass_kg=40),),
    "elderly": (IMO["women over 50"], IMO["men over 50"]),
    "wheelchair": (Kind(1, (0.6, 1.0), (0.3, 0.5), (0.3, 0.5), mass_kg=100),),  # the slopes are ramps
    "imo": tuple(IMO.values()),
    "imo-men-30-50": (IMO["men 30-50"],),
    "rimea": (  # ages 20 to 70 by decades, the first and the last holding the tails of N(50, 20) cut to 10-85
        aged(8.8, 1.62, 0.76, 0.55),
        aged(12.9, 1.54, 0.65, 0.50),
        aged(18.6, 1.48, 0.65, 0.50),
        aged(21.1, 1.41, 0.65, 0.50),
        aged(18.6, 1.27, 0.55, 0.42),
        aged(19.9, 1.07, 0.55, 0.42),
    ),
}
PROFILES = tuple(KINDS)


def shares_of(mix: Mix) -> Mapping[Profile, float]:
    return {mix: 1.0} if isinstance(mix, str) else mix


def apportion(total: int, weights: list[float]) -> list[int]:
    """Whole numbers in proportion to some weights, that add up to `total`: by largest remainder."""
    exact = total * np.array(weights) / sum(weights)
    counts = np.floor(exact).astype(int)
    counts[np.argsort(counts - exact, kind="stable")[: total - counts.sum()]] += 1
    return counts.tolist()


def wheelchairs(mix: Mix, count: int) -> int:
    """How many of so many people use one."""
    shares = shares_of(mix)
    return dict(zip(shares, apportion(count, list(shares.values())), strict=True)).get("wheelchair", 0)


def widest_m(mix: Mix, parameters: Mapping[str, float]) -> float:
    """The largest radius that a mix can give."""
    adult_m = parameters["radius"] * (1 + parameters["radius_spread"])
    return max(adult_m, WHEELCHAIR_M) if "wheelchair" in shares_of(mix) else adult_m


def draw_people(mix: Mix, count: int, parameters: Mapping[str, float], rng: np.random.Generator) -> Records:
    """`TRAITS` for a number of people, with each profile in its exact share."""
    shares = shares_of(mix)
    numbers = apportion(count, list(shares.values()))
    return np.concatenate([draw_profile(name, n, parameters, rng) for name, n in zip(shares, numbers, strict=True)])


def draw_profile(profile: Profile, count: int, parameters: Mapping[str, float], rng: np.random.Generator) -> Records:
    people = np.zeros(count, TRAITS)
    quickness, build = rng.random(count), 1 + parameters["radius_spread"] * rng.uniform(-1, 1, count)
    people["full_radius"], people["mass"] = parameters["radius"] * build, ADULT_KG * build**2
    people["profile"] = PROFILES.index(profile)
    if profile == "adults":
        deviation = ndtri(ndtr(-SPEED_CUT) + quickness * (ndtr(SPEED_CUT) - ndtr(-SPEED_CUT)))
        people["speed"] = parameters["speed"] * (1 + parameters["speed_spread"] * deviation)
        people["down_speed"], people["up_speed"] = people["speed"] * ADULT_DOWN, people["speed"] * ADULT_UP
        return people
    shares = np.array([kind.share for kind in KINDS[profile]])
    table = np.array([(*kind.level, *kind.down, *kind.up, kind.size, kind.mass_kg) for kind in KINDS[profile]])
    own = table[rng.choice(len(table), count, p=shares / shares.sum())]
    people["speed"], people["down_speed"], people["up_speed"] = (
        own[:, 0:6:2] + quickness[:, None] * (own[:, 1:6:2] - own[:, 0:6:2])
    ).T
    people["full_radius"] *= own[:, 6]
    people["mass"] *= own[:, 7] / ADULT_KG
    if profile == "wheelchair":
        people["wheeled"], people["full_radius"] = True, WHEELCHAIR_M
    return people
