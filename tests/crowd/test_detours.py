"""Going round smoke and hazard within a room."""

import numpy as np
import pytest
import shapely
from shapely import box

from tests import buildings
from tests.crowd.scenes import rectangle, simulation, spot, track

HALL = buildings.one_floor(box(0, 0, 30, 20), buildings.way_out("East", (30, 9), (30, 11)))
CROWD = {"area": rectangle(0, 6, 6, 14), "count": 40}
FIRES = {
    "square": [box(13, 8, 17, 12)],
    "cup": [shapely.union_all([box(16, 5, 18, 15), box(11, 5, 18, 7), box(11, 13, 18, 15)])],
    "two": [box(10, 0, 12, 13), box(19, 7, 21, 20)],
}


def zone(area, **keys):
    return {"area": area.exterior.coords[:-1], **keys}


def people_within(run, area):
    rows = run.tracks.rows
    return len(np.unique(rows["person"][shapely.contains_xy(area, rows["x"], rows["y"])]))


@pytest.mark.parametrize("name", FIRES)
def test_nobody_walks_through_a_fire_that_has_a_way_round(name):
    run = simulation(HALL, CROWD, smoke=[zone(fire, extinction=10) for fire in FIRES[name]]).run(1, frame_s=0.2)
    assert run.not_out == 0
    assert people_within(run, shapely.union_all(FIRES[name])) == 0


@pytest.mark.parametrize("model", ["anticipatory", "helbing", "braking"])
def test_people_go_round_a_hazard(model):
    (area,) = FIRES["square"]
    run = simulation(HALL, {**CROWD, "count": 10}, model=model, zones=[zone(area, level="panic")]).run(1, frame_s=0.2)
    assert (run.not_out, people_within(run, area)) == (0, 0)


def test_a_fire_is_not_avoided_before_it_starts():
    (area,) = FIRES["square"]
    early, late = (
        simulation(HALL, spot(1, 10, speed=1.0), smoke=[zone(area, extinction=10, time=time)]).run(1, frame_s=0.2)
        for time in (5, 60)
    )
    assert (people_within(early, area), people_within(late, area)) == (0, 1)


def test_people_take_the_long_way_round_a_ring_of_corridors():
    ring = box(0, 0, 20, 12).difference(box(1.2, 1.2, 18.8, 10.8))
    building = buildings.one_floor(ring, buildings.way_out("East", (20, 0), (20, 1.2)))
    fire = box(9, 0, 12, 1.2)
    run = simulation(building, spot(4, 0.6), smoke=[zone(fire, extinction=5)]).run(1, frame_s=0.2)
    assert (run.not_out, people_within(run, fire)) == (0, 0)
    assert track(run, 0)[:, 1].max() > 10.8


def test_a_wall_of_smoke_is_crossed_where_there_is_no_other_way():
    run = simulation(HALL, CROWD, smoke=[zone(box(13, 0, 15, 20), extinction=5)]).run(1)
    assert run.not_out == 0
    assert (run.people["blinded"]["floor"] == 0).all()
