"""What an answer rests on, in words."""

from collections.abc import Iterable

from evacdesign.analysis.cases import Case
from evacdesign.building import Building
from evacdesign.crowd import Party
from evacdesign.crowd.premovement import describe
from evacdesign.crowd.profiles import shares_of
from evacdesign.scenario import HAZARD_LEVELS, Mix, Scenario
from evacdesign.words import counted

CALIBRATIONS = {
    "design": "the design calibration, which follows SFPE's door flows and Weidmann's speeds",
    "measured": "the measured calibration, which follows brisk laboratory groups, quicker than design values",
}
EXIT_CHOICES = {
    "quickest": "People know every route and queue, take the quickest way out, and think again as they go.",
    "nearest": "People know every route, and take the shortest way out however long its queue.",
}


def assumptions(building: Building, case: Case) -> list[str]:
    scenario, parties, setup = case.setup.scenario, case.simulation.parties, case.setup
    profiles = profiles_in_words(party.profile for party in parties)
    delays = dict.fromkeys(describe(party.pre_movement) for party in parties if party.arrivals is None)
    lines = [
        occupants(case),
        f"People: {profiles}.",
        f"Pre-movement time: {'; '.join(delays) or 'none'}. Time runs from the alarm: detection is not included.",
        f"Hazard level: {hazard(scenario.hazard)}" + (", and higher in the zones given." if setup.hazard else "."),
        model(scenario),
        EXIT_CHOICES[scenario.exit_choice],
        *(f'"{closure.name}" is lost {closure.time:g} s after the alarm.' for closure in setup.closure),
        "Doors open at once to their full clear width, either way, and none is locked. Lifts are not used.",
        furniture(building),
        smoke(case),
    ]
    if "wheelchair" in profiles:
        lines.append("Wheelchair users take no stairs, and no door or gap under 0.7 m. Room to turn is not checked.")
    if any(one.fds for one in setup.smoke):
        lines.append("FDS smoke keeps its last frame once its data end, and air outside its slice is taken as clear.")
    if scenario.injured_stop:
        lines.append("The injured stop where they are, and are in the way.")
    if any(way.by_stair for way in building.exits):
        lines.append(
            "Some stairs lead off the drawing: people count as out on entering one, so the way down is not timed."
        )
    return lines


def profiles_in_words(mixes: Iterable[Mix]) -> str:
    return ", ".join(dict.fromkeys(name for mix in mixes for name in shares_of(mix)))


def occupants(case: Case) -> str:
    parties: tuple[Party, ...] = case.simulation.parties
    source = (
        "the project's crowds" if case.setup.crowd else "each room's area and use, by the rule set's occupant loads"
    )
    if case.setup.scenario.occupants is not None:
        return f"Occupants: {case.occupants} as given, shared out in proportion to {source}."
    unknown = sum(party.count for party in parties if party.room is not None and party.room.use == "unknown")
    guess = f" {unknown} of them are in rooms of unknown use, which are taken as offices." if unknown else ""
    return f"Occupants: {case.occupants}, from {source}.{guess}"


def furniture(building: Building) -> str:
    pieces = [one for floor in building.floors for one in floor.obstacles if one.kind == "furniture"]
    if not pieces:
        return "No furniture was read, so every room is taken as empty."
    return f"People walk round the {counted(len(pieces), 'piece')} of furniture on the plans, and round no other."


def hazard(level: float) -> str:
    return next((f"{name} ({level:g})" for name, own in HAZARD_LEVELS.items() if own == level), f"{level:g}")


def model(scenario: Scenario) -> str:
    changed = ", ".join(f"{name} = {value:g}" for name, value in scenario.parameters.items())
    own = f" These parameters were changed, so the validation may not hold: {changed}." if changed else ""
    if scenario.model == "anticipatory":
        return f"Model: anticipatory, with {CALIBRATIONS[scenario.calibration]}.{own}"
    return (
        f"Model: {scenario.model}, as published. It is not calibrated to measured flows: use it only to compare.{own}"
    )


def smoke(case: Case) -> str:
    if not case.setup.smoke:
        return "There is no smoke, heat or toxic gas."
    return (
        "Smoke slows people by Frantzich and Nilsson's law, and they avoid it where they can. Visibility is 3/K, "
        f"and untenable below {case.setup.scenario.visibility_limit:g} m. Heat and toxic gas are not modelled."
    )
