"""The `design` calibration against the handbook figures that fire engineers use."""

from dataclasses import replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from evacdesign.validation.case import (
    Case,
    Chart,
    Samples,
    Series,
    Tables,
    Trial,
    Verdicts,
    between,
    close,
    near,
    shown,
)
from evacdesign.validation.cases.streams import Stream, weidmann
from evacdesign.validation.layouts import (
    STOREY_M,
    across,
    crowd,
    dog_leg,
    floor,
    lines,
    room,
    settings,
    straight_stair,
    strip,
)
from evacdesign.validation.measuring import exit_times, steady_flow

SFPE = "SFPE Handbook of Fire Protection Engineering, 5th edition, chapter 59; figures taken second-hand"
DOOR_FLOW, STAIR_FLOW, BOUNDARY_M = 1.3, 1.01, 0.15  # persons/(m s) of the width within the boundary layers
DOOR_BAND, STAIR_SHARE, SPEED_MARGIN = (0.9, 1.3), 0.2, 0.15
DOORS_M = (0.8, 0.9, 1.0, 1.2, 1.5, 2.0, 2.5, 3.0)
DENSITIES = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)
STAIRS = (("down", 1.0), ("down", 1.2), ("down", 1.5), ("down", 2.0), ("up", 1.2), ("up", 2.0), ("dog-leg", 1.2))
STAIR_WORDS = {"down": "Down a straight flight", "up": "Up a straight flight", "dog-leg": "Down a dog-leg stair"}
STREAM = Stream(width=4.0, box_m=20.0, watched_s=20.0)


def sfpe_flow(specific_flow: float, width: float) -> float:
    return specific_flow * (width - 2 * BOUNDARY_M)


def exit_flows(samples: Samples) -> dict:
    return {key: sample.mean(lambda run: steady_flow(exit_times(run))) for key, sample in samples.items()}


def door_trials() -> dict[float, Trial]:
    return {width: Trial(room(12, 12, width, round(100 * width))) for width in DOORS_M}


def judge_doors(samples: Samples) -> Verdicts:
    flows, (low, high) = exit_flows(samples), DOOR_BAND
    handbook = np.array([sfpe_flow(DOOR_FLOW, width) for width in flows])
    for (width, flow), sfpe in zip(flows.items(), handbook.tolist(), strict=True):
        expected = f"{low:g} to {high:g} times {shown(sfpe, 'persons/s')}"
        obtained = f"{shown(flow, 'persons/s')} ({shown(flow / sfpe)} times)"
        row = between(f"Flow through {width:g} m", flow, low * sfpe, high * sfpe)
        yield replace(row, expected=expected, obtained=obtained, fitted=True)
    widths = list(flows)
    series = [
        Series(f"{low:g} to {high:g} times SFPE", widths, low * handbook, "band", high * handbook),
        Series("SFPE", widths, handbook, "guide"),
        Series("simulated", widths, list(flows.values())),
    ]
    yield Chart("Door flow", "clear width (m)", "persons/s", series)


def judge_speeds(samples: Samples) -> Verdicts:
    found = {density: STREAM.traffic(sample) for density, sample in samples.items()}
    for density, traffic in found.items():
        what = f"Speed at {density:g} persons/m2"
        yield close(what, traffic.onward, float(weidmann(density)), SPEED_MARGIN, "m/s").as_fitted()
    densities = np.linspace(DENSITIES[0], DENSITIES[-1], 30)
    curve = weidmann(densities)
    series = [
        Series(f"± {SPEED_MARGIN} m/s", densities, curve - SPEED_MARGIN, "band", curve + SPEED_MARGIN),
        Series("Weidmann", densities, curve, "guide"),
        Series("simulated", [one.density for one in found.values()], [one.onward for one in found.values()]),
    ]
    yield Chart("Speed against density", "persons/m2", "m/s", series)


def down_a_dog_leg(width: float, hall: BaseGeometry, people: Tables) -> Tables:
    return {
        "floor": [floor(strip(-4, 0, 10)), floor(hall, "First", round(STOREY_M, 4))],
        "stair": [dog_leg(width, "Ground", "First")],
        "exit": lines({"Exit": across(-4, 6)}),
        "crowd": [people | {"floor": "First"}],
        "scenario": settings(),
    }


def stair_trial(kind: str, width: float) -> Trial:
    hall = strip(-10, 0, 10)
    people = crowd(hall, round(80 * width))
    if kind == "dog-leg":
        return Trial(down_a_dog_leg(width, hall, people))
    return Trial(straight_stair(hall, width, 5.0, people, up=kind == "up", run_out=2.0))


def judge_stairs(samples: Samples) -> Verdicts:
    for (kind, width), flow in exit_flows(samples).items():
        what = f"{STAIR_WORDS[kind]}, {width:g} m wide"
        yield near(what, flow, sfpe_flow(STAIR_FLOW, width), STAIR_SHARE, "persons/s").as_fitted()


CASES = (
    Case(
        "design-doors",
        "Door flow against SFPE",
        "A room 12 m square with one exit, and 100 adults for each metre of it. Flow is taken from the 10% to the 90% "
        "crossing. SFPE gives 1.3 persons/s for each metre of the width less 0.3 m.",
        door_trials,
        judge_doors,
        source=SFPE,
        seeds=10,
        quick_seeds=3,
    ),
    Case(
        "design-speeds",
        "Speed against density, after Weidmann",
        "A corridor 4 m wide, evenly filled. Speed along it is the mean in a box 20 m long, from 10 to 30 s. The "
        "corridor is long enough for neither end to be felt in the box.",
        lambda: {density: STREAM.trial(density) for density in DENSITIES},
        judge_speeds,
        source="Weidmann 1993, Transporttechnik der Fussgänger; formula taken second-hand",
        seeds=3,
        quick_seeds=1,
    ),
    Case(
        "design-stairs",
        "Stair flow against SFPE",
        "A room 10 m square, with 80 adults for each metre of a stair whose slope is that of 178 mm risers on 279 mm "
        "treads. SFPE gives 1.01 persons/s for each metre of the width less 0.3 m.",
        lambda: {stair: stair_trial(*stair) for stair in STAIRS},
        judge_stairs,
        source=SFPE,
        seeds=10,
        quick_seeds=3,
    ),
)
