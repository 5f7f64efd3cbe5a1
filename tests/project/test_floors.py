import pytest
from shapely import Point

from evacdesign.errors import InputError
from evacdesign.project import from_dict
from tests.project.samples import MAIN, SQUARE, TWO_PARTS, door, given, messages


def test_exit_on_the_edge_is_a_gap_of_no_depth():
    main = door(given(), "Main")
    assert (main.depth_m, main.leaves, main.kind, main.exit) == (0, 0, "gap", True)
    assert list(main.line.coords) == [(0, 4), (0, 6)]


@pytest.mark.parametrize("x", [-0.06, 0.04])
def test_exit_a_few_centimetres_off_is_snapped(x):
    building = given(exit=[{"line": [[x, 4], [x, 6]]}])
    assert door(building, "E1").line.bounds == pytest.approx((0, 4, 0, 6))
    assert not building.findings


def test_exit_may_span_the_end_of_a_corridor():
    building = given("POLYGON ((0 0, 40 0, 40 2, 0 2, 0 0))", exit=[{"line": [[40, 0], [40, 2]]}])
    assert door(building, "E1").width_m == pytest.approx(2)
    assert not building.findings


def test_exit_longer_than_its_wall_is_cut_back_and_said_to_be():
    building = given(exit=[{"line": [[0, 8], [0, 12]]}])
    assert door(building, "E1").width_m == pytest.approx(2)
    assert "Only 2.00 m of the 4.00 m" in messages(building)


def test_exit_across_open_floor_is_allowed_with_a_finding():
    building = given(exit=[{"line": [[5, 0], [5, 10]]}])
    assert door(building, "E1").width_m == pytest.approx(10)
    assert "Whoever crosses it" in messages(building)
    assert not building.needs_review


def test_exit_far_from_the_floor_is_an_error():
    with pytest.raises(InputError, match=r"\[\[exit\]\] 1: .*nearest floor is at x=10.00, y=5.00"):
        given(exit=[{"line": [[12, 4], [12, 6]]}])


def test_each_part_is_a_room_and_holes_are_solid():
    assert [room.area.area for room in given(TWO_PARTS).floors[0].rooms] == pytest.approx([100, 48])
    floor = given("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))").floors[0]
    assert (floor.outline.area, floor.space.area, floor.walls.area) == pytest.approx((100, 96, 4))


@pytest.mark.parametrize(
    ("wkt", "area_m2"),
    [
        ("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 0, 6 0, 6 2, 4 2, 4 0))", 96),
        ("MULTIPOLYGON (((0 0, 10 0, 10 10, 0 10, 0 0)), ((10 0, 12 0, 12 10, 10 10, 10 0)))", 120),
        (f"GEOMETRYCOLLECTION ({SQUARE}, POLYGON ((9 0, 12 0, 12 10, 9 10, 9 0)))", 120),
        ("polygon z ((0 0 1, 10 0 1, 10 10 1, 0 10 1, 0 0 1))", 100),
    ],
)
def test_wkt_with_a_plain_meaning_is_taken(wkt, area_m2):
    assert [room.area.area for room in given(wkt).floors[0].rooms] == pytest.approx([area_m2])


def test_door_joins_two_parts_and_settles_no_way_out():
    assert "Room R2 (48 m2" in messages(given(TWO_PARTS))
    assert given(TWO_PARTS).needs_review
    joined = given(TWO_PARTS, door=[{"line": [[10, 4], [10, 5]]}])
    assert door(joined, "D1").depth_m == pytest.approx(0.2)
    assert joined.floors[0].walkable.contains(Point(10.1, 4.5))
    assert not joined.findings


def test_building_without_an_exit_needs_review():
    building = given(exit=[])
    assert building.needs_review
    assert "has no exit" in messages(building)


@pytest.mark.parametrize(
    ("written", "expected"),
    [([None, None, None], [0, 3, 6]), ([None, 0, None], [-3, 0, 3]), ([None, None, 5], [0, 2.5, 5])],
)
def test_floors_without_elevations_are_stacked(written, expected):
    floors = [{"walkable": SQUARE, "elevation": elevation} for elevation in written]
    assert [floor.elevation_m for floor in from_dict({"floor": floors}).building.floors] == expected


def test_unnamed_things_get_ids_that_avoid_the_named():
    exits = [{"line": [[10, 1], [10, 2]]}, {"name": "E1", "line": [[10, 4], [10, 5]]}]
    assert [way.name for way in given(exit=exits).exits] == ["E2", "E1"]


@pytest.mark.parametrize(
    ("tables", "complaint"),
    [
        ({"exit": [MAIN, {"name": "Main", "line": [[10, 4], [10, 6]]}]}, 'already named "Main"'),
        ({"exit": [], "floor": [{"name": "A", "walkable": SQUARE}] * 2}, '2 floors are named "A"'),
        ({"floor": [{"walkable": SQUARE}] * 2}, "Say which floor"),
        ({"crowd": [{"floor": "Grund", "count": 1}]}, r'\[\[crowd\]\] 1: .*Did you mean "Ground"'),
    ],
)
def test_names_must_be_unique_and_known(tables, complaint):
    with pytest.raises(InputError, match=complaint):
        given(**tables)


def test_people_half_is_handed_on_with_whole_paths(tmp_path):
    data = {"floor": [{"walkable": SQUARE}], "scenario": {"runs": 3}, "smoke": [{"fds": "fire"}]}
    project = from_dict(data, name="Trial", folder=tmp_path)
    assert (project.name, project.setup.scenario.runs, project.setup.smoke[0].fds) == ("Trial", 3, tmp_path / "fire")


def test_width_that_differs_only_by_rounding_changes_nothing():
    corridor = "POLYGON ((0 0, 9 0, 9 0.996, 0 0.996, 0 0))"
    before = given(corridor, exit=[{"line": [[9, 0], [9, 0.996]]}]).floors[0]
    same = given(corridor, exit=[{"name": "E1", "line": [[9, 0], [9, 0.996]]}, {"id": "E1", "width": 1.0}]).floors[0]
    assert same.doors == before.doors
