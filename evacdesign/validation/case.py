"""What a case is.

trial: one ordinary project, as the tables of its file. case: some trials, and a judge of their runs.
row: one line of expected against obtained. A criterion passes or fails; a comparison is reported either way.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal, Self, TypeAlias

import numpy as np

from evacdesign.crowd import Run, Simulation
from evacdesign.project import Project

Tables: TypeAlias = dict[str, Any]
Status: TypeAlias = Literal["pass", "fail", "holds", "does-not-hold", "reported"]


@dataclass(frozen=True)
class Trial:
    """A project. With `frame_s`, its runs keep tracks."""

    tables: Tables
    frame_s: float | None = None
    cut_short: bool = False  # stopped on purpose, with people inside


@dataclass(frozen=True, eq=False)
class Sample:
    """A trial's runs."""

    project: Project
    simulation: Simulation
    runs: tuple[Run, ...]

    def each(self, measure: Callable[[Run], float]) -> np.ndarray:
        return np.array([measure(run) for run in self.runs], dtype=float)

    def mean(self, measure: Callable[[Run], float]) -> float:
        return float(self.each(measure).mean())

    def exit_count(self, run: Run, name: str) -> int:
        return int(self.left_by(run, name).sum())

    def left_by(self, run: Run, name: str) -> np.ndarray:
        """For each person, whether they left by this exit."""
        mesh = self.simulation.mesh
        return np.isin(run.people["exit"], [gate for gate in mesh.exit_gates if mesh.labels[gate].name == name])


@dataclass(frozen=True)
class Row:
    """`met` is None where nothing is expected. `value` should be within `margin` of `target`, where there is one."""

    what: str
    expected: str
    obtained: str
    met: bool | None
    value: float | None = None
    target: float | None = None
    margin: float | None = None
    binding: bool = True
    fitted: bool = False  # its target was used in fitting

    @property
    def status(self) -> Status:
        if self.met is None:
            return "reported"
        if self.binding:
            return "pass" if self.met else "fail"
        return "holds" if self.met else "does-not-hold"

    def as_comparison(self) -> Self:
        return replace(self, binding=False)

    def as_fitted(self) -> Self:
        return replace(self, fitted=True)


@dataclass(frozen=True, eq=False)
class Series:
    """Simulated values are a `line` or `dots`; those of others are `marks`, a `guide`, or a `band` up to `top`."""

    label: str
    x: Sequence[float] | np.ndarray
    y: Sequence[float] | np.ndarray
    style: Literal["line", "dots", "marks", "guide", "band", "walls"] = "line"
    top: Sequence[float] | np.ndarray = ()


@dataclass(frozen=True, eq=False)
class Chart:
    """One with metres on both axes is a plan, and is drawn to scale."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]


Samples: TypeAlias = Mapping[Any, Sample]
Verdicts: TypeAlias = Iterable[Row | Chart]


@dataclass(frozen=True, eq=False)
class Case:
    """Its group is the first word of its name. The keys of its trials, joined by dashes, name their files."""

    name: str
    title: str
    set_up: str
    trials: Callable[[], Mapping[Any, Trial]]
    judge: Callable[[Samples], Verdicts]
    _: KW_ONLY
    source: str
    seeds: int
    quick_seeds: int = 0  # none: not in the quick subset
    deviations: str = ""

    @property
    def group(self) -> str:
        return self.name.split("-")[0]

    def summary(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("name", "group", "title", "set_up", "deviations", "source")}


def with_unit(figure: str, unit: str) -> str:
    return figure + (unit if unit in ("", "%") else f" {unit}")


def shown(value: float, unit: str = "") -> str:
    """Three figures, or whole units from 100 up. What could not be measured is NaN."""
    if not math.isfinite(value):
        return "no result"
    text = f"{value:.0f}" if abs(value) >= 99.95 else f"{value:.1f}" if abs(value) >= 9.995 else f"{value:.2f}"
    return with_unit(text, unit)


def listed(values: Iterable[float], unit: str = "") -> str:
    return with_unit(", ".join(shown(value) for value in values), unit)


def between(what: str, value: float, low: float, high: float, unit: str = "") -> Row:
    expected = f"{low:g} to {high:g} {unit}".strip()
    met = bool(low <= value <= high)
    return Row(what, expected, shown(value, unit), met, float(value), (low + high) / 2, (high - low) / 2)


def below(what: str, value: float, limit: float, unit: str = "") -> Row:
    return Row(what, with_unit(f"at most {limit:g}", unit), shown(value, unit), bool(value <= limit), float(value))


def close(what: str, value: float, target: float, margin: float, unit: str) -> Row:
    """Within a margin of a target."""
    expected, met = f"{shown(target)} ± {margin:.2g} {unit}", bool(abs(value - target) <= margin)
    return Row(what, expected, shown(value, unit), met, float(value), target, margin)


def near(what: str, value: float, target: float, share: float, unit: str) -> Row:
    """Within a share of a target."""
    row = close(what, value, target, share * target, unit)
    error = f" ({value / target - 1:+.1%})" if math.isfinite(value) else ""
    return replace(row, expected=f"{shown(target, unit)} ± {share:.0%}", obtained=row.obtained + error)


def none_of(what: str, count: int, total: int) -> Row:
    return Row(what, "none", f"{count:,} of {total:,}", bool(count == 0 and total > 0), float(count))


def rising(what: str, values: Sequence[float], unit: str) -> Row:
    return Row(what, "rises", listed(values, unit), bool((np.diff(values) > 0).all()))


def falling(what: str, values: Sequence[float], unit: str) -> Row:
    return Row(what, "falls", listed(values, unit), bool((np.diff(values) < 0).all()))


def noted(what: str, obtained: str, expected: str = "to be documented") -> Row:
    return Row(what, expected, obtained, None)
