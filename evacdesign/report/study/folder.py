"""A study's folder: optimise.json, the designs, the PDF and the journal."""

import hashlib
import json
import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from evacdesign.errors import InputError
from evacdesign.files import ANOTHER_FOLDER, check_folder, together
from evacdesign.optimisation import Study
from evacdesign.optimisation.changes import BASELINE
from evacdesign.optimisation.conditions import for_study
from evacdesign.optimisation.journal import digest
from evacdesign.project import Project, load
from evacdesign.report.exports.cad import Overlay
from evacdesign.report.study.data import DESIGNS, study_data, write_json
from evacdesign.report.study.dxf import as_drawn, differences, drawings_of
from evacdesign.report.study.projects import ProjectFiles, files_at, paths_in, tables_of
from evacdesign.workers import Workers

DATA, REPORT, JOURNAL = "optimise.json", "optimise.pdf", "journal"
NO_PART_IN_A_RUN = ("format", "name", "accept", "limits", "what_if")
DESIGN_FILE = re.compile(rf"{DESIGNS}/\d+(-[\w-]+)?\.(toml|dxf)")


def journal_path(project: Project, folder: Path) -> Path:
    """Named for all that decides a run, so that one folder can hold the runs of several versions of a plan."""
    check_folder(folder / JOURNAL)
    check_folder(folder / DESIGNS)
    for path in project.inputs:
        if path.resolve().is_relative_to((folder / DESIGNS).resolve()):
            raise InputError(f"{path} is where this study would write its designs. {ANOTHER_FOLDER}")
    tables = tables_of(replace(project, setup=for_study(project.setup)))
    tables = {key: own for key, own in tables.items() if own and key not in NO_PART_IN_A_RUN}
    tables["scenario"] = {key: own for key, own in tables["scenario"].items() if key not in ("seed", "runs")}
    files = [content_of(file) for path in paths_in(tables) for file in files_at(path)]
    words = json.dumps(tables, sort_keys=True, default=lambda path: path.name)
    return folder / JOURNAL / f"{digest(words, *files)}.jsonl"


def content_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def write_study(study: Study, folder: Path, workers: Workers, *, report: bool) -> Study:
    """Gives the study with any notes on its files."""
    project, files = study.project, ProjectFiles(study.project, folder / DESIGNS)
    drawn = as_drawn(project) if study.finalists else project.building
    if study.recommended is not None:
        sheets = list(drawings_of(project, drawn, study.recommended.design, "1"))
        study = replace(study, notes=(*study.notes, *reading_back(study, sheets)))
    earlier, names = earlier_files(folder), []
    with together(keep=project.inputs):
        files.copy_inputs()
        files.write("baseline", "baseline", BASELINE)
        for number, finalist in enumerate(study.finalists, 1):
            files.write(str(number), f"design {number}", finalist.design)
            own = sheets if finalist is study.recommended else drawings_of(project, drawn, finalist.design, str(number))
            names.append([saved(sheet, folder / DESIGNS) for sheet in own])
        write_json(folder / DATA, study_data(study, names))
        if report:
            from evacdesign.report.study.pdf import write_report

            shown = [one for one in (study.baseline, study.recommended) if one is not None]
            write_report(study, [study.examples(one, workers) for one in shown], folder / REPORT)
    for name in earlier - earlier_files(folder) | ({REPORT} if earlier and not report else set()):
        (folder / name).unlink(missing_ok=True)
    return study


def saved(sheet: Overlay, folder: Path) -> str:
    sheet.save(folder)
    return sheet.name


def earlier_files(folder: Path) -> set[str]:
    """What the optimise.json that is there lists, and so is out of date once a new one does not."""
    try:
        designs = json.loads((folder / DATA).read_bytes())["designs"]
        listed = {name for design in designs for name in (design["project"], *design["drawings"])}
        return {DATA, *filter(DESIGN_FILE.fullmatch, listed)}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def reading_back(study: Study, sheets: list[Overlay]) -> Iterator[str]:
    """A warning, if the recommended design's DXF does not give that design when it is read by itself."""
    assert study.recommended is not None
    with tempfile.TemporaryDirectory() as scratch:
        try:
            read = load(*(Path(scratch, saved(sheet, Path(scratch))) for sheet in sheets)).building
            wrong = differences(
                read, study.building(study.recommended), study.recommended.design, study.project.building
            )
        except InputError:
            wrong = ["it needs the project file's settings"]
    if wrong:
        yield (
            f"Read by itself, the recommended design's DXF does not give the same building ({', '.join(wrong[:5])}). "
            f"Use it for drafting, and assess {DESIGNS}/1.toml."
        )
