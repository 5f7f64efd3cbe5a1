"""How wide the doors are, and how many people a room's or a storey's exits serve."""

import math
from collections.abc import Iterator, Sequence

from evacdesign.codes.check import Check
from evacdesign.codes.checks.exits import exits_needed
from evacdesign.codes.regions import Way
from evacdesign.codes.spaces import Space
from evacdesign.codes.survey import Survey, about
from evacdesign.words import listed, people


def is_reduced(survey: Survey, space: Space) -> bool:
    """Whether the smaller widths for each person hold."""
    return bool(survey.code.sprinklers) and survey.code.voice_alarm and not survey.group(space).never_reduced


def narrowest_m(survey: Survey, stair: Way) -> float:
    return min(way.width_m for way in survey.layout.onward(stair))


def capacity(survey: Survey, space: Space, way: Way) -> int:
    """The people that a way serves: the fewer of its own, and of those of the doors that lead to it."""
    doors, stairs, reduced = survey.rules.exit_capacity, survey.rules.stair_capacity, is_reduced(survey, space)
    assert doors is not None
    if way.kind == "stair" and stairs and not stairs.all_storeys:
        own = stairs.people(narrowest_m(survey, way), reduced=reduced)
    else:
        own = doors.people(way.width_m, reduced=reduced)
    return min(own, sum(doors.people(door.width_m, reduced=reduced) for door in way.doors)) if way.doors else own


def itemised(ways: Sequence[Way], capacities: Sequence[int]) -> str:
    return listed(f"{way.name} serves {count:,}" for way, count in zip(ways, capacities, strict=True))


def door_width(survey: Survey) -> Iterator[Check]:
    """Of every door that is a way out of a room with people, or that they come to later."""
    if (rule := survey.rules.door_width) is None:
        return
    own_widths = {
        way.name: group.door_width
        for room in survey.rooms
        for way in room.ways
        if (group := survey.group(room)).door_width
    }
    for way in escape_doors(survey):
        least_m = max(rule.least, own_widths.get(way.name) or 0.0)
        blocked = way.width_m < survey.regions.doors[way.name].width_m
        reason = "Part of the doorway is blocked." if blocked else "Between the jambs, as drawn."
        yield survey.check("door-width", (way.name, way.place), way.width_m, "at-least", least_m, "m", reason)


def escape_doors(survey: Survey) -> list[Way]:
    doors: dict[str, Way] = {}
    pending = [room.regions[0] for room in survey.layout.rooms.values() if room.load]
    seen = set(pending)
    while pending:
        region = pending.pop()
        ways = survey.layout.rooms[region].ways
        for way in ways:
            if way.kind != "stair" and way.width_m > getattr(doors.get(way.name), "width_m", 0.0):
                doors[way.name] = way
            if way.beyond in survey.layout.rooms and way.beyond not in seen:
                seen.add(way.beyond)
                pending.append(way.beyond)
    return [doors[name] for name in survey.regions.doors if name in doors]


def exit_capacity(survey: Survey) -> Iterator[Check]:
    for space in survey.spaces if survey.rules.exit_capacity else ():
        capacities = [capacity(survey, space, way) for way in space.ways]
        reason = f"{itemised(space.ways, capacities) or 'There is no way out'}."
        yield survey.check(
            "exit-capacity",
            about(space),
            sum(capacities),
            "at-least",
            space.load,
            "persons",
            reason,
            assumed=space.guesses,
        )


def exit_lost(survey: Survey) -> Iterator[Check]:
    """Wherever more than one exit is needed."""
    if (rule := survey.rules.exit_lost) is None:
        return
    for space in survey.spaces:
        if space.ways and exits_needed(survey, space) > 1:
            capacities = [capacity(survey, space, way) for way in space.ways]
            largest = space.ways[capacities.index(max(capacities))]
            yield survey.check(
                "exit-lost",
                about(space),
                sum(capacities) - max(capacities),
                "at-least",
                math.ceil(rule.share * space.load),
                "persons",
                f"Without {largest.name}, the others must serve {rule.share:.0%} of {people(space.load)}.",
                assumed=space.guesses,
            )
