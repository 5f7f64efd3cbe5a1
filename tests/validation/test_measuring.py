import math

import numpy as np
import pytest
from shapely import box

from evacdesign.crowd import Run, Tracks
from evacdesign.crowd.run import FATE, TRACK
from evacdesign.validation.cases.papers.findings import beyond_chance
from evacdesign.validation.cases.papers.parry import alike_in_line
from evacdesign.validation.cases.streams import weidmann
from evacdesign.validation.measuring import last_of, overall_flow, passing_times, steady_flow, traffic


def made_run(x, y, speeds, parties=0, frames=11, frame_s=0.6):
    """People who glide along x, with velocities in their rows that no measure should trust."""
    people, rows = np.zeros(len(x), FATE), np.zeros((frames, len(x)), TRACK)
    people["party"] = parties
    rows["frame"], rows["person"] = np.indices(rows.shape)
    rows["x"], rows["y"], rows["vx"] = x + rows["frame"] * frame_s * speeds, y, 99
    run = object.__new__(Run)
    run.__dict__.update(people=people, tracks=Tracks(frame_s, rows.ravel()))
    return run


def test_overall_flow_counts_gaps_not_people():
    assert overall_flow(np.array([10.0, 10.5, 11.0])) == 2


def test_steady_flow_leaves_out_a_straggler_at_each_end():
    assert steady_flow(np.array([-100, *np.arange(98) / 2, 500])) == pytest.approx(2)


def test_a_gauge_that_too_few_crossed_gives_no_result():
    assert math.isnan(steady_flow(np.array([])))
    assert math.isnan(last_of(np.array([1.0, 2.0]), 3))


def test_a_lattice_has_its_own_density_and_speed():
    x, y = np.mgrid[-20:20:0.5, 0.5:2].reshape(2, -1) + 0.01
    assert traffic(made_run(x, y, 0.8), box(0, 0, 4, 2), 1, 5) == pytest.approx((2, 0.8, 0.8), rel=1e-5)


def test_opposed_streams_have_a_speed_but_make_no_progress():
    found = traffic(made_run(np.zeros(2), 0, np.array([1, -1])), box(-9, -1, 9, 1), 0, 5)
    assert (found.speed, found.onward) == pytest.approx((1, 0))


def test_passing_times_are_those_of_the_people_named():
    run = made_run(np.array([0, 0, 5]), 0, np.array([1, 2, -1]), frame_s=1.0)
    assert passing_times(run, 4, range(2)).tolist() == [2, 4]
    assert passing_times(run, 4, range(2, 3), westward=True).tolist() == [1]


def test_lanes_are_found_along_their_own_direction_only():
    x, y = np.mgrid[0:10, 0:6].reshape(2, -1)
    run, area = made_run(x, y, 0, parties=y % 2), box(-1, -1, 11, 7)
    assert alike_in_line(0, area, run) == 100
    assert alike_in_line(90, area, run) == pytest.approx(100 * 4 / 9)


def test_a_difference_within_the_scatter_is_no_finding():
    scatter = np.array([-3.0, -1.0, 1.0, 3.0])
    assert not beyond_chance(scatter + 1, scatter)
    assert beyond_chance(scatter + 5, scatter)


def test_weidmanns_curve_gives_his_tabulated_speeds():
    assert weidmann(np.array([0.5, 1, 2, 3, 4])) == pytest.approx([1.30, 1.06, 0.61, 0.33, 0.16], abs=0.005)
