import math
import struct

import ezdxf
import numpy as np
import pytest
from ezdxf.render import mleader
from ezdxf.render.forms import cube
from ezdxf.xclip import XClip

from evacdesign.drawing import read
from evacdesign.drawing.curves import arc_points

MIRRORED = {"extrusion": (0, 0, -1)}


@pytest.fixture
def doc():
    return ezdxf.new(setup=["linetypes"])


@pytest.fixture
def sheet(doc, tmp_path):
    def saved(**options):
        doc.saveas(tmp_path / "plan.dxf", **options)
        return read(tmp_path / "plan.dxf")

    return saved


def ends(arc):
    return arc_points(arc.centre, arc.radius, arc.start, arc.sweep)[[0, -1]]


def test_polyline_keeps_its_width_and_its_bulge_is_an_arc(doc, sheet):
    doc.modelspace().add_lwpolyline([(0, 0, 0), (4, 0, -1), (4, 2, 0)], "xyb", dxfattribs={"const_width": 0.2})
    found = sheet()
    assert found.strokes[0].points.tolist() == [[0, 0], [4, 0]]
    assert np.allclose(ends(found.arcs[0]), [(4, 2), (4, 0)])
    assert found.strokes[0].width == found.arcs[0].width == 0.2


def test_closed_polyline_ends_on_its_first_point(doc, sheet):
    doc.modelspace().add_polyline2d([(0, 0), (4, 0), (4, 2)], close=True)
    assert sheet().strokes[0].points.tolist() == [[0, 0], [4, 0], [4, 2], [0, 0]]


def test_arc_seen_from_below_is_mirrored(doc, sheet):
    doc.modelspace().add_arc((5, 0), 1, 0, 90, dxfattribs=MIRRORED)
    assert np.allclose(ends(sheet().arcs[0]), [(-5, 1), (-6, 0)])


def test_nested_blocks_are_mirrored_scaled_and_turned(doc, sheet):
    doc.blocks.new("leaf", base_point=(1, 1)).add_arc((1, 1), 1, 0, 90)
    doc.blocks.new("door").add_blockref("leaf", (0, 0), {"xscale": -1})
    doc.modelspace().add_blockref("door", (10, 0), {"xscale": 2, "yscale": 2, "rotation": 90, "layer": "Doors"})
    (arc,) = sheet().arcs
    assert np.allclose(ends(arc), [(8, 0), (10, -2)])
    assert (arc.origin.layer, arc.origin.blocks) == ("Doors", ("door", "leaf"))


def test_stretched_circle_is_a_curved_stroke(doc, sheet):
    doc.blocks.new("table").add_circle((0, 0), 1)
    doc.modelspace().add_blockref("table", (0, 0), {"xscale": 2})
    (stroke,) = sheet().strokes
    assert stroke.curved
    assert np.allclose(stroke.points.max(axis=0), (2, 1))


def test_each_cell_of_an_array_is_an_instance(doc, sheet):
    doc.blocks.new("seat").add_circle((0, 0), 0.2)
    doc.modelspace().add_blockref("seat", (0, 0), {"rotation": 90}).grid((2, 3), (5, 1))
    arcs = sheet().arcs
    assert {tuple(np.round(arc.centre)) for arc in arcs} == {(x, y) for x in (0, -5) for y in (0, 1, 2)}
    assert len({arc.origin.instances for arc in arcs}) == 6


def test_clipped_block_shows_only_what_is_inside_its_boundary(doc, sheet):
    block = doc.blocks.new("site")
    block.add_line((0, 1), (100, 1))
    block.add_circle((50, 1), 1)
    XClip(doc.modelspace().add_blockref("site", (0, 10))).set_block_clipping_path([(-1, 0), (5, 2)])
    found = sheet()
    assert np.allclose(found.strokes[0].points, [(0, 11), (5, 11)])
    assert not found.arcs


def test_circular_splines_and_ellipses_are_arcs(doc, sheet):
    space = doc.modelspace()
    space.add_open_spline([(1, 0), (1, 0.5523), (0.5523, 1), (0, 1)])
    space.add_rational_spline([(1, 0), (1, 1), (0, 1)], [1, math.sqrt(0.5), 1], degree=2)
    space.add_ellipse((0, 0), (1, 0), 1.0, 0, math.pi / 2)
    space.add_ellipse((0, 0), (2, 0), 0.5)
    found = sheet()
    assert np.allclose(
        [(*arc.centre, arc.radius, arc.sweep) for arc in found.arcs], [(0, 0, 1, math.pi / 2)] * 3, atol=0.01
    )
    assert len(found.strokes) == 1


