"""Escape panic in the `helbing` model: Helbing's faster-is-slower and arches, and Berardo's walls."""

import math
from functools import partial

import numpy as np
from shapely import LineString

from evacdesign.crowd import Run
from evacdesign.scenario import Scenario
from evacdesign.validation.case import Case, Chart, Row, Samples, Series, Tables, Trial, Verdicts, between, listed, near
from evacdesign.validation.cases.papers.findings import against, beyond_chance, less, more, plan
from evacdesign.validation.layouts import across, crowd, level, strip
from evacdesign.validation.measuring import exit_times, flow_time, peak_force, snapshot, steady_flow

HELBING = "Helbing, Farkas and Vicsek 2000, Simulating dynamical features of escape panic; figures taken second-hand"
SPEEDS = (0.8, 1.5, 2.0, 3.0, 5.0)
ROOM = strip(-15, 0, 15)
LIMITS = Scenario()
STOPPAGE_S = 2.0
ARCH_TIME_S = 30.0
LONG_WAIT_S = 200.0  # at 0.8 m/s the forces on the last to leave can balance for ever; after this long they press on
RUSH = 3.0  # m/s
PLAIN: Tables = {  # without what later authors added: impatience, damping, the door-frame rule, and turning sideways
    "model": "helbing",
    "parameters": {"calm_haste": 0.0, "damping": 0.0, "door_frame_rule": 0.0, "patience": LONG_WAIT_S},
}


def rush(speed: float, frame_s: float | None = None) -> Trial:
    return Trial(level(ROOM, {"Exit": across(0, 1)}, [crowd(ROOM, 200, speed=speed)], **PLAIN), frame_s)


def injured(run: Run) -> float:
    return int((run.people["peak_load"] > LIMITS.injury_pressure).sum())


def judge_faster_is_slower(samples: Samples) -> Verdicts:
    times = {speed: sample.each(flow_time) for speed, sample in samples.items()}
    yield less("Flow time at 1.5 m/s, against 0.8", times[1.5], times[0.8], "s")
    yield more("Flow time at 5 m/s, against 1.5", times[5.0], times[1.5], "s")
    means = [float(each.mean()) for each in times.values()]
    yield between("Desired speed with the least time", SPEEDS[np.argmin(means)], 1, 2, "m/s").as_comparison()
    flow = samples[0.8].mean(lambda run: steady_flow(exit_times(run)))
    yield near("Flow at 0.8 m/s", flow, 0.73, 0.15, "persons/s").as_comparison()
    hurt = [sample.mean(injured) for sample in samples.values()]
    what, holds = "People past the injury limit, at each speed", hurt[-1] > 0 and not any(hurt[:-1])
    yield Row(what, "none until about 5 m/s", listed(hurt), holds, binding=False)
    yield Chart("Time for 200 to leave", "desired speed (m/s)", "s", [Series("simulated", SPEEDS, means)])


def roundness(run: Run) -> float:
    """The crowd's mean distance to either side of the exit, over its mean distance back: 1 for a half-disc."""
    people = snapshot(run, ARCH_TIME_S)
    return float(np.abs(people["y"]).mean() / np.abs(people["x"]).mean())


def burstiness(run: Run) -> float:
    gaps = np.diff(exit_times(run))
    return float(gaps.std() / gaps.mean()) if len(gaps) else math.nan


def judge_arching(samples: Samples) -> Verdicts:
    calm, fast = samples[0.8], samples[RUSH]
    yield between("Half-width of the crowd over its depth, at 3 m/s", fast.mean(roundness), 0.75, 1.33).as_comparison()
    what = "Spread of the gaps between leavers over their mean, at 3 m/s against 0.8"
    yield more(what, fast.each(burstiness), calm.each(burstiness))
    stoppages = fast.mean(lambda run: int((np.diff(exit_times(run)) > STOPPAGE_S).sum()))
    yield Row("Stoppages of over 2 s in a run, at 3 m/s", "some", listed([stoppages]), stoppages >= 1, binding=False)
    yield plan("After 30 s at 3 m/s", fast, {"": snapshot(fast.runs[0], ARCH_TIME_S)}, strip(-8, 1, 16))


