"""Hold a building and its people against a rule set, with no simulation."""

from evacdesign.building import Building
from evacdesign.codes.check import Check
from evacdesign.codes.checks import checks_of
from evacdesign.codes.library import rule_set
from evacdesign.codes.survey import Survey
from evacdesign.crowd import Simulation, parties_of
from evacdesign.navigation import build_mesh, tabulate
from evacdesign.scenario import Setup


def survey_of(building: Building, setup: Setup, *, like: Simulation | None = None) -> Survey:
    """`like` lends its mesh, routes and people, and must be of the same building."""
    rules = rule_set(setup.code.name)
    if like is not None:
        return Survey(building, setup, rules, like.parties, like.mesh, like.routes)
    mesh = build_mesh(building)
    return Survey(building, setup, rules, parties_of(building, setup, rules.load_of), mesh, tabulate(mesh))


def check_building(building: Building, setup: Setup, *, like: Simulation | None = None) -> tuple[Check, ...]:
    """The checks of the rule set that `setup.code` names."""
    return checks_of(survey_of(building, setup, like=like))
