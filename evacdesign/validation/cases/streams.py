"""A stream of even density, for speed against density.

A project has no closed loop, so a straight corridor is filled from end to end, and watched in its middle until just
before the tail of the crowd, or the thinning that spreads back from the exit, can get there.
"""

from typing import Any, NamedTuple

import numpy as np

from evacdesign.validation.case import Sample, Trial
from evacdesign.validation.layouts import across, crowd, level, strip
from evacdesign.validation.measuring import STRIDE_S, Traffic, mean_traffic, traffic

SETTLING_S = 10.0
SINGLE_FILE_M = 0.5  # too narrow to pass in
FASTEST_WALKER = 1.9  # m/s
FASTEST_WAVE = 1.3  # m/s, backwards: a body's depth in one time gap
PACKED_FLOW = 2.2  # persons/(m s): above anything measured, so that flow over density bounds the speed of a crowd


class Stream(NamedTuple):
    """A corridor's width, the length of the box that starts at x = 0, and for how long it is watched."""

    width: float
    box_m: float
    watched_s: float

    def trial(self, density: float, **scenario: Any) -> Trial:
        duration = SETTLING_S + self.watched_s + 2 * STRIDE_S
        behind = round(duration * min(FASTEST_WALKER, PACKED_FLOW / density))
        ahead = round(self.box_m + duration * FASTEST_WAVE)
        space = strip(-behind, ahead, self.width)
        people = crowd(space, round(density * space.area))
        tables = level(space, {"Exit": across(ahead, self.width)}, [people], time_limit=duration, **scenario)
        return Trial(tables, STRIDE_S, cut_short=True)

    def traffic(self, sample: Sample) -> Traffic:
        box, end = strip(0, self.box_m, self.width), SETTLING_S + self.watched_s
        return mean_traffic([traffic(run, box, SETTLING_S, end) for run in sample.runs])


def weidmann(density: Any) -> Any:
    """Speed in m/s on the level: 1.34 (1 - exp(-1.913 (1/density - 1/5.4)))."""
    return np.maximum(1.34 * (1 - np.exp(-1.913 * (1 / density - 1 / 5.4))), 0.0)
