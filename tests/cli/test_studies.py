import json
from pathlib import Path

import pypdf
import pytest

from tests.optimisation.projects import ROOM, ROOM_TOML

SEALED = "MULTIPOLYGON (((0 0, 8 0, 8 5, 0 5, 0 0)), ((9 0, 14 0, 14 5, 9 5, 9 0)))"


@pytest.fixture(autouse=True)
def plans(tmp_path):
    variants = {
        "room": ROOM_TOML,
        "wide": ROOM_TOML.replace("[0, 2.9]", "[0, 4]"),
        "sealed": ROOM_TOML.replace(ROOM, SEALED),
    }
    for name, text in variants.items():
        (tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")


def test_optimize_takes_the_flags_and_prints_only_json(run):
    flags = "--occupants 18 --extra-width 0.6 --designs 1 --seed 7 --no-report --jobs 1 --json"
    status, out, err = run("optimize", "room.toml", *flags.split())
    data = json.loads(out)
    assert status == 0
    assert data == json.loads(Path("reports/room/optimise.json").read_bytes())
    assert (data["occupants"], data["extra_width_budget_m"], data["seed"], len(data["search"]["tried"])) == (
        18,
        0.6,
        7,
        1,
    )
    assert "Confirming on fresh seeds" in err
    assert not list(Path().glob("**/*.pdf"))


def test_optimise_gives_no_figures_with_someone_shut_in(run):
    status, out, _ = run("optimise", "sealed.toml", "--out", "study", "--jobs", "1")
    data = json.loads(Path("study/optimise.json").read_bytes())
    assert status == 3
    assert "with no way out" in out
    assert (data["recommended"], data["baseline"]["flow_time_s"], data["designs"]) == (None, None, [])
    assert "Not everyone gets out" in pypdf.PdfReader("study/optimise.pdf").pages[0].extract_text()


def test_sweep_writes_a_plot_and_flags_a_time_limit(run):
    vary = ("--vary", "hazard=calm,urgent", "--vary", "time_limit=1,100")
    status, out, _ = run("sweep", "room.toml", *vary, "--occupants", "5", "--runs", "2", "--jobs", "1")
    cases = json.loads(Path("reports/room/sweep.json").read_bytes())["cases"]
    assert status == 3
    assert out.count("not everyone got out") == 2
    assert [case["flow_time_s"] is None for case in cases] == [True, False, True, False]
    assert Path("reports/room/sweep.png").read_bytes().startswith(b"\x89PNG")


def test_compare_gives_a_paired_interval(run):
    status, out, err = run("compare", "room.toml", "wide.toml", "--runs", "4", "--jobs", "1", "--json")
    data = json.loads(out)
    saved = data["first"]["flow_time_s"]["mean"] - data["second"]["flow_time_s"]["mean"]
    assert status == 0
    assert 0 < data["time_saved_s"]["ci95"][0] < saved < data["time_saved_s"]["ci95"][1]
    assert "s sooner, give or take" in err


def test_compare_gives_no_time_with_someone_shut_in(run):
    status, out, _ = run("compare", "room.toml", "sealed.toml", "--runs", "2", "--occupants", "8", "--jobs", "1")
    assert status == 3
    assert "NOT EVERYONE GOT OUT" in out
    assert "flow times cannot be compared" in out
