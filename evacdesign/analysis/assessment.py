"""The answer to `assess`."""

from dataclasses import asdict, dataclass
from typing import Any

from evacdesign.analysis.assumptions import assumptions
from evacdesign.analysis.cases import Case
from evacdesign.analysis.estimates import Estimate
from evacdesign.analysis.stranded import stranded
from evacdesign.building import Building, Finding
from evacdesign.crowd import Run
from evacdesign.project import Project

FORMAT = 1


@dataclass(frozen=True, eq=False)
class Assessment:
    """A project's results. `summary()` is what summary.json holds."""

    project: Project
    main: Case

    @property
    def everyone_out(self) -> bool:
        """In every run of the main scenario."""
        return self.main.everyone_out

    @property
    def flow_time_s(self) -> Estimate | None:
        """From the alarm until the last person is out; None if anyone is not."""
        return self.main.flow_time_s

    @property
    def peak_force_n(self) -> Estimate:
        return self.main.peak_force_n

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(dict.fromkeys(self.project.building.findings + self.main.simulation.placement.findings))

    def summary(self) -> dict[str, Any]:
        building = self.project.building
        return {
            "format": FORMAT,
            "name": self.project.name,
            "needs_review": building.needs_review,
            **case_summary(building, self.main),
            "checks": [],
            "assumptions": assumptions(building, self.main),
            "findings": [{"level": finding.level, "message": finding.message} for finding in self.findings],
        }


def case_summary(building: Building, case: Case) -> dict[str, Any]:
    return {
        "occupants": case.occupants,
        "flow_time_s": None if case.flow_time_s is None else rounded(asdict(case.flow_time_s)),
        "peak_force_n": rounded(asdict(case.peak_force_n)),
        "runs": [run_summary(building, case, run) for run in case.runs],
    }


def run_summary(building: Building, case: Case, run: Run) -> dict[str, Any]:
    gauges = zip(case.setup.gauge, run.gauge_times, strict=True)
    return {
        "seed": run.seed,
        "flow_time_s": rounded(run.flow_time_s),
        "evacuated": run.evacuated,
        "not_out": run.not_out,
        "injured": case.injured(run),
        "endangered": case.endangered(run),
        "peak_force_n": rounded(run.peak_force_n),
        "exits": case.exit_counts(run),
        "gauges": {gauge.name: {"times_s": times.round(2).tolist()} for gauge, times in gauges},
        "stranded": [asdict(group) for group in stranded(building, run)],
    }


def rounded(value: Any) -> Any:
    """Numbers to two decimals, however deep they lie."""
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(item) for item in value]
    return round(float(value), 2) if isinstance(value, float) else value
