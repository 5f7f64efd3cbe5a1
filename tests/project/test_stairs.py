import pytest

from evacdesign.errors import InputError
from evacdesign.project import from_dict
from tests.project.samples import MAIN, SQUARE, given, messages

U_TURN = [[[3, 0.6, 0], [6, 0.6, 1.75]], [[6, 2.1, 1.75], [3, 2.1, 3.5]]]
EAST = {"name": "East", "lower": "Ground", "upper": "First", "width": 1.25, "flights": U_TURN}


def two_floors(*stairs, upper=SQUARE, elevation=3.5):
    floors = [{"name": "Ground", "walkable": SQUARE}, {"name": "First", "walkable": upper, "elevation": elevation}]
    return from_dict({"floor": floors, "exit": [MAIN | {"floor": "Ground"}], "stair": stairs}).building


def test_upper_floor_has_a_way_out_only_with_its_stair():
    assert 'Floor "First" has no way out' in messages(two_floors())
    assert not two_floors(EAST).findings
    assert 'Floor "First" has no way out' in messages(two_floors(EAST, {"id": "East", "remove": True}))


def test_floor_takes_its_elevation_from_the_flights():
    assert two_floors(EAST, elevation=None).floors[1].elevation_m == 3.5


def test_flights_without_elevations_share_the_rise_by_length():
    flights = two_floors(EAST | {"flights": [[[2, 2], [6, 2]], [[6, 4], [3, 4]]]}).stairs[0].flights
    assert [flight.head_m for flight in flights] == pytest.approx([2, 3.5])


@pytest.mark.parametrize("corner", [([6, 2], [6, 2]), ([5.8, 2], [6, 2.1]), ([5.4, 2], [6, 2.6])])
def test_flights_that_meet_at_a_corner_get_a_square_landing(corner):
    building = two_floors(EAST | {"width": 1.2, "flights": [[[2, 2], corner[0]], [corner[1], [6, 6]]]})
    assert building.stairs[0].landings[0].bounds == pytest.approx((5.4, 1.4, 6.6, 2.6))
    assert not building.findings


def test_stair_may_lie_between_floors_that_it_only_touches():
    far = "POLYGON ((16 0, 20 0, 20 10, 16 10, 16 0))"
    building = two_floors(EAST | {"flights": [[[10, 5, 0], [16, 5, 3.5]]]}, upper=far)
    assert not building.findings
    assert building.walkable(building.floors[1]).area == pytest.approx(40)


def test_stair_that_misses_its_floor_needs_review():
    building = two_floors(EAST | {"flights": [[[9, 5, 0], [15, 5, 3.5]]]})
    assert "does not join Ground to First" in messages(building)
    assert building.needs_review


@pytest.mark.parametrize(
    "stair",
    [
        {"upper": "Ground", "width": 1.2, "flights": [[[5, 8], [5, 4]]]},
        {"width": 1.2, "flights": [[[14, 5, -3], [10.03, 5, 0]]]},
        {"lower": "Ground", "width": 1.2, "flights": [[[5, 4], [5, 8]]]},
        {"entry": [[10, 4], [10, 5.2]]},
    ],
)
def test_stair_with_one_floor_is_a_storey_exit(stair):
    building = given(exit=[], stair=[stair])
    assert [(way.name, way.by_stair, round(way.line.length, 6)) for way in building.exits] == [("S1", True, 1.2)]
    assert not building.findings


def test_storey_exit_can_be_taken_out_of_use():
    building = given(stair=[{"entry": [[10, 4], [10, 5.2]]}, {"at": [10, 4.5], "exit": False}])
    assert [way.name for way in building.exits] == ["Main"]


def test_picked_stair_changes_width_on_its_centre_lines():
    flight = two_floors(EAST, {"id": "East", "width": 1.0}).stairs[0].flights[0]
    assert flight.area.bounds == pytest.approx((3, 0.1, 6, 1.1))


def test_storeys_of_a_tower_share_a_name():
    floors = [{"name": name, "walkable": SQUARE} for name in "ABC"]
    flights = [[[3, 2], [6, 2]], [[6, 3.5], [3, 3.5]]]
    tower = [EAST | {"lower": lower, "upper": upper, "flights": flights} for lower, upper in ("AB", "BC")]
    building = from_dict({"floor": floors, "exit": [MAIN | {"floor": "A"}], "stair": tower}).building
    assert [stair.id for stair in building.stairs] == ["East", "East"]
    assert not building.findings


def test_stair_named_like_an_exit_is_told_apart():
    assert two_floors(EAST | {"name": "Main"}).stairs[0].id == "Main stair"


def test_elevations_may_be_given_above_the_lower_floor():
    floors = [{"name": name, "walkable": SQUARE, "elevation": z} for name, z in (("Ground", 7), ("First", 10.5))]
    flights = from_dict({"floor": floors, "stair": [EAST]}).building.stairs[0].flights
    assert [flight.head_m for flight in flights] == [8.75, 10.5]


@pytest.mark.parametrize(
    ("stairs", "complaint"),
    [
        ([EAST | {"flights": [[[2, 2, 0], [7, 2, 3]]]}], 'end at elevation 3, but floor "First" is at 3.5'),
        ([EAST | {"flights": [[[2, 2, 0], [4, 2, 1]], [[5, 2, 2], [8, 2, 3.5]]]}], "A landing is level"),
        ([EAST | {"flights": [[[2, 2, 3.5], [7, 2, 0]]]}], "foot to head|not below"),
        ([EAST | {"flights": [[[2, 2, 0], [2, 2, 3.5]]]}], "same place"),
        ([EAST | {"flights": [[[2, 2, 0], [2.5, 2, 3.5]]]}], "ladder"),
        ([EAST | {"lower": "First", "upper": "Ground"}], "not below"),
        ([EAST, {"id": "East", "name": "Main"}], 'already named "Main"'),
        ([EAST, EAST | {"flights": [[[2, 7], [7, 7]]]}], 'already named "East"'),
    ],
)
def test_impossible_stair_is_refused(stairs, complaint):
    with pytest.raises(InputError, match=complaint):
        two_floors(*stairs)


def test_flight_given_from_head_to_foot_is_refused_as_that():
    with pytest.raises(InputError, match="runs downwards"):
        two_floors(EAST | {"flights": [[[8, 1, 3.5], [2, 1, 0]]]})
