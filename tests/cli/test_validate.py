import json
import re
from pathlib import Path

import pytest

from evacdesign import load


def test_validate_prints_expected_against_obtained(run):
    status, out, _ = run("validate", "RiMEA-1", "--quick", "--jobs", "1")
    assert status == 0
    assert re.search(r"pass +Time, turned by 45 degrees: 30\.\d s; expected 26 to 34 s", out)


def test_a_missed_criterion_is_status_1_and_is_on_the_page(run):
    status, out, _ = run(
        "validate", "imo-4", "--seeds", "1", "--set", "radius=0.1", "--set", "time_gap=0.1", "--json", "--out", "page"
    )
    printed = json.loads(out)
    assert (status, printed["passed"], printed["cases"][0]["rows"][0]["status"]) == (1, False, "fail")
    assert printed["cases"][0]["rows"][0]["value"] > 1.33
    page = Path("page/validation.md").read_text(encoding="utf-8")
    assert "| [imo-4](#imo-4) | Flow over the whole run" in page
    assert "--set=radius=0.1" in page


def test_the_page_has_its_pictures_credits_and_marks(run):
    run("validate", "measured-seyfried", "--seeds", "1", "--out", "page")
    page = Path("page/validation.md").read_text(encoding="utf-8")
    (picture,) = re.findall(r"!\[.*\]\((.*)\)", page)
    assert 1000 < Path("page", picture).stat().st_size < 30_000
    assert (page.count(", fitted |"), "Seyfried et al. 2009" in page, "*Deviations:*" in page) == (5, True, True)


def test_cases_are_written_as_project_files(run):
    status, out, _ = run("validate", "imo-8", "imo-2", "--projects", "cases", "--json")
    assert (status, len(json.loads(out)["projects"])) == (0, 5)
    setup = load("cases/imo-8-50.toml").setup
    assert ([crowd.count for crowd in setup.crowd], setup.scenario.runs) == ([100, 50], 50)


def test_the_list_of_a_group_names_its_cases(run):
    _, out, _ = run("validate", "design", "--list", "--json")
    assert [case["name"] for case in json.loads(out)["cases"]] == ["design-doors", "design-speeds", "design-stairs"]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["rimea-99"], "--list"),
        (["desing"], 'Did you mean "design"?'),
        (["imo-9", "--quick"], "Leave out --quick"),
        (["imo-1", "--set", "radius"], "give a name and a number"),
        (["imo-1", "--set", "radius=nan"], "give a name and a number"),
        (["imo-1", "--set", "radios=0.2"], 'Did you mean "radius"?'),
        (["imo-1", "--seeds", "0"], "--seeds"),
        (["imo-1", "--list", "--out", "page"], "Give one of the three"),
    ],
)
def test_bad_input_is_status_2_with_advice(run, arguments, advice):
    status, out, err = run("validate", *arguments)
    assert (status, out) == (2, "")
    assert advice in err
