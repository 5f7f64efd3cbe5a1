"""What summary.json says of a few small evacuations."""

import json
import re
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from shapely import box, union_all

from evacdesign import InputError, assess
from evacdesign.analysis.maps import fruin_level
from evacdesign.building import Finding
from evacdesign.crowd.fds import Extinction
from evacdesign.project import from_dict
from evacdesign.validation.layouts import offices
from tests.analysis.samples import assessed, check_of
from tests.codes.samples import block, hall

WEST_HALF = [[0, 0], [5, 0], [5, 6], [0, 6]]


@pytest.fixture(scope="module")
def room():
    limits = {"escape_time": 5, "density": 9, "crush_force": 5000}
    tables = hall(10, 6, east=0.9, west=1.2, people=60, limits=limits, what_if=[{"name": "Few", "occupants": 6}])
    return assessed(tables, what_ifs=True, runs=2)


@pytest.fixture(scope="module")
def tower():
    return assessed(block(3, stairs=(1.2,), people=12, below=3))


def test_summary_is_plain_json_and_every_key_is_documented(room):
    def keys(value):
        children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        return set(value if isinstance(value, dict) else ()).union(*map(keys, children))

    summary = room.summary()
    assert json.loads(json.dumps(summary, allow_nan=False)) == summary
    for case in (summary, *summary["what_ifs"]):
        case["scenario"] = None
    summary["code"]["options"] = None
    manual = (Path(__file__).parents[2] / "docs" / "summary.md").read_text(encoding="utf-8")
    assert keys(summary) - set(re.findall(r"\w+", manual)) <= {"East", "West", *"ABCDEF"}
    assert room.summary()["scenario"]["runs"] == 2


def test_curve_and_exits_account_for_everyone(room):
    summary, curve = room.summary(), room.main.curve
    assert (curve.mean[0], curve.least[-1], curve.times_s[-1]) == (0, 60, room.flow_time_s.max)
    assert (curve.least <= curve.mean).all() and (curve.least < curve.most).any()
    used = {way["name"]: way["people"] for way in summary["exits"]}
    assert used == {name: np.mean([run["exits"][name] for run in summary["runs"]]) for name in ("West", "East")}
    assert summary["floors"][0]["cleared_s"] == summary["flow_time_s"]["mean"]
    assert summary["floors"][0]["peak_density"] == summary["peak_density"]["max"]
    assert summary["hydraulic"]["agrees"]


def test_default_what_ifs_lose_the_exit_that_matters_most_and_panic(room):
    lost, panic, few = room.summary()["what_ifs"]
    assert lost["changes"] == ['"West" is lost from the start.']
    assert [(way["lost"], way["people"]) for way in lost["exits"]] == [(True, 0), (False, 60)]
    assert lost["flow_time_s"]["mean"] > 1.5 * room.flow_time_s.mean
    assert panic["peak_force_n"]["mean"] > 2 * room.peak_force_n.mean
    assert (few["name"], few["occupants"], few["seeds"]) == ("Few", 6, [1, 2])


def test_limits_are_held_against_the_95th_percentile(room):
    summary = room.summary()
    time = check_of(summary, "escape-time")
    assert (time["status"], time["provided"]) == ("fail", approx(summary["flow_time_s"]["p95"], abs=0.01))
    assert [check_of(summary, rule)["status"] for rule in ("density", "crush-force")] == ["pass", "pass"]
    assert (summary["verdict"]["status"], summary["fix_first"][0]["rule"]) == ("fail", "escape-time")


