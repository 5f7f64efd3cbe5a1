"""What runs on the same seeds say about the difference between two designs."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import stdtr

from evacdesign.analysis import estimate
from evacdesign.navigation.records import Floats


@dataclass(frozen=True)
class Gain:
    """How much less the second design's figure is than the first's."""

    mean: float
    ci95: tuple[float, float]  # paired, by Student's t
    share: float  # of the first design's mean
    p: float  # the chance of so large a gain by luck alone, one-sided

    @classmethod
    def of(cls, before: Floats, after: Floats) -> Self:
        saved = before - after
        summary, error = estimate(saved.tolist()), float(np.std(saved, ddof=1) / np.sqrt(len(saved)))
        assert summary.ci95 is not None
        p = float(stdtr(len(saved) - 1, -summary.mean / error)) if error else float(summary.mean <= 0)
        return cls(summary.mean, summary.ci95, summary.mean / float(np.mean(before)) if np.any(before) else 0.0, p)

    @property
    def margin(self) -> float:
        return self.ci95[1] - self.mean

    @property
    def is_clear(self) -> bool:
        """Whether its interval leaves out zero."""
        return self.ci95[0] > 0 or self.ci95[1] < 0

    def words(self, unit: str, better: str, worse: str) -> str:
        """As in "31 s sooner, give or take 4"."""
        decimals = int(unit == "s" and self.margin < 2)
        return (
            f"{abs(self.mean):,.{decimals}f} {unit} {better if self.mean >= 0 else worse}, "
            f"give or take {self.margin:,.{decimals}f}"
        )


def time_words(gain: Gain) -> str:
    return gain.words("s", "sooner", "later")


def force_words(gain: Gain) -> str:
    return gain.words("N", "less crush force", "more crush force")


def holm(chances: list[float], level: float) -> list[bool]:
    """Which of some tests pass, such that luck passes any with a chance of `level` at most (Holm's method)."""
    passed = [False] * len(chances)
    for rank, index in enumerate(np.argsort(chances, kind="stable")):
        if chances[index] > level / (len(chances) - rank):
            break
        passed[index] = True
    return passed
