"""Run cases through the ordinary loader and simulator, and judge them."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from evacdesign.crowd import Simulation, parties_of, prepare
from evacdesign.project import from_dict
from evacdesign.validation.case import Case, Chart, Row, Sample, Tables, Trial, none_of
from evacdesign.workers import Workers


@dataclass(frozen=True, eq=False)
class Result:
    """A case as it came out."""

    case: Case
    seeds: int
    rows: tuple[Row, ...]
    charts: tuple[Chart, ...]
    person_seconds: float  # simulated

    @property
    def passed(self) -> bool:
        return all(row.status != "fail" for row in self.rows)

    def summary(self) -> dict[str, Any]:
        rows = [row_summary(row) for row in self.rows]
        return self.case.summary() | {"seeds": self.seeds, "passed": self.passed, "rows": rows}


def row_summary(row: Row) -> dict[str, Any]:
    value = row.value if row.value is not None and math.isfinite(row.value) else None
    words = {key: getattr(row, key) for key in ("what", "expected", "obtained", "status", "fitted")}
    return words | {"value": value}


def tables_of(trial: Trial, seeds: int, parameters: Mapping[str, float], seed: int | None = None) -> Tables:
    """A trial's whole project file. Parameters that are part of its set-up are not overruled."""
    scenario = trial.tables["scenario"] | {"runs": seeds} | ({} if seed is None else {"seed": seed})
    if overruled := {**parameters, **scenario.get("parameters", {})}:
        scenario["parameters"] = overruled
    return {"format": 1} | {key: table for key, table in trial.tables.items() if table} | {"scenario": scenario}


def sample_trials(
    trials: Mapping[Any, Trial], workers: Workers, seeds: int, parameters: Mapping[str, float], seed: int | None = None
) -> dict[Any, Sample]:
    """Every run of every trial is handed to the workers before any is waited for."""
    started = {}
    for key, trial in trials.items():
        project = from_dict(tables_of(trial, seeds, parameters, seed))
        building, setup = project.building, project.setup
        simulation = prepare(building, setup, parties_of(building, setup, lambda room: 0))
        numbers = range(setup.scenario.seed, setup.scenario.seed + seeds)
        shared = workers.share(simulation)
        futures = [workers.executor.submit(Simulation.run, shared, seed, frame_s=trial.frame_s) for seed in numbers]
        started[key] = project, simulation, futures
    return {
        key: Sample(project, simulation, tuple(future.result() for future in futures))
        for key, (project, simulation, futures) in started.items()
    }


def run_case(
    case: Case,
    workers: Workers,
    *,
    seeds: int | None = None,
    seed: int | None = None,
    parameters: Mapping[str, float] | None = None,
) -> Result:
    """Whatever else a case asks, everyone has to get out of each trial that is not cut short. `seed` is the first."""
    trials, seeds = case.trials(), seeds or case.seeds
    samples = sample_trials(trials, workers, seeds, parameters or {}, seed)
    verdicts = list(case.judge(samples))
    rows = [row for row in verdicts if isinstance(row, Row)]
    whole = [run for key, sample in samples.items() if not trials[key].cut_short for run in sample.runs]
    if whole:
        rows.append(none_of("Runs that left someone inside", sum(run.not_out > 0 for run in whole), len(whole)))
    charts = tuple(chart for chart in verdicts if isinstance(chart, Chart))
    person_seconds = sum(run.person_seconds for sample in samples.values() for run in sample.runs)
    return Result(case, seeds, tuple(rows), charts, person_seconds)


def verdict(results: Sequence[Result]) -> str:
    """The tally of some results, in words."""
    counts = Counter(row.status for result in results for row in result.rows)
    criteria, comparisons = counts["pass"] + counts["fail"], counts["holds"] + counts["does-not-hold"]
    failing = ", ".join(result.case.name for result in results if not result.passed)
    parts = [f"Criteria met: {counts['pass']} of {criteria}{f' (missed in {failing})' if failing else ''}."]
    return " ".join(parts + [f"Comparisons that hold: {counts['holds']} of {comparisons}."] * bool(comparisons))
