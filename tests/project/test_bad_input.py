import codecs
import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evacdesign.errors import InputError
from evacdesign.project import from_dict, load
from evacdesign.project.messages import keys_at, validate
from evacdesign.project.tables import ProjectFile
from evacdesign.scenario import Setup
from tests.project.samples import ONE_ROOM, SQUARE, messages

MANUAL = (Path(__file__).parents[2] / "docs" / "project-file.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_however_it_was_saved(tmp_path, encoding, ending):
    path = tmp_path / "mon étage.TOML"
    path.write_bytes(ONE_ROOM.replace("\n", ending).encode(encoding))
    building = load(path).building
    assert (building.floors[0].name, building.exits[0].name, building.findings) == ("Café", "Süd", ())


def test_legacy_encoding_is_read_with_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "UTF-8")
    (tmp_path / "a.toml").write_bytes(ONE_ROOM.encode("cp1252"))
    building = load(tmp_path / "a.toml").building
    assert building.floors[0].name == "Café"
    assert "not UTF-8 (line 2)" in messages(building)


def test_stray_byte_spoils_no_other_letter(tmp_path):
    (tmp_path / "a.toml").write_bytes(ONE_ROOM.encode() + b"# \xe9")
    building = load(tmp_path / "a.toml").building
    assert building.floors[0].name == "Café"
    assert "damaged letter in line 8" in messages(building)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "no [[floor]]"),
        ("format = 2\nnew_key = 1\n" + ONE_ROOM, "Upgrade evacdesign"),
        ("scale = -1\n" + ONE_ROOM, 'line 1, scale: "-1" is no scale'),
        (ONE_ROOM[:40], "cut off"),
        (ONE_ROOM + "width = 1,5", "at line 8"),
        (ONE_ROOM + "width = 1,5", "decimals with a point"),
        (ONE_ROOM.replace('"Süd"', "“Süd”"), "straight quotes"),
        (ONE_ROOM + "widht = 1", 'line 8, [[exit]] 1, widht: there is no such key. Did you mean "width"?'),
        (ONE_ROOM + "[[exits]]", 'Did you mean "exit"?'),
        (
            ONE_ROOM + "[scenario]\nhazzard = 1",
            'line 9, [scenario], hazzard: there is no such key. Did you mean "hazard"',
        ),
        (ONE_ROOM + "[scenario]\npre_movement = {distribution = 'normal', men = 3}", 'Did you mean "mean"?'),
        (ONE_ROOM + "[scenario]\npre_movement = {distribution = 'normal'}", "needs mean and sd"),
        (ONE_ROOM + "[scenario]\npre_movement = -1", "greater than or equal to 0"),
        (ONE_ROOM + "[scenario]\nhazard = true", "is no hazard level"),
        ("runs = 3\n" + ONE_ROOM, "belongs under [scenario]"),
        (ONE_ROOM + "scale = 'mm'", "belongs at the top"),
        (ONE_ROOM + "[[room]]\nid = 'R1'\nuse = 'ofice'", 'Did you mean "office"?'),
        (ONE_ROOM + 2 * "[[gauge]]\nname = 'g'\nline = [[0, 1], [5, 1]]\n", '2 gauges are named "g"'),
        (ONE_ROOM + "width = nan", "ordinary number"),
        (ONE_ROOM + "width = -1", "greater than or equal to 0.1"),
        (ONE_ROOM + "width = true", "not true or false"),
        (ONE_ROOM + "[[crowd]]\ncount = -5", "line 9, [[crowd]] 1, count"),
        (ONE_ROOM.replace("[6, 0]", "[inf, 0]"), "ordinary number"),
        (ONE_ROOM.replace("[6, 0]", "[4, 0]"), "same point"),
        (ONE_ROOM.replace("[[4, 0], [6, 0]]", "[4, 0, 6, 0]"), "wrong shape"),
        (ONE_ROOM.replace("[[floor]]", "[floor]"), "two pairs of brackets"),
        (ONE_ROOM.replace(", 0 0))", "))"), "not WKT"),
        (ONE_ROOM.replace(SQUARE, "LINESTRING (0 0, 1 1)"), "give a POLYGON"),
        (ONE_ROOM.replace("10 0, 10 10", "10 10, 10 0"), "crosses itself"),
        (ONE_ROOM.replace("10 10", "10 nan"), "not a possible number"),
        (ONE_ROOM.replace("10", "10000"), "in metres"),
        ("[[floor]]\nname = 'A'", "give drawing or walkable"),
        ("[[floor]]\ndrawing = 'missing.dxf'", "missing.dxf: there is no such file"),
        ('[[floor]]\ndrawing = "plans\\new.dxf"', "Write / for \\"),
        ("a = " + "[" * 5000, "nested too deeply"),
    ],
    ids=lambda text: text[-25:],
)
def test_message_names_the_file_and_the_cause(tmp_path, text, complaint):
    (tmp_path / "bad.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=rf"(?s)bad\.toml: .*{re.escape(complaint)}"):
        load(tmp_path / "bad.toml")


def test_cut_off_utf16_and_missing_files_are_refused(tmp_path):
    (tmp_path / "cut.toml").write_bytes(codecs.BOM_UTF16_LE + b"a\x00b")
    for plans, complaint in (
        (["cut.toml"], "cut off"),
        (["no.toml"], "no such file"),
        (["a.toml", "b.dxf"], "not both"),
    ):
        with pytest.raises(InputError, match=complaint):
            load(*(tmp_path / plan for plan in plans))


def test_manuals_examples_are_valid():
    assert not from_dict(tomllib.loads(EXAMPLES[0])).building.findings
    for example in EXAMPLES[1:]:
        tables = tomllib.loads(example)
        assert tables.keys() <= validate({"floor": [{"walkable": SQUARE}], **tables}).model_fields_set


def test_manual_names_every_key_of_the_building():
    for table in ProjectFile.model_fields.keys() - Setup.model_fields.keys() - {"optimise", "variable", "lock"}:
        for key in set(keys_at((table,))) - Setup.model_fields.keys():
            assert re.search(rf"`\[*{key}\b", MANUAL), key


NUMBERS = st.sampled_from([0, 1, 1.2, 3, 5, 10, 10.05, -2])
POINTS = st.lists(NUMBERS, min_size=2, max_size=2)
LINES = st.lists(POINTS, min_size=2, max_size=2)
FLOOR = {"floor": st.sampled_from(["Ground", "First"])}
SUBJECTS = {
    "door": [{"line": LINES}, {"line": LINES, "width": NUMBERS}, {"at": POINTS, "width": NUMBERS}],
    "exit": [{"line": LINES}, {"id": st.just("Main"), "line": LINES}],
    "wall": [{"line": LINES, "remove": st.booleans()}, {"area": st.lists(POINTS, max_size=4), "remove": st.booleans()}],
    "stair": [{"entry": LINES}, {"flights": st.lists(LINES, max_size=2), "width": NUMBERS}],
    "obstacle": [{"area": LINES}, {"centre": POINTS, "radius": NUMBERS}],
    "room": [{"area": LINES}, {"at": POINTS, "remove": st.booleans()}],
}
TABLES = st.one_of(
    st.tuples(st.just(kind), st.fixed_dictionaries(FLOOR | keys)) for kind, forms in SUBJECTS.items() for keys in forms
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(TABLES, min_size=1, max_size=2))
def test_any_corrections_give_valid_floors_or_a_message(tables):
    data = tomllib.loads(EXAMPLES[0])
    for kind, table in tables:
        data.setdefault(kind, []).append(table)
    try:
        building = from_dict(data).building
    except InputError as error:
        assert "[[" in str(error)
    else:
        assert all(building.walkable(floor).is_valid for floor in building.floors)
