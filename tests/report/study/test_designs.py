"""A design's files, read again."""

import shutil
from pathlib import Path

import ezdxf
import pytest
from shapely import Point

from evacdesign.optimisation import Design
from evacdesign.optimisation.changes import GuideWall, Move, NewExit, Pillar, Site, Widen
from evacdesign.project import from_dict, load
from evacdesign.report.study.dxf import as_drawn, differences, drawings_of
from evacdesign.report.study.folder import saved
from evacdesign.report.study.projects import ProjectFiles
from tests.optimisation.projects import ROOM, fabric_of, room
from tests.project.samples import draw_two_rooms

PLACES = (Point(1.5, 0), Point(6.1, 2.45))  # of the two rooms' exit and door


def every_kind(project):
    """For the two rooms: the exit moves west and grows, the inner door grows, and there is a new exit in the east."""
    floor, fabric = project.building.floors[0], fabric_of(project)
    way_out, inner = (next(door for door in floor.doors if door.line.centroid.distance(point) < 1) for point in PLACES)
    return Design.of(
        [
            Move(floor.name, way_out.id, Site((-0.15, 1), (-0.15, 9), 4.0), way_out.width_m),
            Widen(floor.name, way_out.id, fabric.home(way_out.id), way_out.width_m, 1.5),
            Widen(floor.name, inner.id, fabric.home(inner.id), inner.width_m, 1.1),
            NewExit(floor.name, Site((14.35, 1), (14.35, 9), 2.0), 1.2),
            Pillar(floor.name, (2.5, 5.0), 0.3),
            GuideWall(floor.name, ((10, 3), (12, 3))),
        ]
    )


def written(project, design, folder):
    return [folder / saved(sheet, folder) for sheet in drawings_of(project, as_drawn(project), design, "1")]


def doors_of(building):
    doors = (door for floor in building.floors for door in floor.doors)
    return sorted((round(door.width_m, 2), door.exit, round(door.line.centroid.y, 2)) for door in doors)


def test_an_optimised_dxf_reads_as_the_optimised_building(tmp_path):
    project = load(draw_two_rooms(tmp_path / "plan.dxf"))
    design = every_kind(project)
    (path,) = written(project, design, tmp_path)
    read, meant = load(path).building, design.built(project.building)
    assert doors_of(read) == [(1.1, False, 2.45), (1.2, True, 3.0), (1.5, True, 5.0)] == doors_of(meant)
    assert read.floors[0].walkable.symmetric_difference(meant.floors[0].walkable).area < 0.3
    assert differences(read, meant, design, project.building) == []
    assert len(differences(project.building, meant, design, project.building)) == 5


def test_the_original_is_kept_whole_under_the_changes(tmp_path):
    project = load(draw_two_rooms(tmp_path / "plan.dxf"))
    before, after = (
        ezdxf.readfile(path) for path in (*project.inputs, *written(project, every_kind(project), tmp_path))
    )
    old = {entity.dxf.handle: entity.dxfattribs() for entity in before.modelspace()}
    assert old == {one.dxf.handle: one.dxfattribs() for one in after.modelspace() if "EVAC" not in one.dxf.layer}
    assert after.units == before.units
    exits = after.modelspace().query('LWPOLYLINE[layer=="EVAC-EXIT-NEW"]')
    assert sorted(round(line[0][0], -1) for line in exits) == [-150, 14350]
    assert not after.audit().has_errors


def test_corrections_are_drawn_too(tmp_path):
    tables = {
        "floor": [{"drawing": str(draw_two_rooms(tmp_path / "plan.dxf"))}],
        "exit": [{"line": [[9, 10.15], [11, 10.15]]}],
    }
    project = from_dict(tables)
    (path,) = written(project, every_kind(project), tmp_path)
    assert (2.0, True) in [door[:2] for door in doors_of(load(path).building)]


def test_floors_without_drawings_are_drawn_afresh(tmp_path):
    floors = [{"name": "Ground", "walkable": ROOM}, {"name": "First floor", "walkable": ROOM, "elevation": 3}]
    stair = {"name": "S", "lower": "Ground", "upper": "First floor", "width": 1, "flights": [[[2, 4.5], [6.5, 4.5]]]}
    project = from_dict({"floor": floors, "stair": [stair], "exit": [{"floor": "Ground", "line": [[0, 2], [0, 3]]}]})
    design = Design((NewExit("Ground", Site((0.2, 0), (7.8, 0), 4.0), 1.2), Pillar("First floor", (3, 2), 0.3)))
    read = load(*written(project, design, tmp_path)).building
    assert differences(read, design.built(project.building), design, project.building) == []
    assert [floor.space.area for floor in read.floors] == pytest.approx([40, 40], rel=0.03)
    assert [one.links_floors for one in read.stairs] == [True]


def test_a_project_file_stands_when_its_folder_is_moved_and_the_drawing_is_gone(tmp_path):
    drawing = draw_two_rooms(tmp_path / "plan é.dxf")
    tables = {
        "name": 'A "hall"\n[x]',
        "floor": [{"drawing": drawing.name, "layers": {"Old *": "ignore"}}],
        "exit": [{"line": [[9, 10.15], [11, 10.15]]}, {"line": [[2, 10.15], [3, 10.15]]}],
        "crowd": [{"room": "Hall", "count": 5, "profile": {"adults": 2, "imo-men-30-50": 1}}],
        "scenario": {"pre_movement": {"distribution": "uniform", "min": 1, "max": 9}, "parameters": {"speed": 1.1}},
        "what_if": [{"name": "Lost", "lose": "E2"}],
    }
    project = from_dict(tables, folder=tmp_path)
    floor = project.building.floors[0].name
    design = Design.of([*every_kind(project).changes, Widen(floor, "E2", fabric_of(project).home("E2"), 1.0, 1.35)])
    files = ProjectFiles(project, tmp_path / "out")
    files.copy_inputs()
    files.write("1", "design 1", design)
    drawing.unlink()
    again = load(Path(shutil.move(tmp_path / "out", tmp_path / "elsewhere"), "1.toml"))
    ours, theirs = (building.floors[0] for building in (design.built(project.building), again.building))
    assert {door.id: door for door in theirs.doors} == {door.id: door for door in ours.doors}
    assert theirs.obstacles == ours.obstacles
    assert again.setup == project.setup


def test_smoke_files_travel_with_a_design(tmp_path):
    (tmp_path / "fire").mkdir()
    for name in ("case.smv", "case_1.sf", "case.out"):
        (tmp_path / "fire" / name).write_bytes(b"")
    files = ProjectFiles(room(smoke=[{"fds": str(tmp_path / "fire")}]), tmp_path / "out")
    files.copy_inputs()
    files.write("baseline", "baseline", Design())
    copy = load(tmp_path / "out" / "baseline.toml").setup.smoke[0].fds
    assert copy.is_relative_to(tmp_path / "out")
    assert sorted(path.name for path in copy.iterdir()) == ["case.smv", "case_1.sf"]
