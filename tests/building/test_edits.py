from dataclasses import replace

import pytest
from shapely import LineString, Point, box
from shapely.affinity import rotate

from evacdesign.building import Door, Obstacle, Room, edits
from evacdesign.errors import InputError
from evacdesign.navigation import reachable_area
from tests.project.samples import door, given, two_rooms


def add_exit(building, floor, line, name="E1"):
    return edits.add_door(building, floor, Door(name, line, leaves=0, exit=True, kind="gap"))


def can_leave(building, x, y):
    return reachable_area(building)["Ground"].contains(Point(x, y))


@pytest.mark.parametrize("x", [14.0, 14.2, 14.35, 14.5, 14.7])
def test_exit_near_an_outer_wall_opens_its_whole_thickness(x):
    new = door(add_exit(two_rooms(), "Ground", LineString([(x, 4), (x, 5.2)])), "E1")
    assert new.line.bounds == pytest.approx((14.35, 4, 14.35, 5.2))
    assert new.depth_m == pytest.approx(0.3)


def test_skewed_line_is_turned_to_follow_the_wall():
    new = door(add_exit(two_rooms(), "Ground", LineString([(14.28, 4), (14.4, 5.2)])), "E1")
    assert new.line.bounds == pytest.approx((14.35, 4, 14.35, 5.2), abs=0.01)


def test_exit_fits_a_rotated_floor_far_from_the_origin():
    def placed(shape):
        return rotate(shape, 33, origin=(500_000, 4_000_000))

    line = placed(LineString([(0.03, 4), (0.03, 6)]))
    building = given(placed(box(0, 0, 10, 10)).wkt, exit=[{"line": list(line.coords)}])
    assert door(building, "E1").line.hausdorff_distance(placed(LineString([(0, 4), (0, 6)]))) < 1e-6
    assert not building.findings


def test_exit_in_a_round_room_keeps_its_width():
    building = given(Point(0, 0).buffer(8, 32).wkt, exit=[{"line": [[8, -0.75], [8, 0.75]]}])
    assert door(building, "E1").width_m == pytest.approx(1.5, abs=0.02)
    assert not building.findings


def test_exit_takes_the_place_of_a_window():
    floor = add_exit(two_rooms(), "Ground", LineString([(8, 10.1), (9, 10.1)])).floors[0]
    assert [window.bounds for window in floor.windows] == [pytest.approx((9, 10.15, 11, 10.15))]


def test_exit_over_a_door_replaces_it():
    building = add_exit(two_rooms(), "Ground", LineString([(0.8, 0), (2.4, 0)]), "Front")
    assert [way.name for way in building.exits] == ["Front"]


def test_moved_exit_keeps_its_id_and_leaves_a_wall_behind():
    building = edits.move_door(two_rooms(), "D1", LineString([(0, 4), (0, 5)]))
    assert door(building, "D1").line.bounds == pytest.approx((-0.15, 4, -0.15, 5))
    assert building.floors[0].walls.contains(Point(1.5, -0.15))


def test_door_widens_about_its_middle():
    assert door(edits.set_door_width(two_rooms(), "D1", 2), "D1").line.bounds == pytest.approx((0.5, -0.15, 2.5, -0.15))


def test_door_beside_a_corner_widens_away_from_it():
    assert door(edits.set_door_width(two_rooms(), "D2", 2), "D2").line.bounds == pytest.approx((6.1, 0, 6.1, 2))


def test_door_does_not_widen_into_the_next_one():
    building = add_exit(two_rooms(), "Ground", LineString([(2.2, 0), (3.2, 0)]))
    assert door(edits.set_door_width(building, "D1", 2), "D1").line.bounds == pytest.approx((0.2, -0.15, 2.2, -0.15))


def test_door_cannot_be_wider_than_its_room():
    with pytest.raises(InputError, match=r"room for 6\.00 m"):
        edits.set_door_width(two_rooms(), "D1", 7)


@pytest.mark.parametrize("width_m", [0.6, 2.0])
def test_doorway_in_a_wkt_floor_really_changes_width(width_m):
    rooms = box(0, 0, 10, 10) - box(5, 0, 5.4, 4.5) - box(5, 5.5, 5.4, 10)
    building = given(rooms.wkt, door=[{"name": "Way", "line": [[5.2, 4.5], [5.2, 5.5]]}])
    walkable = edits.set_door_width(building, "Way", width_m).floors[0].walkable
    for x in (5.05, 5.35):
        assert walkable.intersection(LineString([(x, 0), (x, 10)])).length == pytest.approx(width_m)
    assert not can_leave(edits.remove_door(building, "Way"), 8, 5)


def test_edit_leaves_the_original_as_it_was():
    building = two_rooms()
    assert not can_leave(edits.remove_door(building, "D2"), 10, 5)
    assert can_leave(building, 10, 5)


def test_pillar_takes_its_area_from_the_floor():
    building = edits.add_obstacle(two_rooms(), "Ground", Obstacle("O1", edits.pillar((3, 5), 0.5), "column"))
    lost_m2 = two_rooms().floors[0].walkable.area - building.floors[0].walkable.area
    assert lost_m2 == pytest.approx(3.1416 * 0.25, rel=0.03)


def test_wall_divides_a_room_and_loses_no_occupant():
    building = edits.add_wall(two_rooms(), "Ground", box(6.1, 6, 14.3, 6.1))
    assert [(room.id, room.occupants) for room in building.floors[0].rooms[1:]] == [("R2", 4), ("R3", 3)]
    assert not can_leave(building, 10, 8)


def test_wall_over_an_exit_shuts_it():
    assert not edits.add_wall(two_rooms(), "Ground", box(0.5, -0.05, 2.5, 0.05)).exits


def test_wall_over_half_a_door_is_refused():
    with pytest.raises(InputError, match='part of door "D1"'):
        edits.add_wall(two_rooms(), "Ground", box(0.5, -0.3, 1.5, 0))


def test_removed_wall_joins_two_rooms():
    building = edits.remove_wall(edits.remove_door(two_rooms(), "D2"), "Ground", box(5.9, 4, 6.3, 7))
    assert can_leave(building, 10, 5)


def test_door_in_an_inner_wall_is_as_deep_as_the_wall():
    building = edits.add_door(two_rooms(), "Ground", Door("D9", LineString([(6, 7), (6, 8)])))
    assert door(building, "D9").depth_m == pytest.approx(0.2)


def test_new_room_takes_its_floor_from_the_old():
    building = edits.add_room(two_rooms(), "Ground", Room("R3", "Stage", box(-1, 8, 6, 11), "stage"))
    assert [room.area.area for room in building.floors[0].rooms] == pytest.approx([48, 80, 12])


def test_widening_a_door_takes_its_old_frame_away():
    building = two_rooms()
    floor = building.floors[0]
    framed = edits.with_floor(building, replace(floor, space=floor.space - box(5.94, 1.0, 6.26, 1.06)))
    assert edits.set_door_width(framed, "D2", 1.5).floors[0].walkable.contains(box(5.5, 0.1, 6.7, 1.4))
