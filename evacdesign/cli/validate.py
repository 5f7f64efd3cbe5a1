"""`evacdesign validate`."""

import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from evacdesign.cli.common import (
    Jobs,
    Json,
    Scheduler,
    print_json,
)
from evacdesign.cli.endings import CHECK_FAILED
from evacdesign.cli.progress import progress_bar
from evacdesign.errors import InputError
from evacdesign.files import check_folder, together

if TYPE_CHECKING:
    from evacdesign.validation import Result
    from evacdesign.validation.case import Case

COLOURS = {"pass": "green", "fail": "red", "does-not-hold": "yellow"}


def validate(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CASE]...", help="Cases or groups, as --list names them. Default: all."),
    ] = None,
    as_list: Annotated[bool, typer.Option("--list", help="Name the cases, and run nothing.")] = False,
    quick: Annotated[bool, typer.Option("--quick", help="Only the quick subset, with fewer seeds.")] = False,
    seeds: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=1000, help="Runs of each project. Default: each case's own.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=2**31, help="The first run's seed. Default: 1.")
    ] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Overrule a model parameter.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write validation.md and its plots there.")] = None,
    projects: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the cases there as project files, and run nothing.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> None:
    """Compare the simulator with the standard tests, experiments and papers."""
    from evacdesign.validation import select
    from evacdesign.validation.selection import parse_parameters

    if sum((as_list, out is not None, projects is not None)) > 1:
        raise InputError("--list and --projects run nothing, and --out needs results. Give one of the three.")
    cases = {case: seeds or (case.quick_seeds if quick else case.seeds) for case in select(names or (), quick=quick)}
    parameters = parse_parameters(settings or ())
    if as_list:
        return print_cases(cases, as_json=as_json)
    if projects is not None:
        return export(cases, seed, parameters, projects, as_json=as_json)
    if out is not None:
        check_folder(out)
    results = run_all(cases, seed, parameters, jobs, scheduler)
    print_results(results, as_json=as_json)
    if out is not None:
        from evacdesign.validation.page import write_page

        options = (
            ["--quick"] * quick + ["--seeds", str(seeds)] * bool(seeds) + ["--seed", str(seed)] * (seed is not None)
        )
        options += [f"--set={one}" for one in settings or ()]
        command = shlex.join(["evacdesign", "validate", *(names or ()), *options, "--out", out.name or "."])
        typer.echo(f"Wrote {write_page(results, out, command)}", err=as_json)
    raise typer.Exit(0 if all(result.passed for result in results) else CHECK_FAILED)


def print_cases(cases: Mapping["Case", int], *, as_json: bool) -> None:
    if as_json:
        return print_json({"format": 1, "cases": [case.summary() | {"seeds": seeds} for case, seeds in cases.items()]})
    for case in cases:
        typer.echo(f"{case.name:25} {'quick' if case.quick_seeds else '':5}  {case.title}")
    return typer.echo("A group is named by the first word of its cases' names.")


def export(
    cases: Mapping["Case", int], seed: int | None, parameters: dict[str, float], folder: Path, *, as_json: bool
) -> None:
    from evacdesign.validation.projects import write_projects

    with together():
        written = [
            write_projects(case, folder, seeds=seeds, seed=seed, parameters=parameters) for case, seeds in cases.items()
        ]
    paths = [path.as_posix() for own in written for path in own]
    if as_json:
        print_json({"format": 1, "projects": paths})
    typer.echo(f"Project files in {folder}: {len(paths)}. Run one with `evacdesign assess`.", err=as_json)


def run_all(
    cases: Mapping["Case", int], seed: int | None, parameters: dict[str, float], jobs: int | None, scheduler: str | None
) -> list["Result"]:
    from evacdesign.crowd import needs_compiling
    from evacdesign.validation import run_case
    from evacdesign.workers import open_workers

    results: list[Result] = []
    with progress_bar() as progress, open_workers(jobs, scheduler) as workers:
        for case, seeds in cases.items():
            first_time = not results and scheduler is None and needs_compiling()
            progress(
                "Compiling the simulator; this is done once" if first_time else case.name, len(results) / len(cases)
            )
            results.append(run_case(case, workers, seeds=seeds, seed=seed, parameters=parameters))
    return results


def print_results(results: list["Result"], *, as_json: bool) -> None:
    from evacdesign.validation.running import verdict

    if as_json:
        passed = all(result.passed for result in results)
        print_json({"format": 1, "passed": passed, "cases": [result.summary() for result in results]})
    for result in () if as_json else results:
        typer.secho(f"{result.case.name}: {result.case.title} (seeds: {result.seeds})", bold=True)
        for row in result.rows:
            status = typer.style(f"{'FAIL' if row.status == 'fail' else row.status:13}", COLOURS.get(row.status))
            expected = "" if row.met is None else f"; expected {row.expected}"
            typer.echo(f"  {status} {row.what}: {row.obtained}{expected}{' [fitted]' * row.fitted}")
        if result.case.deviations:
            typer.secho(f"  {'deviations':13} {result.case.deviations}", dim=True)
    typer.secho(verdict(results), bold=True, err=as_json)
