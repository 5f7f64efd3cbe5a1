"""The search against an exhaustive grid, against chance, and against widening every exit alike."""

from itertools import product

import numpy as np

from evacdesign.optimisation import Design, Gain
from evacdesign.optimisation.changes import BASELINE, Widen
from evacdesign.optimisation.lab import Lab, Seeds
from evacdesign.optimisation.proof import Proof
from evacdesign.optimisation.search import Search
from evacdesign.optimisation.space import Space

JUDGING = Seeds(900_000)  # used by no method
RACING = 0.3  # the share of its runs that random search keeps for telling its best designs apart


def searched(lab: Lab, space: Space, designs: int) -> tuple[Design, int]:
    """The design that a study would put forward, and the runs that it took to find and prune."""
    before = len(lab.trials.asked)
    search = Search(lab, space)
    search.explore(designs)
    design = Proof(lab, 0).pruned([*search.finalists(), BASELINE][0])
    return design, len(lab.trials.asked) - before


def halved(lab: Lab, designs: list[Design], runs: int) -> Design:
    """The quickest, by successive halving within some number of further runs."""
    seeds = 1
    while True:
        times = [np.nan_to_num(one.times_s.mean(), nan=np.inf) for one in lab.run(designs, lab.searching, seeds)]
        kept = min(len(designs) // 2, runs // (4 * seeds) or runs // seeds)
        if kept < 2:
            return designs[int(np.argmin(times))]
        designs = [designs[index] for index in np.argsort(times)[:kept]]
        runs, seeds = runs - kept * seeds, 2 * seeds


def by_chance(lab: Lab, space: Space, runs: int) -> Design:
    """Random search of the same space, under the same rules. All its runs are calm, and it pays no heed to cost."""
    rng, designs = np.random.default_rng(lab.searching.first), dict[Design, None]()
    for choice in space.choices(rng.random((50 * runs, len(space.free)))):
        if lab.allows(design := space.design(choice)):
            designs[design] = None
        if len(designs) >= (1 - RACING) * runs:
            break
    return halved(lab, list(designs), runs - len(designs))


def widened_alike(lab: Lab, space: Space) -> Design:
    """The budget in equal shares among the doors that are exits, as far as their walls allow."""
    doors = [(floor, door) for floor in space.building.floors for door in floor.doors if door.exit]
    changes = []
    for floor, door in doors:
        home = lab.fabric.home(door.id)
        width_m = min(door.width_m + space.extra_width_m / len(doors), home.room_m)
        changes += [Widen(floor.name, door.id, home, door.width_m, width_m)] * (width_m > door.width_m + 0.01)
    return Design.of(changes)


def grid(lab: Lab, space: Space) -> list[Design]:
    choices = space.repaired(np.array(list(product(*map(range, space.counts)))))
    return [design for design in dict.fromkeys(map(space.design, choices)) if lab.allows(design)]


def margin(gain: Gain) -> str:
    return f"{gain.share:+.1%} ({gain.mean:.1f} s, give or take {gain.margin:.1f})"
