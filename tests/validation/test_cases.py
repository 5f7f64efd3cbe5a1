import math
from dataclasses import replace

import pytest

from evacdesign.project import from_dict
from evacdesign.validation import run_case, select
from evacdesign.validation.case import Trial, below, between, close, falling, near, none_of, rising
from evacdesign.validation.cases import CASES, GROUPS
from evacdesign.validation.running import tables_of
from evacdesign.workers import open_workers


@pytest.fixture(scope="module")
def workers():
    with open_workers(1) as opened:
        yield opened


def altered(name, **tables):
    """A case with some tables of each trial changed."""
    (case,) = select([name])
    trials = {key: replace(trial, tables=trial.tables | tables) for key, trial in case.trials().items()}
    return replace(case, trials=lambda: trials)


def statuses(case, workers, **options):
    return [row.status for row in run_case(case, workers, seeds=1, **options).rows]


def test_every_numbered_test_of_both_standards_is_a_case():
    numbers = {group: {case.name.split("-")[1].rstrip("abcd") for case in select([group])} for group in GROUPS}
    assert numbers["rimea"] == {str(number) for number in range(1, 17)}
    assert numbers["imo"] == {str(number) for number in range(1, 13)}
    assert select(["imo-8"])[0].seeds >= 50


def test_cases_have_their_own_names_and_a_known_group():
    assert len({case.name for case in CASES}) == len(CASES)
    assert {case.group for case in CASES} == set(GROUPS)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_a_case_is_an_ordinary_project_with_nothing_to_review(case):
    *_, trial = case.trials().values()
    assert not from_dict(tables_of(trial, 1, {})).building.needs_review


def test_what_could_not_be_measured_fails():
    nothing = math.nan
    rows = [
        between("", nothing, 0, 1),
        below("", nothing, 1),
        close("", nothing, 1, 1, ""),
        near("", nothing, 1, 1, ""),
        rising("", [1, nothing], ""),
        falling("", [nothing, 1], ""),
        none_of("", 0, 0),
    ]
    assert {row.status for row in rows} == {"fail"}


def test_a_share_is_of_the_target():
    assert [near("", value, 2, 0.15, "").met for value in (1.69, 1.71, 2.29, 2.31)] == [False, True, True, False]


def test_the_imo_door_limit_fails_for_slighter_and_brisker_people(workers):
    (case,) = select(["imo-4"])
    assert statuses(case, workers) == ["pass", "pass"]
    assert statuses(case, workers, parameters={"radius": 0.12, "time_gap": 0.2}) == ["fail", "pass"]


def test_someone_left_inside_fails_a_case(workers):
    case = altered("imo-1", scenario={"pre_movement": 0, "time_limit": 5})
    result = run_case(case, workers, seeds=1)
    assert [row.status for row in result.rows] == ["fail", "fail"]
    assert result.summary()["rows"][0]["value"] is None


def test_assigned_exits_fail_when_one_is_shut(workers):
    assert statuses(altered("imo-10", closure=[{"name": "Main"}]), workers) == ["fail", "pass"]


def test_a_finding_that_does_not_hold_is_no_failure(workers):
    (case,) = select(["papers-two-exits"])
    alike = dict.fromkeys(case.trials(), case.trials()["wide"])
    result = run_case(replace(case, trials=lambda: alike), workers, seeds=1)
    assert (result.rows[0].status, result.passed) == ("does-not-hold", True)


def test_another_first_seed_gives_other_runs(workers):
    (case,) = select(["imo-4"])
    flows = [run_case(case, workers, seeds=1, seed=seed).rows[0].value for seed in (None, 1, 2)]
    assert flows[0] == flows[1] != flows[2]


def test_a_set_up_keeps_its_own_parameters():
    trial = Trial({"scenario": {"parameters": {"speed": 1.0}}})
    assert tables_of(trial, 3, {"speed": 2.0, "radius": 0.2})["scenario"] == {
        "runs": 3,
        "parameters": {"speed": 1.0, "radius": 0.2},
    }
