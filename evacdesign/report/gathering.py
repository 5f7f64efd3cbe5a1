"""Take from an assessment what the store keeps."""

import json
from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evacdesign.analysis import Assessment
from evacdesign.building.parts import polygons
from evacdesign.crowd import Run
from evacdesign.crowd.run import OUT, FloorMap, Tracks
from evacdesign.navigation import NavMesh
from evacdesign.report.outlines import FloorPlan, merged, plans_of, to_mm
from evacdesign.report.presentation import read_logo
from evacdesign.report.store import PERSON, STATES, Grid, Index, Moment, Results, Way, When, digest

QUEUEING_M_S = 0.3  # someone who has set off, and is slower than this, is shown as queueing
STARTING_S = 1.0  # to get up to speed
BUSYNESS = {"walking": 1, "queueing": 5}
SLIVER_M = 0.3  # nobody can stand on narrower floor
LATE_SHARE = 0.75  # of the people are out at the late moment


def gather(assessment: Assessment) -> Results:
    summary, style = json.loads(json.dumps(assessment.summary())), assessment.project.setup.report
    grids, moments = dict(grids_of(assessment)), dict(moments_of(assessment))
    arrays = {grid.array: values for grid, values in grids.items()}
    arrays |= {moment.array: people for moment, people in moments.items()}
    for number, case in enumerate(assessment.cases):
        curve = case.curve
        arrays[f"curve-{number}"] = np.array([curve.times_s, curve.mean, curve.least, curve.most], np.float32)
    if style.logo:
        arrays["logo"] = np.frombuffer(read_logo(style.logo), np.uint8)
    longest = {route.floor: route for route in reversed(assessment.routes)}
    index = Index(
        summary_sha256=digest(summary),
        made=date.today(),
        style=style.model_copy(update={"logo": None}),
        floors=tuple(
            with_cut_off(plan, assessment.main.simulation.mesh) for plan in plans_of(assessment.project.building)
        ),
        grids=tuple(grids),
        moments=tuple(moments),
        ways=tuple(
            Way(floor=floor, legs=tuple((name, to_mm(points)) for name, points in route.legs))
            for floor, route in longest.items()
        ),
    )
    return Results(summary, index, arrays)


def with_cut_off(plan: FloorPlan, mesh: NavMesh) -> FloorPlan:
    cut_off = mesh.area(plan.name).difference(mesh.area(plan.name, reachable=True))
    roomy = [part for part in polygons(cut_off) if not part.buffer(-SLIVER_M / 2).is_empty]
    return plan.model_copy(update={"cut_off": merged([*roomy])})


def grids_of(assessment: Assessment) -> Iterator[tuple[Grid, NDArray[Any]]]:
    maps: list[tuple[str, int, tuple[FloorMap, ...]]] = [("travel", 0, assessment.travel_maps)]
    maps += [(layer, k, case.maps) for k, case in enumerate(assessment.cases) for layer in ("density", "force")]
    for layer, case, floors in maps:
        for floor, one in enumerate(floors):
            array = f"{layer}-{case}-{floor}"
            grid = Grid(layer=layer, case=case, floor=floor, corner=one.corner, cell_m=one.cell_m, array=array)
            yield grid, one.layers[layer].astype(np.float32)


def moments_of(assessment: Assessment) -> Iterator[tuple[Moment, NDArray[Any]]]:
    """Three of the first run, which has tracks; and the end of the worst run, if it left anyone inside."""
    run, worst = assessment.main.runs[0], max(assessment.main.runs, key=lambda run: run.not_out)
    if run.tracks is not None and len(run.tracks.rows):
        rows, frame_s = run.tracks.rows, run.tracks.frame_s
        for name, frame in telling_frames(run, run.tracks).items():
            moment = Moment(name=name, time_s=frame * frame_s, seed=run.seed, array=f"people-{name}")
            yield moment, people_at(run, rows[rows["frame"] == frame], frame_s)
    if worst.not_out:
        ends = worst.people["end"][worst.people["outcome"] != OUT]
        ends = ends[ends["floor"] >= 0]
        people = np.zeros(len(ends), PERSON)
        people["floor"], people["x"], people["y"] = ends["floor"], ends["x"], ends["y"]
        people["z"] = np.array([floor.elevation_m for floor in assessment.project.building.floors])[ends["floor"]]
        people["state"] = STATES.index("not out")
        yield Moment(name="end", time_s=None, seed=worst.seed, array="people-end"), people


def telling_frames(run: Run, tracks: Tracks) -> dict[When, int]:
    """The first; that with the most people walking and, above all, queueing; and a later one, when most are out."""
    rows = tracks.rows
    busyness = np.array([BUSYNESS.get(state, 0) for state in STATES])[states_of(run, rows, tracks.frame_s)]
    busiest, last = int(np.bincount(rows["frame"], busyness).argmax()), int(rows["frame"][-1])
    times = run.people["exit_time"][run.people["outcome"] == OUT]
    late = int(np.quantile(times, LATE_SHARE) / tracks.frame_s) if len(times) else last
    late = min(late, last) if late > busiest else (busiest + last) // 2
    return {"alarm": int(rows["frame"][0]), "busiest": busiest, "late": late}


def people_at(run: Run, rows: NDArray[Any], frame_s: float) -> NDArray[Any]:
    people = np.zeros(len(rows), PERSON)
    for name in ("floor", "x", "y", "z"):
        people[name] = rows[name]
    people["state"] = states_of(run, rows, frame_s)
    return people


def states_of(run: Run, rows: NDArray[Any], frame_s: float) -> NDArray[Any]:
    """For each row of the tracks, an index into STATES."""
    stays = (run.people["outcome"] != OUT)[rows["person"]]
    waiting = run.people["start_time"][rows["person"]] + STARTING_S > rows["frame"] * frame_s
    slow = np.hypot(rows["vx"], rows["vy"]) < QUEUEING_M_S
    states = [STATES.index(name) for name in ("not out", "waiting", "queueing")]
    return np.select([stays, waiting, slow], states, STATES.index("walking"))
