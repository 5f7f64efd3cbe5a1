"""IMO's tests that RiMEA does not share."""

import numpy as np

from evacdesign.crowd import Run
from evacdesign.validation.case import Case, Chart, Samples, Series, Trial, Verdicts, rising
from evacdesign.validation.layouts import across, crowd, joined, level, strip
from evacdesign.validation.measuring import last_of, tracks_of

IMO = "IMO MSC.1/Circ.1533 (2016), annex 3, appendix 2, as summarised by the JuPedSim developers"
MEN = "imo-men-30-50"
PACKED = 4.0  # persons/m2: IMO's greatest starting density
OPPOSING = (0, 10, 50, 100)
FDS_EVAC_S = (50.0, 75.0, 106.9, 136.1)  # Korhonen's FDS+Evac guide, 2021


def counterflow(opposing: int) -> Trial:
    space = joined(strip(0, 10, 10), strip(10, 20, 2), strip(20, 30, 10))
    crowds = [
        crowd(strip(0, 100 / PACKED / 10 + 0.3, 10), 100, exit="East"),
        crowd(strip(30 - opposing / PACKED / 10 - 0.3, 30, 10), opposing, exit="West"),
    ]
    return Trial(level(space, {"West": across(0, 10), "East": across(30, 10)}, crowds, profile=MEN), 0.5)


def last_into_second_room(run: Run) -> float:
    rows, times = tracks_of(run)
    there = (rows["person"] < 100) & (rows["x"] >= 20)
    return last_of(np.sort(times[there][np.unique(rows["person"][there], return_index=True)[1]]), 100)


def judge_counterflow(samples: Samples) -> Verdicts:
    times = [samples[opposing].mean(last_into_second_room) for opposing in OPPOSING]
    yield rising("Time until the last is in room 2, against 0, 10, 50 and 100", times, "s")
    series = [Series("FDS+Evac", OPPOSING, FDS_EVAC_S, "marks"), Series("simulated", OPPOSING, times)]
    yield Chart("Last into room 2", "people in counterflow", "s", series)


CASES = (
    Case(
        "imo-8",
        "Counterflow",
        "Two rooms 10 m square, joined by a corridor 10 by 2 m. 100 men cross from the far wall of one, against 0, 10, "
        "50 or 100 from the other. A gridlock would leave someone inside.",
        IMO,
        lambda: {opposing: counterflow(opposing) for opposing in OPPOSING},
        judge_counterflow,
        seeds=50,
        quick_seeds=3,
        deviations="Each far wall is an exit for those who walk towards it.",
    ),
)
