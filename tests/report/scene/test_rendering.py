import numpy as np
import pytest
import shapely

from evacdesign.report.outlines import plans_of
from evacdesign.report.scene import rendering
from evacdesign.report.scene.staging import Stage
from evacdesign.report.store import PERSON, STATES
from tests import buildings

TOWER = Stage(plans_of(buildings.tower(2)), range(2), 1.0)
ONE_LEFT_UPSTAIRS = np.array([(1, 15, 5, 3.5, STATES.index("not out"))], PERSON)
FAULTS = {
    "crash": "import os; os._exit(139)",
    "no picture": "",
    "blank picture": "from PIL import Image; Image.new('RGB', (9, 9)).save('0.png')",
    "hang": "import time; time.sleep(600)",
}


def assert_shows_the_person_upstairs(picture):
    red, green, blue = np.asarray(picture, dtype=int).transpose(2, 0, 1)
    rows, columns = np.nonzero((red > 2 * green) & (red > 2 * blue) & (red > 80))
    (west, south, east, north), middle = TOWER.window, TOWER.place(1, (15, 5, 0.9))
    found = (
        west + columns.mean() / picture.width * (east - west),
        north - rows.mean() / picture.height * (north - south),
    )
    assert found == pytest.approx(middle[:2], abs=0.3)


def test_the_view_shows_a_person_where_they_stand():
    """By pyvista, on a machine with OpenGL."""
    with rendering.rendering([TOWER.shot(ONE_LEFT_UPSTAIRS, 300)]) as job:
        (picture,), note = job.pictures()
        assert (note is None) == (job.child.returncode == 0)
    assert_shows_the_person_upstairs(picture)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_failed_child_gives_the_same_view_by_matplotlib_and_a_note(monkeypatch, tmp_path, fault):
    (tmp_path / "child.py").write_text(FAULTS[fault], encoding="utf-8")
    monkeypatch.setattr(rendering, "CHILD", tmp_path / "child.py")
    monkeypatch.setattr(rendering, "TIME_LIMIT_S", 0.1 if fault == "hang" else 60)
    with rendering.rendering([TOWER.shot(ONE_LEFT_UPSTAIRS, 300)]) as job:
        (picture,), note = job.pictures()
    assert "matplotlib" in note and ("more than 0.1 s" if fault == "hang" else "OpenGL") in note
    assert_shows_the_person_upstairs(picture)


def test_an_interrupt_leaves_no_child_and_no_file():
    with pytest.raises(KeyboardInterrupt), rendering.rendering([TOWER.shot(ONE_LEFT_UPSTAIRS, 50)]) as job:
        raise KeyboardInterrupt
    assert job.child.poll() is not None and not job.paths[0].parent.exists()


@pytest.mark.parametrize("storeys", [3, 30])
def test_no_floor_hides_another(storeys):
    stage = Stage(plans_of(buildings.tower(storeys)), range(storeys), 0.8)
    corners = [(0, 0, 0), (20, 0, 0), (20, 10, 0), (0, 10, 0)]
    seen = shapely.polygons([stage.place(floor, corners)[:, :2] for floor in range(storeys)])
    assert shapely.union_all(seen).area == pytest.approx(shapely.area(seen).sum())
    width, height = stage.window[2:] - stage.window[:2]
    assert 0.4 < width / height < 2


def test_a_stair_reaches_from_its_floor_to_the_next():
    foot, head = np.array([3, 0.6, 0.0]), np.array([3, 2.1, 3.5])
    assert TOWER.climbing(0, foot) == pytest.approx(TOWER.place(0, (3, 0.6, 0)))
    assert TOWER.climbing(0, head) == pytest.approx(TOWER.place(1, (3, 2.1, 0)))
