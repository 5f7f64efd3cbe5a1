"""Plans from illustration programs and scripts, which paint one shape over another and seldom name any."""

import pytest
import shapely

from tests.recognise.diagram import (
    DOORS,
    INNER,
    OUTER,
    OUTLINES,
    ROOMS,
    WINDOWS,
    Diagram,
    assert_is_the_building,
    band,
    bands,
    rim,
    solid_walls,
    tip,
)
from tests.recognise.sketch import Sketch, box, doubts, xy


def boxes(diagram, width=0.12):
    for corners in ROOMS.values():
        diagram.area(box(*corners), "#ffeecc", "#333", width=width)
    return diagram


def glazed(diagram):
    for jambs in WINDOWS:
        diagram.area(band(*jambs, 0.16), "white", "black").line(*jambs)
    return diagram


def swings_over_boxes():
    return boxes(Diagram()).swings()


def swings_without_leaves():
    return boxes(Diagram()).swings(leaf=False)


def dashed_swings():
    diagram = boxes(Diagram()).swings(leaf=False, more='stroke-dasharray="3 3"')
    for hinge, latch in DOORS:
        diagram.line(hinge, tip(hinge, latch), width=0.05)
    return diagram


def shut_leaves():
    diagram = boxes(Diagram()).swings(leaf=False)
    for jambs in DOORS:
        diagram.line(*jambs, stroke="brown", width=0.1)
    return diagram


def outlined_sectors():
    return glazed(Diagram().area(solid_walls(*DOORS, *WINDOWS), "black")).swings(closed=True, fill="white")


def filled_sectors():
    return Diagram().area(solid_walls(*DOORS), "black").swings(closed=True, fill="#ccc", stroke="none")


def strokes_turned_to_fills():
    diagram = Diagram().area(solid_walls(*DOORS), "black")
    for hinge, latch in DOORS:
        symbol = shapely.LineString(map(xy, [*rim(hinge, latch), hinge]))
        diagram.area(symbol.buffer(0.012, cap_style="flat", join_style="mitre"), "black")
    return diagram


def all_one_traced_fill():
    symbols = [shapely.LineString(map(xy, [*rim(*jambs), jambs[0]])).buffer(0.012) for jambs in DOORS]
    return Diagram().area(shapely.union_all([solid_walls(*DOORS), *symbols]), "black")


def rooms_on_a_dark_ground():
    diagram = Diagram().area(box(-0.1 - 0.1j, 14.1 + 9.1j), "#222")
    for corners in ROOMS.values():
        diagram.area(box(*corners).buffer(-0.08, join_style="mitre"), "#f5e9d0")
    return diagram.area(bands(DOORS, 0.22), "#f5e9d0").swings()


def white_walls_on_a_dark_page():
    diagram = Diagram().area(box(-3 - 3j, 17 + 12j), "#123").area(solid_walls(*DOORS), "white")
    return diagram.swings(stroke="white")


def on_squared_paper():
    diagram = Diagram().area(box(-2 - 2j, 16 + 11j), "white", "#999")
    for step in range(-2, 17):
        diagram.line(step + 0.3 - 2j, step + 0.3 + 11j, stroke="#eee")
        diagram.line(-2 + min(step + 0.3, 11) * 1j, 16 + min(step + 0.3, 11) * 1j, stroke="#eee")
    return diagram.lines(OUTLINES.difference(bands(DOORS, 0.1)), width=0.15).swings()


def coloured_windows_in_gaps():
    diagram = Diagram().lines(OUTLINES.difference(bands([*DOORS, *WINDOWS], 0.1)), width=0.15).swings()
    return diagram.area(bands(WINDOWS, 0.1), "lightblue")


def with_furniture_and_a_legend():
    diagram = glazed(boxes(Diagram())).swings().area(box(16 + 0j, 21 + 6j), "white", "black").text("Legend", 18 + 5.5j)
    for low, high in [(3 + 0.1j, 4.9 + 2j), (5.1 + 0.1j, 8.9 + 0.7j), (10 + 1j, 13 + 2.2j), (10 + 8.4j, 13.9 + 8.9j)]:
        diagram.area(box(low, high), "#ddd", "#888")
    return diagram.swing(16.5 + 1j, 17.4 + 1j).text("Door", 19 + 1.4j)


def white_strokes_for_doors():
    diagram = boxes(Diagram())
    for jambs in DOORS:
        diagram.line(*jambs, stroke="white", width=0.16)
    return diagram


def white_patches_for_doors():
    return boxes(Diagram()).area(bands(DOORS, 0.2), "white")


def white_patches_on_filled_walls():
    return glazed(Diagram().area(solid_walls(), "black")).area(bands(DOORS, 0.2), "white")


def coloured_bars_for_doors():
    return boxes(Diagram()).area(bands(DOORS, 0.16), "#8b4513").area(bands(WINDOWS, 0.16), "#87ceeb")


