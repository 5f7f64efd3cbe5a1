"""Bad files are refused with the file's name and the cause."""

import gzip
import io
import random
import tracemalloc
from contextlib import suppress

import ezdxf
import pytest

from evacdesign.drawing import limits, read
from evacdesign.errors import InputError
from tests.drawing.test_svg import LINE, page


def dxf(doc):
    text = io.StringIO()
    doc.write(text)
    return text.getvalue().encode()


def chained_blocks(depth, copies, *, closed=False):
    doc = ezdxf.new()
    for level in range(depth):
        block = doc.blocks.new(f"b{level}")
        block.add_line((0, 0), (1, 1))
        for _ in range(copies if closed or level + 1 < depth else 0):
            block.add_blockref(f"b{(level + 1) % depth}", (0, 0))
    doc.modelspace().add_blockref("b0", (0, 0))
    return dxf(doc)


def huge_array():
    doc = ezdxf.new()
    doc.blocks.new("empty")
    doc.modelspace().add_blockref("empty", (0, 0)).grid((30_000, 30_000), (1, 1))
    return dxf(doc)


def multiplying_clones():
    groups = "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 10 + "</g>" for n in range(9))
    return page(f'<g id="g0">{LINE}</g>{groups}').encode()


def with_entities(declarations, body="&b;"):
    return f"<!DOCTYPE svg [{declarations}]>{page(f'{LINE}<text>{body}</text>')}".encode()


