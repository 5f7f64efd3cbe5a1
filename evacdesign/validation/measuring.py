"""Flows, densities and speeds from a run, taken as the experimenters took them. NaN where there is nothing to take."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evacdesign.crowd import Run
from evacdesign.navigation.records import Floats, Records

STEADY = (0.1, 0.9)  # of those who cross
STRIDE_S = 0.6  # speeds are displacements over about one step, which hides the sway of the head


class Traffic(NamedTuple):
    """Means in a box over a time."""

    density: float  # persons/m2
    speed: float  # m/s, in any direction
    onward: float  # m/s, towards +x


def flow_time(run: Run) -> float:
    return math.nan if run.flow_time_s is None else run.flow_time_s


def peak_force(run: Run) -> float:
    return run.peak_force_n


def exit_times(run: Run) -> Floats:
    return np.sort(run.people["exit_time"][np.isfinite(run.people["exit_time"])])


def overall_flow(times: Floats) -> float:
    """(N - 1) over the time from the first crossing to the last, in persons/s."""
    return float((len(times) - 1) / (times[-1] - times[0])) if len(times) > 1 else math.nan


def steady_part(times: Floats) -> Floats:
    """The crossings from the 10% one to the 90% one."""
    return times[int(STEADY[0] * len(times)) : int(STEADY[1] * len(times)) + 1]


def steady_flow(times: Floats) -> float:
    return overall_flow(steady_part(times))


def at_gauge(measure: Callable[[Floats], float], gauge: int = 0) -> Callable[[Run], float]:
    return lambda run: measure(run.gauge_times[gauge])


def last_of(times: Floats, count: int) -> float:
    """When the last of so many crossed."""
    return float(times[count - 1]) if len(times) >= count else math.nan


def tracks_of(run: Run) -> tuple[Records, Floats]:
    """A run's track rows, and the time of each."""
    if run.tracks is None:
        raise ValueError("the trial has no frame_s, so its runs keep no tracks")
    return run.tracks.rows, run.tracks.rows["frame"] * run.tracks.frame_s


def strides(run: Run) -> tuple[Records, Floats]:
    """Track rows in order of person and time, with each velocity taken from the displacement that follows."""
    rows, times = tracks_of(run)
    order = np.lexsort((rows["frame"], rows["person"]))
    rows, times = rows[order], times[order]
    frames = max(1, round(STRIDE_S / np.diff(np.unique(times)).min())) if np.ptp(times) else 1
    whole = np.flatnonzero(rows["person"][frames:] == rows["person"][:-frames])
    moved = rows[whole]
    for axis in "xy":
        moved[f"v{axis}"] = (rows[axis][whole + frames] - moved[axis]) / (times[whole + frames] - times[whole])
    return moved, times[whole]


def traffic(run: Run, box: BaseGeometry, start: float, end: float) -> Traffic:
    """Density is the head count in the box over its area."""
    rows, times = strides(run)
    during = (times >= start) & (times <= end)
    inside = rows[during & shapely.contains_xy(box, rows["x"], rows["y"])]
    if not len(inside):
        return Traffic(math.nan, math.nan, math.nan)
    density = len(inside) / len(np.unique(times[during])) / box.area
    return Traffic(density, float(np.hypot(inside["vx"], inside["vy"]).mean()), float(inside["vx"].mean()))


def mean_traffic(runs: Sequence[Traffic]) -> Traffic:
    return Traffic(*np.mean(runs, axis=0).tolist())


def steady_traffic(run: Run, box: BaseGeometry) -> Traffic:
    """While the flow over the first gauge is steady."""
    times = steady_part(run.gauge_times[0])
    return traffic(run, box, times[0], times[-1]) if len(times) else Traffic(math.nan, math.nan, math.nan)


def passing_times(run: Run, x: float, people: range, *, westward: bool = False) -> Floats:
    """When each of some people was first seen past a place, in order. A gauge would not tell the streams apart."""
    rows, times = tracks_of(run)
    past = np.isin(rows["person"], people) & (rows["x"] <= x if westward else rows["x"] >= x)
    return np.sort(times[past][np.unique(rows["person"][past], return_index=True)[1]])


def snapshot(run: Run, time: float) -> Records:
    """Everyone inside, in the frame nearest a time."""
    rows, times = tracks_of(run)
    return rows[times == times[np.abs(times - time).argmin()]]


def standard_error(values: Floats) -> float:
    return float(values.std(ddof=1) / math.sqrt(len(values))) if len(values) > 1 else math.nan
