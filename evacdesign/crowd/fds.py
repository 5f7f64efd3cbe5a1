"""Read a level slice of the extinction coefficient from an FDS simulation, through fdsreader."""

import os
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np

from evacdesign.errors import InputError
from evacdesign.navigation.records import Floats

HEAD_HEIGHT_M = 2.0
SAME_LEVEL_M = 0.25
SHORTEST_FRAME_S = 1.0  # people sample the smoke once a second


class Extinction(NamedTuple):
    corner: tuple[float, float]
    cell_m: float
    times: Floats
    values: Floats  # (frames, rows, columns), 1/m


def read_extinction(path: Path, height_m: float | None) -> Extinction:
    """The slices nearest to a height. It needs one where they are too far apart to be of one floor."""
    try:
        import fdsreader
    except ImportError:
        raise InputError(
            'Reading FDS smoke needs fdsreader. Install evacdesign with its "fds" extra: pip install ".[fds]".'
        ) from None
    if not path.exists():
        raise InputError(f"{path}: there is no such FDS output. Give the folder that holds the .smv file.")
    try:
        # Its cache is a pickle in the input folder. Loading one runs code, and with caching off it deletes one.
        with (
            patch.multiple(fdsreader.settings, ENABLE_CACHING=False, IGNORE_ERRORS=True),
            patch.object(fdsreader.Simulation, "_get_pickle_filename", return_value=os.devnull),
        ):
            output = fdsreader.Simulation(str(path))
            for part, error in output.load_errors:
                if part in ("mesh", "slcf"):  # it would leave a part of the building in clear air
                    raise ValueError(error)
            slices = [found for found in output.slices if is_level_extinction(found)]
            return resampled(nearest_slices(slices, height_m, path))
    except (OSError, ValueError, IndexError, KeyError, AssertionError, TypeError) as error:
        raise InputError(
            f"{path}: cannot read it as FDS output ({error}). Give the folder with the .smv and .sf files."
        ) from None


def is_level_extinction(found: Any) -> bool:
    return found.orientation == 3 and "EXTINCTION" in found.quantity.name.upper()


def nearest_slices(slices: list[Any], height_m: float | None, path: Path) -> list[Any]:
    if not slices:
        raise InputError(
            f"{path}: it has no level extinction slice. Add &SLCF PBZ=2.0, QUANTITY='EXTINCTION COEFFICIENT' / in FDS."
        )
    heights = np.array([found.extent.z_start for found in slices])
    if height_m is None and np.ptp(heights) > HEAD_HEIGHT_M:
        raise InputError(
            f"{path}: it has slices at z = {', '.join(f'{z:g}' for z in heights)}. Choose one with height."
        )
    nearest = heights[np.argmin(np.abs(heights - (HEAD_HEIGHT_M if height_m is None else height_m)))]
    return [found for found, z in zip(slices, heights, strict=True) if abs(z - nearest) < SAME_LEVEL_M]


def resampled(slices: list[Any]) -> Extinction:
    """Every mesh's part on one grid as fine as the finest, each cell taking the nearest value."""
    parts = [(part.get_coordinates(), part.extent, part.data) for found in slices for part in found.subslices]
    cell_m = float(min(np.diff(axes[name]).min() for axes, _, _ in parts for name in "xy"))
    spans = np.array(
        [(extent.x_start, extent.y_start, extent.x_end, extent.y_end) for _, extent, _ in parts], dtype=float
    )
    (west, south), (east, north) = spans[:, :2].min(axis=0), spans[:, 2:].max(axis=0)
    x, y = np.arange(west + cell_m / 2, east, cell_m), np.arange(south + cell_m / 2, north, cell_m)
    times = np.asarray(slices[0].times, dtype=float)[: min(len(data) for _, _, data in parts)]
    frames = np.union1d(np.unique(times // SHORTEST_FRAME_S, return_index=True)[1], [len(times) - 1])
    if len(frames) < 2:
        raise ValueError("the slice has fewer than two frames")
    values = np.zeros((len(frames), len(y), len(x)), dtype=np.float32)
    for axes, extent, data in parts:
        columns = np.flatnonzero((x >= extent.x_start) & (x <= extent.x_end))
        rows = np.flatnonzero((y >= extent.y_start) & (y <= extent.y_end))
        i, j = (np.abs(at[:, None] - axes[name]).argmin(axis=1) for at, name in ((x[columns], "x"), (y[rows], "y")))
        values[np.ix_(np.arange(len(frames)), rows, columns)] = data[np.ix_(frames, i, j)].transpose(0, 2, 1)
    return Extinction((float(west), float(south)), cell_m, times[frames], np.nan_to_num(values))
