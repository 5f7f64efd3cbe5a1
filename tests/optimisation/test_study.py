import json
import shutil
from pathlib import Path

import pypdf
import pytest

import evacdesign
from evacdesign import InputError, studies
from evacdesign.optimisation import trials
from evacdesign.optimisation.journal import Journal, Outcome
from tests.optimisation.projects import MAIN, ROOM_TOML, WIDTH_ONLY, room
from tests.workers.test_cluster import started

STORED = Path(__file__).parents[1] / "formats" / "study-1"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With a finished study in "whole"."""
    folder = tmp_path_factory.mktemp("study")
    (folder / "room.toml").write_text(ROOM_TOML, encoding="utf-8")
    evacdesign.optimise(folder / "room.toml", out=folder / "whole", jobs=1)
    return folder


@pytest.fixture
def new_runs(monkeypatch):
    """The seeds of the runs that are really made."""
    seeds, real = [], trials.outcome_of

    def counted(simulation, seed, progress=None):
        seeds.append(seed)
        return real(simulation, seed, progress)

    monkeypatch.setattr(trials, "outcome_of", counted)
    return seeds


def data_in(folder):
    return json.loads((folder / "optimise.json").read_text(encoding="utf-8"))


def test_a_narrow_exit_is_widened(folder):
    data = data_in(folder / "whole")
    best = data["designs"][data["recommended"]]
    assert data["format"] == 1
    assert best["flow_time_s"] < 0.75 * data["baseline"]["flow_time_s"]
    assert 0.6 <= best["extra_width_m"] <= 1.0
    assert best["changes"][0].startswith("Widen Main from 0.90 to 1.")
    assert "s sooner, give or take" in best["changes"][0]
    assert "no pre-movement time" in data["notes"][0]


def test_assess_gives_the_studys_own_figures(folder):
    data = data_in(folder / "whole")
    for design in (data["baseline"], data["designs"][0]):
        path = folder / "whole" / design["project"]
        assert evacdesign.assess(path, jobs=1).flow_time_s.mean == pytest.approx(design["flow_time_s"], abs=0.01)
    panic = evacdesign.assess(path, hazard="panic", jobs=1)
    assert panic.peak_force_n.mean == pytest.approx(design["peak_force_n"], abs=0.02)


def test_report_says_the_changes_and_the_terms(folder):
    pages = pypdf.PdfReader(folder / "whole" / "optimise.pdf").pages
    first, rest = (" ".join(" ".join(page.extract_text() for page in own).split()) for own in (pages[:1], pages[1:]))
    assert all(words in first for words in ("Widen Main from 0.90", "give or take", "no pre-movement time"))
    assert all(words in rest for words in ("Before and after", "On the front", "The finalists"))


def test_an_interrupted_study_resumes_to_the_same_result_on_any_cores(folder, new_runs):
    def stop_half_way(doing, share):
        if len(new_runs) > total / 2:
            raise KeyboardInterrupt

    total = data_in(folder / "whole")["search"]["runs"]
    with pytest.raises(KeyboardInterrupt):
        evacdesign.optimise(folder / "room.toml", out=folder / "cut", jobs=1, progress=stop_half_way)
    (journal,) = (folder / "cut" / "journal").iterdir()
    kept = len(Journal(journal).outcomes)
    with journal.open("a", encoding="utf-8") as file:
        file.write('{"key": "baseline calm", "se')
    new_runs.clear()
    evacdesign.optimise(folder / "room.toml", out=folder / "cut", jobs=2, report=False)
    assert data_in(folder / "cut") == data_in(folder / "whole")
    assert kept >= total / 2 - 4
    assert len(new_runs) == total - kept


def test_a_cluster_gives_the_same_result(folder):
    with started(1) as servers:
        study = evacdesign.optimise(folder / "room.toml", scheduler=servers.scheduler_address)
    assert study.recommended.sentences() == data_in(folder / "whole")["designs"][0]["changes"]


def test_a_study_of_format_1_opens_and_resumes(tmp_path, new_runs):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    (journal,) = (tmp_path / "journal").iterdir()
    stored = Journal(journal).outcomes
    study = evacdesign.optimise(tmp_path / "room.toml", out=tmp_path, jobs=1, report=False)
    assert list((tmp_path / "journal").iterdir()) == [journal]
    assert not {seed for key, seed in stored if key.endswith("calm")} & set(new_runs)
    assert study.tried[0].times_s[0] in {outcome.flow_time_s for outcome in stored.values()}
    assert study.recommended.sentences()[0].startswith("Widen Main from 0.90 to 1.80 m")


def test_proof_never_rests_on_another_simulators_runs(folder, tmp_path, monkeypatch):
    shutil.copytree(folder / "whole", tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr("evacdesign.optimisation.lab.digest", lambda *parts: "other" if len(parts) > 1 else parts[0])
    monkeypatch.setattr(trials, "outcome_of", lambda simulation, seed, progress: Outcome(50.0 + seed % 2, 900.0))
    study = evacdesign.optimise(folder / "room.toml", out=tmp_path, report=False)
    assert study.baseline.peak_force_n == 900
    assert study.recommended is None
    assert sorted(path.name for path in tmp_path.glob("**/*.*") if "journal" not in path.parts) == [
        "baseline.toml",
        "optimise.json",
    ]


def test_a_newer_journal_is_refused(tmp_path):
    (tmp_path / "runs.jsonl").write_text('{"format": 2}\n', encoding="utf-8")
    with pytest.raises(InputError, match="Upgrade evacdesign"):
        Journal(tmp_path / "runs.jsonl")


def test_a_study_never_writes_over_its_own_input(folder):
    with pytest.raises(InputError, match="another folder"):
        evacdesign.optimise(folder / "whole" / "designs" / "1.toml", out=folder / "whole")


def test_nothing_is_recommended_for_a_door_that_nobody_takes(tmp_path):
    project = room(
        exit=[MAIN, {"name": "Spare", "line": [[8, 2], [8, 2.9]]}],
        crowd=[{"count": 8, "exit": "Main"}],
        variable=[{"kind": "width", "door": "Spare"}],
    )
    study = evacdesign.optimise(project, out=tmp_path, designs=2, runs=3, jobs=1)
    assert len(study.tried) == 2
    assert (data_in(tmp_path)["recommended"], data_in(tmp_path)["designs"]) == (None, [])
    assert "No change is recommended" in pypdf.PdfReader(tmp_path / "optimise.pdf").pages[0].extract_text()


def test_no_budget_leaves_nothing_to_vary():
    study = evacdesign.optimise(room(people=3, optimise={"kinds": ["width", "exit"]}), extra_width=0, runs=3, jobs=1)
    assert "there is no change" in study.verdict()


def test_a_given_pre_movement_time_is_kept_and_said():
    project = room(people=3, scenario={"pre_movement": 40, "hazard": "urgent"}, optimise={"kinds": []})
    study = evacdesign.optimise(project, runs=3, jobs=1)
    assert study.baseline.flow_time_s > 40
    assert "own pre-movement time is used" in study.notes[0]
    assert "hazard level is not used" in study.notes[1]


@pytest.mark.parametrize("setting", [{"designs": 0}, {"extra_width": -1}, {"extra_width": float("nan")}, {"runs": 1}])
def test_bad_settings_are_named(setting):
    with pytest.raises(InputError, match=f"{next(iter(setting))} cannot be"):
        studies.optimise(room(variable=WIDTH_ONLY), **setting)


def test_an_exit_is_added_behind_a_neck_that_the_estimate_cannot_see():
    waisted = "POLYGON ((0 0, 8 0, 8 2.2, 9 2.2, 9 0, 15 0, 15 5, 9 5, 9 2.9, 8 2.9, 8 5, 0 5, 0 0))"
    wide = {"name": "Main", "line": [[0, 1.5], [0, 3.5]]}
    crowd = {"area": [[9, 0], [15, 0], [15, 5], [9, 5]], "count": 30}
    study = evacdesign.optimise(room(waisted, exit=[wide], crowd=[crowd]), designs=12, runs=5, jobs=1)
    assert any(door.line.bounds[0] >= 9 for door in study.building(study.recommended).floors[0].doors)
