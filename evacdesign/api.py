"""What the command line and the library both do."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from evacdesign.analysis import Assessment, simulate
from evacdesign.crowd import needs_compiling
from evacdesign.errors import InputError
from evacdesign.project import Project, load
from evacdesign.report.data import write_people, write_summary
from evacdesign.scenario import Scenario
from evacdesign.workers import open_workers

FRAME_S = 0.2


def assess(
    plan: Project | str | Path,
    *,
    out: str | Path | None = None,
    occupants: int | None = None,
    hazard: float | str | None = None,
    model: str | None = None,
    runs: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    progress: Callable[[str, float], None] | None = None,
) -> Assessment:
    """Evacuate a project, drawing or project file in simulation. The keywords overrule its `[scenario]`.

    Files are written only if `out` names a folder. `progress` is told what is being done, and the share of it that is.
    """
    project = plan if isinstance(plan, Project) else load(plan)
    project = overruled(project, occupants=occupants, hazard=hazard, model=model, runs=runs, seed=seed)
    tell = progress or (lambda doing, share: None)
    if scheduler is None and needs_compiling():
        tell("Compiling the simulator; this is done once, and takes about a minute", 0.0)
    with open_workers(jobs, scheduler) as workers:
        frame_s = FRAME_S if report and out is not None else None
        main = simulate(
            project.building, project.setup, workers, frame_s=frame_s, progress=lambda share: tell("Evacuating", share)
        )
    assessment = Assessment(project, main)
    if out is not None:
        write_summary(assessment, Path(out, "summary.json"))
        write_people(main, Path(out, "people.csv"))
    return assessment


def overruled(project: Project, **settings: Any) -> Project:
    """The project with those of some scenario settings that are not None."""
    given = project.setup.scenario.model_dump(exclude_unset=True) | {k: v for k, v in settings.items() if v is not None}
    try:
        scenario = Scenario(**given)
    except ValidationError as error:
        problem = error.errors()[0]
        reason = problem["msg"].removeprefix("Value error, ").replace("Input should be", "Make it")
        raise InputError(f"{problem['loc'][0]} cannot be {problem['input']}. {reason}.") from None
    return replace(project, setup=project.setup.model_copy(update={"scenario": scenario}))
