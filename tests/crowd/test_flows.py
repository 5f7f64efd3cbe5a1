"""Bends, wide doors, queues and haste. `validate` has the same at more widths, and with more seeds."""

import numpy as np
import pytest
import shapely
from shapely import LineString, affinity, box

from evacdesign.building import Door
from tests import buildings
from tests.crowd.scenes import rectangle, simulation

HALL = box(-10, -4, 0, 6)
IN_HALL = {"area": rectangle(-10, -4, 0, 6), "count": 150}


def corridor(*points):
    """A way 2 m wide from the hall, with the exit at its end."""
    way = LineString(points).buffer(1.0, cap_style="flat", join_style="mitre")
    end = affinity.rotate(LineString(points[-2:]), 90, points[-1]).coords
    across = np.subtract(end[0], end[1]) / np.hypot(*np.subtract(end[0], end[1]))
    return buildings.one_floor(HALL.union(way), buildings.way_out("End", points[-1] + across, points[-1] - across))


def exit_times(building, *crowds, seeds=3, **scenario):
    ready = simulation(building, *crowds, **scenario)
    return np.sort([ready.run(seed).people["exit_time"] for seed in range(seeds)], axis=1)


def steady_flow(times):
    first, last = times.shape[1] // 10, 9 * times.shape[1] // 10
    return (last - first) / (times[:, last] - times[:, first]).mean()


@pytest.fixture(scope="module")
def straight():
    return exit_times(corridor((0, 1), (36, 1)), IN_HALL)


@pytest.mark.parametrize("side", [1, -1])
def test_a_right_angle_passes_nine_tenths_of_a_straight_corridor(straight, side):
    bent = exit_times(corridor((0, 1), (14, 1), (14, 1 + 22 * side)), IN_HALL)
    assert steady_flow(bent) > 0.9 * steady_flow(straight)


def test_two_hairpins_cost_under_a_quarter(straight):
    folded = exit_times(corridor((0, 1), (11, 1), (11, 3.1), (1.1, 3.1), (1.1, 5.2), (12, 5.2)), IN_HALL)
    assert folded[:, -1].mean() < 1.25 * straight[:, -1].mean()


@pytest.mark.parametrize("calibration", ["design", "measured"])
def test_a_door_twice_as_wide_passes_twice_as_many(calibration):
    narrow, wide = (
        steady_flow(exit_times(buildings.room(size, door), {"count": round(120 * door)}, calibration=calibration))
        for size, door in ((12.0, 2.5), (17.0, 5.0))
    )
    assert wide > 1.94 * narrow


@pytest.mark.parametrize(
    ("building", "crowds"),
    [
        (buildings.room(15, 0.75), [{"count": 200}]),
        (buildings.tower(4), [{"floor": f"F{level}", "count": 70} for level in (1, 2, 3)]),
    ],
    ids=["door", "stair"],
)
def test_a_calm_queue_keeps_its_distance(building, crowds):
    run = simulation(building, *crowds).run(1)
    assert run.not_out == 0
    assert 3 < max(np.nanmax(grid.layers["density"]) for grid in run.maps) < 4.5


def test_faster_is_slower_at_a_narrow_door_and_not_at_a_wide_one():
    def times(door):
        levels = ("calm", "urgent", "panic")
        return [exit_times(buildings.room(15, door), {"count": 200}, hazard=one)[:, -1].mean() for one in levels]

    calm, urgent, panic = times(0.75)
    assert calm > urgent < panic
    calm, urgent, panic = times(2.0)
    assert calm > urgent > panic


def test_a_door_counts_those_who_pass_it_each_way():
    space = shapely.union(box(0, 0, 20, 1.5), box(20.2, 0, 40, 1.5))
    ways = buildings.way_out("West", (0, 0), (0, 1.5)), buildings.way_out("East", (40, 0), (40, 1.5))
    building = buildings.one_floor(space, *ways, Door("D", LineString([(20.1, 0.3), (20.1, 1.2)]), 0.2))
    crowds = [
        {"area": rectangle(x, 0, x + 18, 1.5), "count": count, "exit": way}
        for x, count, way in ((1, 50, "East"), (21, 40, "West"))
    ]
    ready = simulation(building, *crowds)
    run = ready.run(1)
    assert sorted(run.flows["count"][[label.name == "D" for label in ready.mesh.labels]]) == [40, 50]
    assert run.flow_time_s < 2 * (90 / 0.78 + 15)  # twice SFPE's time for them all one way
