"""What some runs say about a figure."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit


@dataclass(frozen=True)
class Estimate:
    mean: float
    p95: float  # the least of the runs that 95% do not exceed: with under 20 runs, the worst
    ci95: (
        tuple[float, float] | None
    )  # of the mean, by Student's t, and not below zero unless a run is; None from one run
    min: float
    max: float


def estimate(values: Sequence[float]) -> Estimate:
    mean, count = float(np.mean(values)), len(values)
    half = float(stdtrit(count - 1, 0.975) * np.std(values, ddof=1) / np.sqrt(count)) if count > 1 else None
    interval = None if half is None else (max(mean - half, min(*values, 0.0)), mean + half)
    return Estimate(mean, float(np.quantile(values, 0.95, method="inverted_cdf")), interval, min(values), max(values))