def test_crush_is_counted_and_placed_at_the_door():
    limits = {"escape_time": 500, "density": 1, "crush_force": 100}
    assessment = assessed(hall(6, 6, east=0.9, people=40, limits=limits), hazard="panic", danger_force=300)
    summary, people = assessment.summary(), assessment.main.runs[0].people
    (place,) = summary["crush"]["places"]
    assert place["endangered"] == summary["runs"][0]["endangered"] == np.count_nonzero(people["peak_force"] > 300) > 0
    assert (place["room"], place["x"], place["y"]) == ("Hall", approx(5, abs=1.5), approx(3, abs=2))
    assert [check_of(summary, rule)["status"] for rule in ("escape-time", "density", "crush-force")] == [
        "pass",
        "fail",
        "fail",
    ]
    assert check_of(summary, "density")["x"] > 3


def test_a_floor_is_clear_while_those_from_above_still_pass_its_landing():
    tables = offices(1, 2, 1.2, 0, {})
    upper = {"area": [[-3, -5], [0, -5], [0, 5], [-3, 5]]}
    tables["crowd"] = [
        upper | {"floor": "First", "count": 2},
        upper | {"floor": "Second", "count": 2, "pre_movement": 90},
    ]
    ground, first, second = (floor["cleared_s"] for floor in assessed({"format": 1} | tables).summary()["floors"])
    assert first < 15 < 90 < second < ground


def test_stairs_count_those_from_above(tower):
    summary = tower.summary()
    assert [(way["floor"], way["people"]) for way in summary["stairs"]] == [("F1", 24), ("F2", 12)]
    assert {way["name"]: way["people"] for way in summary["doors"]} == {"F0-4": 3, "F1-4": 12, "F2-4": 12}
    cleared = [floor["cleared_s"] for floor in summary["floors"]]
    assert max(cleared) < summary["flow_time_s"]["mean"]  # the stair has its own exit
    assert sum(room["occupants"] for room in summary["rooms"]) == 27


def test_routes_and_travel_map_agree(tower):
    route, travel = tower.routes[0], tower.travel_maps[0].layers["travel"]
    assert route.length_m == approx(np.linalg.norm(np.diff(route.legs[0][1], axis=0), axis=1).sum(), abs=0.01)
    assert route.length_m - 1 < np.nanmax(travel) <= route.length_m == approx(np.hypot(36, 7.9), abs=0.1)


def test_narrow_place_without_a_door_is_the_bottleneck():
    tables = hall(20, 6, east=3, crowd=[{"count": 40, "area": WEST_HALF}])
    tables["floor"][0]["walkable"] = union_all([box(0, 0, 6, 6), box(6, 2.6, 7, 3.4), box(7, 0, 20, 6)]).wkt
    worst = assessed(tables).summary()["bottlenecks"][0]
    assert (worst["kind"], worst["width_m"], worst["x"]) == ("narrowing", approx(0.8, abs=0.01), approx(6.5, abs=0.51))
    assert worst["share"] > 0.8


@pytest.mark.parametrize(("time", "status"), [(2, "fail"), (100, "pass")])
def test_available_time_is_set_against_required_time(time, status):
    smoke = [{"area": WEST_HALF, "extinction": 0.6, "time": time, "growth": 10}]  # 10 m of visibility at half of that
    summary = assessed(hall(10, 6, east=1, people=10, smoke=smoke), pre_movement=10).summary()
    (margin,) = summary["smoke"]["margins"]
    assert margin["available_s"] == approx(time + 5, abs=0.01) and 10 <= margin["required_s"] < 20
    assert margin["margin_s"] == approx(margin["available_s"] - margin["required_s"], abs=0.02)
    assert (summary["smoke"]["exposed"]["max"] > 0) == (status == "fail")
    assert [check_of(summary, rule)["status"] for rule in ("tenability", "escape-margin")] == [status] * 2


@pytest.mark.parametrize(("closures", "status"), [([], "pass"), ([{"name": "East"}], "not-assessed")])
def test_no_limit_is_passed_by_people_who_are_shut_in(closures, status):
    smoke = [{"area": WEST_HALF, "extinction": 1.0, "time": 100}]
    tables = hall(10, 6, east=1, people=5, smoke=smoke, closure=closures, limits={"density": 4, "crush_force": 700})
    summary = assessed(tables).summary()
    assert [check_of(summary, rule)["status"] for rule in ("tenability", "density", "crush-force")] == [status] * 3


