"""Each model's parameters. docs/models.md gives the equations and the sources."""

import math
import tomllib
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from evacdesign.crowd.kernels.state import ANTICIPATORY, BRAKING, HELBING, Rules
from evacdesign.errors import InputError
from evacdesign.scenario import Scenario

DECISION_S = 0.1  # `anticipatory`; the other models' forces are stiff, and are worked out at every step
SIGN_VISIBILITY = 3.0  # visibility of a reflecting sign, times the extinction coefficient


class Parameter(NamedTuple):
    value: float
    least: float
    most: float


PARAMETERS = {
    # Bodies and speeds of the `adults` profile; other profiles' bodies are in proportion.
    "speed": Parameter(1.34, 0.1, 10),  # m/s
    "speed_spread": Parameter(0.19, 0, 0.4),  # standard deviation over the mean
    "radius": Parameter(0.20, 0.1, 0.4),  # m
    "radius_spread": Parameter(0.1, 0, 0.3),  # half the range over the mean
    # Every model.
    "relaxation": Parameter(0.25, 0.1, 5),  # s, tau
    "stiffness": Parameter(1.2e5, 0, 1e6),  # N/m, k
    "friction": Parameter(2.4e5, 0, 1e6),  # kg/(m s), kappa
    "damping": Parameter(500, 0, 5000),  # kg/s, gamma
    "sight": Parameter(2.4, 0.5, 4),  # m, between centres
    "wall_sight": Parameter(0.6, 0.3, 3),  # m, beyond the body
    "wall_margin": Parameter(0.08, 0, 0.5),  # m kept from walls and corners
    "noise": Parameter(0.05, 0, 1),  # rad, standard deviation of the heading
    "run_factor": Parameter(2.2, 1, 6),  # speed in panic over speed when calm
    "haste": Parameter(0.3, 0, 2),  # gain in speed at full impatience, in panic
    "calm_haste": Parameter(0.0, 0, 2),  # the same when calm
    "patience": Parameter(1.0, 0, 1e5),  # s stuck at a wall before turning sideways
    "push": Parameter(0.11, 0, 1),  # the most that anyone pushes
    # anticipatory
    "time_gap": Parameter(0.8, 0.1, 3),  # s, T
    "stair_time_gap": Parameter(0.8, 0.1, 3),
    "personal_space": Parameter(0.06, 0, 0.5),  # m kept between bodies even at a standstill
    "directness": Parameter(0.2, 0, 0.9),  # dislike of a detour
    "sway": Parameter(0.02, 0, 0.5),  # m of extra lane width at walking speed
    "horizon": Parameter(2.0, 0.3, 10),  # s over which a heading is judged
    "creep": Parameter(0.08, 0, 0.5),  # m/s
    "nudge": Parameter(0.35, 0, 1),  # m/s at which one with the right of way keeps going
    "keep_right": Parameter(0.1, -0.5, 0.5),  # m
    "persistence": Parameter(0.2, 0, 2),
    "eagerness": Parameter(0.15, 0, 1),  # s for which an opening gap is seen ahead
    "foresight": Parameter(0.15, 0, 1),  # s for which a closing gap is seen ahead
    "keeping_up": Parameter(0.0, 0, 0.45),  # share of their gaps that people give up once they have had rivals
    "closing_up": Parameter(0.2, 0, 0.9),  # and the further share, at full rivalry and impatience
    "wall_caution": Parameter(0.0, 0, 1),  # share of both that they do not give up beside a wall
    "giving_way": Parameter(0.15, 0, 2),  # turn away from each oncoming person, as a tangent
    "spreading": Parameter(0.8, 0, 2),  # share of the angle to a neighbour's route by which one turns alongside
    "passing_gap": Parameter(0.5, 0.1, 3),  # s kept to someone of another stream
    "queue_density": Parameter(20, 1, 20),  # persons/m2 that calm people step up to
    # helbing
    "repulsion": Parameter(2000, 0, 1e4),  # N, A
    "repulsion_range": Parameter(0.08, 0.01, 1),  # m, B
    "wall_repulsion": Parameter(2000, 0, 1e4),
    "wall_range": Parameter(0.08, 0.01, 1),
    "anisotropy": Parameter(1.0, 0, 1),  # lambda; 1 is none
    "door_frame_rule": Parameter(1, 0, 1),
    "nearest_wall": Parameter(0, 0, 1),  # 1: no other wall repels
    # braking
    "braking": Parameter(0.5, 0, 10),  # c
    "comfort": Parameter(0.5, 0, 2),  # m, r*
    "most_acceleration": Parameter(3.0, 0.1, 20),  # m/s2
}
CALIBRATIONS: dict[str, dict[str, float]] = tomllib.loads(
    Path(__file__).with_name("calibrations.toml").read_text(encoding="utf-8")
)
MODELS: dict[str, dict[str, float]] = {
    "anticipatory": {"stiffness": 7e4, "friction": 3.2e5, "damping": 2000},
    "helbing": {
        "radius": 0.3,
        "radius_spread": 1 / 6,
        "relaxation": 0.5,
        "damping": 100,
        "sight": 1.4,
        "wall_sight": 0.7,
        "wall_margin": 0.05,
        "calm_haste": 0.3,
        "patience": 10,
    },
    "braking": {
        "radius": 0.25,
        "radius_spread": 0,
        "relaxation": 1.0,
        "sight": 2.0,
        "wall_sight": 1.75,
        "wall_margin": 0.05,
        "calm_haste": 0.3,
        "patience": 3,
    },
}
CODES = {"anticipatory": ANTICIPATORY, "helbing": HELBING, "braking": BRAKING}
TIME_STEPS_S = {"anticipatory": 0.02, "helbing": 0.01, "braking": 0.02}


def parameters_of(scenario: Scenario) -> dict[str, float]:
    """The defaults, overruled by the calibration, the model and the user, in that order."""
    for name, value in scenario.parameters.items():
        if name not in PARAMETERS:
            close = get_close_matches(name, PARAMETERS, 1)
            hint = f'Did you mean "{close[0]}"?' if close else f"They are: {', '.join(PARAMETERS)}."
            raise InputError(f'scenario.parameters: there is no parameter "{name}". {hint}')
        _, least, most = PARAMETERS[name]
        if not least <= value <= most:
            raise InputError(f"scenario.parameters: {name} is {value:g}. Give a value from {least:g} to {most:g}.")
    defaults = {name: parameter.value for name, parameter in PARAMETERS.items()}
    return defaults | CALIBRATIONS[scenario.calibration] | MODELS[scenario.model] | scenario.parameters


def rules_of(scenario: Scenario, seed: int, widest_m: float) -> Rules:
    """The time step is shortened, if need be, to divide a tenth of a second."""
    steps = math.ceil(DECISION_S / (scenario.time_step or TIME_STEPS_S[scenario.model]) - 1e-9)
    return Rules(
        model=CODES[scenario.model],
        seed=seed * 4 % 2**62,  # the kernels draw from the streams that follow it
        steps=steps if scenario.model == "anticipatory" else 1,
        time_step=DECISION_S / steps,
        quickest=scenario.exit_choice == "quickest",
        injured_stop=scenario.injured_stop,
        injury_pressure=float(scenario.injury_pressure),
        untenable_extinction=SIGN_VISIBILITY / scenario.visibility_limit,
        widest=float(widest_m),
        **{name: float(value) for name, value in parameters_of(scenario).items() if name in Rules._fields},
    )
