"""A drawing that shows little or nothing of a building gives what it shows, or a message."""

import random

import ezdxf
import pytest

from evacdesign.errors import InputError
from evacdesign.project import load

LAYERS = ["0", "A-WALL", "A-DOOR", "A-STAIR", "A-GLAZ", "EVAC-EXIT", "EVAC-WALL", "EVAC-STAIR", "EVAC-IGNORE"]


def scribble(path, seed):
    chance, document = random.Random(seed), ezdxf.new(units=4)
    space = document.modelspace()

    def point():
        return chance.choice([0, 200, 1000, 6000]), chance.choice([0, 200, 1000, 6000])

    for _ in range(chance.choice([1, 1, 2, 4, 8])):
        layer = {"layer": chance.choice(LAYERS)}
        match chance.randrange(6):
            case 0:
                space.add_line(point(), point(), layer)
            case 1:
                space.add_arc(point(), chance.choice([900, 4000]), 0, chance.choice([90, 360]), dxfattribs=layer)
            case 2:
                space.add_lwpolyline([point() for _ in range(4)], close=True, dxfattribs=layer)
            case 3:
                space.add_lwpolyline([(0, 0), (6000, 0), (6000, 6000), (0, 6000)], close=True, dxfattribs=layer)
            case 4:
                space.add_solid([point() for _ in range(4)], layer)
            case 5:
                space.add_text(chance.choice(["Office", "UP", "FIRST FLOOR", "1:50"])).set_placement(point())
    document.saveas(path)
    return path


@pytest.mark.parametrize("seed", range(25))
def test_scribble_gives_floors_or_a_message_with_the_files_name(tmp_path, seed):
    try:
        building = load(scribble(tmp_path / "plan.dxf", seed), scale="mm" if seed % 2 else None).building
    except InputError as error:
        assert "plan.dxf" in str(error)
    else:
        assert building.floors and all(floor.walkable.is_valid for floor in building.floors)
