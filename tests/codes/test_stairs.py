"""Stairs, and storeys that rely on them. Figures are worked from the codes' tables."""

import pytest
from pytest import approx

from tests.codes.samples import INCH, block, checked, hall, worst


@pytest.mark.parametrize(
    ("code", "options", "people", "width", "status", "least"),
    [
        ("ibc", {}, 50, 1.12, "pass", 44 * INCH),
        ("ibc", {}, 50, 1.1, "fail", 44 * INCH),
        ("ibc", {}, 49, 0.92, "pass", 36 * INCH),
        ("adb", {}, 50, 0.8, "pass", 0.8),
        ("adb", {}, 51, 0.9, "fail", 1.0),
        ("adb", {"group": "assembly"}, 40, 1.0, "fail", 1.1),
    ],
)
def test_stair_width(code, options, people, width, status, least):
    tables = block(stairs=(width,), people=people, door=0.8)
    assert worst(tables, "stair-width", code, **options) == (status, width, approx(least))


def test_adb_stair_is_as_wide_as_the_door_to_it():
    assert worst(block(door=1.4), "stair-width", "adb") == ("fail", 1.2, approx(1.4))


@pytest.mark.parametrize(("options", "each"), [({}, 160), ({"sprinklers": True, "voice_alarm": True}, 240)])
def test_ibc_stairs_serve_each_storey_on_its_own(options, each):
    for people, status in ((2 * each, "pass"), (2 * each + 1, "fail")):
        tables = block(3, stairs=(48 * INCH,) * 2, people=people)
        assert worst(tables, "stair-capacity", **options) == (status, 2 * each, people)


@pytest.mark.parametrize(("width", "storeys", "capacity"), [(1.1, 1, 220), (1.2, 5, 420), (1.0, 2, 190)])
def test_adb_stair_serves_all_storeys_at_once(width, storeys, capacity):
    for each, status in ((capacity // storeys, "pass"), (capacity // storeys + 1, "fail")):
        tables = block(storeys + 1, stairs=(width,), people=each)
        assert worst(tables, "stair-capacity", "adb") == (status, capacity, each * storeys)


def test_adb_discounts_a_stair_unless_they_are_lobbied():
    tables = block(stairs=(1.1, 1.5), people=250)
    assert worst(tables, "stair-capacity", "adb") == ("fail", 220, 250)
    assert worst(tables, "stair-capacity", "adb", lobbied_stairs=True) == ("pass", 220 + 300, 250)


def test_adb_phased_stair_is_10_mm_a_person_less_100():
    assert worst(block(3, stairs=(1.2,), people=130), "stair-capacity", "adb", phased=True) == ("pass", 130, 130)
    assert worst(block(3, stairs=(1.2,), people=131), "stair-capacity", "adb", phased=True) == ("fail", 130, 131)


def test_stair_serves_no_more_than_its_narrowest_storey_below():
    tables = block(3, stairs=(60 * INCH,), people=130)
    tables["stair"][0]["width"] = 36 * INCH
    assert [(check.floor, check.provided) for check in checked(tables, "stair-capacity")] == [("F1", 120), ("F2", 120)]


def test_door_to_an_enclosure_limits_its_stair():
    assert worst(block(stairs=(1.6, 1.6), door=32 * INCH, people=330), "exit-capacity") == ("fail", 320, 330)


@pytest.mark.parametrize(("width", "status"), [(2.15, "pass"), (2.1, "fail")])
def test_adb_final_exit_takes_the_stair_and_the_ground_floor(width, status):
    tables = block(stairs=(1.2,), below=250, final=width)  # (250 / 2.5 + 60 x 1.2) / 80
    assert worst(tables, "final-exit", "adb") == (status, approx(width), approx(2.15))


@pytest.mark.parametrize(("people", "status"), [(360, "pass"), (362, "fail")])
def test_ibc_final_exit_takes_its_stair_s_share(people, status):
    tables = block(stairs=(1.5, 1.5), people=people, final=36 * INCH)
    assert worst(tables, "final-exit") == (status, 180, people // 2)


def test_stair_that_leads_up_and_away_is_no_exit():
    assert [check.provided for check in checked(block(3, below=100), "storey-exits")] == [2, 2, 2]


def test_two_stairs_to_one_door_are_one_exit():
    tables = block()
    del tables["exit"][1]
    assert worst(tables, "storey-exits") == ("fail", 1, 2)


def short_block(storeys, people):
    """With one stair, and a wall that keeps travel under 75 feet."""
    tables = block(storeys, stairs=(1.2,), people=people)
    for floor in tables["floor"]:
        floor["walkable"] = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"
    return tables


def test_ibc_allows_one_stair_only_from_a_second_storey_with_29_people():
    assert worst(short_block(2, 29), "storey-exits") == ("pass", 1, 1)
    assert worst(short_block(2, 30), "storey-exits") == ("fail", 1, 2)
    assert [(one.floor, one.status) for one in checked(short_block(3, 5), "storey-exits")] == [
        ("F2", "fail"),
        ("F1", "pass"),
    ]


def test_one_stair_from_flats_is_not_assessed():
    assert worst(short_block(2, 5), "storey-exits", group="R-2") == ("not-assessed", 1, None)


def test_basement_s_stairs_lead_up():
    tables = block(people=0, below=400)
    for way in tables["exit"]:
        way["floor"] = "F1"
    assert worst(tables, "stair-capacity") == ("fail", 2 * 157, 400)


def test_stair_that_leaves_the_drawing_passes_only_on_stated_guesses():
    tables = hall(people=20, stair=[{"name": "S", "entry": [[20, 4], [20, 5.2]]}])
    for rule in ("storey-exits", "stair-width", "stair-capacity", "travel-distance"):
        (check,) = checked(tables, rule)
        assert check.status == "pass" and "leaves the drawing" in check.assumed[0]
    assert worst({**tables, "crowd": [{"count": 30}]}, "storey-exits") == ("fail", 1, 2)
