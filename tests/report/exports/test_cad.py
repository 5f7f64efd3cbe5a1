from dataclasses import replace

import ezdxf
import pytest

from evacdesign.building.parts import Source
from evacdesign.report.exports.cad import Layer, declared_units, escaped, overlays
from tests import buildings

LAYER = Layer("EVAC-RESULT-TEST", 1)


def marked(building, folder):
    """Each floor gets a circle of 1 m at (2, 3)."""
    for overlay in overlays(building, "results"):
        for pen in overlay.pens.values():
            pen.circle(LAYER, (2, 3), 1)
        overlay.save(folder)


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("units", [0, 1, 4, 10, 13])
def test_the_originals_own_claim_of_units_is_kept(tmp_path, form, units):
    ezdxf.new(units=units).saveas(tmp_path / "plan.dxf", fmt=form)
    assert declared_units(tmp_path / "plan.dxf") == units


def test_a_drawing_that_claims_nothing_is_unitless(tmp_path):
    ezdxf.new("R12", units=0).saveas(tmp_path / "old.dxf")
    (tmp_path / "plan.svg").write_text("<svg/>", encoding="utf-8")
    assert [declared_units(tmp_path / name) for name in ("old.dxf", "plan.svg", "gone.dxf")] == [0, 0, 0]


def test_each_drawing_has_a_file_in_its_own_units(tmp_path):
    tower, sources = buildings.tower(2), [Source(tmp_path / "low.dxf", 0.001), Source(tmp_path / "high.dxf", 0.0254)]
    floors = tuple(replace(floor, source=source) for floor, source in zip(tower.floors, sources, strict=True))
    marked(replace(tower, floors=floors), tmp_path)
    (low,), (high,) = (ezdxf.readfile(tmp_path / name).modelspace() for name in ("results.dxf", "results-high.dxf"))
    assert (low.dxf.center, low.dxf.radius, low.dxf.layer) == ((2000, 3000), 1000, LAYER.name)
    assert (high.dxf.center.x, high.dxf.radius) == pytest.approx((78.74, 39.37), abs=0.01)


def test_floors_that_lie_on_one_another_have_their_own_layers(tmp_path):
    marked(buildings.tower(3), tmp_path)
    document = ezdxf.readfile(tmp_path / "results.dxf")
    shown = {circle.dxf.layer: document.layers.get(circle.dxf.layer).is_on() for circle in document.modelspace()}
    assert shown == {f"{LAYER.name}-F0": True, f"{LAYER.name}-F1": False, f"{LAYER.name}-F2": False}
    assert document.units == ezdxf.units.M


@pytest.mark.parametrize("text", [r"{\C1;a}\P\\", "5%%d %<x>%", "x^2 ^J", r"\U+0041 \M+18140", "é Ж 房 🚪", "\\" * 300])
def test_text_stays_text(tmp_path, text):
    (overlay,) = overlays(buildings.room(), "results")
    overlay.pens["Ground"].text(LAYER, [text], (0, 0), 1)
    overlay.save(tmp_path)
    (note,) = ezdxf.readfile(tmp_path / "results.dxf").modelspace()
    assert note.plain_text(fast=False) == text


def test_a_line_break_in_a_name_cannot_end_its_tag():
    assert escaped("a\n0\rEOF\0\ud800") == "a 0 EOF  "
