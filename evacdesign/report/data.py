"""summary.json and people.csv.

A column of the CSV is a matrix of bytes, a row for each person, padded with zeros that are dropped on writing.
That is many times quicker than the csv module, which matters with a million rows.
"""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from evacdesign.analysis import Assessment, Case
from evacdesign.crowd import OUTCOMES
from evacdesign.crowd.profiles import PROFILES
from evacdesign.crowd.run import OUT
from evacdesign.files import replacing, write_text
from evacdesign.navigation.records import Floats, Indices, Records

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
ROWS_AT_ONCE = 20_000


def write_summary(assessment: Assessment, path: Path) -> None:
    write_text(path, json.dumps(assessment.summary(), indent=1, ensure_ascii=False, allow_nan=False) + "\n")


def write_people(case: Case, path: Path) -> None:
    """A row for each person in each run. `floor` is where they started."""
    with replacing(path) as draft, draft.open("wb") as file:
        for number, run in enumerate(case.runs, 1):
            for first in range(0, len(run.people), ROWS_AT_ONCE):
                table = dict(columns(case, run.people[first : first + ROWS_AT_ONCE], number, first))
                if not file.tell():
                    file.write(",".join(table).encode() + b"\r\n")
                file.write(rows(list(table.values())))


def columns(case: Case, people: Records, run: int, first: int) -> Iterator[tuple[str, Indices]]:
    mesh = case.simulation.mesh
    inside, pressed, blinded = people["outcome"] != OUT, people["peak"]["floor"] >= 0, people["blinded"]["floor"] >= 0
    yield "run", digits(np.full(len(people), run))
    yield "person", digits(first + 1 + np.arange(len(people)))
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


def rows(cells: list[Indices]) -> bytes:
    comma, ending = (np.tile(np.frombuffer(text, np.uint8), (len(cells[0]), 1)) for text in (b",", b"\r\n"))
    table = np.hstack([*[part for cell in cells for part in (cell, comma)][:-1], ending])
    return table[table != 0].tobytes()


def named(names: tuple[str, ...], indices: Indices) -> Indices:
    """Index -1 is an empty cell."""
    used, places = np.unique(indices, return_inverse=True)
    cells = np.array([text_cell(names[index]) if index >= 0 else b"" for index in used.tolist()])
    return cells.view(np.uint8).reshape(len(used), -1)[places]


def text_cell(name: str) -> bytes:
    """A name that a spreadsheet would run as a formula is marked as text."""
    name = name.replace("\0", "")
    name = f"'{name}" if name.startswith(FORMULA_STARTS) or name.lstrip().startswith(FORMULA_STARTS) else name
    name = '"' + name.replace('"', '""') + '"' if any(letter in name for letter in ',;"\t\r\n') else name
    return name.encode("utf-8", errors="replace")


def digits(numbers: Indices, least: int = 1) -> Indices:
    """Of whole numbers from 0 up, with at least so many digits."""
    cells = np.empty((max(len(str(numbers.max())), least), len(numbers)), np.uint8)
    for place in range(len(cells)):
        higher = numbers // 10
        cells[-1 - place] = (numbers - 10 * higher + ord("0")) * ((numbers > 0) | (place < least))
        numbers = higher
    return cells.T


def figures(values: Floats, known: Indices | bool = True) -> Indices:
    """To two decimals; empty where not known."""
    shown = known & np.isfinite(values)
    hundredths = np.rint(np.where(shown, values, 0).astype(float) * 100).astype(np.int64)
    cells, sign = digits(np.abs(hundredths), 3), (hundredths < 0).astype(np.uint8) * ord("-")
    point = np.full(len(values), ord("."), np.uint8)
    return np.column_stack([sign, cells[:, :-2], point, cells[:, -2:]]) * shown[:, None]
