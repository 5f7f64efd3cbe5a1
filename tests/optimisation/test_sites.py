import ezdxf
import pytest
import shapely
from shapely import LineString, box

from evacdesign.project import from_dict
from tests.optimisation.projects import MAIN, ROOM, fabric_of, room
from tests.project.samples import draw_two_rooms

FLIGHT = {"name": "S", "lower": "Room", "upper": "Loft", "width": 1.0, "flights": [[[2, 4.5], [7, 4.5]]]}


def open_wall(project, floor="Room"):
    return shapely.MultiLineString([[one.site.start, one.site.end] for one in fabric_of(project).stretches[floor]])


def test_outer_walls_are_open_but_for_corners_and_doors():
    wall = open_wall(room())
    assert wall.length == pytest.approx(26 - 8 * 0.2 - 0.9 - 2 * 0.2, abs=0.3)
    assert wall.distance(shapely.MultiPoint(box(0, 0, 8, 5).exterior.coords)) >= 0.19
    assert wall.distance(LineString(MAIN["line"])) >= 0.19


def test_no_opening_is_behind_a_column():
    wall = open_wall(room(obstacle=[{"centre": [4, 0.6], "radius": 0.25}]))
    assert not wall.intersects(box(3.8, -1, 4.2, 1))
    assert wall.intersects(box(2, -1, 3, 1))


def test_no_opening_is_beside_a_stair_or_on_an_upper_floor():
    floors = [{"name": "Room", "walkable": ROOM}, {"name": "Loft", "walkable": ROOM, "elevation": 3}]
    exits = [MAIN | {"floor": "Room"}, {"name": "Hatch", "floor": "Loft", "line": [[0, 2], [0, 3]]}]
    project = from_dict({"floor": floors, "exit": exits, "stair": [FLIGHT]})
    assert list(fabric_of(project).stretches) == ["Room"]
    assert not open_wall(project).intersects(box(2, 4, 7, 6))


@pytest.mark.parametrize(
    ("floor", "settings", "ground"),
    [
        ({"elevation": 7}, {}, []),
        ({"name": "Third floor"}, {}, []),
        ({"elevation": 7}, {"ground": ["Room"]}, ["Room"]),
        ({"elevation": 312.5}, {}, ["Room"]),
    ],
)
def test_a_lone_floor_is_on_the_ground_unless_it_says_otherwise(floor, settings, ground):
    assert fabric_of(room(floor=[{"name": "Room", "walkable": ROOM} | floor], optimise=settings)).ground == ground


def test_a_storey_left_by_a_stair_is_not_on_the_ground():
    assert fabric_of(room(stair=[{"entry": [[8, 1], [8, 2]]}])).ground == []


@pytest.mark.parametrize(
    "walkable",
    [
        "POLYGON ((0 0, 16 0, 16 12, 0 12, 0 0), (5 3, 11 3, 11 9, 5 9, 5 3))",
        "POLYGON ((0 0, 16 0, 16 12, 8.5 12, 8.5 4, 7.5 4, 7.5 12, 0 12, 0 0))",
    ],
    ids=["court", "slot"],
)
def test_no_exit_leads_into_a_closed_court_or_a_slot(walkable):
    assert not open_wall(room(walkable)).intersects(box(1, 4.1, 15, 11))


def test_locks_keep_walls_and_doors():
    project = room(lock=[{"line": [[0, 0], [8, 0]]}, {"area": [[-1, 1], [1, 4]]}])
    assert not open_wall(project).intersects(box(0, -1, 8, 0.4))
    assert fabric_of(project).locked_doors == {"Main"}


def test_a_door_grows_as_far_as_a_column_and_slides_away_from_it():
    home = fabric_of(room(obstacle=[{"centre": [0.3, 3.6], "radius": 0.2}])).home("Main")
    (_, low), (_, high) = home.line(2.0)
    assert high - low == pytest.approx(2.0)
    assert 2.9 <= high <= 3.3
    assert home.start == pytest.approx((0, 0.2), abs=0.051)


def test_a_column_drawn_within_a_wall_is_not_cut(tmp_path):
    document = ezdxf.readfile(path := draw_two_rooms(tmp_path / "plan.dxf"))
    corners = box(9800, -300, 10200, 0).exterior.coords
    document.modelspace().add_lwpolyline(corners, dxfattribs={"layer": "S-COLS"})
    document.saveas(path)
    wall = open_wall(from_dict({"floor": [{"name": "Room", "drawing": str(path)}]}))
    assert not wall.intersects(box(9.7, -1, 10.3, 1))
    assert wall.distance(shapely.Point(12, -0.15)) < 0.02
    assert not wall.intersects(box(5.9, -1, 6.3, 11))
