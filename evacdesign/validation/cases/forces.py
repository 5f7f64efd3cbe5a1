"""Crush forces at a door, and whether results depend on the time step."""

import math
from collections.abc import Callable

from evacdesign.crowd import Run
from evacdesign.crowd.models import TIME_STEPS_S
from evacdesign.scenario import HAZARD_LEVELS, Scenario
from evacdesign.validation.case import Case, Chart, Row, Sample, Samples, Series, Trial, Verdicts, below, between, shown
from evacdesign.validation.layouts import room
from evacdesign.validation.measuring import flow_time, peak_force, standard_error

CALM_N, PANIC_N = 400, (1000, 6000)
FLOW_TIME_SHIFT, FORCE_SHIFT = 0.03, 0.15
STEP_S = TIME_STEPS_S[Scenario().model]
SET_UP = "200 adults in a room 15 m square with an exit 1 m wide"


def crush_room(**scenario: object) -> Trial:
    return Trial(room(15, 15, 1.0, 200, **scenario))


def judge_forces(samples: Samples) -> Verdicts:
    forces = {hazard: sample.each(peak_force) for hazard, sample in samples.items()}
    yield below("Peak force when calm, worst run", forces["calm"].max(), CALM_N, "N")
    yield between("Peak force in panic, lowest run", forces["panic"].min(), *PANIC_N, "N")
    yield between("Peak force in panic, worst run", forces["panic"].max(), *PANIC_N, "N")
    levels = [HAZARD_LEVELS[hazard] for hazard in samples]
    means = [float(each.mean()) for each in forces.values()]
    yield Chart("Peak force", "hazard level", "N", [Series("mean of runs", levels, means)])
    times = [sample.mean(flow_time) for sample in samples.values()]
    yield Chart("Flow time", "hazard level", "s", [Series("mean of runs", levels, times)])


def shift(what: str, whole: Sample, half: Sample, measure: Callable[[Run], float], limit: float, unit: str) -> Row:
    """How far a mean moves, with the standard error that chance alone gives that."""
    before, after = whole.each(measure), half.each(measure)
    scale = max(before.mean(), 1e-9)
    change, error = float((after.mean() - before.mean()) / scale), standard_error(after - before) / scale
    obtained = f"{shown(before.mean())} to {shown(after.mean(), unit)}: {change:+.1%}"
    chance = f" ± {error:.1%}" if math.isfinite(error) else ""
    return Row(what, f"moves under {limit:.0%}", obtained + chance, abs(change) < limit, change)


def step_trials() -> dict[tuple[str, float], Trial]:
    steps = [(hazard, step) for hazard in ("calm", "panic") for step in (STEP_S, STEP_S / 2)]
    return {(hazard, step): crush_room(hazard=hazard, time_step=step) for hazard, step in steps}


def judge_step(samples: Samples) -> Verdicts:
    for hazard in ("calm", "panic"):
        whole, half = samples[hazard, STEP_S], samples[hazard, STEP_S / 2]
        yield shift(f"Mean flow time, {hazard}", whole, half, flow_time, FLOW_TIME_SHIFT, "s")
        yield shift(f"Mean peak force, {hazard}", whole, half, peak_force, FORCE_SHIFT, "N")


CASES = (
    Case(
        "forces-door",
        "Crush force at a door",
        f"{SET_UP}, at each hazard level. A run's peak force is the greatest that anyone bears.",
        lambda: {hazard: crush_room(hazard=hazard) for hazard in HAZARD_LEVELS},
        judge_forces,
        source="The room is that of Helbing, Farkas and Vicsek 2000, who cite up to 4,450 N/m in real crushes (taken "
        "second-hand). The limits are evacdesign's own",
        seeds=10,
        quick_seeds=2,
    ),
    Case(
        "forces-time-step",
        "Halving the time step",
        f"{SET_UP}, with steps of {STEP_S:g} and {STEP_S / 2:g} s. The ± is one standard error.",
        step_trials,
        judge_step,
        source="The limits are evacdesign's own",
        seeds=50,
    ),
)
