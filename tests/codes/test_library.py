"""Rule files, and rule sets from other packages."""

import pytest

from evacdesign import InputError, load
from evacdesign.codes import rule_set
from tests.codes.samples import checked, hall, worst

LOCAL = 'extends = "ibc"\n[door_width]\nleast = "36 in"\nclause = "Local 4.1"\n'


def rule_file(folder, text, name="local.toml"):
    (folder / name).write_text(text, encoding="utf-8")
    return str(folder / name)


def test_rule_file_changes_one_figure_and_it_becomes_unchecked(tmp_path):
    name = rule_file(tmp_path, LOCAL)
    (check,) = checked(hall(east=0.9), "door-width", name)
    assert (check.status, check.required, check.clause, check.source) == (
        "fail",
        pytest.approx(0.9144),
        "Local 4.1",
        "unchecked",
    )
    assert checked(hall(east=0.9), "travel-distance", name)[0].source == "second-hand"
    assert rule_set(name).name == "local"


def test_check_is_no_surer_than_its_least_sure_figure():
    assert checked(hall(east=1), "travel-distance", "adb")[0].source == "second-hand"
    assert checked(hall(east=1), "travel-distance", "adb", group="hotel")[0].source == "unchecked"


def test_rule_can_be_taken_out(tmp_path):
    assert not checked(hall(east=0.7), "door-width", rule_file(tmp_path, 'extends = "adb"\ndoor_width = false'))


def test_rule_file_is_found_beside_the_project_file(tmp_path):
    rule_file(tmp_path, LOCAL)
    floor = '[[floor]]\nwalkable = "POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0))"\n[[exit]]\nline = [[5, 1], [5, 2]]'
    project = load(rule_file(tmp_path, f'code = "local.toml"\n{floor}', "room.toml"))
    assert rule_set(project.setup.code.name).door_width.clause == "Local 4.1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('extends = "ibc"\n[door_width]\nleest = 1', "door_width.leest: there is no such key"),
        ('extends = "ibc"\n[door_width]\nleast = "3 cubits"', "one of the units"),
        ('extends = "ibc"\n[door_width]\nleast = -1', "door_width.least"),
        ('extends = "ibc"\nusual_group = "Z"', 'no group "Z"'),
        ('extends = "ibc"\nexit_capacity = false', r"needs \[exit_capacity\]"),
        ('extends = "local.toml"', "in a loop"),
        ('extends = "nfpa"', 'no rule set "nfpa"'),
        ('title = "Mine"', "it is missing"),
        ("least = ", "is not TOML"),
    ],
)
def test_bad_rule_file_is_explained(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        rule_set(rule_file(tmp_path, text))


def test_another_package_adds_a_rule_set(tmp_path, monkeypatch):
    (tmp_path / "town_code.py").write_text('RULES = {"extends": "adb", "door_width": {"least": 1.2}}', encoding="utf-8")
    (info := tmp_path / "town_code-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: town-code\nVersion: 1\n", encoding="utf-8")
    points = "[evacdesign.rule_sets]\ntown = town_code:RULES\nbroken = town_code:MISSING\n"
    (info / "entry_points.txt").write_text(points, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    assert worst(hall(east=1), "door-width", "town") == ("fail", 1, 1.2)
    with pytest.raises(InputError, match="cannot be loaded from town_code:MISSING"):
        rule_set("broken")
    with pytest.raises(InputError, match="Use adb, ibc, broken, town,"):
        rule_set("city")