def barred_room(*walls: LineString) -> Trial:
    people = crowd(strip(-15, -9, 15), 40, speed=RUSH)
    tables = level(ROOM, {"Exit": across(0, 1)}, [people], **PLAIN)
    return Trial(tables | {"obstacle": [{"line": [*map(list, wall.coords)], "thickness": 0.2} for wall in walls]})


def berardo_rooms() -> dict[str, Trial]:
    long_room = strip(-12, 12, 4)
    crowds = [
        crowd(strip(-12, -6, 4), 20, speed=RUSH, exit="East"),
        crowd(strip(6, 12, 4), 20, speed=RUSH, exit="West"),
    ]
    return {
        "plain": barred_room(),
        "wall": barred_room(LineString(across(-5, 9))),
        "funnel": barred_room(*(LineString([(-8, 7.5 * side), (-4, 0.9 * side)]) for side in (-1, 1))),
        "long": Trial(level(long_room, {"West": across(-12, 4), "East": across(12, 4)}, crowds, **PLAIN)),
    }


def endangered(run: Run, west_of: float = math.inf) -> float:
    return int(((run.people["peak_force"] > LIMITS.danger_force) & (run.people["peak"]["x"] < west_of)).sum())


def judge_berardo(samples: Samples) -> Verdicts:
    hurt = {name: sample.each(endangered) for name, sample in samples.items()}
    forces = {name: sample.each(peak_force) for name, sample in samples.items()}
    yield more("People over 700 N with the wall, against none", hurt["wall"], hurt["plain"])
    yield more("Peak force with the wall, against none", forces["wall"], forces["plain"], "N")
    funnel, plain = hurt["funnel"], hurt["plain"]
    holds = not beyond_chance(funnel, plain) and not beyond_chance(plain, funnel)
    what = "People over 700 N with the funnel, against none"
    yield Row(what, "no difference", against(funnel, plain, ""), holds, binding=False)
    at_walls = samples["funnel"].mean(partial(endangered, west_of=-3.0))
    for what, count in {"at the funnel's walls": at_walls, "when two crowds meet": hurt["long"].mean()}.items():
        yield Row(f"People over 700 N {what}", "none", listed([count]), bool(count == 0), binding=False)


CASES = (
    Case(
        "papers-faster-is-slower",
        "Faster is slower",
        "200 people in a room 15 m square with an exit 1 m wide, at desired speeds of 0.8, 1.5, 2, 3 and 5 m/s. The "
        "model is `helbing` as first published: no impatience, damping, door-frame rule or turning sideways.",
        lambda: {speed: rush(speed) for speed in SPEEDS},
        judge_faster_is_slower,
        source=HELBING,
        seeds=5,
        deviations="So that every run has a flow time, the injured walk on, and someone at the front who has stood "
        "for 200 s presses on.",
    ),
    Case(
        "papers-arching",
        "Arching and clogging",
        "The same room and model at 0.8 and 3 m/s. A rushing crowd should stand in a half-disc, and leave in bursts "
        "as arches form and break.",
        lambda: {speed: rush(speed, ARCH_TIME_S) for speed in (0.8, RUSH)},
        judge_arching,
        source=f"{HELBING}. Also Li, Fang, Liu and Yang",
        seeds=4,
    ),
    Case(
        "papers-wall-and-funnel",
        "Berardo's wall and funnel",
        "40 people cross a room to one exit: with nothing in the way, with a wall across the straight route, and "
        "through a funnel. In a long room, 20 meet 20. The model is `helbing` as first published.",
        berardo_rooms,
        judge_berardo,
        source="Berardo, Gassner, Rosso and Schur 2018, Simulation of escape panic: bottleneck effect",
        seeds=20,
        deviations="The report's text gives no dimensions or speed. Here the room is 15 m square with a 1 m exit, the "
        "wall is 9 m long and 5 m from it, the funnel closes to 1.6 m, the long room is 24 by 4 m, and people want "
        "3 m/s. Force is the crush force: contact alone, smoothed over 1 s.",
    ),
)
