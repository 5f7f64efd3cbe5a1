"""Results for other programs: a DXF overlay, a replay page, and tracks for PedPy and ParaView."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from evacdesign.analysis import Assessment


def write_exports(assessment: "Assessment", folder: Path, vtk: bool = False) -> list[str]:
    """Write results.dxf and, from the first run's tracks, replay.html, trajectories/ and vtk/. Returns notes."""
    from evacdesign.report.exports.overlay import write_overlays
    from evacdesign.report.exports.replay import write_replay
    from evacdesign.report.exports.trajectories import write_trajectories
    from evacdesign.report.outlines import plans_of

    plans, mesh, run = plans_of(assessment.project.building), assessment.main.simulation.mesh, assessment.main.runs[0]
    files, notes = write_overlays(assessment, plans, folder), []
    if len(files) > 1:
        pairs = (f"{one.name} on {one.drawing.name if one.drawing else 'the floors given as WKT'}" for one in files)
        notes.append(f"Each drawing has its own overlay for CAD: {', '.join(pairs)}.")
    if run.tracks is None:
        return [*notes, "No tracks were kept, so there is no replay and there are no trajectories."]
    if (one_in := write_replay(assessment, plans, run.tracks, folder / "replay.html").one_in) > 1:
        notes.append(
            f"To keep its size down, replay.html draws one person in {one_in}. The trajectories hold everyone."
        )
    write_trajectories(mesh, run.tracks, run.seed, folder / "trajectories")
    if vtk:
        from evacdesign.report.exports.paraview import write_vtk

        write_vtk(mesh, run.tracks, folder / "vtk")
    return notes
