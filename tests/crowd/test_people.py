"""Who starts where and when, and how fast they go."""

import numpy as np
import pytest
from scipy.spatial import KDTree
from shapely import LineString, box

from evacdesign.building import Building, Floor, Room, Stair
from evacdesign.crowd.premovement import occupancy_of, quantiles
from evacdesign.errors import InputError
from evacdesign.scenario import Delay
from tests import buildings
from tests.crowd.scenes import outcomes, rectangle, simulation, spot

CORRIDOR = buildings.one_floor(box(0, 0, 42, 2), buildings.way_out("End", (42, 0), (42, 2)))
GAUGES = [{"name": str(x), "line": [(x, 0), (x, 2)]} for x in (5, 35)]


@pytest.mark.parametrize("size", [3.0, 10.0])
def test_five_people_a_square_metre_start_without_overlap(size):
    run = simulation(buildings.room(size), {"count": int(5 * size**2)}, time_limit=0.1).run(1, frame_s=0.1)
    start = run.tracks.rows[run.tracks.rows["frame"] == 0]
    places = np.column_stack([start["x"], start["y"]])
    gaps, nearest = KDTree(places).query(places, k=[2])
    assert len(start) == 5 * size**2
    assert (gaps[:, 0] >= start["radius"] + start["radius"][nearest[:, 0]] - 1e-6).all()
    assert (np.minimum(places, size - places).min(axis=1) >= start["radius"] - 1e-6).all()


def test_a_crowd_that_cannot_fit_is_an_error():
    with pytest.raises(InputError, match=r"900 people do not fit on its 100\.0 m2"):
        simulation(buildings.room(), {"count": 900})


@pytest.mark.parametrize("model", ["anticipatory", "helbing", "braking"])
def test_someone_alone_walks_at_their_speed(model):
    run = simulation(CORRIDOR, spot(1, 1, speed=1.2), gauge=GAUGES, model=model).run(1)
    assert run.gauge_times[1][0] - run.gauge_times[0][0] == pytest.approx(30 / 1.2, rel=0.03)


def test_arrivals_appear_at_their_times_and_keep_their_spacing():
    crowd = {"area": rectangle(0.5, 0.5, 1, 1.5), "arrivals": [3.0, 30.0, 10.0], "speed": 1.0}
    run = simulation(CORRIDOR, crowd, gauge=GAUGES).run(1)
    assert run.gauge_times[0] == pytest.approx(np.array([3, 10, 30]) + 4.25, abs=0.5)


def test_arrivals_wait_for_room():
    crowd = {"area": rectangle(0.9, 0.9, 1.1, 1.1), "arrivals": [0.0] * 20}
    run = simulation(CORRIDOR, crowd).run(1)
    assert run.evacuated == 20
    assert run.peak_force_n < 200


def test_someone_who_arrives_after_the_time_limit_is_not_out():
    run = simulation(CORRIDOR, {"arrivals": [0.0, 500.0]}).run(1)
    assert outcomes(run) == ["out", "not-arrived"]
    assert run.flow_time_s is None


def test_pre_movement_delays_the_start():
    prompt, late = (simulation(CORRIDOR, spot(30, 1), pre_movement=delay).run(1) for delay in (0, 47.3))
    assert late.flow_time_s - prompt.flow_time_s == pytest.approx(47.3, abs=0.3)


def test_pd7974_delays_have_the_tabulated_percentiles():
    office = Delay(distribution="pd7974", occupancy="familiar", management="M1")
    assert quantiles(office, np.array([0.01, 0.99])) == pytest.approx([30, 90], rel=1e-3)


def test_lognormal_delays_have_the_mean_and_deviation_given():
    times = quantiles(Delay(distribution="lognormal", mean=60, sd=20), (np.arange(20_000) + 0.5) / 20_000)
    assert (times.mean(), times.std()) == pytest.approx((60, 20), rel=0.01)


@pytest.mark.parametrize(("bedroom_m", "expected"), [(1, "unfamiliar"), (8, "dwelling")])
def test_one_small_bedroom_does_not_make_a_dwelling(bedroom_m, expected):
    space = box(0, 0, 20, 10)
    rooms = Room("R1", "Bed", box(0, 0, bedroom_m, 10), use="bedroom"), Room("R2", "", box(bedroom_m, 0, 20, 10))
    assert occupancy_of(Building("b", (Floor("G", 0, space, space, (), rooms),))) == expected


def test_the_elderly_are_slower_than_adults():
    adults, elderly = (simulation(CORRIDOR, {"count": 30}, profile=name).run(1) for name in ("adults", "elderly"))
    assert adults.people["speed"].mean() == pytest.approx(1.34, abs=0.12)
    assert elderly.people["speed"].max() <= 1.40
    assert elderly.flow_time_s > adults.flow_time_s


def test_a_wheelchair_user_upstairs_waits_at_a_refuge_and_one_downstairs_leaves():
    crowds = [spot(15, 8, floor=name, profile="wheelchair") for name in ("F0", "F1")]
    run = simulation(buildings.tower(2), *crowds).run(1)
    assert outcomes(run) == ["out", "refuge"]
    assert run.flow_time_s is None
    assert run.people["end"]["floor"][1] == 1
    assert np.hypot(run.people["end"]["x"][1] - 3, run.people["end"]["y"][1] - 2.1) < 2


def test_a_stair_that_is_a_storey_exit_is_no_way_out_for_a_wheelchair():
    well = box(10, 4, 13, 5.2)
    stair = Stair("S1", None, "Ground", 1.2, drawn=well, entry=LineString([(10, 4), (10, 5.2)]))
    building = Building("upper floor", (buildings.floor(box(0, 0, 10, 10)),), (stair,))
    run = simulation(building, spot(2, 2), spot(2, 8, profile="wheelchair")).run(1)
    assert outcomes(run) == ["out", "refuge"]


def test_a_group_leaves_together():
    crowd = {"area": rectangle(0, 0, 6, 2), "count": 12}
    apart, together = (simulation(CORRIDOR, crowd, group_size=size).run(1).people for size in (1, 4))
    groups = [together["group"] == group for group in range(3)]
    assert max(np.ptp(together["exit_time"][group]) for group in groups) < 4
    assert max(np.ptp(apart["exit_time"][group]) for group in groups) > 8


def test_a_total_of_occupants_favours_no_floor():
    crowds = [{"floor": name, "count": 1} for name in ("F1", "F2") for _ in range(6)]
    counts = [party.count for party in simulation(buildings.tower(), *crowds, occupants=18).parties]
    assert (sum(counts[:6]), sum(counts[6:])) == (9, 9)
