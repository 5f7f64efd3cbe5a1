"""Rule sets: figures as data, and the checks that use them."""

from evacdesign.codes.check import Check
from evacdesign.codes.checking import check_building, survey_of
from evacdesign.codes.library import occupant_load, rule_set
from evacdesign.codes.rules import RuleSet
from evacdesign.codes.survey import Survey

__all__ = ["Check", "RuleSet", "Survey", "check_building", "occupant_load", "rule_set", "survey_of"]
