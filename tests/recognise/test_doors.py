import cmath
from itertools import pairwise

import numpy as np
import pytest

from tests.recognise.sketch import (
    Sketch,
    assert_is_the_house,
    doors,
    doubts,
    exit_widths,
    house,
    is_connected,
    xy,
)

NAMED_OR_NOT = pytest.mark.parametrize("named", [True, False], ids=["named layers", "one layer"])
QUARTER = np.exp(1j * np.linspace(0, np.pi / 2, 9))


def ajar(sketch):
    sketch.gap(2, 3).swing(2, 3, 20)


def over_the_wall(sketch):
    sketch.swing(2 + 0.1j, 3 + 0.1j)


def spline(sketch):
    sketch.gap(2, 3).line(2, 2 + 1j, layer="DOORS").space.add_spline(map(xy, 2 + QUARTER), **sketch.on("DOORS"))


def loose_chords(sketch):
    sketch.gap(2, 3).line(2, 2 + 1j, layer="DOORS")
    for start, end in pairwise(QUARTER):
        sketch.line(2 + start, 2 + end, layer="DOORS")


def arc_alone(sketch):
    sketch.gap(2, 3).arc(2, 3, 90)


def arc_by_eye(sketch):
    centre = 1.7 - 0.3j
    sketch.gap(2, 3).line(2, 2 + 1j, layer="DOORS")
    sketch.arc(centre, 3, np.degrees(cmath.phase((2 + 1j - centre) / (3 - centre))))


def both_ways(sketch):
    sketch.gap(2, 3).swing(2, 3, 90).swing(2, 3, -90)


def with_a_threshold(sketch):
    sketch.door(2, 3).line(2 + 0.1j, 3 + 0.1j, layer="FLOOR").line(2 - 0.1j, 3 - 0.1j, layer="FLOOR")


def triangle(sketch):
    sketch.gap(2, 3).line(2, 2 + 1j, 3, layer="DOORS")


def leaf_alone(sketch):
    sketch.gap(2, 3).line(2, 2 + cmath.rect(1, 0.8), layer="DOORS")


STYLES = [ajar, over_the_wall, spline, loose_chords, arc_alone, arc_by_eye, both_ways, with_a_threshold]


@NAMED_OR_NOT
@pytest.mark.parametrize("draw", [*STYLES, triangle, leaf_alone])
def test_hinged_door_is_read_however_it_is_drawn(draw, named):
    sketch = house(entrance=False, named=named)
    draw(sketch)
    building = sketch.read(turn=25)
    assert_is_the_house(building)
    assert [door.leaves for door in doors(building)] == [1, 1]


@NAMED_OR_NOT
def test_pair_of_leaves_is_one_door(named):
    building = house(entrance=False, named=named).gap(2, 3.5).swing(2, 3).swing(3.5, 3, -90).read()
    assert [(round(door.width_m, 2), door.leaves) for door in doors(building) if door.exit] == [(1.5, 2)]


def test_doors_on_each_side_of_a_partition_are_two():
    sketch = house(entrance=False).door(5.05, 5.93).door(6.95, 6.07, -90)
    assert exit_widths(sketch.read()) == [0.9, 0.9]


@NAMED_OR_NOT
def test_leaf_that_lies_open_along_a_wall_does_not_pierce_it(named):
    building = house(entrance=False, named=named).door(5.85, 4.85, -90).read()
    assert_is_the_house(building)


@NAMED_OR_NOT
def test_sliding_door_drawn_half_open_fills_its_doorway(named):
    sketch = Sketch(named=named).room(0, 12 + 8j).wall(6, 6 + 8j).door(2, 3).gap(6 + 3j, 6 + 4.8j)
    building = sketch.rectangle(5.95 + 3j, 5.99 + 3.95j, "DOORS").rectangle(6.01 + 3.5j, 6.05 + 4.45j, "DOORS").read()
    assert [round(door.width_m, 1) for door in doors(building) if not door.exit] == [1.8]
    assert is_connected(building)


