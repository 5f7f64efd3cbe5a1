"""The standard tests, the experiments and the papers' findings, as ordinary projects."""

from evacdesign.validation.running import Result, run_case
from evacdesign.validation.selection import select

__all__ = ["Result", "run_case", "select"]
