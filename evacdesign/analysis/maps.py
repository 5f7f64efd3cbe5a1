"""Curves and maps over a scenario's runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from evacdesign.crowd import Run
from evacdesign.crowd.run import FloorMap
from evacdesign.navigation.records import Floats

CURVE_POINTS = 400
FRUIN_LEVELS = "ABCDEF"
FRUIN = {  # persons/m2 at which levels A to E end: Fruin, Pedestrian Planning and Design
    "walkway": (0.31, 0.43, 0.72, 1.08, 2.15),
    "stair": (0.54, 0.72, 1.08, 1.54, 2.69),
    "queue": (0.83, 1.08, 1.54, 3.59, 5.38),
}


@dataclass(frozen=True, eq=False)
class Curve:
    """People out against time: the mean over the runs, and the fewest and the most."""

    times_s: Floats
    mean: Floats
    least: Floats
    most: Floats


def curve_of(runs: Sequence[Run], time_limit_s: float) -> Curve:
    exits = [np.sort(run.people["exit_time"][np.isfinite(run.people["exit_time"])]) for run in runs]
    last_s = max((times[-1] for times in exits if len(times)), default=time_limit_s)
    times_s = np.linspace(0.0, max(last_s, 1.0), CURVE_POINTS)
    counts = np.array([np.searchsorted(times, times_s, side="right") for times in exits])
    return Curve(times_s, counts.mean(axis=0), counts.min(axis=0), counts.max(axis=0))


def maps_of(runs: Sequence[Run]) -> tuple[FloorMap, ...]:
    """For each floor: the mean time lost, and the greatest of each other layer."""
    maps = []
    for floors in zip(*(run.maps for run in runs), strict=True):
        layers = {name: reduce(np.fmax, (floor.layers[name] for floor in floors)) for name in floors[0].layers}
        lost = sum(np.nan_to_num(floor.layers["time_lost"]) for floor in floors) / len(floors)
        layers["time_lost"] = np.where(np.isnan(layers["time_lost"]), np.nan, lost)
        maps.append(FloorMap(floors[0].corner, floors[0].cell_m, layers))
    return tuple(maps)


def greatest(layer: Floats) -> float:
    """0 where nobody stood at all."""
    return float(np.fmax.reduce(layer, axis=None, initial=0.0))


def centres(grid: FloorMap, rows: Floats, columns: Floats) -> Floats:
    """(n, 2): the middles of some cells."""
    return np.array(grid.corner) + (np.stack([columns, rows], axis=-1) + 0.5) * grid.cell_m


def hottest(maps: Sequence[FloorMap], layer: str) -> tuple[int, float, float]:
    """The floor, x and y of a layer's greatest value."""
    floor = int(np.argmax([greatest(grid.layers[layer]) for grid in maps]))
    values = np.nan_to_num(maps[floor].layers[layer], nan=-1.0)
    row, column = np.unravel_index([np.argmax(values)], values.shape)
    x, y = centres(maps[floor], row, column)[0].tolist()
    return floor, x, y


def fruin_level(density: float) -> str:
    return FRUIN_LEVELS[int(np.searchsorted(FRUIN["walkway"], density))]


def fruin_areas(grid: FloorMap) -> dict[str, float]:
    """The m2 at each level, of the floor on which anyone stood."""
    density = grid.layers["density"]
    counts = np.bincount(np.searchsorted(FRUIN["walkway"], density[~np.isnan(density)]), minlength=len(FRUIN_LEVELS))
    return dict(zip(FRUIN_LEVELS, (counts * grid.cell_m**2).tolist(), strict=True))
