"""Whether the people who are simulated are as many as the code asks, and no more than fit."""

import math
from collections.abc import Iterator

import numpy as np

from evacdesign.codes.check import Check, Status
from evacdesign.codes.loads import UNKNOWN_USE
from evacdesign.codes.survey import Survey, about


def enough_people(survey: Survey) -> Iterator[Check]:
    rules, loads, regions = survey.rules, survey.loads, survey.regions
    if rules.occupant_load is None or (loads.declared and not rules.occupant_load.table_is_minimum):
        return
    for number, floor in enumerate(regions.building.floors):
        own = np.flatnonzero((regions.floors == number) & ~regions.pockets)
        placed, tabled, guessed = (int(counts[own].sum()) for counts in (loads.placed, loads.tabled, loads.guessed))
        if not tabled:
            continue
        status: Status | None = None
        reason = "Each room's area over its use's factor, rounded up, against the people simulated."
        if placed < tabled - guessed:
            reason += " The other checks use the code's number."
        elif placed < tabled:
            status, reason = "not-assessed", "The use of some rooms is not known, so the number given is used."
        yield survey.check(
            "occupant-load",
            (floor.name, regions.middle(int(own[np.argmax(regions.areas[own])]))),
            placed,
            "at-least",
            tabled,
            "persons",
            reason,
            assumed=[UNKNOWN_USE] * bool(guessed and not status),
            figures=[rules.uses[room.use] for room in floor.rooms if room.use in rules.uses and room.occupants is None],
            status=status,
        )


def crowding(survey: Survey) -> Iterator[Check]:
    """Only numbers that the project gives can be more than the table's."""
    if survey.rules.occupant_load is None or not survey.rules.uses:
        return
    densest = min(survey.rules.uses.values(), key=lambda use: use.area)
    for region, space in survey.layout.rooms.items():
        rooms, standing = survey.regions.rooms[region], int(survey.loads.placed[region] - survey.loads.arriving[region])
        if standing and (survey.loads.declared or any(room.occupants for room, _ in rooms)):
            areas = [room.area.area * share for room, share in rooms] or [survey.regions.areas[region]]
            yield survey.check(
                "occupant-load",
                about(space),
                standing,
                "at-most",
                sum(math.ceil(area / densest.area) for area in areas),
                "persons",
                "The people given, against the room's area over the table's densest factor.",
                figures=[densest],
                title="Crowding",
            )
