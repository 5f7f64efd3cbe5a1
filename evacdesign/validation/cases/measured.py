"""The `measured` calibration against laboratory bottlenecks, each in a replica of its experiment."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
from shapely import Point
from shapely.geometry.base import BaseGeometry

from evacdesign.validation.case import Case, Chart, Row, Sample, Samples, Series, Trial, Verdicts, below, near
from evacdesign.validation.cases import experiments as real
from evacdesign.validation.layouts import bottleneck, crowd, strip
from evacdesign.validation.measuring import STRIDE_S, at_gauge, mean_traffic, overall_flow, steady_flow, steady_traffic

MEAN_ERROR, WORST_ERROR = 0.10, 0.15
FLOW = "persons/s"


def with_mean_error(rows: list[Row]) -> Iterator[Row]:
    yield from (row.as_fitted() for row in rows)
    errors = [abs(row.value / row.target - 1) for row in rows if row.value is not None and row.target]
    yield below("Mean error", 100 * np.mean(errors), 100 * MEAN_ERROR, "%")


def laboratory_bottleneck(width: float, depth: float, count: int, density: float, back: float) -> Trial:
    """People wait in a hall 4 m wide, `back` metres from the opening."""
    length = round(back + count / density / 4, 2)
    people = crowd(strip(-length, -back, 4), count)
    return Trial(bottleneck(strip(-length, 0, 4), width, depth, people, gauge_x=depth / 2, calibration="measured"))


seyfried = partial(laboratory_bottleneck, depth=2.8, count=60, density=3.3, back=3.0)
kretz = partial(laboratory_bottleneck, depth=0.4, count=94, density=3.0, back=0.5)


def by_width(trial: Callable[[float], Trial], flows: Mapping[float, float]) -> dict[float, Trial]:
    return {width: trial(width) for width in flows}


def judge_widths(flows: Mapping[float, float], samples: Samples) -> Verdicts:
    found = [samples[width].mean(at_gauge(overall_flow)) for width in flows]
    pairs = zip(flows.items(), found, strict=True)
    yield from with_mean_error(
        [near(f"Flow through {w:g} m", ours, lab, WORST_ERROR, FLOW) for (w, lab), ours in pairs]
    )
    series = [Series("experiment", list(flows), list(flows.values()), "marks"), Series("simulated", list(flows), found)]
    yield Chart("Bottleneck flow", "width (m)", FLOW, series)


def wide_opening() -> dict[str, Trial]:
    hall, run = strip(-10, 0, 20), real.WIDE_OPENING
    people = crowd(Point(0, 0).buffer(8.6, quad_segs=8).intersection(hall), run.people[0])
    return {"ao-300": Trial(bottleneck(hall, run.exit_m, 1.0, people, calibration="measured"), STRIDE_S)}


def traffic_rows(name: str, run: real.Corridor, sample: Sample, box: BaseGeometry) -> list[Row]:
    """Density and speed, which are compared but are no criterion."""
    density, speed, _ = mean_traffic([steady_traffic(one, box) for one in sample.runs])
    return [
        near(f"{name}: density", density, run.density, WORST_ERROR, "persons/m2").as_comparison(),
        near(f"{name}: speed", speed, run.speed, WORST_ERROR, "m/s").as_comparison(),
    ]


def judge_wide_opening(samples: Samples) -> Verdicts:
    sample = samples["ao-300"]
    steady, overall = (sample.mean(at_gauge(flow)) for flow in (steady_flow, overall_flow))
    yield from with_mean_error(
        [
            near("Steady flow", steady, real.WIDE_OPENING.flow, WORST_ERROR, FLOW),
            near("Flow over the whole run", overall, real.WIDE_OPENING_OVERALL, WORST_ERROR, FLOW),
        ]
    )
    yield from traffic_rows("Before the opening", real.WIDE_OPENING, sample, strip(-2.1, -0.1, 2.8))


CASES = (
    Case(
        "measured-seyfried",
        "Seyfried's bottleneck",
        "60 people at 3.3 persons/m2 in a hall 4 m wide, 3 m from a passage 2.8 m long. Flow is N - 1 over the time "
        "from the first crossing to the last.",
        partial(by_width, seyfried, real.SEYFRIED),
        partial(judge_widths, real.SEYFRIED),
        source=f"Seyfried et al. 2009, {real.TABULATED}",
        seeds=20,
        quick_seeds=6,
        deviations="The hall's width and the 3 m were not checked against the paper.",
    ),
    Case(
        "measured-kretz",
        "Kretz's bottleneck",
        "94 people before an opening 0.4 m deep. Flow is taken as for Seyfried's.",
        partial(by_width, kretz, real.KRETZ),
        partial(judge_widths, real.KRETZ),
        source=f"Kretz, Grünebohm and Schreckenberg 2006, {real.TABULATED}",
        seeds=20,
        quick_seeds=6,
        deviations="The depth and head count were not checked against the paper. A hall 4 m wide and a start at "
        "3 persons/m2 are assumed.",
    ),
    Case(
        "measured-opening",
        "An opening 3 m wide",
        "348 people in a half-disc of radius 8.6 m, before an opening 1 m deep in a hall 20 m wide. Density and speed "
        "are means in a box 2.8 by 2 m, 0.1 m before it.",
        wide_opening,
        judge_wide_opening,
        source=f"{real.HERMES}; Liao et al. 2014; {real.FROM_TRACKS}",
        seeds=10,
        quick_seeds=10,
    ),
)
