"""Travel distance and common path, against lengths worked out by hand."""

import math

import numpy as np
import pytest
from pytest import approx
from shapely import box

from evacdesign.codes import survey_of
from evacdesign.codes.choice import twice_joined
from evacdesign.navigation.mesh import groups
from evacdesign.scenario import Setup
from tests import buildings
from tests.codes.samples import FOOT, block, checked, hall, south_exit, tee, worst


@pytest.mark.parametrize(
    ("code", "options", "length", "status", "limit"),
    [
        ("ibc", {}, 120, "pass", 200 * FOOT),
        ("ibc", {}, 124, "fail", 200 * FOOT),
        ("ibc", {"sprinklers": True}, 124, "pass", 300 * FOOT),
        ("ibc", {"sprinklers": True, "group": "a"}, 160, "fail", 250 * FOOT),
        ("adb", {}, 88, "pass", 45),
        ("adb", {}, 90, "fail", 45),
        ("adb", {"layout_known": False}, 62, "fail", 30),
        ("adb", {"group": "seats-in-rows"}, 66, "fail", 32),
    ],
)
def test_travel_is_longest_midway_between_two_exits(code, options, length, status, limit):
    found = worst(hall(length, east=1, west=1), "travel-distance", code, **options)
    assert found == (status, approx(math.hypot(length / 2, 4.5), abs=0.03), approx(limit, abs=1e-3))


def test_travel_goes_round_walls_and_says_where_it_starts():
    (check,) = checked(hall(east=1, wall=[{"line": [[10, 0], [10, 9]], "thickness": 0.2}]), "travel-distance")
    assert check.provided == approx(math.hypot(9.9, 9) + 0.2 + math.hypot(9.9, 3.5), abs=0.15)
    assert (check.x, check.y, check.clause) == (approx(0, abs=0.01), approx(0, abs=0.01), "Table 1017.2")


@pytest.mark.parametrize("seed", range(3))
def test_no_point_of_a_cluttered_room_is_remoter_than_the_one_found(seed):
    rng = np.random.default_rng(seed)
    distances = survey_of(buildings.cluttered(rng), Setup()).distances
    sampled = np.nanmax(distances.on_floor("Ground", rng.uniform(0, 20, (20_000, 2))))
    assert sampled - 0.02 <= max(walk.route.length_m for walk in distances.longest.values()) < sampled + 0.5


def test_travel_ends_at_an_enclosure_s_door_and_says_that_this_is_assumed():
    check = checked(block(), "travel-distance")[0]
    assert check.provided == approx(math.hypot(16, 10 - 2.1), abs=0.1)
    assert any("protected" in guess for guess in check.assumed)
    assert not checked(block(), "travel-distance", stairs="protected", group="B")[0].assumed


def test_travel_goes_on_down_an_open_stair_along_its_slope():
    tables = block(6, enclosed=False)
    lengths = {check.floor: check for check in checked(tables, "travel-distance")}
    assert lengths["F5"].provided - lengths["F4"].provided == approx(2 * math.hypot(2.5, 1.5) + 2 * 0.6, abs=0.1)
    assert "drawn open" in checked(tables, "travel-distance", "adb")[0].reason
    assert worst(tables, "travel-distance", stairs="protected")[1] == approx(math.hypot(20, 7.4), abs=0.03)  # F0


def test_room_with_no_way_out_fails():
    tables = hall(east=1, wall=[{"line": [[10, 0], [10, 10]]}])
    assert worst(tables, "travel-distance") == ("fail", None, approx(200 * FOOT))


@pytest.mark.parametrize(
    ("code", "options", "stem", "status", "limit"),
    [
        ("ibc", {}, 22.5, "pass", 75 * FOOT),
        ("ibc", {}, 23.5, "fail", 75 * FOOT),
        ("ibc", {"sprinklers": True}, 30, "pass", 100 * FOOT),
        ("adb", {}, 17.5, "pass", 18),
        ("adb", {}, 18.5, "fail", 18),
    ],
)
def test_common_path_runs_to_the_mouth_of_a_dead_end(code, options, stem, status, limit):
    assert worst(tee(stem), "common-path", code, **options) == (status, approx(stem, abs=0.2), approx(limit))


def test_ibc_allows_30_people_a_longer_common_path():
    assert worst(hall(25, 4, east=1, people=30), "common-path")[::2] == ("pass", approx(100 * FOOT))
    assert worst(hall(25, 4, east=1, people=31), "common-path")[::2] == ("fail", approx(75 * FOOT))


def test_with_one_exit_all_travel_is_common():
    assert worst(hall(east=6), "common-path")[1] == approx(math.hypot(20, 2), abs=0.03)


def test_in_an_open_room_the_common_path_ends_where_two_exits_are_45_degrees_apart():
    tables = hall(10, 40, exit=[south_exit("A", 0.5), south_exit("B", 9.5)])
    assert (
        28 < worst(tables, "common-path", "adb")[1] < 32.5
    )  # the inner jambs, 8 m apart, span 45 degrees from 8 to 9.7 m


def test_pillar_in_a_dead_end_is_no_choice_of_route():
    tables = tee(20)
    tables["obstacle"] = [{"centre": [0, 12], "radius": 0.2}]
    assert worst(tables, "common-path")[1] == approx(20, abs=0.2)


def test_ring_of_corridor_has_no_dead_end():
    tables = hall(40, 20, east=1, west=1)
    tables["floor"][0]["walkable"] = box(0, 0, 40, 20).difference(box(2, 2, 38, 18)).wkt
    assert worst(tables, "common-path")[1] < 4


def test_group_that_needs_sprinklers_is_not_passed_without_them():
    ward = hall(east=1.2, use="ward")
    assert worst(ward, "travel-distance")[0] == "not-assessed"
    assert worst(ward, "travel-distance", sprinklers=False)[0] == "fail"
    assert worst(ward, "travel-distance", sprinklers=True)[::2] == ("pass", approx(200 * FOOT))
    assert worst(hall(east=1, use="dwelling"), "travel-distance", "adb")[0] == "not-assessed"


@pytest.mark.parametrize("seed", range(20))
def test_twice_joined_agrees_with_cutting_each_pair(seed):
    pairs = np.random.default_rng(seed).integers(0, 12, (15, 2))
    cuts = [groups(12, *np.delete(pairs, cut, axis=0).T) for cut in range(len(pairs))]
    assert twice_joined(pairs, 11).tolist() == np.all([labels == labels[11] for labels in cuts], axis=0).tolist()
