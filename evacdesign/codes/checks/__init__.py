"""The rules. Each takes a survey, and gives a check for everything that it applies to."""

from evacdesign.codes.check import Check, folded
from evacdesign.codes.checks import exits, lengths, occupancy, stairs, widths
from evacdesign.codes.survey import Survey

RULES = (
    occupancy.enough_people,
    occupancy.crowding,
    exits.room_exits,
    exits.storey_exits,
    exits.separation,
    widths.door_width,
    widths.exit_capacity,
    widths.exit_lost,
    stairs.stair_width,
    stairs.stair_capacity,
    stairs.final_exit,
    lengths.travel_distance,
    lengths.common_path,
)


def checks_of(survey: Survey) -> tuple[Check, ...]:
    return tuple(check for rule in RULES for check in folded(rule(survey)))
