"""The committed drawings are the ones that the script draws, and hold the crowds they are meant to."""

from pathlib import Path

import ezdxf
import pytest

import plans
from evacdesign.codes import occupant_load
from plans.__main__ import draw_all
from tests.recognise.samples import HALL, OFFICE

FOLDER = Path(plans.__file__).parent


@pytest.fixture(scope="module")
def redrawn(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    draw_all(folder)
    return folder


def content(path):
    """A DXF file's header names the version of ezdxf that wrote it, so only its entities count."""
    if path.suffix == ".svg":
        return path.read_text(encoding="utf-8")
    blocks = [block for block in ezdxf.readfile(path).blocks if not block.name.startswith("*D")]
    return {
        block.name: [(entity.dxftype(), entity.dxf.layer, geometry(entity)) for entity in block] for block in blocks
    }


def geometry(entity):
    match entity.dxftype():
        case "LWPOLYLINE":
            return entity.get_points()
        case "HATCH":
            return [path.vertices for path in entity.paths]
        case "DIMENSION":
            return entity.dxf.defpoint2, entity.dxf.defpoint3
    return entity.dxfattribs(drop={"handle", "owner"})


@pytest.mark.parametrize(
    "name", ["hall.dxf", "office.dxf", "office-ground.svg", "office-first.svg", "office-second.svg"]
)
def test_committed_file_matches_the_script(name, redrawn):
    assert content(FOLDER / name) == content(redrawn / name), "run `python -m plans`"


@pytest.mark.parametrize(("building", "fewest", "most"), [(OFFICE, 250, 400), (HALL, 500, 600)], ids=["office", "hall"])
def test_occupant_load_is_as_designed(building, fewest, most):
    assert fewest <= sum(occupant_load(room) for floor in building.floors for room in floor.rooms) <= most
