import errno
import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import evacdesign
from evacdesign import InputError
from evacdesign.cli import main
from evacdesign.project import from_dict, load
from evacdesign.report.presentation import presented
from evacdesign.report.results import write_results
from evacdesign.report.store import read_results
from tests.report.pdf.reading import pages_of
from tests.report.samples import SHUT_IN, assessed, without_opengl

FORMAT_1 = Path(__file__).parents[1] / "formats" / "results-1"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    with pytest.MonkeyPatch.context() as patch:
        without_opengl(patch)
        write_results(assessed("shut in"), folder, vtk=True)
    return folder


@pytest.fixture
def folder(written, tmp_path, monkeypatch):
    without_opengl(monkeypatch)
    return shutil.copytree(written, tmp_path / "results")


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def report(*arguments):
    with pytest.raises(SystemExit) as ending:
        main(["report", *map(str, arguments)])
    return ending.value.code


def test_without_a_report_no_file_of_the_last_run_stays_and_no_other_goes(folder):
    assert {"report.pdf", "results.dxf", "replay.html", "trajectories/Ground.sqlite"} <= contents(folder).keys()
    (folder / "trajectories" / "measured.sqlite").write_bytes(b"mine")
    write_results(assessed("two floors"), folder, report=False)
    assert sorted(contents(folder)) == ["people.csv", "summary.json", "trajectories/measured.sqlite"]
    assert not (folder / "vtk").exists()


def test_a_stale_pdf_goes_even_if_the_store_is_damaged(folder):
    (folder / "report-data.npz").write_bytes(b"PK")
    write_results(assessed("shut in"), folder, report=False)
    assert not (folder / "report.pdf").exists()


def test_a_pdf_in_a_folder_that_holds_no_results_is_not_ours_to_remove(tmp_path):
    (tmp_path / "report.pdf").write_bytes(b"mine")
    write_results(assessed("shut in"), tmp_path, report=False)
    assert (tmp_path / "report.pdf").read_bytes() == b"mine"


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_a_fault_in_the_last_file_leaves_the_earlier_results_whole(folder, monkeypatch, fault):
    def fail(*_):
        raise fault

    before = contents(folder)
    monkeypatch.setattr("evacdesign.report.pdf.assessment.write_pdf", fail)
    with pytest.raises(type(fault)):
        write_results(assessed("two floors"), folder)
    assert contents(folder) == before


def test_a_script_with_no_main_guard_runs_once_and_imports_no_renderer_without_a_report(tmp_path):
    script = f"""
import sys, evacdesign
from evacdesign.project import from_dict
project = from_dict({SHUT_IN!r})
evacdesign.assess(project, out="out", report=False, jobs=1, what_ifs=False)
print(sorted(sys.modules.keys() & {{"reportlab", "matplotlib", "pyvista", "PIL"}}))
evacdesign.assess(project, out="out", jobs=1, what_ifs=False)
print("pyvista" in sys.modules)
"""
    (tmp_path / "script.py").write_text(
        f"import sys; sys.path.append({str(Path(evacdesign.__file__).parents[1])!r}){script}", encoding="utf-8"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["[]", "False"]
    assert len(PdfReader(tmp_path / "out" / "report.pdf").pages[0].images) == 1


def test_results_of_format_1_still_open_and_take_a_title_logo_and_paper(tmp_path, monkeypatch):
    without_opengl(monkeypatch)
    folder = shutil.copytree(FORMAT_1, tmp_path / "old")
    Image.new("RGBA", (90, 30), "teal").save(tmp_path / "logo.png")
    assert report(folder, "--title", "Old & new", "--logo", tmp_path / "logo.png", "--paper", "letter") == 0
    first, summary = PdfReader(folder / "report.pdf").pages[0], read_results(folder).summary
    assert len(first.images) == 2 and first.mediabox.height == 792
    assert all(words in pages_of(folder / "report.pdf")[0] for words in ("Old & new", summary["verdict"]["headline"]))


def with_index(folder, index):
    arrays = dict(np.load(io.BytesIO((folder / "report-data.npz").read_bytes())))
    np.savez(folder / "report-data.npz", **arrays | {"index": index})


def cut_short(path):
    path.write_bytes(path.read_bytes()[:900])


DAMAGE = {
    "There is no summary.json": lambda folder: (folder / "summary.json").unlink(),
    "without --no-report": lambda folder: (folder / "report-data.npz").unlink(),
    "it is not JSON": lambda folder: cut_short(folder / "summary.json"),
    "is from another run": lambda folder: shutil.copy(FORMAT_1 / "summary.json", folder),
    "report-data.npz is damaged": lambda folder: cut_short(folder / "report-data.npz"),
    "is not evacdesign's": lambda folder: with_index(folder, np.array([{"format": 1}], dtype=object)),
    "has format 2": lambda folder: with_index(folder, np.frombuffer(b'{"format": 2}', np.uint8)),
}


@pytest.mark.parametrize("message", DAMAGE)
def test_results_that_cannot_be_trusted_are_refused_and_the_pdf_is_kept(folder, capsys, message):
    DAMAGE[message](folder)
    before = contents(folder)
    assert report(folder) == 2 and message in capsys.readouterr().err
    assert contents(folder) == before


def test_a_summary_that_was_only_laid_out_again_still_opens(folder):
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    (folder / "summary.json").write_text(json.dumps(summary, indent=4, sort_keys=True), "utf-8-sig", newline="\r\n")
    assert read_results(folder).summary == summary


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"paper": "a3"}, "'a4' or 'letter'"),
        ({"units": "yards"}, "'metres' or 'feet'"),
        ({"title": "x" * 201}, "at most 200"),
        ({"logo": "nowhere.png"}, "There is no logo"),
        ({"logo": __file__}, "PNG or JPEG"),
    ],
)
def test_a_bad_choice_of_presentation_is_refused(choice, message):
    with pytest.raises(InputError, match=message):
        presented(from_dict(SHUT_IN), **choice)


def test_flags_overrule_the_report_table_and_its_logo_is_beside_the_project_file(tmp_path):
    Image.new("RGB", (9, 3)).save(tmp_path / "logo.jpg")
    text = (
        '[[floor]]\nwalkable = "POLYGON ((0 0, 4 0, 4 4, 0 0))"\n[report]\nlogo = "logo.jpg"\nunits = "ft"\ntitle = "A"'
    )
    (tmp_path / "project.toml").write_text(text, encoding="utf-8")
    style = presented(load(tmp_path / "project.toml"), title="B", units=None).setup.report
    assert (style.title, style.units, style.logo) == ("B", "feet", tmp_path / "logo.jpg")
