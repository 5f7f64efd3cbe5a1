"""Variants of the main scenario: the largest exit lost, panic, and those that the project names."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from evacdesign.analysis.assumptions import hazard, profiles_in_words
from evacdesign.analysis.cases import Case, planned
from evacdesign.building import Building
from evacdesign.crowd.parties import check_name
from evacdesign.crowd.premovement import describe
from evacdesign.errors import InputError
from evacdesign.project.messages import blaming
from evacdesign.scenario import Closure, Scenario, Setup, WhatIf

LARGEST_EXIT_LOST, PANIC = "Largest exit lost", "Panic"
SAME_WIDTH_M = 0.005


def what_ifs_of(building: Building, main: Case) -> list[Case]:
    """Ready to run, so that a mistake in one is found first. One named as a default takes its place."""
    given = main.setup.what_if
    for name, count in Counter(what_if.name for what_if in given).items():
        if count > 1:
            raise InputError(f'{count} what-ifs are named "{name}". Give each [[what_if]] a name of its own.')
    by_name = {what_if.name.casefold(): what_if for what_if in defaults(main)}
    by_name |= {one.name.casefold() if one.name.casefold() in by_name else one.name: one for one in given}
    return [case_of(building, main, what_if) for what_if in by_name.values()]


def defaults(main: Case) -> Iterator[WhatIf]:
    """In a panic everyone sets off at once: spread over minutes, they would never meet in a crush."""
    if (name := largest_exit(main)) is not None:
        yield WhatIf(name=LARGEST_EXIT_LOST, lose=(name,))
    if main.setup.scenario.hazard < 1 or any(party.pre_movement for party in main.simulation.parties):
        yield WhatIf(name=PANIC, hazard=1.0, pre_movement=0.0)


def largest_exit(main: Case) -> str | None:
    """Of those that are open at the alarm; of equals, the one that is nearest to most people."""
    simulation, mesh = main.simulation, main.simulation.mesh
    gates = mesh.exit_gates[simulation.traffic["closes"][mesh.exit_gates] > 0]
    if not len(gates):
        return None
    places = np.stack([mesh.gates["ax"][gates], mesh.gates["ay"][gates]], axis=1)
    nearby = np.zeros(len(gates))
    for party, members in zip(simulation.parties, simulation.placement.members, strict=True):
        sites = simulation.placement.sites[members]
        middle = (sites["x"].mean(), sites["y"].mean())
        nearby[np.argmin(np.linalg.norm(places - middle, axis=1))] += party.count
    widths_m = mesh.gates["width"][gates]
    return mesh.labels[gates[np.argmax(np.where(widths_m > widths_m.max() - SAME_WIDTH_M, nearby, -1))]].name


def case_of(building: Building, main: Case, what_if: WhatIf) -> Case:
    names = [door.id for floor in building.floors for door in floor.doors] + [stair.id for stair in building.stairs]
    label = f'[[what_if]] "{what_if.name}"'
    for name in what_if.lose:
        check_name(name, names, "exit, door or stair", label)
    with blaming(label):
        case = planned(building, changed(main.setup, what_if), name=what_if.name, like=main.simulation)
    return replace(case, changes=tuple(changes(what_if)))


def changed(setup: Setup, what_if: WhatIf) -> Setup:
    settings = {key: value for key, value in what_if if key in Scenario.model_fields and value is not None}
    overruled: dict[str, None] = {key: None for key in ("pre_movement", "profile") if key in settings}
    return setup.model_copy(
        update={
            "scenario": setup.scenario.model_copy(update=settings),
            "crowd": tuple(crowd.model_copy(update=overruled) for crowd in setup.crowd),
            "closure": (*setup.closure, *(Closure(name=name, time=what_if.time) for name in what_if.lose)),
            "smoke": (*setup.smoke, *what_if.smoke),
        }
    )


def changes(what_if: WhatIf) -> Iterator[str]:
    when = f"{what_if.time:g} s after the alarm" if what_if.time else "from the start"
    yield from (f'"{name}" is lost {when}.' for name in what_if.lose)
    yield from (f"Smoke in {smoke.room or smoke.floor or 'the zone given'}." for smoke in what_if.smoke)
    if what_if.hazard is not None:
        yield f"Hazard level: {hazard(what_if.hazard)}."
    if what_if.pre_movement is not None:
        delay = what_if.pre_movement
        yield f"Pre-movement time: {describe(delay)}." if delay else "Everyone sets off at the alarm."
    if what_if.occupants is not None:
        yield f"Occupants: {what_if.occupants:,}."
    if what_if.profile is not None:
        yield f"People: {profiles_in_words([what_if.profile])}."
    if what_if.exit_choice is not None:
        yield f"People take the {what_if.exit_choice} exit."
    if what_if.injured_stop is not None:
        yield "The injured stop, and are in the way." if what_if.injured_stop else "The injured walk on."
