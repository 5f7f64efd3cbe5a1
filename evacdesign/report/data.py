"""summary.json and people.csv."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from evacdesign.analysis import Assessment, Case
from evacdesign.crowd import OUTCOMES, Run
from evacdesign.crowd.profiles import PROFILES
from evacdesign.crowd.run import OUT
from evacdesign.files import replacing, write_text
from evacdesign.navigation.records import Floats, Indices

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_summary(assessment: Assessment, path: Path) -> None:
    write_text(path, json.dumps(assessment.summary(), indent=1, ensure_ascii=False, allow_nan=False) + "\n")


def write_people(case: Case, path: Path) -> None:
    """A row for each person in each run. `floor` is where they started."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        for number, run in enumerate(case.runs, 1):
            table = dict(columns(case, run, number))
            if number == 1:
                writer.writerow(table)
            writer.writerows(zip(*table.values(), strict=True))


def columns(case: Case, run: Run, number: int) -> Iterator[tuple[str, list[object]]]:
    people, mesh = run.people, case.simulation.mesh
    inside, pressed, blinded = people["outcome"] != OUT, people["peak"]["floor"] >= 0, people["blinded"]["floor"] >= 0
    yield "run", [number] * len(people)
    yield "person", list(range(1, len(people) + 1))
    yield "floor", named(mesh.floors, people["start"]["floor"])
    yield "exit", named(tuple(label.name for label in mesh.labels), people["exit"])
    yield "exit_time_s", figures(people["exit_time"], ~inside)
    yield "peak_force_n", figures(people["peak_force"])
    yield "outcome", named(OUTCOMES, people["outcome"])
    yield "profile", named(PROFILES, people["profile"])
    yield "speed_m_s", figures(people["speed"])
    yield "start_time_s", figures(people["start_time"])
    yield from ((f"start_{axis}", figures(people["start"][axis])) for axis in "xy")
    yield "peak_time_s", figures(people["peak_time"], pressed)
    yield "untenable_time_s", figures(people["blinded_time"], blinded)
    for spot, known in (("peak", pressed), ("end", inside)):
        yield f"{spot}_floor", named(mesh.floors, np.where(known, people[spot]["floor"], -1))
        yield from ((f"{spot}_{axis}", figures(people[spot][axis], known)) for axis in "xy")


def named(names: tuple[str, ...], indices: Indices) -> list[object]:
    """Index -1 is an empty cell. A name that a spreadsheet would run as a formula is marked as text."""
    cells = [f"'{name}" if name.startswith(FORMULA_STARTS) else name for name in names]
    return np.array([*cells, ""], dtype=object)[indices].tolist()


def figures(values: Floats, known: Indices | bool = True) -> list[object]:
    return np.where(known, values.astype(float).round(2).astype(object), "").tolist()
