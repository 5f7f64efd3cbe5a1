"""One scenario's part of summary.json."""

from collections import Counter
from dataclasses import asdict
from typing import Any

import numpy as np

from evacdesign.analysis.bottlenecks import bottlenecks_of
from evacdesign.analysis.cases import Case
from evacdesign.analysis.crosscheck import cross_check
from evacdesign.analysis.flows import flows_of
from evacdesign.analysis.harm import crush_of, smoke_of
from evacdesign.analysis.maps import fruin_areas, fruin_level, greatest
from evacdesign.analysis.places import Places
from evacdesign.analysis.stranded import stranded
from evacdesign.codes import Survey
from evacdesign.codes.regions import ENCLOSURE_M2, Regions
from evacdesign.crowd import Run
from evacdesign.crowd.run import OUT


def results_of(case: Case, survey: Survey, places: Places) -> dict[str, Any]:
    runs, flows = [run_results(case, places, run) for run in case.runs], flows_of(case, survey.regions)
    worst = runs[case.runs.index(case.worst_run)]
    return {
        "occupants": case.occupants,
        "everyone_out": case.everyone_out,
        "flow_time_s": None if case.flow_time_s is None else asdict(case.flow_time_s),
        "last_start_s": np.mean([run.people["start_time"].max() for run in case.runs]),
        "peak_force_n": asdict(case.peak_force_n),
        "peak_density": asdict(case.peak_density),
        **{key: worst[key] for key in ("not_out", "at_refuge", "stranded")},
        "hydraulic": cross_check(case, survey.regions),
        "crush": crush_of(case, places),
        "smoke": smoke_of(case, places),
        "floors": floor_results(case, survey),
        **{kind: [vars(flow) for flow in own] for kind, own in flows.items()},
        "bottlenecks": [vars(one) for one in bottlenecks_of(case, survey, flows)],
        "scenario": case.setup.scenario.model_dump(mode="json"),
        "seeds": [run.seed for run in case.runs],
        "runs": runs,
    }


def run_results(case: Case, places: Places, run: Run) -> dict[str, Any]:
    gauges = zip(case.setup.gauge, run.gauge_times, strict=True)
    return {
        "seed": run.seed,
        "flow_time_s": run.flow_time_s,
        "evacuated": run.evacuated,
        "not_out": run.not_out,
        "at_refuge": case.at_refuge(run),
        "injured": case.injured(run),
        "endangered": case.endangered(run),
        "exposed": case.exposed(run),
        "peak_force_n": run.peak_force_n,
        "exits": case.exit_counts(run),
        "gauges": {gauge.name: {"times_s": times} for gauge, times in gauges},
        "stranded": [vars(group) for group in stranded(places, run)],
    }


def floor_results(case: Case, survey: Survey) -> list[dict[str, Any]]:
    regions, occupants = survey.regions, Counter[str]()
    for party in case.simulation.parties:
        occupants[party.floor] += party.count
    cleared_s = clearing_times(case, regions).mean(axis=0)
    forces_n = np.zeros(len(case.maps) + 1)  # the last is for those whom nothing pressed
    for run in case.runs:
        np.maximum.at(forces_n, run.people["peak"]["floor"], run.people["peak_force"].astype(float))
    return [
        {
            "name": floor.name,
            "elevation_m": floor.elevation_m,
            "gross_area_m2": floor.outline.area,
            "walkable_area_m2": regions.areas[regions.floors == number].sum(),
            "occupants": occupants[floor.name],
            "cleared_s": cleared_s[number] if np.isfinite(cleared_s[number]) else None,
            "peak_density": greatest(grid.layers["density"]),
            "fruin_level": fruin_level(greatest(grid.layers["density"])),
            "fruin_area_m2": fruin_areas(grid),
            "peak_force_n": max(forces_n[number], greatest(grid.layers["force"])),
        }
        for number, (floor, grid) in enumerate(zip(regions.building.floors, case.maps, strict=True))
    ]


def clearing_times(case: Case, regions: Regions) -> np.ndarray:
    """For each run, when each floor's own rooms and corridors are empty; infinite if they never are.

    A landing, which is a small region with a stair, is none of them unless someone starts on it.
    """
    mesh = case.simulation.mesh
    starts = set(mesh.triangles["region"][case.simulation.placement.sites["triangle"]].tolist())
    stairs = {region for region, ways in regions.ways.items() if any(way.kind == "stair" for way in ways)}
    own = [one for one in regions.shapes if one in starts or one not in stairs or regions.areas[one] > ENCLOSURE_M2]
    gates = np.flatnonzero(np.isin(mesh.gates["region"], own))
    times_s = np.zeros((len(case.runs), len(mesh.floors)))
    for own_s, run in zip(times_s, case.runs, strict=True):
        np.maximum.at(own_s, regions.floors[mesh.gates["region"][gates]], run.flows["vacated"][gates])
        own_s[run.people["end"]["floor"][run.people["outcome"] != OUT]] = np.inf
    return times_s