def test_hatch_has_its_island_and_ignores_leftover_edges(doc, sheet):
    hatch = doc.modelspace().add_hatch()
    hatch.paths.add_polyline_path([(0, 0), (4, 0), (4, 4), (0, 4)])
    hatch.paths.add_edge_path().add_arc((2, 2), 1, 0, 360)
    leftovers = hatch.paths.add_edge_path()
    leftovers.add_line((50, 0), (50, 1))
    leftovers.add_line((5, 20), (5, 21))
    assert sheet().fills[0].area.area == pytest.approx(16 - math.pi, abs=0.02)


def test_solid_and_multiline_are_read(doc, sheet):
    doc.modelspace().add_solid([(0, 0), (2, 0), (0, 1), (2, 1)])
    doc.modelspace().add_mline([(0, 5), (4, 5)], dxfattribs={"layer": "Walls", "scale_factor": 0.2})
    found = sheet()
    assert found.fills[0].area.area == 2
    assert np.ptp([stroke.points[0, 1] for stroke in found.strokes]) == pytest.approx(0.2)
    assert {stroke.origin.layer for stroke in found.strokes} == {"Walls"}


def test_texts_lose_their_codes_and_attributes_their_placeholders(doc, sheet):
    space = doc.modelspace()
    tag = doc.blocks.new("tag")
    tag.add_circle((0, 0), 1)
    tag.add_attdef("NAME", (0, 0), "placeholder")
    space.add_blockref("tag", (0, 0)).add_attrib("NAME", "Office", (0, 0))
    space.add_mtext(r"{\fArial|b1;Caf\U+00E9}\P12 m2", {"insert": (7, 3), "attachment_point": 5})
    texts = {text.text: text.at for text in sheet().texts}
    assert set(texts) == {"Office", "Café\n12 m2"}
    assert texts["Café\n12 m2"] == (7, 3)


def test_dimensions_and_leaders_are_annotation(doc, sheet):
    doc.modelspace().add_linear_dim((0, 2), (0, 0), (3, 1), text="3000").render()
    leader = doc.modelspace().add_multileader_mtext()
    leader.set_content("Note")
    leader.add_leader_line(mleader.ConnectionSide.left, [ezdxf.math.Vec2(0, 0)])
    leader.build(ezdxf.math.Vec2(9, 9))
    found = sheet()
    assert [(dimension.length, dimension.text) for dimension in found.dimensions] == [(3, "3000")]
    assert all(mark.origin.annotation for mark in (*found.strokes, *found.texts))
    assert not found.problems


def test_layers_hide_and_dash_their_marks(doc, sheet):
    doc.layers.add("Off").off()
    doc.layers.add("Frozen").freeze()
    doc.layers.add("Over", linetype="DASHED")
    doc.blocks.new("part").add_line((0, 0), (1, 1), {"layer": "Inner"})
    doc.modelspace().add_blockref("part", (0, 0), {"layer": "Frozen"})
    for layer in ("OFF", "Over"):
        doc.modelspace().add_line((0, 0), (1, 1), {"layer": layer})
    shown = {stroke.origin.layer: (stroke.origin.hidden, stroke.origin.dashed) for stroke in sheet().strokes}
    assert shown == {"Off": (True, False), "Over": (False, True), "Inner": (True, False)}


def test_paper_space_is_read_when_model_space_is_empty(doc, sheet):
    doc.paperspace().add_line((0, 0), (3, 4))
    assert sheet().strokes[0].points.tolist() == [[0, 0], [3, 4]]


