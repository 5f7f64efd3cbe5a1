"""What programs may rely on. Anything may be added; nothing in formats/promises.toml may go or change."""

import csv
import inspect
import json
import re
import tomllib
from pathlib import Path

import pytest
import typer.main

import evacdesign
from evacdesign.cli import app, main
from tests.optimisation.projects import ROOM_TOML

PROMISED = tomllib.loads((Path(__file__).parent / "formats" / "promises.toml").read_text(encoding="utf-8"))
JSON_TYPES = {bool: "bool", int: "number", float: "number", str: "text", list: "list", dict: "object"}
EVENTFUL = """
floor = [
  {name = "Ground", walkable = "POLYGON ((0 0, 10 0, 10 8, 0 8, 0 0))"},
  {name = "First", elevation = 3.5, walkable = "POLYGON ((0 0, 10 0, 10 8, 0 8, 0 0))"},
]
wall = [{floor = "Ground", line = [[0, 5], [4, 5], [4, 8]]}, {floor = "First", line = [[0, 6], [2, 6], [2, 8]]}]
door = [{floor = "Ground", line = [[1, 5], [1.9, 5]]}]
exit = [{name = "Main", floor = "Ground", line = [[10, 4], [10, 4.8]]}]
room = [{floor = "Ground", at = [7, 4], use = "office"}]
crowd = [{floor = "Ground", count = 50}, {floor = "First", count = 4, area = [[5, 4], [9, 7]]}]
gauge = [{name = "door", floor = "Ground", line = [[8, 0], [8, 8]]}]
smoke = [{floor = "Ground", extinction = 1.0, time = 5}]
scenario = {pre_movement = 0, runs = 2, hazard = "urgent", danger_force = 50}

[[stair]]
name = "East"
lower = "Ground"
upper = "First"
width = 1.25
flights = [[[3, 0.6, 0], [6, 0.6, 1.75]], [[6, 2.1, 1.75], [3, 2.1, 3.5]]]
"""
COMMANDS = {
    "inspect": "inspect eventful.toml",
    "summary": "assess eventful.toml --no-report --jobs 1",
    "optimise": "optimise room.toml --no-report --jobs 1",
    "sweep": "sweep room.toml --vary occupants=4 --runs 2 --jobs 1",
    "compare": "compare room.toml room.toml --occupants 4 --runs 2 --jobs 1",
}


def typed_keys(value, path=""):
    """Such as `runs[].seed:number`, for whatever is not null."""
    if path and value is not None:
        yield f"{path}:{JSON_TYPES[type(value)]}"
    if isinstance(value, dict):
        for key, item in value.items():
            yield from typed_keys(item, f"{path}.{key}".lstrip("."))
    if isinstance(value, list):
        for item in value:
            yield from typed_keys(item, f"{path}[]")


def parameters_of(function):
    """In their order, as in `plan`, `*plans` and `out=None`."""
    star = {inspect.Parameter.VAR_POSITIONAL: "*"}
    return [
        star.get(one.kind, "") + one.name + ("" if one.default is one.empty else f"={one.default}")
        for one in inspect.signature(function).parameters.values()
    ]


def flags_of(command):
    """A flag that takes a value ends in `=`, and what must be given ends in `!`."""
    return [
        name + "=" * (one.param_type_name == "option" and not one.is_flag) + "!" * one.required
        for one in command.params
        for name in one.opts
    ]


@pytest.fixture
def printed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("eventful.toml").write_text(EVENTFUL, encoding="utf-8")
    Path("room.toml").write_text(ROOM_TOML, encoding="utf-8")

    def json_of(name):
        with pytest.raises(SystemExit) as ending:
            main([*COMMANDS[name].split(), "--out", "out", "--json"])
        assert ending.value.code == 0
        return json.loads(capsys.readouterr().out)

    return json_of


@pytest.mark.parametrize("name", PROMISED["functions"])
def test_function_keeps_its_arguments_and_needs_no_new_one(name):
    promised, now = PROMISED["functions"][name].split(), parameters_of(getattr(evacdesign, name))
    assert name in evacdesign.__all__
    assert now[0] == promised[0]
    assert set(promised) <= set(now)
    assert all("=" in added for added in set(now) - set(promised))


def test_results_keep_their_attributes(tmp_path):
    (tmp_path / "room.toml").write_text(ROOM_TOML, encoding="utf-8")
    project = evacdesign.load(tmp_path / "room.toml")
    assessment = evacdesign.assess(project, runs=2, jobs=1, what_ifs=False)
    study = evacdesign.optimise(project, jobs=1)
    results = {
        "project": project,
        "assessment": assessment,
        "estimate": assessment.flow_time_s,
        "case": assessment.main,
        "check": assessment.checks[0],
        "route": assessment.routes[0],
        "study": study,
        "finalist": study.finalists[0],
    }
    promised = [(kind, name) for kind, names in PROMISED["attributes"].items() for name in names.split()]
    assert [(kind, name) for kind, name in promised if not hasattr(results[kind], name)] == []


def test_drawings_may_be_listed_and_an_assessment_prints_as_one_line():
    drawings = [Path(__file__).parents[1] / "plans" / f"office-{floor}.svg" for floor in ("ground", "first")]
    assessment = evacdesign.assess(drawings, occupants=5, model="Anticipatory", runs=1, jobs=1, what_ifs=False)
    assert len(assessment.project.building.floors) == 2
    assert re.fullmatch(r"<Assessment of office: 5 people, [\d min]+ s>", repr(assessment))


def test_bad_input_raises_the_public_error(tmp_path):
    with pytest.raises(evacdesign.InputError):
        evacdesign.load(tmp_path / "missing.dxf")


@pytest.mark.parametrize("name", PROMISED["commands"])
def test_command_keeps_its_flags_and_needs_no_new_one(name):
    group = typer.main.get_command(app)
    promised, now = set(PROMISED["commands"][name].split()), set(flags_of(group.commands.get(name, group)))
    assert name == "evacdesign" or name in group.commands
    assert promised <= now
    assert not [added for added in now - promised if added.endswith("!")]


@pytest.mark.parametrize("name", COMMANDS)
def test_json_keeps_its_keys_and_their_types(printed, name):
    data = printed(name)
    promised = {f"{parent}.{key}".lstrip(".") for parent, keys in PROMISED[name].items() for key in keys.split()}
    assert promised - set(typed_keys(data)) == set()
    assert name == "inspect" or data == json.loads(Path("out", f"{name}.json").read_bytes())


def test_people_csv_keeps_its_columns_in_their_order(printed):
    printed("summary")
    with Path("out", "people.csv").open(encoding="utf-8", newline="") as file:
        columns = next(csv.reader(file))
    promised = PROMISED["people"]["columns"].split()
    assert columns[: len(promised)] == promised
