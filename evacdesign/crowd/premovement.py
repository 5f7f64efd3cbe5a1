"""How long people take to set off after the alarm."""

import math
from collections import Counter

import numpy as np
from scipy.special import ndtr, ndtri

from evacdesign.building import Building, Use
from evacdesign.navigation.records import Floats
from evacdesign.scenario import Delay, Occupancy

Z99 = 2.3263
TELLING_SHARE = 0.15  # of the floor; one bedroom does not make a school a dwelling
# PD 7974-6, at third hand: minutes by which 1% and 99% have set off, under management M1, M2 and M3.
# It gives M3's only as "more than", and no M1 for dwellings, which takes M2's.
PD7974_MINUTES: dict[Occupancy, tuple[tuple[float, float], ...]] = {
    "familiar": ((0.5, 1.5), (1, 3), (15, 30)),
    "unfamiliar": ((0.5, 2.5), (1, 4), (15, 30)),
    "dwelling": ((5, 10), (5, 10), (10, 40)),
    "managed-sleeping": ((10, 30), (15, 40), (20, 40)),
    "hotel": ((15, 30), (20, 40), (20, 40)),
    "transport": ((1.5, 5.5), (2, 7), (15, 30)),
}
SLEEPING: dict[Use, Occupancy] = {"bedroom": "dwelling", "hotel": "hotel", "ward": "managed-sleeping"}
FAMILIAR: tuple[Use, ...] = ("office", "meeting", "classroom", "daycare", "laboratory", "workshop")
UNFAMILIAR: tuple[Use, ...] = ("assembly", "standing", "dining", "bar", "gallery", "shop", "library", "gym", "clinic")
OCCUPANCIES: dict[Use, Occupancy] = {
    **dict.fromkeys(FAMILIAR, "familiar"),
    **dict.fromkeys(UNFAMILIAR, "unfamiliar"),
    **SLEEPING,
    "dwelling": "dwelling",
}


def occupancy_of(building: Building) -> Occupancy:
    """That of the uses with the most floor; with too little of known use, people are taken not to know the building."""
    areas: Counter[Occupancy] = Counter()
    for room in (room for floor in building.floors for room in floor.rooms if room.use in OCCUPANCIES):
        areas[OCCUPANCIES[room.use]] += math.ceil(room.area.area)
    total = sum(room.area.area for floor in building.floors for room in floor.rooms)
    return areas.most_common(1)[0][0] if areas.total() > TELLING_SHARE * total else "unfamiliar"


def settled(delay: float | Delay, usual: Occupancy, use: Use | None) -> float | Delay:
    """Fill in the occupancy: the building's, except in a room where people sleep."""
    if not isinstance(delay, Delay) or delay.distribution != "pd7974" or delay.occupancy is not None:
        return delay
    return delay.model_copy(update={"occupancy": SLEEPING.get(use, usual) if use else usual})


def percentiles_s(delay: Delay) -> tuple[float, float]:
    first, last = PD7974_MINUTES[delay.occupancy or "unfamiliar"][int(delay.management[1]) - 1]
    return 60 * first, 60 * last


def quantiles(delay: float | Delay, shares: Floats) -> Floats:
    """The times by which some shares of people have set off."""
    if not isinstance(delay, Delay):
        return np.full(len(shares), float(delay))
    least, most = delay.min or 0.0, math.inf if delay.max is None else delay.max
    if delay.distribution == "uniform":
        return least + shares * (most - least)
    mean, sd = delay.mean or 0.0, delay.sd or 0.0
    if delay.distribution == "normal":
        return cut_normal(mean, sd, least, most, shares)
    if delay.distribution == "lognormal":
        sigma = math.sqrt(math.log1p((sd / mean) ** 2))
        mu = math.log(mean) - sigma**2 / 2
    else:
        first, last = np.log(percentiles_s(delay))
        mu, sigma = (first + last) / 2, (last - first) / (2 * Z99)
    return np.exp(cut_normal(mu, sigma, math.log(max(least, 1e-9)), math.log(max(most, 1e-9)), shares))


def cut_normal(mean: float, sd: float, least: float, most: float, shares: Floats) -> Floats:
    if sd == 0:
        return np.full(len(shares), min(max(mean, least), most))
    low, high = ndtr((least - mean) / sd), ndtr((most - mean) / sd)
    return np.clip(mean + sd * ndtri(np.clip(low + shares * (high - low), 1e-12, 1 - 1e-12)), least, most)


def describe(delay: float | Delay) -> str:
    """In words, for a report."""
    if not isinstance(delay, Delay):
        return f"{delay:g} s for everyone" if delay else "none"
    if delay.distribution == "uniform":
        return f"uniform from {delay.min:g} to {delay.max:g} s"
    first, last = quantiles(delay, np.array([0.01, 0.99]))
    source: str = delay.distribution
    if delay.distribution == "pd7974":
        source = f'PD 7974-6, occupancy "{delay.occupancy}", management {delay.management}'
    return f"{source}: 1% set off by {first:.0f} s and 99% by {last:.0f} s"