BAD_FILES = {
    "empty": lambda: b" \n",
    "DWG file.*Save As": lambda: b"AC1032\0\0",
    "PDF.*DXF": lambda: b"%PDF-1.7",
    "IFC.*DXF": lambda: b"ISO-10303-21;\nHEADER;",
    "a picture": lambda: b"\x89PNG\r\n",
    "neither a DXF nor an SVG": lambda: b"rooms,area\n",
    "end-of-file mark": lambda: chained_blocks(1, 0)[:-2000],
    "no linework": lambda: dxf(ezdxf.new()),
    "cut off.*line 1": lambda: page(LINE).encode()[:-9],
    "not well-formed": lambda: page("<g>").encode(),
    "<html>": lambda: b"<html/>",
    "compressed data": lambda: gzip.compress(page(LINE).encode())[:-9],
    "not in the encoding": lambda: page(f"{LINE}<text>é</text>").encode("cp1252"),
    "only a picture": lambda: page('<image href="scan.png"/><rect width="9" height="9"/>').encode(),
    'block "b0" contains itself': lambda: chained_blocks(2, 1, closed=True),
    'element "a" contains itself': lambda: page('<g id="a"><use href="#a"/></g>').encode(),
    "blocks are nested deeper": lambda: chained_blocks(limits.NESTING + 1, 1),
    "groups are nested deeper": lambda: page("<g>" * 5000 + LINE + "</g>" * 5000).encode(),
    "expands to more": lambda: chained_blocks(10, 10),
    "expands to more than": huge_array,
    "expands to more than the": multiplying_clones,
    "other entities": lambda: with_entities('<!ENTITY a "ha"><!ENTITY b "&a;&a;">'),
    "refers to a file": lambda: with_entities('<!ENTITY b SYSTEM "notes.txt">'),
    "larger than the limit": lambda: with_entities(f'<!ENTITY b "{"x" * 30_000}">', "&b;" * 30_000),
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_bad_file_is_refused_with_its_cause(tmp_path, cause):
    path = tmp_path / "plan.dxf"
    path.write_bytes(BAD_FILES[cause]())
    with pytest.raises(InputError, match=rf"plan\.dxf: .*{cause}"):
        read(path)


def test_missing_file_and_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "plan.dxf")
    with pytest.raises(InputError, match="not a file"):
        read(tmp_path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_size_limit_counts_the_unpacked_file(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    (tmp_path / "plan.svg").write_bytes(pack(page(LINE * 1000).encode()))
    with pytest.raises(InputError, match="larger than the limit"):
        read(tmp_path / "plan.svg")


def test_nesting_up_to_the_limit_is_read(tmp_path):
    (tmp_path / "plan.dxf").write_bytes(chained_blocks(limits.NESTING, 1))
    assert len(read(tmp_path / "plan.dxf").strokes) == limits.NESTING


def sample_dxf():
    doc = ezdxf.new()
    block = doc.blocks.new("door")
    block.add_arc((0, 0), 1, 0, 90)
    block.add_lwpolyline([(0, 0, 0.5), (1, 0, 0), (1, 1, 0)], "xyb", close=True)
    block.add_spline([(0, 0), (1, 1), (2, 0), (3, 2)])
    block.add_ellipse((0, 0), (2, 0), 0.5)
    block.add_hatch().paths.add_polyline_path([(0, 0, 1), (4, 0, 0), (4, 4, 0)])
    block.add_mtext("Hall")
    doc.modelspace().add_blockref("door", (1, 2), {"xscale": -2, "rotation": 30}).grid((2, 2), (3, 3))
    doc.modelspace().add_mline([(0, 5), (4, 5)])
    content = dxf(doc)
    return content.split(b"\n"), b"\n", content[: content.index(b"\nBLOCKS")].count(b"\n")


def sample_svg():
    body = (
        '<style>.a {stroke:#123}</style><g id="g" class="a" transform="rotate(30)"><rect width="4" height="3" rx="1"/>'
        '<path d="M0 0H9A9 9 0 0 1 0 9Q3 3 1 1Z" fill="red" stroke-width="2" clip-path="url(#c)"/><circle r="2"/>'
        '<text x="1">Hall</text></g><clipPath id="c" transform="scale(2)"><path d="M0 0H3V3Z"/></clipPath>'
        '<svg viewBox="0 0 5 5" width="9"><use href="#g" x="2"/><polygon points="0,0 1,1 1,0 0,1"/></svg>'
    )
    return page(body, 'width="9mm" height="9mm" viewBox="0 0 9 9"').encode().split(b'"'), b'"', 0


JUNK = [
    b"",
    b"0",
    b"-1",
    b"nan",
    b"inf",
    b"1e308",
    b"1e-320",
    b"99999999",
    b"x",
    b"\xff",
    b"scale(0)",
    b"M1",
    b"rgb(",
    b"5%",
]


@pytest.mark.parametrize(("sample", "trials"), [(sample_dxf, 60), (sample_svg, 150)])
@pytest.mark.filterwarnings("error")
def test_damaged_file_gives_finite_marks_or_an_input_error(tmp_path, sample, trials):
    chance, (parts, glue, first) = random.Random(1), sample()
    sheets = []
    for _ in range(trials):
        damaged = list(parts)
        for _ in range(3):
            damaged[chance.randrange(first, len(parts) - 1) | 1] = chance.choice(JUNK)
        (tmp_path / "plan").write_bytes(glue.join(damaged))
        with suppress(InputError):
            sheets.append(read(tmp_path / "plan"))
    assert len(sheets) > trials / 10
    assert all(abs(stroke.points).max() < 1e15 for sheet in sheets for stroke in sheet.strokes)


@pytest.mark.parametrize("form", ["asc", "bin", "svg"])
def test_file_that_is_cut_off_anywhere_is_refused(tmp_path, form):
    path = tmp_path / "plan"
    ezdxf.read(io.StringIO(chained_blocks(2, 1).decode())).saveas(path, fmt="asc" if form == "svg" else form)
    whole = b'"'.join(sample_svg()[0]) if form == "svg" else path.read_bytes()
    for length in random.Random(1).sample(range(len(whole) - 2), 60):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError):
            read(path)


def test_multiplying_file_is_refused_in_little_memory(tmp_path):
    (tmp_path / "a.dxf").write_bytes(chained_blocks(12, 10))
    (tmp_path / "a.svg").write_bytes(multiplying_clones())
    tracemalloc.start()
    try:
        for name in ("a.dxf", "a.svg"):
            with pytest.raises(InputError, match="expands to more"):
                read(tmp_path / name)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_reading_opens_no_other_file(tmp_path):
    (tmp_path / "other.svg").write_text(page(f'<g id="a">{LINE}{LINE}</g>'), "utf-8")
    (tmp_path / "other.css").write_text("line {stroke-width: 9}", "utf-8")
    (tmp_path / "other.dtd").write_text('<!ATTLIST line y2 CDATA "9">', "utf-8")
    links = '<style>@import "other.css";</style><use href="other.svg#a"/><script>x()</script>'
    (tmp_path / "a.svg").write_text('<!DOCTYPE svg SYSTEM "other.dtd">' + page(links + LINE), "utf-8")
    (stroke,) = read(tmp_path / "a.svg").strokes
    assert (stroke.width, stroke.points.tolist()) == (1, [[0, 0], [10, 0]])
