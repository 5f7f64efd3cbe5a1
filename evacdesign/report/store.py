"""report-data.npz: what the PDF needs beyond summary.json. It is a zip of numpy arrays, one of them a JSON index."""

import hashlib
import io
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal, TypeAlias
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray
from shapely.errors import ShapelyError

from evacdesign.errors import InputError
from evacdesign.report.outlines import XY, FloorPlan, Stored
from evacdesign.scenario import Report

FORMAT = 1
SUMMARY, STORE, PDF = "summary.json", "report-data.npz", "report.pdf"
STATES = ("waiting", "walking", "queueing", "not out")
PERSON = np.dtype([("floor", "<i2"), ("x", "<f8"), ("y", "<f8"), ("z", "<f4"), ("state", "u1")])
AGAIN = "Run `evacdesign assess` again"

When: TypeAlias = Literal["alarm", "busiest", "late", "end"]


class Grid(Stored):
    """A map of one floor. `array` names its values: (rows, columns), from the south-west corner."""

    layer: str  # density, force or travel
    case: int  # 0 is the main scenario, and the what-ifs follow
    floor: int
    corner: XY
    cell_m: float
    array: str


class Moment(Stored):
    """Everyone inside at one time of one run. `array` names their PERSON records."""

    name: When
    time_s: float | None  # None at the end
    seed: int
    array: str


class Way(Stored):
    """The longest way out from a floor, in legs: a floor's name, and points on it."""

    floor: str
    legs: tuple[tuple[str, tuple[XY, ...]], ...]


class Index(Stored):
    format: int = FORMAT
    summary_sha256: str
    made: date
    style: Report
    floors: tuple[FloorPlan, ...]
    grids: tuple[Grid, ...]
    moments: tuple[Moment, ...]
    ways: tuple[Way, ...]
    files: tuple[str, ...] = ()  # that the same run wrote, relative to the folder
    notes: tuple[str, ...] = ()  # on those files


@dataclass(frozen=True, eq=False)
class Results:
    """All that the PDF is made from. Beside those that the index names, the arrays are `logo`, a PNG's bytes, and
    `curve-0` onwards: for each scenario, rows of time, then the mean, least and most people out."""

    summary: Mapping[str, Any]
    index: Index
    arrays: Mapping[str, NDArray[Any]]

    @property
    def logo(self) -> bytes | None:
        return self.arrays["logo"].tobytes() if "logo" in self.arrays else None


def digest(summary: Mapping[str, Any]) -> str:
    """The same however the file is laid out, as after a change of line endings."""
    return hashlib.sha256(json.dumps(summary, sort_keys=True).encode()).hexdigest()


def pack(index: Index, arrays: Mapping[str, Any]) -> bytes:
    text = json.dumps(index.model_dump(mode="json")).encode()
    np.savez_compressed(data := io.BytesIO(), index=np.frombuffer(text, np.uint8), **arrays)
    return data.getvalue()


def unpack(data: bytes, path: Path) -> tuple[Index, dict[str, NDArray[Any]]]:
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as stored:
            arrays = dict(stored)
        raw = json.loads(arrays.pop("index").tobytes())
        if raw["format"] != FORMAT:
            raise InputError(f"{path} has format {raw['format']}, but this version reads {FORMAT}. Upgrade evacdesign.")
        index = Index.model_validate(raw)
        named = ["curve-0", *(grid.array for grid in index.grids), *(moment.array for moment in index.moments)]
        return index, arrays | {name: arrays[name] for name in named}
    except (ValueError, KeyError, TypeError, EOFError, BadZipFile, zlib.error, ShapelyError):
        raise InputError(f"{path} is damaged, or is not evacdesign's. {AGAIN}.") from None


def read_results(folder: Path) -> Results:
    if not (folder / SUMMARY).is_file():
        raise InputError(f"There is no {SUMMARY} in {folder}. Give the folder that `evacdesign assess` wrote.")
    if not (folder / STORE).is_file():
        raise InputError(f"There is no {STORE} in {folder}, and the PDF needs it. {AGAIN}, without --no-report.")
    index, arrays = unpack((folder / STORE).read_bytes(), folder / STORE)
    try:
        summary = json.loads((folder / SUMMARY).read_text(encoding="utf-8-sig"))
    except ValueError:
        raise InputError(f"{folder / SUMMARY} is damaged: it is not JSON. {AGAIN}.") from None
    if digest(summary) != index.summary_sha256:
        raise InputError(f"{folder / SUMMARY} was changed, or is from another run than {STORE}. {AGAIN}.")
    return Results(summary, index, arrays)
