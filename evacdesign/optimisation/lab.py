"""One project's designs: built, checked and run."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from evacdesign.building import Building
from evacdesign.codes import Check
from evacdesign.crowd import Simulation
from evacdesign.errors import InputError
from evacdesign.optimisation.changes import BASELINE, Design, Site
from evacdesign.optimisation.conditions import CALM, PANIC, prepared, with_scenario
from evacdesign.optimisation.journal import digest
from evacdesign.optimisation.rules import Rules, Unbuildable, buildable
from evacdesign.optimisation.sites import Fabric
from evacdesign.optimisation.trials import Sample, Trial, Trials
from evacdesign.scenario import Setup

KEPT_READY = 24  # designs whose meshes stay in memory
SEARCH_SEEDS, PRUNING_SEEDS = 100_000, 200_000  # beyond the scenario's seed, from which the confirming runs count
PATIENCE, PATIENCE_S = 4.0, 60.0  # a run that takes this many times the baseline's calm time, and this more, has jammed


@dataclass(frozen=True)
class Seeds:
    """The seeds of one stage. No two stages share any, so luck in one cannot carry into the next."""

    first: int
    stamp: str = ""  # of the simulator, where runs that another version left in the journal will not do

    def __getitem__(self, count: int) -> range:
        return range(self.first, self.first + count)


class Lab:
    """Runs designs of one building in one scenario."""

    def __init__(self, fabric: Fabric, setup: Setup, trials: Trials) -> None:
        self.fabric, self.setup, self.trials = fabric, setup, trials
        self.costs = fabric.file.optimise.costs
        self.refusals: dict[Design, str | None] = {BASELINE: None}
        self._ready = lru_cache(KEPT_READY)(self._build)
        self.baseline, seed = self._ready(BASELINE)[1], setup.scenario.seed
        self.rules = Rules(fabric.building, setup, self.baseline)
        self.first_run = trials.whole_run(self.baseline, seed + SEARCH_SEEDS)
        panic = trials.whole_run(self._prepare(BASELINE, PANIC, None), seed + SEARCH_SEEDS)
        stamp = digest(self.first_run.people["exit_time"].tobytes(), panic.people["peak_force"].tobytes())
        self.searching = Seeds(seed + SEARCH_SEEDS)
        self.pruning, self.confirming = Seeds(seed + PRUNING_SEEDS, stamp), Seeds(seed, stamp)

    def _build(self, design: Design) -> tuple[Building, Simulation]:
        building = buildable(self.fabric, design)
        return building, prepared(building, self.setup)

    def failures(self, design: Design) -> tuple[Check, ...]:
        return tuple(self.rules.failures(*self._ready(design)))

    def allows(self, design: Design) -> bool:
        if design not in self.refusals:
            try:
                self.refusals[design] = self.rules.unsafe(*self._ready(design))
            except Unbuildable as reason:
                self.refusals[design] = str(reason)
            except InputError:
                self.refusals[design] = "the crowd would not fit round it"
        return self.refusals[design] is None

    @property
    def refused(self) -> Counter[str]:
        return Counter(filter(None, self.refusals.values()))

    def _prepare(self, design: Design, hazard: float, model: str | None) -> Simulation:
        """People stand where they did whatever the hazard, but another model has other bodies."""
        settings: dict[str, object] = {"hazard": hazard}
        if model is not None:
            settings |= {"model": model, "parameters": {}, "time_step": None}
        if design != BASELINE:
            patience_s = PATIENCE * (self.first_run.flow_time_s or 0.0) + PATIENCE_S
            settings["time_limit"] = min(self.setup.scenario.time_limit, patience_s)
        building, ready = self._ready(design)
        setup = with_scenario(self.setup, **settings)
        return prepared(building, setup, ready) if model else replace(ready, scenario=setup.scenario)

    def run(
        self, designs: Sequence[Design], seeds: Seeds, count: int, hazard: float = CALM, model: str | None = None
    ) -> list[Sample]:
        """Each design's outcomes on the same seeds. `model` is another than the scenario's, as it was published."""
        label = ["panic" if hazard == PANIC else "calm", *filter(None, (model, seeds.stamp))]
        return self.trials.run(
            [
                Trial(" ".join([key_of(design), *label]), seeds[count], partial(self._prepare, design, hazard, model))
                for design in designs
            ]
        )


def key_of(design: Design) -> str:
    """Depends on what is built, and not on how it is worded."""
    parts = [json.dumps([change.kind, *vars(change).values()], default=figures_of) for change in design.changes]
    return digest(*sorted(parts)) if parts else "baseline"


def figures_of(site: Site) -> list[float]:
    return [*site.start, *site.end, site.at_m]
