"""Rows and pictures for a finding, which holds only if chance would not give it."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from evacdesign.navigation.records import Floats, Records
from evacdesign.validation.case import Chart, Row, Sample, Series, listed, shown
from evacdesign.validation.measuring import standard_error

STANDARD_ERRORS = 2.0  # by which two means must differ
NO_MATTER = 0.1  # a share by which a mean may move with a thing that "makes no difference"


def beyond_chance(first: Floats, second: Floats) -> bool:
    """Whether the first's mean is above the second's. Single runs are taken as they come."""
    error = np.nan_to_num(np.hypot(standard_error(first), standard_error(second)))
    return bool(first.mean() - second.mean() > STANDARD_ERRORS * error)


def against(first: Floats, second: Floats, unit: str) -> str:
    return f"{shown(first.mean())} against {shown(second.mean(), unit)}"


def more(what: str, first: Floats, second: Floats, unit: str = "") -> Row:
    return Row(what, "more", against(first, second, unit), beyond_chance(first, second), binding=False)


def less(what: str, first: Floats, second: Floats, unit: str = "") -> Row:
    return Row(what, "less", against(first, second, unit), beyond_chance(second, first), binding=False)


def alike(what: str, values: Sequence[float], usual: float, unit: str) -> Row:
    holds = bool((np.abs(np.array(values) - usual) <= NO_MATTER * usual).all())
    return Row(what, f"within {NO_MATTER:.0%} of {shown(usual, unit)}", listed(values, unit), holds, binding=False)


def plan(title: str, sample: Sample, people: Mapping[str, Records], window: shapely.Geometry) -> Chart:
    """Some people as dots, and the walls within a window."""
    walls = sample.project.building.floors[0].walkable.boundary.intersection(window)
    series = [Series("", wall.xy[0], wall.xy[1], "walls") for wall in shapely.get_parts(walls)]
    for label, rows in people.items():
        seen = rows[shapely.contains_xy(window, rows["x"], rows["y"])]
        series.append(Series(label, seen["x"], seen["y"], "dots"))
    return Chart(title, "m", "m", series)
