"""The random buildings are sound, and the comparison with them notices faults."""

from dataclasses import replace

import pytest
from shapely.affinity import scale

from tests.recognise.layouts import random_building
from tests.recognise.likeness import differences


@pytest.mark.parametrize("seed", range(12))
def test_every_floor_is_one_piece_and_only_the_ground_has_exits(seed):
    building = random_building(seed, floors=1 + seed % 3)
    assert [len(floor.walkable.geoms) for floor in building.floors] == [1] * (1 + seed % 3)
    assert {way_out.floor for way_out in building.exits} == {"Ground floor"}
    assert differences(building, building) == []


def with_first_door(floor, **changes):
    return replace(floor, doors=(replace(floor.doors[0], **changes), *floor.doors[1:]))


@pytest.mark.parametrize(
    ("fault", "spoil"),
    [
        ("scale", lambda floor: replace(floor, outline=scale(floor.outline, 1.05, 1.05))),
        ("room missed", lambda floor: replace(floor, rooms=floor.rooms[1:])),
        ("door missed", lambda floor: replace(floor, doors=floor.doors[1:])),
        ("door width", lambda floor: with_first_door(floor, line=scale(floor.doors[0].line, 1.1, 1.1))),
        ("exit invented", lambda floor: with_first_door(floor, exit=True)),
        ("floors not aligned", lambda floor: replace(floor, shift=(1, 0))),
    ],
)
def test_a_spoilt_building_is_noticed(fault, spoil):
    true = random_building(0, floors=2)
    spoilt = replace(true, floors=(spoil(true.floors[0]), true.floors[1]))
    assert [line.split(":")[0] for line in differences(spoilt, true)] == [fault]
