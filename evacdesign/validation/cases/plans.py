"""The plans that RiMEA and IMO share: the corner, the large room, and the cabins."""

import numpy as np
import shapely
from shapely import Polygon, box

from evacdesign.crowd import Run
from evacdesign.validation.case import Samples, Trial, Verdicts, between, listed, none_of, noted
from evacdesign.validation.layouts import Line, crowd, joined, level
from evacdesign.validation.measuring import flow_time, tracks_of

CORNER = Polygon([(0, 0), (12, 0), (12, 12), (10, 12), (10, 2), (0, 2)])
ABOUT_DOUBLE = (1.8, 2.2)
TO_MAIN_EXIT = (1, 2, 3, 4, 7, 8, 9, 10)  # cabins
HALF_WALL_M = 0.05


def corner(start_m: float, profile: str) -> dict[str, Trial]:
    tables = level(CORNER, {"Exit": [[10, 12], [12, 12]]}, [crowd(box(0, 0, start_m, 2), 20)], profile=profile)
    return {"corner": Trial(tables, 0.1)}


def paths(run: Run) -> np.ndarray:
    rows, _ = tracks_of(run)
    rows = rows[np.argsort(rows["person"], kind="stable")]
    return np.asarray(shapely.linestrings(rows["x"], rows["y"], indices=rows["person"]))


def judge_corner(samples: Samples) -> Verdicts:
    walked = np.concatenate([paths(run) for run in samples["corner"].runs])
    yield none_of("Paths that cross a wall", int((~shapely.covers(CORNER, walked)).sum()), len(walked))


def large_room(margin_m: float, **scenario: str) -> dict[str, Trial]:
    doors = {"1": (4, 20), "2": (25, 20), "3": (4, 0), "4": (25, 0)}
    exits = {f"Door {name}": [[x, y], [x + 1, y]] for name, (x, y) in doors.items()}
    people = crowd(box(margin_m, margin_m, 30 - margin_m, 20 - margin_m), 1000)
    tables = level(box(0, 0, 30, 20), exits, [people], None, **scenario)
    return {"four": Trial(tables), "two": Trial(tables | {"closure": [{"name": "Door 1"}, {"name": "Door 2"}]})}


def judge_large_room(samples: Samples) -> Verdicts:
    four, two = samples["four"].mean(flow_time), samples["two"].mean(flow_time)
    yield noted("Flow time with four doors, and with two", listed([four, two], "s"))
    yield between("Their ratio", two / four, *ABOUT_DOUBLE)


def cabins(corridor_m: float, profile: str) -> dict[str, Trial]:
    north = 5 + corridor_m
    spans = [(0, 3), (3, 6), (7.2, 9), (9, 12), (12, 15), (15, 18)]
    cells = [box(west, north, east, north + 5) for west, east in spans] + [box(x, 0, x + 3, 5) for x in range(0, 18, 3)]
    rooms = [cell.buffer(-HALF_WALL_M, join_style="mitre") for cell in cells]
    doors = [box(cell.centroid.x - 0.45, 5.5, cell.centroid.x + 0.45, cell.centroid.y) for cell in cells]
    space = joined(box(0, 5, 18, north), box(6, north, 7.2, north + 5), *rooms, *doors)
    crowds = [
        crowd(area, 1 if number == 3 else 2, exit="Main" if number in TO_MAIN_EXIT else "Second")
        for number, area in enumerate(rooms, 1)
    ]
    exits: dict[str, Line] = {"Main": [[6, north + 5], [7.2, north + 5]], "Second": [[18, 5], [18, north]]}
    return {"cabins": Trial(level(space, exits, crowds, profile=profile))}


def judge_cabins(samples: Samples) -> Verdicts:
    sample, strays = samples["cabins"], []
    for run in sample.runs:
        to_main = np.isin(run.people["party"] + 1, TO_MAIN_EXIT)
        strays += (~np.where(to_main, sample.left_by(run, "Main"), sample.left_by(run, "Second"))).tolist()
    yield none_of("People who did not leave by their own exit", sum(strays), len(strays))
