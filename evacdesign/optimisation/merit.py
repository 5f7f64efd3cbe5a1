"""How flow time, crush force and cost are weighed against one another."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from evacdesign.navigation.records import Floats
from evacdesign.project.brief import Costs

THRIFT = 0.006  # a change of the usual price must save this share of the flow time


@dataclass(frozen=True)
class Taste:
    """One way along the Pareto front."""

    force: float  # a share of crush force counts as this much of the same share of flow time
    spend: float | None = None  # the most that may be spent, as a share of what the quickest design costs

    def loss(self, log_time: ArrayLike, log_force: ArrayLike, cost: ArrayLike, costs: Costs) -> Floats:
        """Less is better."""
        usual = np.mean([costs.widen + costs.added_metre / 2, costs.move_exit, costs.new_exit, costs.pillar])
        return np.add(log_time, np.multiply(self.force, log_force)) + np.multiply(THRIFT / (usual or 1.0), cost)


QUICK = Taste(0.1)  # decides the recommendation
OTHERS = (Taste(0.1, spend=0.7), Taste(0.1, spend=0.35), Taste(1.5))


def on_front(figures: Floats) -> Floats:
    """For each row, whether no other is as low in every column and lower in one."""
    mine, theirs = figures[:, None], figures[None]
    return ~np.any(np.all(theirs <= mine, axis=2) & np.any(theirs < mine, axis=2), axis=1)
