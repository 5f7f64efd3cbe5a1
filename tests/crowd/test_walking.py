"""How the default model walks."""

import numpy as np
import pytest
import shapely
from shapely import box

from evacdesign.building import Door
from tests import buildings
from tests.crowd.scenes import rectangle, simulation, spot, track


def test_a_quick_walker_overtakes_a_slow_one():
    corridor = buildings.one_floor(box(0, 0, 30, 2), buildings.way_out("End", (30, 0), (30, 2)))
    times = simulation(corridor, spot(1, 1, speed=1.5), spot(4, 1, speed=0.5)).run(1).people["exit_time"]
    assert times[0] == pytest.approx(29 / 1.5, abs=1.5)


def test_a_crowd_uses_the_width_of_a_wide_corner():
    space = shapely.union(box(0, 0, 12, 30), box(0, 0, 24, 12))
    building = buildings.one_floor(space, buildings.way_out("East", (24, 0), (24, 12)))
    rows = simulation(building, {"area": rectangle(0, 22, 12, 30), "count": 250}).run(1, frame_s=0.5).tracks.rows
    past = rows[(rows["x"] > 12) & (rows["x"] < 14)]
    assert np.percentile(12 - past["y"], 90) > 4


@pytest.mark.parametrize("calibration", ["design", "measured"])
def test_nobody_waits_for_ever_at_a_narrow_gap(calibration):
    space = shapely.union_all([box(0, 0, 5, 5), box(5, 2.25, 5.1, 2.75), box(5.1, 0, 8, 5)])
    building = buildings.one_floor(space, buildings.way_out("East", (8, 0), (8, 5)))
    ready = simulation(building, {"area": rectangle(0, 0, 5, 5), "count": 50}, calibration=calibration)
    assert [ready.run(seed).not_out for seed in range(8)] == [0] * 8


def test_people_from_both_floors_merge_on_a_stair():
    crowds = [{"floor": name, "count": 60} for name in ("F1", "F2")]
    run = simulation(buildings.tower(), *crowds).run(1)
    first_half = run.people["party"][np.argsort(run.people["exit_time"])[:60]]
    assert run.not_out == 0
    assert 12 <= np.count_nonzero(first_half == 1) <= 40


@pytest.mark.parametrize("behind", [0.45, 0.8, 2.0])
def test_a_walker_goes_round_someone_who_has_not_set_off(behind):
    corridor = buildings.one_floor(box(0, 0, 10, 3), buildings.way_out("End", (10, 0), (10, 3)))
    ready = simulation(corridor, spot(5, 1.5, pre_movement=40), spot(5 - behind, 1.5, pre_movement=5.95))
    for seed in range(4):
        run = ready.run(seed, frame_s=0.5)
        waiting = track(run, 0)[:60]
        assert run.people["exit_time"][1] < 20
        assert np.ptp(waiting, axis=0).max() < 0.02


def test_two_crowds_that_lock_in_the_narrowest_door_slip_past_each_other():
    space = shapely.union_all([box(0, 0, 6, 6), box(6.1, 0, 12, 6)])
    ways = buildings.way_out("West", (0, 2), (0, 4)), buildings.way_out("East", (12, 2), (12, 4))
    building = buildings.one_floor(space, *ways, Door("D1", shapely.LineString([(6.05, 2.8), (6.05, 3.25)]), 0.1))
    crowds = [{"area": rectangle(x, 0, x + 5, 6), "count": 25, "exit": way} for x, way in ((0, "East"), (7, "West"))]
    ready = simulation(building, *crowds, hazard="urgent", calibration="measured", time_limit=900)
    runs = [ready.run(seed) for seed in range(4)]
    assert [run.not_out for run in runs] == [0] * 4
    assert max(run.peak_force_n for run in runs) < 3000


def test_two_crowds_that_push_through_one_door_both_get_out():
    space = shapely.union_all([box(0, 0, 6, 6), box(6.1, 0, 12, 6)])
    ways = buildings.way_out("West", (0, 2), (0, 4)), buildings.way_out("East", (12, 2), (12, 4))
    building = buildings.one_floor(space, *ways, Door("D1", shapely.LineString([(6.05, 2.65), (6.05, 3.35)]), 0.1))
    crowds = [{"area": rectangle(x, 0, x + 5, 6), "count": 30, "exit": way} for x, way in ((0, "East"), (7, "West"))]
    ready = simulation(building, *crowds, hazard="panic", time_limit=900)
    assert [ready.run(seed).not_out for seed in range(10)] == [0] * 10