def test_missing_xref_and_unreadable_objects_are_problems(doc, sheet):
    doc.add_xref_def("core.dwg", "Core")
    space = doc.modelspace()
    space.add_blockref("Core", (0, 0))
    space.add_blockref("Gone", (0, 0))
    cube().render_mesh(space)
    space.add_line((0, 0), (1, 1))
    problems = " ".join(sheet().problems)
    assert all(word in problems for word in ('"Core"', "MESH", "does not define"))


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2004", "R2007", "R2018"])
@pytest.mark.parametrize(("encoding", "word"), [("cp1251", "Стены"), ("gbk", "墙体"), ("cp1252", "Wände 壁")])
def test_every_version_and_code_page_gives_the_same_words(tmp_path, form, version, encoding, word):
    doc = ezdxf.new(version)
    doc.encoding = encoding
    doc.modelspace().add_line((0, 0), (1, 1), {"layer": word.split()[0]})
    doc.modelspace().add_text(word)
    doc.saveas(tmp_path / "Plan é.DXF", fmt=form)
    found = read(tmp_path / "Plan é.DXF")
    assert (found.strokes[0].origin.layer, found.texts[0].text) == (word.split()[0], word)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\r"), ("utf-8-sig", "\r\n"), ("utf-16", "  \r\n")])
def test_file_saved_from_an_editor_reads_the_same(doc, sheet, encoding, newline):
    doc.modelspace().add_line((0, 0), (1, 1), {"layer": "Wände"})
    path = sheet().path
    path.write_bytes(path.read_text("utf-8").replace("\n", newline).encode(encoding))
    assert read(path).strokes[0].origin.layer == "Wände"


def by_hand(entities, header=""):
    """The least that a script writes."""
    head = f"0|SECTION|2|HEADER|{header}|0|ENDSEC|" if header else ""
    return f"{head}0|SECTION|2|ENTITIES|0|LINE|8|0|10|0|20|0|11|1|21|1|{entities}|0|ENDSEC|0|EOF|".replace("|", "\n")


@pytest.mark.parametrize(
    ("header", "encoding", "words"),
    [
        ("9|$ACADVER|1|AC1015|9|$DWGCODEPAGE|3|ANSI_1252", "utf-8", "Küche 🚪"),
        ("9|$ACADVER|1|AC1027|9|$DWGCODEPAGE|3|ANSI_1252", "cp1252", "Küche und Büro"),
        ("9|$ACADVER|1|AC1027", "utf-8", "Küche"),
        ("", "cp1252", "Größe der Küche, Büro"),
        ("", "cp932", "会議室 トイレ 階段 事務室の壁"),
        ("9|$ACADVER|1|AC1015|9|$DWGCODEPAGE|3|ANSI_1252", "gbk", "一层平面图 会议室 办公室 楼梯间"),
        ("", "cp949", "회의실 화장실 계단"),
        ("", "cp950", "會議室 辦公室 樓梯"),
        ("", "cp1251", "План первого этажа"),
    ],
)
def test_text_is_read_in_its_true_encoding_whatever_the_header_says(tmp_path, header, encoding, words):
    (tmp_path / "a.dxf").write_bytes(by_hand(f"0|TEXT|10|0|20|0|40|1|1|{words}", header).encode(encoding))
    assert read(tmp_path / "a.dxf").texts[0].text == words


def test_decimal_commas_are_read_and_other_damaged_numbers_reported(tmp_path):
    (tmp_path / "a.dxf").write_text(by_hand("0|CIRCLE|10|-2,75|20|1x5|40|0,5|0|TEXT|10|0|20|0|1|12,5"), "ascii")
    found = read(tmp_path / "a.dxf")
    assert (found.arcs[0].centre[0], found.arcs[0].radius, found.texts[0].text) == (-2.75, 0.5, "12,5")
    assert "Damaged numbers" in found.problems[0]


@pytest.mark.parametrize("kind", ["AEC_WALL", "ACAD_PROXY_ENTITY"])
def test_proxy_object_gives_its_stored_picture_or_a_problem(tmp_path, kind):
    polyline = struct.pack("<3I6d", 60, 6, 2, 0, 0, 0, 7, 0, 0)
    picture = (struct.pack("<2I", 68, 1) + polyline).hex()
    start = f"0|{kind}|100|AcDbEntity|8|Walls"
    proxies = f"{start}|92|68|310|{picture}|100|AcDbProxyEntity|{start}|100|AcDbProxyEntity"
    (tmp_path / "a.dxf").write_text(by_hand(proxies, "9|$ACADVER|1|AC1015"), "ascii")
    found = read(tmp_path / "a.dxf")
    assert [stroke.points.tolist() for stroke in found.strokes if stroke.origin.layer == "Walls"] == [[[0, 0], [7, 0]]]
    assert f"1 {kind} objects could not be read" in found.problems[0]
