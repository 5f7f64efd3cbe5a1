"""Better doors, exits and pillars: what may vary, the search, and the proof on fresh seeds."""

from evacdesign.optimisation.changes import Design
from evacdesign.optimisation.comparison import Comparison
from evacdesign.optimisation.paired import Gain
from evacdesign.optimisation.proof import Finalist
from evacdesign.optimisation.study import Study
from evacdesign.optimisation.sweep import Sweep

__all__ = ["Comparison", "Design", "Finalist", "Gain", "Study", "Sweep"]
