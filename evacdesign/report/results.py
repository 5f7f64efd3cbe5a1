"""Write the folder of an assessment's results, all of it or none."""

from contextlib import suppress
from pathlib import Path

from evacdesign.analysis import Assessment
from evacdesign.analysis.provenance import input_files
from evacdesign.errors import InputError
from evacdesign.files import discard, pending, replacing, together
from evacdesign.report.data import write_people, write_summary
from evacdesign.report.store import PDF, STORE, SUMMARY, Results, pack, unpack

ALWAYS_OURS = (PDF, STORE, "results.dxf", "replay.html")  # beside a summary.json, even if their list is lost


def write_results(assessment: Assessment, folder: Path, *, report: bool = True, vtk: bool = False) -> list[str]:
    """The new files take the place of all the last run's. Returns notes for the user."""
    earlier = earlier_files(folder)
    with together(keep=input_files(assessment.project)):
        write_summary(assessment, folder / SUMMARY)
        write_people(assessment.main, folder / "people.csv")
        notes = write_report(assessment, folder, vtk) if report else []
        for path in earlier:
            discard(folder / path)
    for parent in sorted({parent for path in earlier for parent in path.parents[:-1]}, reverse=True):
        with suppress(OSError):  # it is not empty
            (folder / parent).rmdir()
    return notes


def write_report(assessment: Assessment, folder: Path, vtk: bool) -> list[str]:
    """The PDF is made from the store as it reads back, so `evacdesign report` makes the same one."""
    from evacdesign.report.exports import write_exports
    from evacdesign.report.gathering import gather
    from evacdesign.report.pdf.assessment import write_pdf
    from evacdesign.report.pdf.views import rendering_views

    results = gather(assessment)
    with rendering_views(results) as views:
        notes = tuple(write_exports(assessment, folder, vtk=vtk))
        written = [path.relative_to(folder).as_posix() for path in pending() if path.is_relative_to(folder)]
        data = pack(results.index.model_copy(update={"files": (*written, STORE, PDF), "notes": notes}), results.arrays)
        with replacing(folder / STORE) as draft:
            draft.write_bytes(data)
        return [*notes, *write_pdf(Results(results.summary, *unpack(data, folder / STORE)), views, folder / PDF)]


def earlier_files(folder: Path) -> list[Path]:
    """What the last run wrote, relative to the folder. Nothing else there is ours to remove."""
    names = set(ALWAYS_OURS if (folder / SUMMARY).is_file() else ())
    with suppress(InputError, OSError):
        names |= set(unpack((folder / STORE).read_bytes(), folder / STORE)[0].files)
    return [path for path in map(Path, sorted(names)) if not path.anchor and ".." not in path.parts]
