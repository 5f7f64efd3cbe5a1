import pytest

from evacdesign.errors import InputError
from evacdesign.recognise import Hints, recognise
from tests.recognise.sketch import Sketch, assert_is_the_house, doubts, house

NO_UNIT, INCH, MM, M = 0, 1, 4, 6  # DXF codes


def scale(building):
    return building.floors[0].source.metres_per_unit


@pytest.mark.parametrize(
    ("unit", "declared"), [(0.001, M), (0.01, NO_UNIT), (1.0, MM), (1.0, INCH), (0.0254, MM), (0.3048, NO_UNIT)]
)
def test_door_swings_overrule_the_declared_unit(unit, declared):
    building = house(named=False).read(unit=unit, declared=declared)
    assert scale(building) == unit
    assert_is_the_house(building)


@pytest.mark.parametrize("ratio", [50, 100, 200])
def test_plan_at_the_size_of_the_paper(ratio):
    building = house().text(f"SCALE 1:{ratio}", 6 - 2j).read(unit=ratio / 1000, declared=MM)
    assert scale(building) == pytest.approx(ratio / 1000)
    assert_is_the_house(building)


def test_scale_note_on_a_full_size_model_is_passed_over():
    assert scale(house().text("SCALE 1:50", 6 - 2j).read(unit=0.001, declared=MM)) == 0.001


def test_survey_coordinates_and_a_far_stray():
    assert_is_the_house(house(512_345 + 5_403_210j).line(0, 1, layer="WALLS").read(unit=0.001, declared=M))


def test_written_areas_give_an_odd_scale():
    sketch = house().room(12, 18 + 8j).door(12 + 3j, 12 + 4j)
    for x in (3, 9, 15):
        sketch.text("45.2 m2", x + 6j)
    building = sketch.read(unit=0.037, declared=NO_UNIT)
    assert scale(building) == pytest.approx(0.037, rel=0.01)
    assert not doubts(building)


def test_scale_from_swings_alone_is_doubted():
    building = house().read(unit=0.0034, declared=NO_UNIT)
    assert scale(building) == pytest.approx(0.0034, rel=0.15)
    assert "check a length" in doubts(building)


def test_wall_thickness_decides_without_doors():
    assert scale(Sketch().room(0, 12 + 8j).wall(6, 6 + 8j).gap(2, 3).read(unit=0.001, declared=M)) == 0.001


def test_picture_with_no_clue_asks_for_the_scale(tmp_path):
    path = tmp_path / "map.svg"
    rooms = '<rect width="300" height="200" fill="red"/><rect x="300" width="300" height="200" fill="blue"/>'
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg">{rooms}</svg>', encoding="utf-8")
    with pytest.raises(InputError, match="--scale"):
        recognise([Hints(path)], name="map")


def test_page_in_millimetres_at_one_to_a_hundred_is_preferred_to_a_guess(tmp_path):
    walls = '<path d="M0 0H120V80H0ZM60 0V80" stroke-width="2"/>'
    swings = "".join(f'<path d="M{x} 0v7.5a7.5 7.5 0 0 0 7.5 -7.5" stroke-width="0.1"/>' for x in (20, 40, 80))
    path = tmp_path / "page.svg"
    page = 'width="297mm" height="210mm" viewBox="0 0 297 210" fill="none" stroke="black"'
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{walls}{swings}</svg>', encoding="utf-8")
    assert scale(recognise([Hints(path)], name="page")) == pytest.approx(0.1)


def test_exploded_dimensions_are_measured_between_their_witness_lines():
    sketch = house(named=False)
    for x in range(0, 12, 3):
        y = -1j - x / 6 * 1j
        sketch.line(x - 0.2 + y, x + 3.2 + y).text("3000", x + 1.5 + y + 0.2j, 0.2)
        sketch.line(x + y - 0.2j, x + y + 0.2j).line(x + 3 + y - 0.2j, x + 3 + y + 0.2j)
    assert scale(sketch.read(unit=0.037, declared=NO_UNIT)) == pytest.approx(0.037, rel=0.01)
