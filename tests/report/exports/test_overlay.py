import math
from pathlib import Path

import ezdxf
import ezdxf.bbox
import pytest
import shapely
from ezdxf.addons import Importer

import evacdesign
from evacdesign.report.exports import write_exports
from evacdesign.report.exports.cad import overlays
from evacdesign.report.exports.labels import Labels
from evacdesign.report.exports.overlay import LOADS
from tests import buildings
from tests.report.exports import samples
from tests.report.exports.samples import EXIT, MARKUP, PITCH, SOUTH, WEST

HALL = Path(__file__).parents[3] / "plans" / "hall.dxf"
DOOR_MM = shapely.Point(1000 * WEST, 1000 * (SOUTH + 5))


@pytest.fixture(scope="module")
def document(assessment, folder):
    return ezdxf.readfile(folder / "results.dxf")


def on(document, layer, kind):
    return document.modelspace().query(f'{kind}[layer ? "EVAC-RESULT-{layer}.*"]')


def lines(document, layer):
    return [shapely.LineString(line.get_points("xy")) for line in on(document, layer, "LWPOLYLINE")]


def texts(document, layer):
    return "\n".join(text.plain_text(fast=False) for text in on(document, layer, "MTEXT"))


def test_the_file_is_sound_and_all_on_its_own_layers(document):
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    assert all(entity.dxf.layer.startswith("EVAC-") for entity in document.modelspace())


def test_each_floor_lies_on_its_own_plan_in_millimetres(document):
    expected = [(1000 * x, 1000 * SOUTH, 1000 * (x + 20), 1000 * (SOUTH + 10)) for x in (WEST, WEST + PITCH)]
    assert [line.bounds for line in lines(document, "PLAN")] == expected


def test_the_route_from_the_far_corner_has_its_length(document):
    straight = [line for line in lines(document, "ROUTES") if len(line.coords) == 2 and line.distance(DOOR_MM) < 450]
    length_m = max(line.length for line in straight) / 1000
    assert length_m == pytest.approx(math.hypot(20, 4.6), abs=0.7)
    assert f"{MARKUP}\n{length_m:.1f}\u00a0m to {EXIT}" in texts(document, "ROUTES")


def test_a_route_from_upstairs_starts_on_the_upper_plan(document):
    starts = sorted(circle.dxf.center.x / 1000 - WEST for circle in on(document, "ROUTES", "CIRCLE"))
    assert starts == pytest.approx([20, PITCH + 20], abs=0.7)
    assert "Café Кухня 厨房" in texts(document, "ROUTES")


def test_the_only_exit_carries_everyone_and_the_stair_those_above(document):
    assert f"{EXIT}: 60 people" in texts(document, "DOOR-LOADS")
    assert "S: 35 people" in texts(document, "DOOR-LOADS")


def test_congestion_is_at_the_narrow_exit_and_not_in_the_far_half(document):
    areas = [shapely.Polygon([v[:2] for v in one.paths[0].vertices]) for one in on(document, "CONGESTION", "HATCH")]
    assert shapely.distance(areas, DOOR_MM).min() < 1000
    assert not shapely.intersects(areas, shapely.box(1000 * (WEST + 14), -1e9, 1000 * (WEST + 20), 1e9)).any()


def test_every_failed_check_is_listed_and_ringed_where_it_is(assessment, document):
    failed = [check for check in assessment.checks if check.status == "fail"]
    rings = shapely.MultiPoint([circle.dxf.center for circle in on(document, "FAILED", "CIRCLE")])
    assert any(check.x is not None for check in failed)
    for number, check in enumerate(failed, 1):
        assert f"F{number} {check.title}" in texts(document, "KEY")
        assert check.x is None or rings.distance(shapely.Point(1000 * check.x, 1000 * check.y)) < 1


def test_people_who_are_not_out_are_marked(walled_in, folder):
    document = ezdxf.readfile(folder / "walled-in" / "results.dxf")
    (ring,) = on(document, "NOT-OUT", "CIRCLE")
    assert ring.dxf.center.x < 5
    assert "NOT OUT: 3" in texts(document, "NOT-OUT")


def test_labels_at_one_place_do_not_cover_each_other_or_the_wall():
    wall = shapely.box(5.1, 0, 5.3, 10)
    labels = Labels(overlays(buildings.room(), "results")[0].pens["Ground"], 0.2, wall, shapely.LineString())
    for _ in range(8):
        labels.add(LOADS, ["D1: 100 people", "queue of 12"], (5, 5))
    boxes = shapely.box(*labels.taken.T)
    assert shapely.union_all(boxes).area == pytest.approx(shapely.area(boxes).sum())
    assert (labels.taken[:3, 2] < 5.1).all()


def test_pasted_into_the_drawing_it_fits_and_changes_no_reading(tmp_path):
    building = evacdesign.load(HALL).building
    write_exports(samples.assessed(building, tmp_path, occupants=40, runs=1), tmp_path)
    original, results = ezdxf.readfile(HALL), ezdxf.readfile(tmp_path / "results.dxf")
    walls = ezdxf.bbox.extents(original.modelspace().query('*[layer ? "A-WALL.*"]'))
    assert results.units == original.units
    assert lines(results, "PLAN")[0].bounds == pytest.approx((*walls.extmin.vec2, *walls.extmax.vec2), abs=30)
    pasting = Importer(results, original)
    pasting.import_modelspace()
    pasting.finalize()
    original.saveas(tmp_path / "hall.dxf")
    (before,), (after,) = building.floors, evacdesign.load(tmp_path / "hall.dxf").building.floors
    assert (after.name, after.rooms, after.doors) == (before.name, before.rooms, before.doors)
