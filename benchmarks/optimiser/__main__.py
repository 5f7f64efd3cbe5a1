"""Measure the optimiser: python -m benchmarks.optimiser --help."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from benchmarks.optimiser import problems
from benchmarks.optimiser.rivals import JUDGING, by_chance, grid, halved, margin, searched, widened_alike
from evacdesign import studies
from evacdesign.api import overruled
from evacdesign.optimisation import Gain
from evacdesign.optimisation.changes import BASELINE
from evacdesign.optimisation.lab import Lab
from evacdesign.optimisation.space import Space
from evacdesign.optimisation.study import open_lab, space_of
from evacdesign.project import Project, load
from evacdesign.report.study.dxf import differences, drawings_of
from evacdesign.report.study.folder import saved
from evacdesign.report.study.projects import ProjectFiles

SEEDS_APART = 1000  # so that no two studies share a run
Jobs = Annotated[int | None, typer.Option()]
Drawings = Annotated[list[str] | None, typer.Argument(help="Drawings in place of our own plans: PATH=OCCUPANTS.")]
app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@contextmanager
def opened(project: Project, jobs: int | None, seed: int = 1) -> Iterator[tuple[Lab, Space]]:
    with studies.open_trials(jobs, None, None) as trials:
        lab = open_lab(overruled(project, seed=seed), studies.briefed(project, extra_width=1.0), trials)
        yield lab, space_of(lab)


def chosen(drawings: list[str] | None) -> list[Project]:
    return [problems.drawing(text) for text in drawings] if drawings else problems.own()


@app.command()
def hall(designs: int = 200, jobs: Jobs = None) -> None:
    """A whole study of the two-exit hall, timed."""
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter(), time.process_time()
        study = studies.optimise(problems.hall(), out=folder, extra_width=1.0, designs=designs, jobs=jobs)
    print(f"{time.perf_counter() - started[0]:.0f} s, {time.process_time() - started[1]:.0f} s of CPU")
    print(f"{len(study.tried)} designs, {study.runs} runs. {study.verdict()}")
    if best := study.recommended:
        print(*best.sentences(), sep="\n")
        for name, gain in (("Time", best.time_gain), ("Force", best.force_gain)):
            print(f"{name}: {gain.share:.1%} less ({gain.mean:.0f}, give or take {gain.margin:.0f})")


@app.command()
def exhaustive(designs: int = 24, repeats: int = 3, jobs: Jobs = None) -> None:
    """Studies of two variables, against the best of every design there is."""
    project = problems.two_variables()
    with opened(project, jobs, seed=0) as (lab, space):
        every = grid(lab, space)
        best = halved(lab, every, 8 * len(every))
        found = [
            studies.optimise(
                project, extra_width=1.0, designs=designs, seed=SEEDS_APART * number, jobs=jobs
            ).recommended
            for number in range(1, repeats + 1)
        ]
        theirs, *ours = lab.run([best, *(one.design if one else BASELINE for one in found)], JUDGING, 100)
    print(f"Best of {len(every)}: {theirs.times_s.mean():.1f} s. {'; '.join(one.words() for one in best.changes)}")
    for one, sample in zip(found, ours, strict=True):
        print(f"Quicker by {margin(Gain.of(theirs.times_s, sample.times_s))}: {one and one.sentences()}")


@app.command()
def rivals(drawings: Drawings = None, designs: int = 120, seed: int = 1, jobs: Jobs = None) -> None:
    """Flow time against random search with as many runs, and against widening every exit alike."""
    for project in chosen(drawings):
        with opened(project, jobs, seed) as (lab, space):
            ours, runs = searched(lab, space, designs)
            others = by_chance(lab, space, runs), widened_alike(lab, space), BASELINE
            own, *theirs = lab.run([ours, *others], JUDGING, 30)
        print(f"{project.name}: {lab.baseline.occupants} people, {runs} runs, {own.times_s.mean():.1f} s")
        for name, design, sample in zip(("random", "alike", "as drawn"), others, theirs, strict=True):
            gain = Gain.of(sample.times_s, own.times_s)
            print(f"  {name}: {sample.times_s.mean():.1f} s, cost {design.cost(lab.costs):.1f}; ours {margin(gain)}")
        print(f"  ours, cost {ours.cost(lab.costs):.1f}: {[change.words() for change in ours.changes]}", flush=True)


@app.command()
def null(count: int = 20, designs: int = 12, jobs: Jobs = None) -> None:
    """Studies whose variables cannot matter."""
    project = problems.nothing_matters()
    found = [
        studies.optimise(project, designs=designs, seed=SEEDS_APART * number, jobs=jobs) for number in range(count)
    ]
    print(f"Nothing was recommended in {sum(study.recommended is None for study in found)} of {count} studies.")
    print(f"The best design tried looked {np.mean([lead(study) for study in found]):.1%} quicker than the mean one.")


def lead(study: studies.Study) -> float:
    times = [one.time_s for one in study.tried]
    return 1 - min(times) / float(np.mean(times))


@app.command()
def round_trip(drawings: Drawings = None, designs: int = 4) -> None:
    """Write random designs as DXF and as project files, and read them again."""
    for project in chosen(drawings):
        with opened(project, 1) as (lab, space), tempfile.TemporaryDirectory() as folder:
            choices = space.choices(np.random.default_rng(1).random((50 * designs, len(space.free))))
            allowed = (design for design in map(space.design, choices) if design.changes and lab.allows(design))
            files = ProjectFiles(project, Path(folder))
            files.copy_inputs()
            for _, design in zip(range(designs), allowed, strict=False):
                files.write("1", "design", design)
                sheets = drawings_of(project, project.building, design, "1")
                paths = [Path(folder, saved(sheet, Path(folder))) for sheet in sheets]
                meant, readings = design.built(project.building), (load(*paths), load(Path(folder, "1.toml")))
                wrong = [differences(one.building, meant, design, project.building) or "same" for one in readings]
                kinds = ", ".join(change.kind for change in design.changes)
                print(f"{project.name} ({kinds}): DXF {wrong[0]}, project file {wrong[1]}", flush=True)


@app.command()
def killed(designs: int = 12) -> None:
    """Kill a study half way, resume it, and hold it against one that was left alone."""
    with tempfile.TemporaryDirectory() as folder:
        ProjectFiles(problems.two_variables(), Path(folder)).write("room", "as drawn", BASELINE)
        program = [sys.executable, "-c", "from evacdesign.cli import main; main()"]
        command = [*program, "optimise", "room.toml", "--designs", str(designs), "--no-report", "--jobs", "1", "--out"]

        def runs_in(name: str) -> int:
            return sum(len(path.read_bytes().splitlines()) - 1 for path in Path(folder, name).glob("journal/*.jsonl"))

        subprocess.run([*command, "whole"], cwd=folder, check=True, capture_output=True)
        with subprocess.Popen([*command, "cut"], cwd=folder, stderr=subprocess.DEVNULL) as process:
            while runs_in("cut") < runs_in("whole") / 2 and process.poll() is None:
                time.sleep(0.2)
            process.kill()
        kept = runs_in("cut")
        subprocess.run([*command, "cut"], cwd=folder, check=True, capture_output=True)
        same = len({Path(folder, name, "optimise.json").read_bytes() for name in ("whole", "cut")}) == 1
        print(f"Killed after {kept} of {runs_in('whole')} runs; {runs_in('cut')} in the end. Same result: {same}.")


if __name__ == "__main__":
    app()
