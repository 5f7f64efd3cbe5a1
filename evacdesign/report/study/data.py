"""The JSON of a study, a sweep and a comparison. docs/optimise.md describes the keys."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from evacdesign.analysis import Estimate, estimate
from evacdesign.analysis.assessment import plain
from evacdesign.files import write_text
from evacdesign.optimisation import Comparison, Finalist, Gain, Study, Sweep
from evacdesign.optimisation.comparison import Side

FORMAT = 1
DESIGNS = "designs"


def write_json(path: Path, data: Mapping[str, Any]) -> None:
    write_text(path, json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n")


def gain_data(gain: Gain | None) -> dict[str, Any] | None:
    return None if gain is None else plain({"mean": gain.mean, "ci95": gain.ci95})


def estimate_data(figure: Estimate | None) -> dict[str, Any] | None:
    return None if figure is None else plain(asdict(figure))


def figures(finalist: Finalist | None) -> dict[str, Any]:
    if finalist is None:
        return {"flow_time_s": None, "peak_force_n": None}
    return plain({"flow_time_s": finalist.flow_time_s, "peak_force_n": finalist.peak_force_n})


def design_data(number: int, finalist: Finalist, drawings: Sequence[str]) -> dict[str, Any]:
    effects = [
        {"kind": change.kind, "time_saved_s": gain_data(effect.time), "force_saved_n": gain_data(effect.force)}
        for change, effect in finalist.effects.items()
    ]
    return {
        "project": f"{DESIGNS}/{number}.toml",
        "drawings": [f"{DESIGNS}/{name}" for name in drawings],
        "changes": finalist.sentences(),
        "extra_width_m": round(finalist.design.extra_width_m, 3),
        "cost": round(finalist.cost, 3),
        **figures(finalist),
        "time_saved_s": gain_data(finalist.time_gain),
        "force_saved_n": gain_data(finalist.force_gain),
        "confirmed": finalist.confirmed,
        "on_front": finalist.on_front,
        "effects": effects,
    }


def study_data(study: Study, drawings: Sequence[Sequence[str]]) -> dict[str, Any]:
    """`drawings` names each finalist's DXF files."""
    scenario, finalists = study.project.setup.scenario, zip(study.finalists, drawings, strict=True)
    tried = [{"cost": one.cost, "flow_time_s": one.time_s, "peak_force_n": one.force_n} for one in study.tried]
    return {
        "format": FORMAT,
        "name": study.project.name,
        "verdict": study.verdict(),
        "recommended": None if study.recommended is None else study.finalists.index(study.recommended),
        "baseline": {"project": f"{DESIGNS}/baseline.toml", **figures(study.baseline)},
        "designs": [design_data(number, *own) for number, own in enumerate(finalists, 1)],
        "needs_review": study.project.building.needs_review,
        "occupants": study.simulation.occupants,
        "extra_width_budget_m": study.extra_width_m,
        "seed": scenario.seed,
        "runs": scenario.runs,
        "notes": list(study.notes),
        "stranded": [asdict(group) for group in study.stranded],
        "search": {
            "variables": list(study.variables),
            "runs": study.runs,
            "refused": dict(study.refused),
            "tried": plain(tried),
        },
    }


def sweep_data(sweep: Sweep) -> dict[str, Any]:
    names = [axis.name for axis in sweep.axes]
    cases = [
        {
            "values": dict(zip(names, cell.values, strict=True)),
            "flow_time_s": estimate_data(cell.flow_time_s),
            "peak_force_n": estimate_data(cell.peak_force_n),
            "remark": cell.remark,
        }
        for cell in sweep.cells
    ]
    runs = {"seed": sweep.seeds[0], "runs": len(sweep.seeds)}
    return {"format": FORMAT, "name": sweep.name, "varied": names, **runs, "cases": cases, "notes": list(sweep.notes)}


def side_data(side: Side) -> dict[str, Any]:
    return {
        "name": side.project.name,
        "occupants": side.occupants,
        "flow_time_s": estimate_data(estimate(side.calm.times_s.tolist()) if side.calm.everyone_out else None),
        "peak_force_n": estimate_data(estimate(side.panic.forces_n.tolist())),
        "stranded": [asdict(group) for group in side.stranded],
    }


def comparison_data(comparison: Comparison) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "first": side_data(comparison.first),
        "second": side_data(comparison.second),
        "time_saved_s": gain_data(comparison.time_gain),
        "force_saved_n": gain_data(comparison.force_gain),
        "seed": comparison.seeds[0],
        "runs": len(comparison.seeds),
        "notes": list(comparison.notes()),
    }