def test_door_ticked_on_a_single_line_is_found():
    sketch = Sketch(named=False).rectangle(0, 12 + 8j).line(6, 6 + 8j).swing(2, 3, 20)
    building = sketch.line(5.95 + 3j, 6.05 + 3j).line(5.95 + 3.8j, 6.05 + 3.8j).read()
    assert [round(door.width_m, 1) for door in doors(building) if not door.exit] == [0.8]
    assert is_connected(building)


def test_room_shut_only_by_lines_across_a_doorway_gets_a_door_for_review():
    sketch = Sketch(named=False).room(0, 12 + 8j).wall(6, 6 + 8j).door(2, 3).text("OFFICE", 9 + 4j)
    building = sketch.window(6 + 3j, 6 + 4j).read()
    assert is_connected(building)
    assert "jambs" in doubts(building)


def test_round_table_between_its_chairs_is_no_door():
    sketch = house(named=False)
    for heading in 1j ** np.arange(4):
        sketch.arc(9 + 4j, 9 + 4j + 0.7 * heading * cmath.rect(1, 0.1), 80)
        sketch.line(*(9 + 4j + heading * np.array([0.68 + 0.07j, 1.2 + 0.07j, 1.2 - 0.07j, 0.68 - 0.07j])))
    assert len(doors(sketch.read())) == 2


@pytest.mark.parametrize("hatched", [True, False])
def test_cupboard_against_the_outer_wall_is_no_exit(hatched):
    sketch = house(hatched=hatched).line(8 + 7.9j, 8 + 7.5j, layer="WALLS").line(9.2 + 7.9j, 9.2 + 7.5j, layer="WALLS")
    assert exit_widths(sketch.swing(8 + 7.5j, 8.6 + 7.5j, -90).swing(9.2 + 7.5j, 8.6 + 7.5j).read()) == [1.0]


def test_line_on_an_evac_layer_replaces_the_drawn_door():
    assert exit_widths(house().line(1.9, 3.1, layer="EVAC-DOOR").read()) == [1.2]


def test_wall_on_an_evac_layer_shuts_the_drawn_door():
    sketch = house().door(8, 9)
    sketch.space.add_hatch(**sketch.on("EVAC-WALL")).paths.add_polyline_path([(8, -0.1), (9, -0.1), (9, 0.1), (8, 0.1)])
    assert_is_the_house(sketch.read())


def test_wide_opening_parts_two_uses():
    sketch = Sketch().room(0, 20 + 12j).wall(5, 5 + 12j).gap(5 + 2j, 5 + 10j).door(10, 11)
    building = sketch.text("STAGE", 2 + 6j).text("AUDITORIUM", 12 + 6j).read()
    assert sorted(room.use for room in building.floors[0].rooms) == ["assembly", "stage"]


def test_block_plan_without_doors_gets_one_to_a_room_for_review():
    sketch = Sketch().rectangle(0, 16 + 12j, "WALLS")
    for x in range(0, 16, 4):
        sketch.rectangle(x, x + 4 + 5j, "WALLS").rectangle(x + 7j, x + 4 + 12j, "WALLS")
    building = sketch.line(5.2j, 6.8j, layer="EVAC-EXIT").read()
    assert [round(door.width_m, 1) for door in doors(building) if not door.exit] == [0.9] * 8
    assert is_connected(building)
    assert "shows no doors" in doubts(building)


def test_half_open_door_in_a_wall_of_short_pieces():
    sketch = Sketch(named=False).room(0, 12 + 8j).wall(4j, 12 + 4j).wall(5.8j, 12 + 5.8j).room(0, 12 + 4j)
    assert exit_widths(sketch.room(4j, 12 + 5.8j).room(5.8j, 12 + 8j).door(5.35j, 4.45j, 45).read()) == [0.9]


def test_door_that_is_written_but_was_not_found_asks_for_review():
    assert "no door was found" in doubts(house(named=False).window(7, 11).text("GARAGE DOOR", 9 - 0.6j).read())
