"""Tiny projects for studies, and a laboratory whose runs are given by a formula."""

from types import SimpleNamespace

import numpy as np

from evacdesign.optimisation.changes import Site, Widen
from evacdesign.optimisation.conditions import CALM
from evacdesign.optimisation.lab import Seeds
from evacdesign.optimisation.sites import Fabric
from evacdesign.optimisation.trials import Sample
from evacdesign.project import from_dict
from evacdesign.project.brief import Costs
from evacdesign.scenario import Setup

ROOM = "POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0))"
MAIN = {"name": "Main", "line": [[0, 2], [0, 2.9]]}
WIDTH_ONLY = [{"kind": "width", "door": "Main"}]
ROOM_TOML = f"""
[[floor]]
name = "Room"
walkable = "{ROOM}"

[[exit]]
name = "Main"
line = [[0, 2], [0, 2.9]]

[[crowd]]
count = 24

[optimise]
designs = 3
runs = 5

[[variable]]
kind = "width"
door = "Main"
"""


def room(walkable=ROOM, people=24, **tables):
    """8 x 5 m, with a 0.9 m exit in its west wall."""
    base = {"floor": [{"name": "Room", "walkable": walkable}], "exit": [MAIN], "crowd": [{"count": people}]}
    return from_dict(base | tables)


def fabric_of(project):
    return Fabric(project, project.file)


def widening(door, width_m=1.2):
    return Widen("Room", door, Site((0, 0), (0, 5), 2.5), 0.9, width_m)


class FormulaLab:
    """`time(design, model)` and `force(design, model)` are the truth, and each run has noise of its own."""

    def __init__(self, time, force=lambda design, model: 2000.0, seed=0):
        self.truths, self.rng, self.noise = (time, force), np.random.default_rng(seed), {}
        self.setup, self.costs, self.trials = Setup(), Costs(), SimpleNamespace()
        self.pruning, self.confirming = Seeds(1000), Seeds(1)

    def allows(self, design):
        return True

    def failures(self, design):
        return ()

    def run(self, designs, seeds, count, hazard=CALM, model=None):
        def sample(design):
            noise = self.noise.setdefault((design, seeds, hazard, model), self.rng.normal(size=(2, 40)))[:, :count]
            time, force = (truth(design, model) for truth in self.truths)
            return Sample(time * (1 + 0.03 * noise[0]), force * (1 + 0.15 * noise[1]))

        return [sample(design) for design in designs]
