import pytest
import pyvista

from evacdesign.report.exports import paraview
from tests.report.exports.samples import PEOPLE


def test_vtk_is_written_only_on_request(assessment, folder):
    assert not (folder / "vtk").exists()


def test_the_floors_are_stacked_and_the_crowd_comes_down(assessment, tmp_path, monkeypatch):
    monkeypatch.setattr(paraview, "MOST_FRAMES", 10)
    run = assessment.main.runs[0]
    paraview.write_vtk(assessment.main.simulation.mesh, run.tracks, tmp_path)
    assert pyvista.read(tmp_path / "floors.vtp").bounds == pytest.approx((0, 20, 0, 10, 0, 3.5), abs=0.03)
    assert pyvista.read(tmp_path / "walls.vtp").bounds[-1] == pytest.approx(4.5, abs=0.01)
    series = pyvista.get_reader(tmp_path / "people.pvd")
    assert len(series.time_values) == 10
    start = series.read()[0]
    assert sorted(start.points[:, 2]) == pytest.approx([0] * PEOPLE[0] + [3.5] * PEOPLE[1])
    assert 0 < start.points[:, 0].min() < start.points[:, 0].max() < 20
    series.set_active_time_point(5)
    inside = (run.people["exit_time"] > series.active_time_value).nonzero()[0] + 1
    assert sorted(series.read()[0]["person"]) == inside.tolist()
