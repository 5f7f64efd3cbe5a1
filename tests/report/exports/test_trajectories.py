import numpy as np
import pedpy
import pytest

from tests.report.exports.samples import PEOPLE, PITCH, SOUTH, WEST


def loaded(path):
    return (
        pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=path),
        pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=path),
    )


@pytest.fixture(scope="module")
def floors(assessment, folder):
    return [loaded(folder / "trajectories" / name) for name in ("Rez-de-chaussée-b.sqlite", "Этаж-会议室.sqlite")]


def test_everyone_stays_within_the_area_in_the_floors_own_coordinates(floors):
    for level, (tracks, area) in enumerate(floors):
        assert pedpy.is_trajectory_valid(traj_data=tracks, walkable_area=area)
        west = WEST + level * PITCH
        assert area.bounds == pytest.approx((west, SOUTH, west + 20, SOUTH + 10), abs=0.03)


def test_people_have_the_numbers_and_exit_times_of_the_csv(assessment, floors):
    (lower, _), (upper, _) = floors
    assert set(upper.data["id"]) == set(range(PEOPLE[0] + 1, sum(PEOPLE) + 1))
    last_seen_s = lower.data.groupby("id")["frame"].max().to_numpy() / lower.frame_rate
    assert last_seen_s == pytest.approx(assessment.main.runs[0].people["exit_time"], abs=0.25)


def test_pedpy_measures_the_speeds_that_people_have(assessment, floors):
    speeds = pedpy.compute_individual_speed(traj_data=floors[1][0], frame_step=2).groupby("id")["speed"].max()
    free = assessment.main.runs[0].people["speed"][speeds.index - 1]
    assert np.median(speeds / free) == pytest.approx(1, abs=0.1)


def test_a_floor_in_two_parts_loads_as_one_area(walled_in, folder):
    tracks, area = loaded(folder / "walled-in" / "trajectories" / "Ground.sqlite")
    assert pedpy.is_trajectory_valid(traj_data=tracks, walkable_area=area)
    assert tracks.data["id"].nunique() == 8
    assert area.area == pytest.approx(25 + 24.5, abs=0.1)