def test_wheelchair_user_upstairs_waits_at_a_refuge():
    crowd = [{"floor": "F1", "count": 1, "profile": "wheelchair", "area": [[5, 1], [8, 1], [8, 4], [5, 4]]}]
    summary = assessed(block(stairs=(1.2,), crowd=crowd)).summary()
    assert (summary["at_refuge"], summary["flow_time_s"], summary["verdict"]["status"]) == (1, None, "not-out")
    assert (summary["stranded"][0]["floor"], summary["floors"][1]["cleared_s"]) == ("F1", None)
    assert "assisted" in summary["fix_first"][0]["action"]


def test_verdict_is_pass_only_with_nothing_guessed():
    assert assessed(hall(6, 6, east=1)).summary()["verdict"]["status"] == "pass"
    guessed = assessed(hall(6, 6, east=1, use="unknown")).summary()["verdict"]
    assert guessed["status"] == "review" and "unknown use" in guessed["reasons"][0]


def test_what_if_replaces_a_default_and_overrules_each_crowd():
    crowd = [{"count": 3, "pre_movement": 50}]
    what_ifs = [{"name": "panic", "pre_movement": 5, "lose": "East", "time": 100}]
    summary = assessed(hall(6, 6, east=1, crowd=crowd, what_if=what_ifs), what_ifs=True).summary()
    assert [(case["name"], case["last_start_s"]) for case in summary["what_ifs"]] == [
        ("Worst way out lost", 50),
        ("panic", 5),
    ]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"what_if": [{"name": "A", "lose": ["Eest"]}]}, 'what_if]] "A": there is no exit.*Did you mean "East"'),
        ({"what_if": [{"name": "A"}]}, "changes nothing"),
        ({"what_if": [{"name": "A", "hazard": 0}] * 2}, '2 what-ifs are named "A"'),
        ({"what_if": [{"name": "A", "occupants": 0}]}, '"A".*nobody'),
        ({"code": {"group": "Z"}}, 'no group "Z". Use one of A, B'),
    ],
)
def test_mistake_is_found_before_any_run(tables, message):
    with pytest.raises(InputError, match=message):
        assessed(hall(east=1, **tables), what_ifs=True)


def test_stopping_ends_every_case_and_leaves_no_thread():
    def interrupt(doing, share):
        if doing == "Evacuating":
            raise KeyboardInterrupt

    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        assess(from_dict(hall(east=1, west=1)), jobs=1, progress=interrupt)
    assert set(threading.enumerate()) <= before


def test_fruin_levels():
    assert "".join(map(fruin_level, (0.3, 0.4, 0.7, 1.0, 2.1, 2.2))) == "ABCDEF"


def test_smoke_data_that_end_before_people_are_out_pass_nothing(monkeypatch):
    clear = Extinction((0.0, 0.0), 1.0, np.array([0.0, 5.0]), np.zeros((2, 6, 6)))
    monkeypatch.setattr("evacdesign.crowd.fds.read_extinction", lambda *_: clear)
    summary = assessed(hall(6, 6, east=1, smoke=[{"fds": "fire"}]), pre_movement=10).summary()
    assert (summary["smoke"]["data_ends_s"], check_of(summary, "tenability")["status"]) == (5, "not-assessed")


def test_reading_that_needs_review_is_named_in_every_check_and_fixed_first(room):
    doubt = Finding("warning", "D1 may be a window.", "Ground", (1.0, 2.0), review=True)
    project = replace(room.project, building=replace(room.project.building, findings=(doubt,)))
    summary = replace(room, project=project, what_ifs=()).summary()
    assert all("needs review" in check["assumed"][-1] for check in summary["checks"])
    assert (summary["fix_first"][0]["why"], summary["fix_first"][0]["y"]) == ("D1 may be a window.", 2)
