"""Two plans, run on the same seeds."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from evacdesign.analysis.places import Places
from evacdesign.analysis.stranded import Stranded, stranded
from evacdesign.optimisation.conditions import CALM, PANIC, for_study, prepared, terms, with_scenario
from evacdesign.optimisation.paired import Gain, force_words, time_words
from evacdesign.optimisation.trials import Sample, Trial, Trials
from evacdesign.project import Project

SAME_RUNS = {"runs", "seed", "hazard"}  # settings that a comparison makes the same for both


@dataclass(frozen=True, eq=False)
class Side:
    project: Project
    occupants: int
    calm: Sample
    panic: Sample
    stranded: tuple[Stranded, ...]  # in the first calm run that leaves anyone inside


@dataclass(frozen=True, eq=False)
class Comparison:
    """Gains are the second plan's over the first."""

    first: Side
    second: Side
    seeds: range

    @property
    def everyone_out(self) -> bool:
        return self.first.calm.everyone_out and self.second.calm.everyone_out

    @property
    def time_gain(self) -> Gain | None:
        """None if either leaves anyone inside."""
        return Gain.of(self.first.calm.times_s, self.second.calm.times_s) if self.everyone_out else None

    @property
    def force_gain(self) -> Gain:
        return Gain.of(self.first.panic.forces_n, self.second.panic.forces_n)

    def verdicts(self) -> Iterator[str]:
        for gain, words, figure in ((self.time_gain, time_words, "Calm"), (self.force_gain, force_words, "Panic")):
            if gain is None:
                yield f"{figure}: not everyone gets out, so flow times cannot be compared."
            else:
                yield f"{figure}: in the second, {words(gain)}." + " That could be chance." * (not gain.is_clear)

    def notes(self) -> Iterator[str]:
        first, second = sides = self.first, self.second
        if first.occupants != second.occupants:
            yield (
                f"The first holds {first.occupants} people and the second {second.occupants}, so more than the design "
                "differs. Give --occupants to make them equal."
            )
        settings = [for_study(side.project.setup).scenario.model_dump(exclude=SAME_RUNS) for side in sides]
        if unlike := [key for key, value in settings[0].items() if settings[1][key] != value]:
            yield f"Their scenarios differ too, in {', '.join(unlike)}."
        for side, which in zip(sides, ("first", "second"), strict=True):
            if side.project.building.needs_review:
                yield f"The reading of the {which} needs review. `evacdesign inspect` shows what to check."
            if not side.panic.everyone_out:
                yield f"In panic, not everyone gets out of the {which}."
        yield from dict.fromkeys(line for side in sides for line in terms(side.project.setup))


def compare_plans(first: Project, second: Project, seeds: range, trials: Trials) -> Comparison:
    sides = []
    for number, project in enumerate((first, second)):
        building, setup = project.building, for_study(project.setup)
        ready = prepared(building, setup)
        trials.stage(f"Evacuating {project.name}", number / 2, (number + 1) / 2)
        calm, panic = trials.run(
            [
                Trial(
                    f"{number} {level}", seeds, partial(prepared, building, with_scenario(setup, hazard=level), ready)
                )
                for level in (CALM, PANIC)
            ]
        )
        inside = [
            group
            for seed in calm.trapping(seeds)[:1]
            for group in stranded(Places(building), trials.whole_run(ready, seed))
        ]
        sides.append(Side(project, ready.occupants, calm, panic, tuple(inside)))
    return Comparison(sides[0], sides[1], seeds)
