"""Seatways, and the width of a wheelchair."""

import numpy as np
import pytest
import shapely
from shapely import LineString, affinity, box

from evacdesign.building import Building, Door
from evacdesign.building.parts import Obstacle
from tests import buildings
from tests.crowd.scenes import outcomes, rectangle, simulation, spot, track

ROWS, SEATS = 5, 16


def theatre(seatway, degrees=0):
    """Rows 8 m long at a pitch of 0.9 m, between gangways 2 m wide. Give it, and its seatways."""

    def turned(shape):
        return affinity.rotate(shape, degrees, (0, 0))

    rows = [box(2, 3 + 0.9 * k, 10, 3.9 + 0.9 * k - seatway) for k in range(ROWS + 1)]
    seatways = [turned(box(2, 3.9 + 0.9 * k - seatway, 10, 3.9 + 0.9 * k)) for k in range(ROWS)]
    ends = {"West": [(0, 0), (0, 2)], "East": [(12, 9), (12, 11)]}
    ways = [buildings.way_out(name, *turned(LineString(line)).coords) for name, line in ends.items()]
    obstacles = tuple(Obstacle(f"Row {k}", turned(row)) for k, row in enumerate(rows))
    return Building("theatre", (buildings.floor(turned(box(0, 0, 12, 11)), *ways, obstacles=obstacles),)), seatways


def seated(seatway, **keys):
    return {"area": seatway.exterior.coords[:-1], "count": SEATS, **keys}


@pytest.mark.parametrize("degrees", [0, 37])
def test_people_start_in_the_least_seatway_and_leave_no_quicker_than_from_a_wider(degrees):
    times = []
    for width in (0.3, 0.5):
        building, seatways = theatre(width, degrees)
        runs = [simulation(building, *map(seated, seatways)).run(seed) for seed in range(3)]
        starts = runs[0].people["start"]
        assert shapely.contains_xy(shapely.union_all(seatways), starts["x"], starts["y"]).all()
        assert max(run.peak_force_n for run in runs) < 400
        times.append(np.mean([run.flow_time_s for run in runs]))
    assert times[0] > times[1]


def test_a_crowd_over_the_whole_room_takes_the_seats():
    building, seatways = theatre(0.3)
    starts = simulation(building, {"count": 60}).run(1).people["start"]
    assert shapely.contains_xy(shapely.union_all(seatways), starts["x"], starts["y"]).all()


def test_people_who_meet_in_a_seatway_get_past_each_other_and_those_who_sit():
    building, seatways = theatre(0.3)
    crowds = [seated(seatways[2], count=4, exit=name) for name in ("West", "East")]
    ready = simulation(building, *crowds, seated(seatways[2], count=3, pre_movement=300))
    for seed in range(3):
        assert ready.run(seed).people["exit_time"][:8].max() < 300


def test_a_seatway_is_nobody_s_short_cut():
    building, seatways = theatre(0.3)
    run = simulation(building, spot(11, 6, exit="West")).run(1, frame_s=0.2)
    assert run.not_out == 0
    assert not shapely.contains_xy(shapely.union_all(seatways), *track(run, 0).T).any()


def parted(kind, wide=True):
    """Two rooms, joined by a gap of 0.55 m near the exit, and perhaps by 1.5 m far from it."""
    spaces, doors = [box(0, 0, 10, 16), box(10.2, 0, 14, 16), *[box(10, 14, 10.2, 15.5)] * wide], []
    if kind == "door":
        doors = [Door("Gap", LineString([(10.1, 1), (10.1, 1.55)]), 0.2)]
    else:  # between two jambs, or between the end of a wall and a plain one
        spaces.append(box(10, 1, 10.2, 1.55) if kind == "opening" else box(10, 0, 10.2, 0.55))
    return buildings.one_floor(shapely.union_all(spaces), buildings.way_out("East", (14, 1), (14, 2.5)), *doors)


@pytest.mark.parametrize("kind", ["door", "opening", "by a wall"])
def test_a_wheelchair_goes_round_a_gap_that_a_walker_takes(kind):
    crowds = [{"area": rectangle(5, 0, 9, 4), "count": 3, "profile": profile} for profile in ("wheelchair", "adults")]
    run = simulation(parted(kind), *crowds).run(1, frame_s=0.5)
    assert run.not_out == 0
    assert [track(run, person)[:, 1].max() > 14 for person in range(6)] == [True] * 3 + [False] * 3


@pytest.mark.parametrize("kind", ["door", "opening", "by a wall"])
def test_a_wheelchair_with_only_a_narrow_gap_has_no_way_out(kind):
    ready = simulation(parted(kind, wide=False), spot(5, 5, profile="wheelchair"), spot(7, 5))
    assert outcomes(ready.run(1)) == ["no-way-out", "out"]
    assert any("wheelchair's 0.7 m" in finding.message for finding in ready.findings)


def test_wheelchair_users_start_where_they_could_have_got_to():
    ready = simulation(parted("opening", wide=False), {"count": 40, "profile": {"adults": 9, "wheelchair": 1}})
    assert [ready.run(seed).not_out for seed in range(3)] == [0] * 3


def test_nobody_makes_for_the_scrap_of_a_door_that_the_next_cuts_off():
    space = shapely.union_all([box(0, 0, 1.1, 3), box(0, 3.1, 1.1, 6), box(1.2, 3.16, 4, 6)])
    doors = (
        Door("A", LineString([(0, 3.05), (1.17, 3.05)]), 0.1),
        Door("B", LineString([(1.15, 3.03), (1.15, 4.1)]), 0.1),
    )
    building = buildings.one_floor(space, buildings.way_out("Out", (0, 0), (1.1, 0)), *doors)
    ready = simulation(building, {"area": rectangle(1.5, 3.2, 4, 6), "count": 5})
    widths, regions = (ready.mesh.gates[name][ready.routes.choices] for name in ("width", "region"))
    assert ready.mesh.gates["width"].min() < 0.1
    assert widths[np.isin(regions, regions[widths > 0.5])].min() > 0.5
    assert ready.run(1).not_out == 0
