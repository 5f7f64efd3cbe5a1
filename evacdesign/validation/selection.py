"""What is asked for: cases by name or group, and parameters to overrule."""

import math
from collections.abc import Sequence
from difflib import get_close_matches

from evacdesign.crowd.models import parameters_of
from evacdesign.errors import InputError
from evacdesign.scenario import Scenario
from evacdesign.validation.case import Case
from evacdesign.validation.cases import CASES, GROUPS


def select(names: Sequence[str] = (), *, quick: bool = False) -> tuple[Case, ...]:
    """The cases and groups that are named, or else all. `quick` keeps only those of the quick subset."""
    wanted = {name.lower() for name in names}
    known = [*GROUPS, *(case.name for case in CASES)]
    for name in sorted(wanted - set(known)):
        close = get_close_matches(name, known, 1)
        hint = f'Did you mean "{close[0]}"? ' if close else ""
        raise InputError(f'There is no case or group "{name}". {hint}`evacdesign validate --list` names them all.')
    named = [case for case in CASES if not wanted or wanted & {case.name, case.group}]
    cases = tuple(case for case in named if case.quick_seeds or not quick)
    if not cases:
        raise InputError("None of those cases is in the quick subset. Leave out --quick, or give --seeds 1.")
    return cases


def parse_parameters(settings: Sequence[str]) -> dict[str, float]:
    """Model parameters from NAME=VALUE."""
    parameters = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        try:
            parameters[name.strip()] = number = float(value)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise InputError(f'--set {setting}: give a name and a number, as in "--set radius=0.2".')
    parameters_of(Scenario(parameters=parameters))
    return parameters
