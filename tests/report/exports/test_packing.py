from dataclasses import replace

import numpy as np

from evacdesign.crowd import Tracks
from evacdesign.report.exports import packing, write_exports
from tests.report.exports.samples import PEOPLE


def sample(assessment, tracks=None):
    run = assessment.main.runs[0]
    return packing.sample_of(assessment.project.building, run, tracks or run.tracks)


def test_someone_on_a_stair_is_shown_on_the_nearer_floor(assessment):
    shown = sample(assessment)
    heights = shown.rows["z"]
    assert ((heights > 2) & (heights < 3)).any()
    assert set(shown.floors[heights > 1.9]) == {1} and set(shown.floors[heights < 1.6]) == {0}


def test_frames_go_first_and_then_people(assessment, monkeypatch):
    rows = len(assessment.main.runs[0].tracks.rows)
    monkeypatch.setattr(packing, "MOST_SAMPLES", rows // 4)
    fewer_frames = sample(assessment)
    assert fewer_frames.one_in == 1 and 0.8 <= fewer_frames.frame_s <= 1.2
    monkeypatch.setattr(packing, "MOST_SAMPLES", rows // 35)
    fewer_people = sample(assessment)
    assert (fewer_people.frame_s, fewer_people.one_in) == (2.0, 4)
    assert len(fewer_people.rows) < 1.25 * packing.MOST_SAMPLES
    assert fewer_people.inside[0].tolist() == list(PEOPLE) and not fewer_people.inside[-1].any()


def test_a_thinned_crowd_is_owned_up_to(assessment, monkeypatch, tmp_path):
    monkeypatch.setattr(packing, "MOST_SAMPLES", len(assessment.main.runs[0].tracks.rows) // 35)
    (note,) = write_exports(assessment, tmp_path)
    assert "one person in 4" in note
    assert "One person in 4" in (tmp_path / "replay.html").read_text(encoding="utf-8")


def test_thinning_keeps_those_left_inside(walled_in, monkeypatch):
    monkeypatch.setattr(packing, "MOST_SAMPLES", 100)
    kept, one_in = packing.chosen_people(walled_in.main.runs[0], np.array([1, 1, 1, 200, 200, 200, 200, 200]))
    assert one_in > 8 and kept[:3].all() and kept[3:].sum() <= 1


def test_a_run_that_nobody_enters_still_has_its_page(walled_in, tmp_path):
    run = walled_in.main.runs[0]
    empty = replace(run, tracks=Tracks(0.2, run.tracks.rows[:0]))
    write_exports(replace(walled_in, main=replace(walled_in.main, runs=(empty,))), tmp_path, vtk=True)
    assert (tmp_path / "replay.html").exists() and not (tmp_path / "trajectories").exists()
