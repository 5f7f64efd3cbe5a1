"""Project files for real drawings, through recognition."""

import re
import tomllib
from pathlib import Path

import pytest

from evacdesign.errors import InputError
from evacdesign.project import from_dict, load
from evacdesign.project.loading import shared_name
from evacdesign.project.scale import parse_scale
from evacdesign.project.template import template
from tests.project.samples import SQUARE, door, draw_two_rooms, messages

FLOOR_M2 = 140


@pytest.fixture
def read(tmp_path):
    def building(floor=None, drawn=None, **tables):
        draw_two_rooms(tmp_path / "plan.dxf", **(drawn or {}))
        floors = [{"drawing": "plan.dxf", **keys} for keys in floor or [{}]]
        return from_dict({"floor": floors, **tables}, folder=tmp_path).building

    return building


@pytest.mark.parametrize(("scale", "metres"), [("mm", 0.001), (" IN ", 0.0254), (0.02, 0.02), ("1:50", 0.05)])
def test_scale_is_a_number_a_unit_or_a_ratio(tmp_path, scale, metres):
    assert parse_scale(scale).metres_per_unit(draw_two_rooms(tmp_path / "a.dxf")) == pytest.approx(metres)


def test_flag_overrules_the_files_scale(tmp_path):
    (tmp_path / "dessins é").mkdir()
    drawing = draw_two_rooms(tmp_path / "dessins é" / "plan.dxf")
    (tmp_path / "p.toml").write_text("[[floor]]\ndrawing = 'dessins é\\PLAN.DXF'\nscale = 'cm'", encoding="utf-8")
    project = load(tmp_path / "p.toml", scale=0.0011)
    assert project.building.floors[0].source.metres_per_unit == 0.0011
    assert project.inputs[1].samefile(drawing)


def test_scale_that_makes_a_plan_miles_wide_is_refused(read):
    with pytest.raises(InputError, match=r"plan\.dxf: at 1 m to a drawing unit, the plan is [\d,]+ m across"):
        read(scale="m")


def test_floors_of_one_building_give_it_their_shared_name():
    assert shared_name([Path("old-mill_ground.svg"), Path("old-mill_gallery.svg")]) == "old-mill"
    assert shared_name([Path("old-mill.dxf")]) == "old-mill"


def test_layer_is_given_its_role(read):
    building = read(drawn={"wall_layer": "FURNITURE"}, layers={"furn*": "wall"})
    assert building.floors[0].space.area == pytest.approx(FLOOR_M2, rel=0.01)


def test_added_exit_and_wall_change_no_id(read):
    before = read().floors[0]
    after = read(exit=[{"line": [[0, 7], [0, 8]]}], wall=[{"line": [[0, 9], [3, 9]]}]).floors[0]
    assert after.doors[:-1] == before.doors
    assert after.doors[-1].depth_m == pytest.approx(0.3, abs=0.02)


def test_wall_closes_a_leaking_outline(read):
    building = read(drawn={"east_wall": False}, wall=[{"line": [[14.35, -0.3], [14.35, 10.3]], "thickness": 0.3}])
    assert building.floors[0].space.area == pytest.approx(FLOOR_M2, rel=0.01)
    assert len(building.exits) == 1


def test_erased_wall_is_left_out(read):
    assert read(erase=[{"area": [[5.8, 4], [6.4, 9]]}]).floors[0].walkable.area > read().floors[0].walkable.area + 0.8


def test_lone_floor_table_takes_every_plan_in_its_drawing(read):
    building = read([{"name": "Street", "elevation": 1.0}], {"copies": 2})
    assert [(floor.name == "Street", floor.outline.centroid.x < 20) for floor in building.floors] == [
        (True, True),
        (False, False),
    ]
    assert building.floors[0].elevation_m == 1
    assert "holds 2 plans" in messages(building)


def test_region_picks_one_plan(read):
    (floor,) = read([{"name": "Annex", "region": [[25, -2], [50, 12]]}], {"copies": 2}).floors
    assert (floor.name, floor.outline.bounds[0]) == ("Annex", pytest.approx(29.7, abs=0.02))


def test_given_floor_stands_on_a_drawn_one(tmp_path):
    draw_two_rooms(tmp_path / "plan.dxf")
    floors = [{"name": "Ground", "drawing": "plan.dxf"}, {"name": "Loft", "walkable": SQUARE}]
    stair = {"lower": "Ground", "upper": "Loft", "width": 1, "flights": [[[3, 3, 0], [3, 8, 2.8]]]}
    building = from_dict({"floor": floors, "stair": [stair]}, folder=tmp_path).building
    assert [floor.elevation_m for floor in building.floors] == [0, 2.8]
    assert "no way out" not in messages(building)


def test_written_project_file_gives_the_same_building(tmp_path):
    drawing = draw_two_rooms(tmp_path / "my plan é.dxf", copies=2)
    (tmp_path / "kept").mkdir()
    building = load(drawing).building
    (tmp_path / "kept/a.toml").write_text(template(building, [drawing], tmp_path / "kept"), encoding="utf-8")
    again = load(tmp_path / "kept/a.toml").building
    assert (again.name, again.stairs, again.findings) == (building.name, building.stairs, building.findings)
    for floor, same in zip(building.floors, again.floors, strict=True):
        assert (floor.name, floor.space, floor.doors, floor.rooms) == (same.name, same.space, same.doors, same.rooms)


def test_written_doors_and_rooms_work_once_uncommented(tmp_path):
    drawing = draw_two_rooms(tmp_path / "plan.dxf")
    building = load(drawing).building
    blocks = template(building, [drawing], tmp_path).split("\n\n")
    chosen = [re.sub(r"(?m)^# ", "", one) if one.startswith(("# [[door", "# [[room")) else one for one in blocks]
    data = tomllib.loads("\n\n".join(chosen))
    assert (len(data["door"]), len(data["room"])) == (2, 2)
    data["door"][0]["width"] = 1.5
    assert door(from_dict(data, folder=tmp_path).building, building.exits[0].name).width_m == pytest.approx(1.5)


def test_written_plans_and_scenario_work_once_uncommented(tmp_path):
    drawing = draw_two_rooms(tmp_path / "plan.dxf", copies=2)
    building = load(drawing).building
    blocks = template(building, [drawing], tmp_path).split("\n\n")
    kinds = ("# [[floor", "# [scenario", "# [[crowd", "# [code", "# [limits")
    data = tomllib.loads("\n".join(re.sub(r"(?m)^# ", "", one) for one in blocks if one.startswith(kinds)))
    again = from_dict(data, folder=tmp_path)
    assert [(floor.name, floor.doors) for floor in again.building.floors] == [
        (floor.name, floor.doors) for floor in building.floors
    ]
    assert again.setup.crowd[0].count == 50


def test_written_file_lists_the_layers_and_what_each_was_taken_as(tmp_path):
    drawing = draw_two_rooms(tmp_path / "plan.dxf", wall_layer="Xq 7")
    text = template(load(drawing).building, [drawing], tmp_path)
    assert '# "A-DOOR" = "door"  # 4 marks; mostly taken as door' in text
    assert re.search(r'# "Xq 7" = .* judged by shape', text)
