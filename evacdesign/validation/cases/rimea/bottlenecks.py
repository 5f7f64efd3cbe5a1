"""RiMEA's test 12, in its four parts: rooms 10 m wide, joined by bottlenecks."""

import math
from collections.abc import Sequence

import numpy as np

from evacdesign.crowd import Run
from evacdesign.validation.case import Chart, Samples, Series, Trial, Verdicts, listed, none_of, noted, rising
from evacdesign.validation.cases.rimea.standard import PEOPLE, rimea
from evacdesign.validation.layouts import across, crowd, joined, level, strip
from evacdesign.validation.measuring import at_gauge, last_of, steady_flow, tracks_of

COUNT = 150
SHORT_M, LONG_M = 0.2, 5.0
GOALS_M = (0, 1, 2, 5, 10)
WIDTHS_M = (0.8, 1.0, 1.2)
REFERENCE_FLOW = 1.9  # persons/(m s)


def chain(rooms_m: Sequence[float], length: float, width: float = 1.0, frame_s: float | None = None) -> Trial:
    """The first room ends at x = 0. Each further one has a bottleneck before it, with a gauge at its mouth."""
    parts, gauges, x = [strip(-10, 0, 10)], {}, 0.0
    for number, room_m in enumerate(rooms_m, 1):
        parts += [strip(x, x + length, width), strip(x + length, x + length + room_m, 10)][: 2 if room_m else 1]
        gauges[f"bottleneck {number}"], x = across(x, width), x + length + room_m
    goal = {"Goal": across(x, 10 if rooms_m[-1] else width)}
    return Trial(level(joined(*parts), goal, [crowd(strip(-10, -5, 10), COUNT)], gauges, profile=PEOPLE), frame_s)


def clearing_times(samples: Samples) -> list[float]:
    return [sample.mean(at_gauge(lambda times: last_of(times, COUNT))) for sample in samples.values()]


def judge_goal(samples: Samples) -> Verdicts:
    times = clearing_times(samples)
    yield noted("Time to clear room 1, with the goal 0, 1, 2, 5 and 10 m on", listed(times, "s"))
    yield Chart("Time to clear room 1", "bottleneck to goal (m)", "s", [Series("simulated", GOALS_M, times)])


def judge_length(samples: Samples) -> Verdicts:
    yield rising("Time to clear room 1, short bottleneck then long", clearing_times(samples), "s")


def head_counts(run: Run) -> tuple[np.ndarray, np.ndarray]:
    """The frames' times, and in each the number in room 1, in room 2, in room 3, and out."""
    rows, times = tracks_of(run)
    moments, frames = np.unique(times, return_inverse=True)
    counts = np.zeros((4, len(moments)), int)
    np.add.at(counts, (np.digitize(rows["x"], (0, 10 + SHORT_M)), frames), 1)
    counts[3] = np.searchsorted(np.sort(np.nan_to_num(run.people["exit_time"], nan=math.inf)), moments + 1e-6)
    return moments, counts


def judge_series(samples: Samples) -> Verdicts:
    sample = samples["series"]
    counted = [head_counts(run) for run in sample.runs]
    totals = np.concatenate([counts.sum(axis=0) for _, counts in counted])
    yield none_of(
        f"Frames in which those inside and out do not make {COUNT}", int((totals != COUNT).sum()), len(totals)
    )
    flows = [sample.mean(at_gauge(steady_flow, gauge)) for gauge in (0, 1)]
    yield noted("Flow through the first bottleneck, and the second", listed(flows, "persons/s"))
    yield noted("Most people in room 2", str(max(counts[1].max() for _, counts in counted)))
    moments, counts = counted[0]
    yield Chart("The first run", "s", "people", [Series(f"room {n + 1}", moments, counts[n]) for n in range(2)])


def judge_width(samples: Samples) -> Verdicts:
    flows = [sample.mean(at_gauge(steady_flow)) for sample in samples.values()]
    yield rising("Flow through 0.8, 1 and 1.2 m", flows, "persons/s")
    reference = Series("RiMEA's plot, of laboratory groups", WIDTHS_M, REFERENCE_FLOW * np.array(WIDTHS_M), "guide")
    yield Chart("Flow", "width (m)", "persons/s", [reference, Series("simulated, design calibration", WIDTHS_M, flows)])


CASES = (
    rimea(
        "rimea-12a",
        "A goal beyond a bottleneck",
        "150 people in the rear half of a room 10 m square pass a bottleneck 1 m wide and 0.2 m long, to a goal line.",
        lambda: {goal: chain([goal], SHORT_M) for goal in GOALS_M},
        judge_goal,
        seeds=10,
    ),
    rimea(
        "rimea-12b",
        "Length of a bottleneck",
        "As 12a, with the goal at the far wall of a second room, and a bottleneck 0.2 or 5 m long.",
        lambda: {length: chain([10], length) for length in (SHORT_M, LONG_M)},
        judge_length,
        seeds=10,
    ),
    rimea(
        "rimea-12c",
        "Two bottlenecks in series",
        "As 12a, through rooms 10, 10 and 5 m long.",
        lambda: {"series": chain([10, 5], SHORT_M, frame_s=2.0)},
        judge_series,
        seeds=10,
        quick_seeds=1,
    ),
    rimea(
        "rimea-12d",
        "Width of a bottleneck",
        "The long bottleneck of 12b, at three widths.",
        lambda: {width: chain([10], LONG_M, width) for width in WIDTHS_M},
        judge_width,
        seeds=10,
        quick_seeds=2,
    ),
)
