"""`evacdesign assess`."""

from typing import TYPE_CHECKING, Annotated

import typer

from evacdesign.cli.common import Json, Out, Plans, Scale, print_findings, print_json, results_folder
from evacdesign.cli.progress import progress_bar

if TYPE_CHECKING:
    from evacdesign.analysis import Assessment

SOMEONE_INSIDE = 3
MOST_PLACES = 8


def assess(
    plans: Plans,
    out: Out = None,
    scale: Scale = None,
    occupants: Annotated[int | None, typer.Option(metavar="N", help="People in all. Default: by room use.")] = None,
    hazard: Annotated[str | None, typer.Option(metavar="LEVEL", help="calm, alert, urgent, panic, or 0 to 1.")] = None,
    model: Annotated[str | None, typer.Option(metavar="NAME", help="anticipatory, helbing or braking.")] = None,
    runs: Annotated[int | None, typer.Option(metavar="N", help="Seeded runs. Default: 10.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The first run's seed. Default: 1.")] = None,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Cores to use. Default: all.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to send runs to.")] = None,
    no_report: Annotated[bool, typer.Option("--no-report", help="Write only summary.json and people.csv.")] = False,
    as_json: Json = False,
) -> None:
    """Evacuate a plan in simulation, and write a report."""
    with progress_bar() as progress:
        progress("Reading the plan", 0.0)
        from evacdesign import api

        project = api.load(*plans, scale=scale)
        folder = results_folder(out, project.name)
        assessment = api.assess(
            project,
            out=folder,
            occupants=occupants,
            hazard=hazard,
            model=model,
            runs=runs,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            report=not no_report,
            progress=progress,
        )
    if as_json:
        print_json(assessment.summary())
    print_result(assessment, err=as_json)
    typer.echo(f"Results are in {folder}", err=as_json)
    if not assessment.everyone_out:
        raise typer.Exit(SOMEONE_INSIDE)


def print_result(assessment: "Assessment", *, err: bool) -> None:
    from evacdesign.analysis.stranded import stranded

    main, building = assessment.main, assessment.project.building
    print_findings(building, err=err)
    typer.echo(f"{assessment.project.name}: {main.occupants} people, {len(main.runs)} runs", err=err)
    if (time := main.flow_time_s) is not None:
        interval = f" (95% interval {time.ci95[0]:.0f} to {time.ci95[1]:.0f})" if time.ci95 else ""
        typer.echo(f"Everyone is out in {time.mean:.0f} s{interval}; 95th percentile {time.p95:.0f} s", err=err)
    else:
        worst = max(main.runs, key=lambda run: run.not_out)
        typer.secho(
            f"NOT EVERYONE GOT OUT, so there is no flow time. With seed {worst.seed}:", fg="red", bold=True, err=err
        )
        groups = stranded(building, worst)
        for group in groups[:MOST_PLACES]:
            typer.echo(f"  {group}", err=err)
        if len(groups) > MOST_PLACES:
            typer.echo(f"  and {len(groups) - MOST_PLACES} more places, which summary.json lists.", err=err)
    typer.echo(
        f"Peak crush force {main.peak_force_n.mean:.0f} N; 95th percentile {main.peak_force_n.p95:.0f} N", err=err
    )