def coloured_strokes_for_doors():
    diagram = boxes(Diagram())
    for colour, openings in (("red", DOORS), ("blue", WINDOWS)):
        for jambs in openings:
            diagram.line(*jambs, stroke=colour, width=0.14)
    return diagram


def named_bars_for_doors():
    diagram = boxes(Diagram()).area(bands(DOORS, 0.16), "#8b4513", more='class="door"')
    return diagram.area(bands(WINDOWS, 0.16), "#87ceeb", more='class="window"')


def named_rooms_and_doors():
    diagram = Diagram().area(box(0j, 14 + 9j), "none", "black", width=0.2, more='class="wall"')
    for corners in ROOMS.values():
        diagram.area(box(*corners), "#ffeecc", "#333", width=0.06, more='class="room"')
    return diagram.swings(more='class="door"')


def fills_alone():
    diagram = Diagram()
    for shade, corners in enumerate(ROOMS.values()):
        diagram.area(box(*corners), f"#c{shade}a")
    return diagram.swings()


def plain_gaps():
    return Diagram().lines(OUTLINES.difference(bands(DOORS, 0.1)), width=0.1)


WITH_SWINGS = [
    swings_over_boxes,
    swings_without_leaves,
    dashed_swings,
    shut_leaves,
    outlined_sectors,
    filled_sectors,
    strokes_turned_to_fills,
    all_one_traced_fill,
    rooms_on_a_dark_ground,
    white_walls_on_a_dark_page,
    on_squared_paper,
    coloured_windows_in_gaps,
    with_furniture_and_a_legend,
    named_rooms_and_doors,
    fills_alone,
]
WITHOUT_SWINGS = [
    white_strokes_for_doors,
    white_patches_for_doors,
    white_patches_on_filled_walls,
    coloured_bars_for_doors,
    coloured_strokes_for_doors,
    named_bars_for_doors,
    plain_gaps,
]


@pytest.mark.parametrize("draw", WITH_SWINGS)
def test_picture_with_swings_is_read_without_a_scale(draw, tmp_path):
    assert_is_the_building(draw().names().read(tmp_path, scale=None))


@pytest.mark.parametrize("draw", WITHOUT_SWINGS)
def test_picture_without_swings_takes_its_scale_from_its_doorways_for_review(draw, tmp_path):
    building = draw().names().read(tmp_path, scale=None)
    assert_is_the_building(building, leaves=0)
    assert "check a length" in doubts(building)


def test_white_line_within_a_wall_is_a_window_and_no_doorway(tmp_path):
    diagram = swings_over_boxes()
    for jambs in WINDOWS:
        diagram.line(*jambs, stroke="white", width=0.06)
    assert_is_the_building(diagram.read(tmp_path))


@pytest.mark.parametrize("how", ["under", "translucent"])
def test_white_patch_that_hides_nothing_is_no_doorway(how, tmp_path):
    if how == "under":
        diagram = boxes(Diagram().area(bands(WINDOWS, 0.2), "white")).swings()
    else:
        diagram = swings_over_boxes().area(bands(WINDOWS, 0.2), "white", more='fill-opacity="0.3"')
    assert_is_the_building(diagram.read(tmp_path))


def test_picture_on_evac_layers_takes_its_scale_from_its_doors(tmp_path):
    diagram = Diagram().lines(OUTLINES, more='class="EVAC-WALL"')
    for name, openings in (("EVAC-DOOR", INNER), ("EVAC-EXIT", OUTER)):
        for jambs in openings:
            diagram.line(*jambs, more=f'class="{name}"')
    assert_is_the_building(diagram.read(tmp_path, scale=None), leaves=0)


def lines_for_doors(sketch):
    for jambs in DOORS:
        sketch.line(*jambs, layer="DOORS")


def boxes_for_doors(sketch):
    for jambs in DOORS:
        sketch.line(*(complex(*point) for point in band(*jambs, 0.1).exterior.coords), layer="DOORS")


def arcs_for_doors(sketch):
    for jambs in DOORS:
        sketch.arc(*jambs, 90)


def shut_leaves_and_arcs(sketch):
    lines_for_doors(sketch)
    arcs_for_doors(sketch)


@pytest.mark.parametrize("rooms", ["WALLS", "ROOMS"])
@pytest.mark.parametrize(
    ("draw", "leaves"), [(lines_for_doors, 0), (boxes_for_doors, 0), (arcs_for_doors, 1), (shut_leaves_and_arcs, 1)]
)
def test_scripted_plan_of_rectangles_is_read(draw, leaves, rooms):
    sketch = Sketch().rectangle(0j, 14 + 9j, "WALLS")
    for name, corners in ROOMS.items():
        sketch.rectangle(*corners, rooms).text(name, sum(corners) / 2)
    for jambs in WINDOWS:
        sketch.line(*jambs, layer="WINDOWS")
    draw(sketch)
    assert_is_the_building(sketch.read(), leaves=leaves)
