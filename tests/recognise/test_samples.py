"""The sample plans are read as they were designed, with no corrections."""

from pathlib import Path

import pytest

import plans
from evacdesign.recognise import recognise
from evacdesign.recognise.hints import Hints
from tests.recognise.likeness import differences
from tests.recognise.samples import HALL, OFFICE

FOLDER = Path(plans.__file__).parent


def read(*files):
    return recognise([Hints(FOLDER / file) for file in files], name="sample")


@pytest.mark.parametrize(
    "files", [["office.dxf"], ["office-second.svg", "office-ground.svg", "office-first.svg"]], ids=["dxf", "svg"]
)
def test_office_is_read_with_its_floors_stairs_doors_and_exits(files):
    office = read(*files)
    assert differences(office, OFFICE) == []
    assert len({stair.id for stair in office.stairs}) == 2
    assert [way_out.floor for way_out in office.exits] == [office.floors[0].name] * 4


def test_named_floors_that_share_a_drawing_get_one_plan_each():
    office = recognise([Hints(FOLDER / "office.dxf", name) for name in ("Ground", "First")], name="sample")
    assert [(floor.name, round(floor.outline.centroid.x)) for floor in office.floors] == [("Ground", 20), ("First", 70)]
    assert ["Second floor" in finding.message for finding in office.findings if finding.review] == [True]


def test_hall_is_read_with_its_stage_columns_and_exits():
    assert differences(read("hall.dxf"), HALL) == []
