"""Write the folder of an assessment's results."""

from pathlib import Path

from evacdesign.analysis import Assessment
from evacdesign.report.data import write_people, write_summary


def write_results(assessment: Assessment, folder: Path, *, report: bool = True, vtk: bool = False) -> list[str]:
    """Returns notes for the user."""
    write_summary(assessment, folder / "summary.json")
    write_people(assessment.main, folder / "people.csv")
    return []
