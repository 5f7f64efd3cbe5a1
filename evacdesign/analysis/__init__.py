"""Statistics over runs, and everything else that an assessment concludes."""

from evacdesign.analysis.assessment import Assessment
from evacdesign.analysis.cases import Case
from evacdesign.analysis.estimates import Estimate, estimate
from evacdesign.analysis.maps import Curve
from evacdesign.analysis.travel import EscapeRoute

__all__ = ["Assessment", "Case", "Curve", "EscapeRoute", "Estimate", "estimate"]
