"""What holds in every run, whatever the model and the hazard."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import box

from evacdesign.building import Building
from tests import buildings
from tests.crowd.scenes import rectangle, simulation, spot, track

MODELS = ("anticipatory", "helbing", "braking")


@pytest.mark.parametrize("hazard", ["calm", "alert", "urgent", "panic"])
@pytest.mark.parametrize("model", MODELS)
def test_nobody_is_ever_off_the_floor(model, hazard):
    building = buildings.cluttered(np.random.default_rng(len(hazard)))
    run = simulation(building, {"count": 60}, model=model, hazard=hazard).run(1, frame_s=0.1)
    rows = run.tracks.rows
    assert run.not_out == 0
    assert shapely.intersects_xy(building.floors[0].walkable.buffer(1e-6), rows["x"], rows["y"]).all()


def test_no_force_puts_anyone_through_a_thin_wall():
    building = buildings.two_rooms(wall=0.02)
    crush = {"push": 1, "run_factor": 6, "stiffness": 2000}
    crowd = {"area": rectangle(0, 0, 5, 5), "count": 120}
    run = simulation(building, crowd, hazard=1, parameters=crush).run(1, frame_s=0.1)
    for person in range(120):
        path = shapely.LineString(track(run, person))
        crossing = path.intersection(shapely.LineString([(5.01, 0), (5.01, 5)]))
        assert box(5, 0.8, 5.02, 2.1).contains(crossing)  # the door, and a corner cut between two frames


@pytest.mark.parametrize("model", MODELS)
def test_a_crush_behind_a_wall_neither_pushes_nor_steers(model):
    space = shapely.union(box(0, 0, 12, 0.8), box(0, 0.82, 12, 4))
    ways = buildings.way_out("Own", (12, 0), (12, 0.8)), buildings.way_out("Other", (5, 4), (5.7, 4))
    building = buildings.one_floor(space, *ways)
    walker, quiet = spot(0.5, 0.4, speed=1.0), {"radius_spread": 0}
    crowd = {"area": rectangle(0, 0.82, 12, 4), "count": 100}
    alone, beside = (
        simulation(building, *crowds, model=model, hazard=1, parameters=quiet, time_limit=10).run(1, frame_s=0.1)
        for crowds in ([walker], [walker, {**crowd, "count": 60}])
    )
    assert beside.peak_force_n > 100
    assert beside.people["peak_force"][0] == alone.people["peak_force"][0]
    assert np.array_equal(track(alone, 0), track(beside, 0))


def test_people_on_another_floor_neither_push_nor_steer():
    lower, upper = (buildings.floor(box(0, 0, 10, 4), buildings.way_out(name, (10, 1), (10, 2))) for name in "AB")
    building = Building("stack", (lower, replace(upper, name="Gallery", elevation_m=0.6)))
    walker, quiet = spot(0.5, 2, speed=1.0, floor="Ground"), {"radius_spread": 0}
    alone, below = (
        simulation(building, *crowds, hazard=1, parameters=quiet).run(1, frame_s=0.1)
        for crowds in ([walker], [walker, {"floor": "Gallery", "count": 120}])
    )
    assert np.array_equal(track(alone, 0), track(below, 0))


@pytest.mark.parametrize("hazard", ["calm", "panic"])
def test_head_count_is_conserved(hazard):
    crowds = [{"floor": name, "count": 40} for name in ("F0", "F1", "F2")]
    run = simulation(buildings.tower(), *crowds, hazard=hazard).run(1, frame_s=1.0)
    inside = np.bincount(run.tracks.rows["frame"])
    out = (run.people["exit_time"][:, None] <= np.arange(len(inside)) + 1e-9).sum(axis=0)
    assert run.evacuated == 120
    assert (inside + out == 120).all()
    assert len(np.unique(run.tracks.rows[["frame", "person"]])) == len(run.tracks.rows)


@pytest.mark.parametrize(("model", "hazard"), [("anticipatory", 0), ("anticipatory", 1), ("helbing", 0.3)])
def test_a_seed_gives_the_same_run_on_one_thread_and_on_two(model, hazard):
    crowds = [{"floor": name, "count": 200} for name in ("F0", "F1")]
    ready = simulation(buildings.tower(2), *crowds, hazard=hazard, model=model, time_limit=12)
    one, two = ready.run(3, threads=1), ready.run(3, threads=2)
    assert 0 < one.evacuated < 400
    assert one.people.tobytes() == two.people.tobytes()
    assert one.flows.tobytes() == two.flows.tobytes()


def test_keeping_tracks_changes_nothing_and_another_seed_does():
    ready = simulation(buildings.room(), {"count": 40})
    assert ready.run(1).flow_time_s == ready.run(1, frame_s=0.2).flow_time_s != ready.run(2).flow_time_s
