import gzip
import math

import numpy as np
import pytest

from evacdesign.drawing import read

LINE = '<line x2="10" stroke="black"/>'


def page(body, attributes=""):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{body}</svg>'


@pytest.fixture
def sheet(tmp_path):
    def saved(body, attributes=""):
        (tmp_path / "plan.svg").write_text(page(body, attributes), "utf-8")
        return read(tmp_path / "plan.svg")

    return saved


def test_transforms_nest_and_y_runs_up(sheet):
    (stroke,) = sheet(f'<g transform="translate(5 1)"><g transform="rotate(90) scale(2)">{LINE}</g></g>').strokes
    assert np.allclose(stroke.points, [(5, -1), (5, -21)])
    assert stroke.width == pytest.approx(2)


def test_units_are_user_units_and_the_page_gives_their_size(sheet):
    found = sheet(LINE, 'width="20cm" height="10cm" viewBox="0 0 400 200" data-scale="1:50"')
    assert found.strokes[0].points[1, 0] == 10
    assert (found.declared_metres_per_unit, found.declared_paper_scale) == pytest.approx((0.0005, 50))


def test_css_cascade_decides_what_is_drawn(sheet):
    rules = "rect {fill: red} .Wall rect {fill: none; stroke: #00f; stroke-width: 3} #b {stroke-dasharray: 2}"
    style = f"<style>{rules}</style>"
    found = sheet(style + '<g class="Wall"><rect id="b" fill="green" style="stroke-width:4" width="5" height="5"/></g>')
    (stroke,) = found.strokes
    assert not found.fills
    assert (stroke.width, stroke.origin.colour, stroke.origin.dashed) == (4, (0, 0, 255), True)
    assert stroke.origin.blocks == ("Wall", "b")


def test_hidden_layer_is_kept_as_hidden(sheet):
    layer = f'<g id="all"><g inkscape:groupmode="layer" inkscape:label="First" style="display:none">{LINE}</g></g>'
    (stroke,) = sheet(layer).strokes
    assert (stroke.origin.layer, stroke.origin.hidden) == ("First", True)


def test_use_places_a_symbol_by_its_view_box(sheet):
    symbol = f'<defs><symbol id="door" viewBox="0 0 10 10">{LINE}</symbol></defs>'
    found = sheet(symbol + '<use xlink:href="#door" x="3" width="20" height="20"/><use href="other.svg#door"/>')
    assert np.allclose([stroke.points for stroke in found.strokes], [[(3, 0), (23, 0)]])
    assert "another file" in found.problems[0]


def test_nested_svg_has_its_own_viewport(sheet):
    (stroke,) = sheet(f'<svg x="1" y="2" width="5" height="5" viewBox="0 0 10 10">{LINE}</svg>').strokes
    assert np.allclose(stroke.points, [(1, -2), (6, -2)])


@pytest.mark.parametrize(
    "swing", ["A9 9 0 0 1 0 9", "C9 4.97 4.97 9 0 9", "Q9 9 0 9", "A9 9 0 0 1 6.364 6.364A9 9 0 0 1 0 9"]
)
def test_curves_that_are_circular_are_arcs(sheet, swing):
    found = sheet(f'<path d="M0 0H9{swing}" fill="none" stroke="black"/>')
    (arc,) = found.arcs
    assert (*arc.centre, arc.radius, arc.start, arc.sweep) == pytest.approx(
        (0, 0, 9, -math.pi / 2, math.pi / 2), abs=0.02
    )
    assert found.strokes[0].points.tolist() == [[0, 0], [9, 0]]


def test_double_door_in_one_path_is_two_arcs(sheet):
    assert len(sheet('<path d="M0 9A9 9 0 0 0 9 0A9 9 0 0 0 18 9" stroke="black"/>').arcs) == 2


@pytest.mark.parametrize(
    ("rule", "inner", "area"),
    [("evenodd", "M1 1H9V9H1Z", 36), ("nonzero", "M1 1H9V9H1Z", 100), ("nonzero", "M1 1V9H9V1Z", 36)],
)
def test_fill_rule_decides_the_holes(sheet, rule, inner, area):
    assert sheet(f'<path d="M0 0H10V10H0Z{inner}" fill-rule="{rule}"/>').fills[0].area.area == area


def test_text_joins_its_spans_line_by_line(sheet):
    spans = '<tspan x="50" y="20">Meet<tspan>ing</tspan></tspan><tspan x="50" y="30">room</tspan>'
    (text,) = sheet(f'{LINE}<text font-size="10" text-anchor="middle">{spans}</text>').texts
    assert text.text == "Meeting\nroom"
    assert text.at == pytest.approx((50, -22), abs=2)


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "shift_jis"])
def test_any_encoding_reads_the_same(tmp_path, encoding, packed):
    content = (f'<?xml version="1.0" encoding="{encoding}"?>' + page(f"{LINE}<text>階段</text>")).encode(encoding)
    (tmp_path / "PLAN.SVGZ").write_bytes(gzip.compress(content) if packed else content)
    assert read(tmp_path / "PLAN.SVGZ").texts[0].text == "階段"


def test_plain_entities_are_expanded(tmp_path):
    head = '<!DOCTYPE svg [<!ENTITY thick "stroke:red;stroke-width:7">]>'
    (tmp_path / "a.svg").write_text(head + page('<line x2="1" style="&thick;"/>'), "utf-8")
    assert read(tmp_path / "a.svg").strokes[0].width == 7


def test_clipping_path_hides_what_is_outside_it(sheet):
    clip = '<clipPath id="c"><rect width="2" height="2" transform="scale(2)"/></clipPath>'
    body = f'{LINE}<rect x="3" width="9" height="9"/><circle cx="20" r="1" stroke="red"/><text x="20">Off</text>'
    found = sheet(f'{clip}<g clip-path="url(#c)" transform="translate(100)">{body}</g>')
    assert [stroke.points.tolist() for stroke in found.strokes] == [[[100, 0], [104, 0]]]
    assert ([fill.area.area for fill in found.fills], found.arcs, found.texts) == ([4], (), ())
