"""Statistics over runs, and everything else that an assessment concludes."""

from evacdesign.analysis.assessment import Assessment
from evacdesign.analysis.cases import Case, simulate
from evacdesign.analysis.estimates import Estimate, estimate

__all__ = ["Assessment", "Case", "Estimate", "estimate", "simulate"]
