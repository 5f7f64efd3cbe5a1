"""Corrections to a known reading, which stands in for recognition."""

from dataclasses import replace

import pytest
from shapely import Point

from evacdesign.building import Finding
from evacdesign.codes import occupant_load
from evacdesign.errors import InputError
from evacdesign.project import from_dict, loading
from tests.project.samples import door, messages, two_rooms

DOUBT = Finding("warning", "D1 may be a window.", "Ground", (1.5, -0.15), '[[door]]\nid = "D1"\nexit = false', True)
GAP = Finding("warning", "A gap was closed.", "Ground", (14.3, 5), "[[exit]]\nline = [[14.3, 4], [14.3, 6]]", True)


@pytest.fixture
def corrected(monkeypatch):
    def correct(*findings, **tables):
        monkeypatch.setattr(loading, "read_floors", lambda *_: (replace(two_rooms(), findings=findings), []))
        return from_dict({"floor": [{"drawing": "two-rooms.dxf"}], **tables}).building

    return correct


@pytest.mark.parametrize("picked", [{"id": "D2"}, {"id": "d2"}, {"name": "D2"}, {"at": [6.3, 0.5]}])
def test_door_is_picked_by_id_or_place(corrected, picked):
    assert door(corrected(door=[picked | {"width": 1.4}]), "D2").width_m == pytest.approx(1.4)


def test_door_is_renamed_and_made_no_exit(corrected):
    building = corrected(door=[{"id": "D1", "name": "Balcony", "exit": False}])
    assert not door(building, "Balcony").exit
    assert "has no exit" in messages(building)


def test_added_exit_can_be_changed_by_a_later_table(corrected):
    building = corrected(exit=[{"name": "Yard", "line": [[14.3, 4], [14.3, 5]]}], door=[{"id": "Yard", "width": 2}])
    assert door(building, "Yard").line.bounds == pytest.approx((14.35, 3.5, 14.35, 5.5))


def test_id_of_a_removed_door_is_not_given_again(corrected):
    building = corrected(door=[{"id": "D2", "remove": True}, {"line": [[6.1, 5], [6.1, 6]]}])
    assert [door.id for door in building.floors[0].doors] == ["D1", "D3"]


def test_correction_that_shuts_a_room_is_found_out(corrected):
    for tables in ({"door": [{"id": "D2", "remove": True}]}, {"obstacle": [{"area": [[6.2, 0], [7, 2]]}]}):
        building = corrected(**tables)
        assert 'Room R2 "Office" (80 m2' in messages(building)
        assert building.needs_review


def test_removed_wall_line_opens_the_whole_thickness(corrected):
    building = corrected(door=[{"id": "D2", "remove": True}], wall=[{"line": [[6, 4], [6, 7]], "remove": True}])
    assert not building.findings


def test_obstacle_is_added_and_removed(corrected):
    pillar = {"centre": [3, 5], "radius": 0.4}
    assert not corrected(obstacle=[pillar]).floors[0].walkable.contains(Point(3, 5))
    assert corrected(obstacle=[pillar, {"at": [3, 5], "remove": True}]).floors[0].walkable.contains(Point(3, 5))


def test_room_takes_a_name_use_and_occupants(corrected):
    rooms = [{"name": "Hall", "occupants": 12}, {"at": [10, 5], "name": "Class 1", "use": "classroom"}]
    hall, classroom = corrected(room=rooms).floors[0].rooms
    assert (occupant_load(hall), classroom.name) == (12, "Class 1")
    assert occupant_load(classroom) == 44  # 80 m2 at 20 ft2 each


def test_removed_room_is_no_floor(corrected):
    building = corrected(room=[{"id": "R2", "remove": True}])
    assert building.floors[0].walkable.area == pytest.approx(60.3, abs=0.1)
    assert not building.findings


@pytest.mark.parametrize(
    ("tables", "left"),
    [
        ({"door": [{"id": "D1", "exit": True}]}, [GAP]),
        ({"exit": [{"at": [1.5, 0]}]}, [GAP]),
        ({"exit": [{"line": [[1, 0], [2.2, 0]]}]}, [GAP]),
        ({"exit": [{"line": [[14.3, 4.5], [14.3, 5.5]]}]}, [DOUBT]),
        ({"door": [{"id": "D1", "width": 1.1}]}, [DOUBT, GAP]),
        ({"door": [{"id": "D2", "exit": False}]}, [DOUBT, GAP]),
        ({"exit": [{"line": [[2.1, 0], [3, 0]]}]}, [DOUBT, GAP]),
    ],
)
def test_finding_goes_only_when_its_question_is_answered(corrected, tables, left):
    assert list(corrected(DOUBT, GAP, **tables).findings) == left


@pytest.mark.parametrize("accept", [{"text": "may be a WINDOW"}, {"at": [1.4, 0]}])
def test_accepted_finding_stays_on_record_without_asking_for_review(corrected, accept):
    findings = corrected(DOUBT, GAP, accept=[accept]).findings
    assert [(finding.review, "Accepted" in finding.message) for finding in findings] == [(True, False), (False, True)]


def test_acceptance_of_nothing_is_pointed_out(corrected):
    assert "[[accept]] 1 matches no finding" in messages(corrected(accept=[{"text": "window"}]))


@pytest.mark.parametrize(
    ("tables", "complaint"),
    [
        ({"door": [{"id": "D7", "width": 1}]}, r'\[\[door\]\] 1: There is no door "D7"'),
        ({"door": [{"at": [10, 5], "remove": True}]}, "no door within 1 m"),
        ({"door": [{"id": "D2", "name": "D1"}]}, 'already named "D1"'),
        ({"room": [{"id": "Ofice", "use": "shop"}]}, 'Did you mean "Office"'),
        ({"obstacle": [{"centre": [3000, 5000], "radius": 1}]}, "which are metres"),
        ({"wall": [{"area": [[2, 2], [3, 3]], "remove": True}]}, "no wall"),
    ],
)
def test_correction_that_misses_is_an_error(corrected, tables, complaint):
    with pytest.raises(InputError, match=complaint):
        corrected(**tables)
