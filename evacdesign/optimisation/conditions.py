"""The scenario that designs are judged in: calm for flow time, panic for crush force."""

from collections.abc import Iterator
from typing import Any

from evacdesign.analysis.cases import planned
from evacdesign.building import Building
from evacdesign.crowd import Simulation
from evacdesign.scenario import HAZARD_LEVELS, Scenario, Setup

CALM, PANIC = HAZARD_LEVELS["calm"], HAZARD_LEVELS["panic"]


def with_scenario(setup: Setup, **settings: Any) -> Setup:
    scenario = Scenario(**(setup.scenario.model_dump(exclude_unset=True) | settings))
    return setup.model_copy(update={"scenario": scenario})


def for_study(setup: Setup) -> Setup:
    """Calm, and with everyone setting off at once unless the project gives a pre-movement time."""
    given = "pre_movement" in setup.scenario.model_fields_set
    return with_scenario(setup, hazard=CALM, **({} if given else {"pre_movement": 0.0}))


def prepared(building: Building, setup: Setup, like: Simulation | None = None) -> Simulation:
    return planned(building, setup, like=like).simulation


def terms(setup: Setup) -> Iterator[str]:
    """How `for_study` differs from an assessment of the same project, in words."""
    delays = [setup.scenario.pre_movement] if "pre_movement" in setup.scenario.model_fields_set else []
    if any((*delays, *(crowd.pre_movement for crowd in setup.crowd))):
        yield (
            "The project's own pre-movement time is used. Its long tail can hide the queues, and so the gain "
            "from a change: set pre_movement = 0 to see them."
        )
    else:
        yield (
            "There is no pre-movement time: everyone sets off at the alarm, because the long tail of that time "
            "hides the queues. These flow times compare designs, and are shorter than a real evacuation's."
        )
    if setup.scenario.hazard != CALM:
        yield "The project's hazard level is not used: flow time is measured in calm, and crush force in panic."
