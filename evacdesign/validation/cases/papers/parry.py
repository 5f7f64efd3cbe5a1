"""Self-organisation: lanes, oscillation at a door, the corner and stripes. Each is run in Parry's model and in ours."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.spatial import KDTree
from shapely import box
from shapely.geometry.base import BaseGeometry

from evacdesign.crowd import Run
from evacdesign.navigation.records import Records
from evacdesign.validation.case import Case, Row, Samples, Tables, Trial, Verdicts, below, listed, shown
from evacdesign.validation.cases.papers.findings import less, more, plan
from evacdesign.validation.layouts import across, crowd, joined, level, strip
from evacdesign.validation.measuring import (
    STRIDE_S,
    passing_times,
    snapshot,
    steady_traffic,
    strides,
    tracks_of,
    traffic,
)

SPEED = 1.34
TABLE_1 = {  # his accelerations, on a body of 80 kg
    "repulsion": 160.0,
    "repulsion_range": 0.2,
    "wall_repulsion": 400.0,
    "wall_range": 0.1,
    "nearest_wall": 1.0,
    "radius_spread": 0.0,
    "sight": 2.0,
}
LEFT_OUT = dict.fromkeys(("stiffness", "friction", "damping", "noise", "door_frame_rule"), 0.0)  # his 2.6.6
MODELS: dict[str, Tables] = {"helbing": {"model": "helbing", "parameters": TABLE_1 | LEFT_OUT}, "anticipatory": {}}
IN_LINE_M = (0.3, 2.5)  # two people are in line if this near across a direction, and along it
MIXED = 0.25  # the smaller stream's share of those in a box, for it to hold both
MEETING, CROSSING = strip(-8, 8, 6), strip(-4, 4, 8)
BEFORE, INSIDE, OUTSIDE = box(-9, 0, -6, 3), box(-1, 1, 2, 4), box(2, 0, 3, 1)

parry = partial(
    Case, source="Parry 2007, The dynamics of crowds, chapter 5, with his equations and the constants of his table 1"
)


def in_both_models(tables: Callable[..., Tables], frame_s: float) -> dict[str, Trial]:
    return {name: Trial(tables(**scenario), frame_s) for name, scenario in MODELS.items()}


def opposed(space: BaseGeometry, depth_m: float, count: int, **scenario: object) -> Tables:
    """`count` people at each end of a way, bound for the other."""
    west, _, east, north = space.bounds
    crowds = [
        crowd(strip(west, west + depth_m, 2 * north), count, speed=SPEED, exit="East"),
        crowd(strip(east - depth_m, east, 2 * north), count, speed=SPEED, exit="West"),
    ]
    return level(space, {"West": across(west, 2 * north), "East": across(east, 2 * north)}, crowds, None, **scenario)


def alike_in_line(degrees: float, area: BaseGeometry, run: Run) -> float:
    """Of the pairs in line along a direction, while both streams are in a box, the percentage of one stream."""
    (rows, _), (west, south, east, north) = tracks_of(run), area.bounds
    rows = rows[(rows["x"] > west) & (rows["x"] < east) & (rows["y"] > south) & (rows["y"] < north)]
    stream = run.people["party"][rows["person"]]
    share = np.bincount(rows["frame"], stream)[rows["frame"]] / np.bincount(rows["frame"])[rows["frame"]]
    rows, stream = rows[np.abs(share - 0.5) < 0.5 - MIXED], stream[np.abs(share - 0.5) < 0.5 - MIXED]
    turned = (rows["x"] + 1j * rows["y"]) * np.exp(-1j * math.radians(degrees))
    places = np.column_stack([turned.imag / IN_LINE_M[0], turned.real / IN_LINE_M[1], 2 * rows["frame"]])
    pairs = KDTree(places).query_pairs(1.0, p=math.inf, output_type="ndarray")
    return 100 * float((stream[pairs[:, 0]] == stream[pairs[:, 1]]).mean()) if len(pairs) else math.nan


def streams_at(run: Run, time: float, names: tuple[str, str]) -> dict[str, Records]:
    people = snapshot(run, time)
    return {name: people[run.people["party"][people["person"]] == party] for party, name in enumerate(names)}


def judge_lanes(samples: Samples) -> Verdicts:
    for model, sample in samples.items():
        along, athwart = (sample.each(partial(alike_in_line, degrees, MEETING)) for degrees in (0, 90))
        yield more(f"{model}: neighbours of one stream along the way, against across it", along, athwart, "%")
        people = streams_at(sample.runs[0], 22, ("eastward", "westward"))
        yield plan(f"{model}, after 22 s", sample, people, strip(-8, 8, 7))


def turns_taken(run: Run) -> float:
    """How often the direction of passage through the door changes."""
    eastward, westward = passing_times(run, 0.3, range(15)), passing_times(run, -0.3, range(15, 30), westward=True)
    from_east = np.argsort(np.concatenate([eastward, westward]), kind="stable") >= len(eastward)
    return int((from_east[1:] != from_east[:-1]).sum())


def judge_oscillation(samples: Samples) -> Verdicts:
    by_chance = 15.0  # 2 m n / (m + n) changes in a random order of m and n
    for model, sample in samples.items():
        turns = sample.each(turns_taken)
        what = f"{model}: changes of direction at the door"
        yield Row(what, "several", shown(turns.mean()), bool(turns.mean() >= 2), binding=False)
        yield less(f"{what}, against a random order", turns, np.full(len(turns), by_chance))


def corner(count: int, **scenario: object) -> Tables:
    space = joined(box(-55, 0, 3, 3), box(0, 0, 3, 15))
    people = crowd(box(-55, 0, -10, 3) if count > 1 else box(-10.1, 1.4, -9.9, 1.6), count, speed=SPEED)
    return level(space, {"Exit": [[0, 15], [3, 15]]}, [people], {"before": across(-3, 3, 1.5)}, **scenario)


def corner_trials() -> dict[tuple[str, int], Trial]:
    return {(name, n): trial for n in (1, 200) for name, trial in in_both_models(partial(corner, n), 0.2).items()}


def slowest_at_corner(run: Run) -> float:
    rows, _ = strides(run)
    near = np.hypot(rows["x"], rows["y"] - 3) < 2
    return float(np.hypot(rows["vx"], rows["vy"])[near].min()) if near.any() else math.nan


def density_in(area: BaseGeometry, run: Run) -> float:
    return float(np.nan_to_num(steady_traffic(run, area).density))


def judge_corner(samples: Samples) -> Verdicts:
    for model in MODELS:
        slowest = samples[model, 1].mean(slowest_at_corner)
        yield below(f"{model}: least speed of one walker, from 1.34 m/s", slowest, 1.27, "m/s").as_comparison()
        floor = samples[model, 200].project.building.floors[0].walkable
        before, inside, outside = (
            samples[model, 200].each(partial(density_in, area.intersection(floor)))
            for area in (BEFORE, INSIDE, OUTSIDE)
        )
        yield more(f"{model}: density at the apex, against before the corner", inside, before, "persons/m2")
        yield below(f"{model}: density in the outer corner", outside.mean(), 0.1, "persons/m2").as_comparison()


def scramble(**scenario: object) -> Tables:
    crowds = [
        crowd(box(-56, -4, -6, 4), 250, speed=SPEED, exit="East"),
        crowd(box(-4, -56, 4, -6), 250, speed=SPEED, exit="North"),
    ]
    return level(
        box(-56, -56, 25, 25), {"East": across(25, 30), "North": [[-15, 25], [15, 25]]}, crowds, None, **scenario
    )


def judge_stripes(samples: Samples) -> Verdicts:
    for model, sample in samples.items():
        along, athwart = (sample.each(partial(alike_in_line, degrees, CROSSING)) for degrees in (135, 45))
        yield more(f"{model}: neighbours of one stream along the stripes, against across them", along, athwart, "%")
        speed = sample.mean(lambda run: traffic(run, CROSSING, 15, 35).speed)
        what = f"{model}: mean speed in the crossing"
        yield Row(what, "within 0.2 of 1.34 m/s", listed([speed], "m/s"), abs(speed - SPEED) <= 0.2, binding=False)
        people = streams_at(sample.runs[0], 25, ("eastward", "northward"))
        yield plan(f"{model}, after 25 s", sample, people, box(-9, -9, 9, 9))


CASES = (
    parry(
        "papers-lanes",
        "Lanes",
        "125 people meet 125 in a way 6 m wide. In lanes, those within 2.5 m along the way are more often of one "
        "stream than those within 2.5 m across it.",
        partial(in_both_models, partial(opposed, strip(-45, 45, 6), 40, 125), 1.0),
        judge_lanes,
        seeds=4,
        deviations="The way is 90 m long, not 200.",
    ),
    parry(
        "papers-oscillation",
        "Oscillation at a door",
        "15 people meet 15 at a door 1 m wide, in a way 3 m wide. They should pass in bunches, each side in turn.",
        partial(
            in_both_models,
            partial(opposed, joined(strip(-12, -0.05, 3), strip(-1, 1, 1), strip(0.05, 12, 3)), 8, 15),
            0.2,
        ),
        judge_oscillation,
        seeds=10,
    ),
    parry(
        "papers-corner",
        "A corner",
        "One person, then 200 at 1.5 persons/m2, turn a right angle in a way 3 m wide. Parry finds a drop in speed "
        "(here, one of 5%), 2.7 persons/m2 at the apex, and nobody in the outer square metre.",
        corner_trials,
        judge_corner,
        seeds=3,
    ),
    parry(
        "papers-stripes",
        "Stripes where streams cross",
        "Two streams of 250 cross at right angles on open floor. Stripes lie square to the sum of the two directions, "
        "and are found as lanes are.",
        partial(in_both_models, scramble, STRIDE_S),
        judge_stripes,
        seeds=4,
        deviations="The streams are taken to be 8 m wide, at 0.6 persons/m2.",
    ),
)
