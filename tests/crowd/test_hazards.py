"""Exit choice, lost exits, smoke and crush."""

import numpy as np
import pytest
from shapely import box

from evacdesign.errors import InputError
from tests import buildings
from tests.crowd.scenes import exits_used, outcomes, rectangle, simulation, spot

WEST_CROWD = {"area": rectangle(0, 0, 7, 10), "count": 150}
CORRIDOR = buildings.one_floor(box(0, 0, 30, 2), buildings.way_out("End", (30, 0), (30, 2)))


def test_quickest_exit_shares_out_a_queue_without_dithering():
    nearest, quickest = (simulation(buildings.two_exits(), WEST_CROWD, exit_choice=c) for c in ("nearest", "quickest"))
    by_distance, by_time = nearest.run(1), quickest.run(1)
    assert set(exits_used(nearest, by_distance)) == {"West"}
    assert 40 < exits_used(quickest, by_time).count("East") < 75
    assert by_time.flow_time_s < 0.7 * by_distance.flow_time_s
    assert by_time.people["switches"].max() <= 2


def test_people_on_a_crowded_stair_do_not_cross_the_floors_to_try_the_other():
    crowds = [{"floor": f"F{level}", "count": 50} for level in range(1, 8)]
    rows = simulation(buildings.tower(8, stairs=(3.0, 14.0)), *crowds).run(1, frame_s=2.0).tracks.rows
    on_flights = rows[(rows["z"] % 3.5 > 0.3) & (rows["z"] % 3.5 < 3.2)]
    east = on_flights["x"] > 10
    assert len(np.intersect1d(on_flights["person"][east], on_flights["person"][~east])) < 0.05 * 350


def test_an_assigned_exit_is_used_though_it_is_further():
    ready = simulation(buildings.two_exits(), {**WEST_CROWD, "count": 20, "exit": "East"})
    assert exits_used(ready, ready.run(1)) == ["East"] * 20


def test_people_turn_to_the_other_exit_when_theirs_is_lost():
    ready = simulation(buildings.two_exits(), WEST_CROWD, exit_choice="nearest", closure=[{"name": "West", "time": 20}])
    run = ready.run(1)
    west = np.array(exits_used(ready, run)) == "West"
    assert run.not_out == 0
    assert 10 < west.sum() < 30
    assert run.people["exit_time"][west].max() <= 20


def test_a_lost_stair_sends_people_to_the_other():
    building, crowd = buildings.tower(2, stairs=(3.0, 14.0)), spot(1.5, 4, floor="F1")
    both, one = (simulation(building, crowd, closure=lost).run(1) for lost in ([], [{"name": "S1"}]))
    assert one.flow_time_s > both.flow_time_s + 10


def test_losing_the_only_exit_shuts_people_in():
    run = simulation(buildings.room(), {"count": 50}, closure=[{"name": "Main", "time": 10}]).run(1)
    assert set(outcomes(run)) == {"out", "no-way-out"}
    assert run.flow_time_s is None


def test_a_hazard_zone_hurries_people_from_its_time_on():
    walker = spot(1, 1, speed=1.0)
    run = simulation(CORRIDOR, walker, zones=[{"level": "panic", "time": 7}]).run(1)
    assert run.flow_time_s == pytest.approx(7 + 22 / 2.2, abs=1.0)


def test_smoke_slows_people_as_frantzich_and_nilsson_measured():
    run = simulation(CORRIDOR, spot(1, 1, speed=1.0), smoke=[{"extinction": 4.0}]).run(1)
    assert run.flow_time_s == pytest.approx(29 / (1 - 0.057 / 0.706 * 4), abs=1.0)
    assert run.people["blinded"]["floor"][0] == 0


def test_smoke_turns_people_away():
    smoke = [{"area": rectangle(0, 0, 4, 10), "extinction": 1.0}]
    clear, smoky = (simulation(buildings.two_exits(), spot(6, 5), smoke=zones) for zones in ([], smoke))
    assert exits_used(clear, clear.run(1)) == ["West"]
    assert exits_used(smoky, smoky.run(1)) == ["East"]


def test_calm_people_do_not_crush_and_people_in_panic_do():
    calm, panic = (simulation(buildings.room(), {"count": 120}, hazard=level).run(1) for level in (0, 1))
    worst = panic.people[np.argmax(panic.people["peak_force"])]
    assert calm.peak_force_n < 400 < 1000 < panic.peak_force_n < 6000
    assert np.hypot(worst["peak"]["x"] - 10, worst["peak"]["y"] - 5) < 2


def test_the_injured_stop_where_they_were_hurt():
    run = simulation(buildings.room(), {"count": 120}, hazard=1, injured_stop=True, time_limit=30).run(1)
    hurt = run.people[np.array(outcomes(run)) == "injured"]
    assert len(hurt) > 0
    assert (hurt["peak_load"] > 1600).all()
    assert np.hypot(hurt["end"]["x"] - hurt["peak"]["x"], hurt["end"]["y"] - hurt["peak"]["y"]).max() < 0.01


def test_a_misspelt_parameter_is_named():
    with pytest.raises(InputError, match='Did you mean "time_gap"'):
        simulation(buildings.room(), {"count": 1}, parameters={"timegap": 1})
