"""Take out the changes that do not earn their place, then test what is left on seeds that it has never met."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from evacdesign.codes import Check
from evacdesign.errors import InputError
from evacdesign.optimisation.changes import BASELINE, Change, Design
from evacdesign.optimisation.conditions import CALM, PANIC
from evacdesign.optimisation.lab import Lab, Seeds
from evacdesign.optimisation.merit import QUICK, on_front
from evacdesign.optimisation.paired import Gain, force_words, holm, time_words
from evacdesign.optimisation.trials import Sample

WORTH = {CALM: 0.01, PANIC: 0.05}  # the least share of flow time, or of crush force, that is worth building for
FELT_N = 100.0  # a fall in force that is smaller is of no account, whatever its share
LOOKS = {CALM: (6, 12, 32), PANIC: (4, 10)}  # seeds at which pruning sees whether it can tell yet
SURE = 0.005  # the chance of luck at which a change is kept after an early look
LIKELY = {CALM: 0.05, PANIC: 0.02}  # and after the last. Force is a second chance, so its test is stiffer
LUCK = 0.025  # the most that the chance may be of confirming any design that is no better than the baseline
SECOND_MODEL_RUNS = 8
OBSTACLES_DOUBTED = (
    "Models often favour an obstacle before a door, and experiments with people have not borne that out "
    "(Garcimartín et al. 2018; Feliciani et al. 2020). Do not rely on such a gain."
)


@dataclass(frozen=True)
class Effect:
    """What a design would lose without one of its changes. None where the rest cannot do without it."""

    time: Gain | None
    force: Gain | None

    def words(self) -> str:
        if self.time is None or self.force is None:
            return "needed by the other changes"
        return "; ".join([time_words(self.time), *[force_words(self.force)] * self.force.is_clear])


@dataclass(frozen=True, eq=False)
class Finalist:
    """A design's runs on the fresh seeds, and what they gain on the baseline's."""

    design: Design
    cost: float
    calm: Sample
    panic: Sample
    time_gain: Gain
    force_gain: Gain
    failures: tuple[Check, ...]  # of the code checks
    confirmed: bool = False  # better than the baseline in time or force, beyond luck
    on_front: bool = False
    effects: dict[Change, Effect] = field(default_factory=dict)

    @property
    def flow_time_s(self) -> float:
        return float(self.calm.times_s.mean())

    @property
    def peak_force_n(self) -> float:
        return float(self.panic.forces_n.mean())

    @property
    def has_a_price(self) -> bool:
        """Whether it is clearly worse than the baseline in time or in force."""
        return any(is_worth(gain, hazard, -1) and gain.ci95[1] < 0 for hazard, gain in self.gains.items())

    def sentences(self) -> list[str]:
        """Each change in words, with its own effect where that was measured."""
        effects = {change: f": {effect.words()}" for change, effect in self.effects.items()}
        return [change.words() + effects.get(change, "") for change in self.design.changes]

    @property
    def gains(self) -> dict[float, Gain]:
        return {CALM: self.time_gain, PANIC: self.force_gain}


def is_worth(gain: Gain, hazard: float, sign: int = 1) -> bool:
    return sign * gain.share >= WORTH[hazard] and (hazard == CALM or sign * gain.mean >= FELT_N)


def gain_of(before: Sample, after: Sample, hazard: float) -> Gain:
    """In flow time when calm, and in crush force in panic."""
    return Gain.of(before.times_s, after.times_s) if hazard == CALM else Gain.of(before.forces_n, after.forces_n)


class Proof:
    """The stages after the search. `notes` gathers what the user must be told of them."""

    def __init__(self, lab: Lab, runs: int) -> None:
        self.lab, self.runs = lab, runs
        self.notes: list[str] = []

    def pruned(self, design: Design) -> Design:
        """Without each change, the dearest first, that the rest do as well without."""
        for change in sorted(design.changes, key=lambda change: -change.cost(self.lab.costs)):
            rest = design.without(change)
            if self.lab.allows(rest) and not any(self._earns(design, rest, hazard) for hazard in (CALM, PANIC)):
                design = rest
        for obstacle in design.obstacles:
            if self.lab.allows(design.without(obstacle)) and not self._second_model_agrees(design, obstacle):
                design = design.without(obstacle)
        return design

    def _earns(self, design: Design, rest: Design, hazard: float) -> bool:
        for runs in LOOKS[hazard]:
            before, after = self.lab.run([rest, design], self.lab.pruning, runs, hazard)
            if not after.everyone_out or (not before.everyone_out and rest != BASELINE):
                return after.everyone_out
            if hazard == CALM and not before.everyone_out:
                return True
            gain = gain_of(before, after, hazard)
            if gain.p < SURE or gain.share < WORTH[hazard] / 2:
                break
        return gain.p < LIKELY[hazard] and is_worth(gain, hazard)

    def _second_model_agrees(self, design: Design, obstacle: Change) -> bool:
        """Whether another crowd model also gains from an obstacle, in a figure that the first gained in."""
        model = "helbing" if self.lab.setup.scenario.model == "anticipatory" else "anticipatory"
        rest, agrees, found = design.without(obstacle), False, []
        for hazard in (hazard for hazard in (CALM, PANIC) if self._earns(design, rest, hazard)):
            try:
                before, after = self.lab.run([rest, design], self.lab.pruning, SECOND_MODEL_RUNS, hazard, model)
            except InputError:
                found.append("its larger bodies do not fit in")
                break
            if not (before.everyone_out and after.everyone_out):
                found.append("not everyone got out")
                continue
            gain = gain_of(before, after, hazard)
            agrees |= gain.p < LIKELY[CALM] and is_worth(gain, hazard)
            found.append((time_words if hazard == CALM else force_words)(gain))
        verdict = "agrees, so it is kept" if agrees else "does not bear the gain out, so it was taken out"
        checked = f"was checked under a second model, {model} ({'; '.join(found) or 'no gain'})"
        self.notes += [f'"{obstacle.words()}" {checked}. That model {verdict}.', OBSTACLES_DOUBTED]
        return agrees

    def _samples(self, designs: Sequence[Design], seeds: Seeds) -> list[tuple[Sample, Sample]]:
        return list(zip(*(self.lab.run(designs, seeds, self.runs, hazard) for hazard in (CALM, PANIC)), strict=True))

    def baseline(self) -> Finalist:
        calm, panic = self._samples([BASELINE], self.lab.confirming)[0]
        nothing = Gain(0.0, (0.0, 0.0), 0.0, 1.0)
        return Finalist(BASELINE, 0.0, calm, panic, nothing, nothing, self.lab.failures(BASELINE), on_front=True)

    def confirmed(self, designs: Sequence[Design], baseline: Finalist) -> list[Finalist]:
        """The finalists that trap nobody, cheapest first. Luck is shared among all of their tests."""
        finalists = []
        for design, (calm, panic) in zip(designs, self._samples(designs, self.lab.confirming), strict=True):
            if calm.everyone_out and panic.everyone_out:
                gains = gain_of(baseline.calm, calm, CALM), gain_of(baseline.panic, panic, PANIC)
                finalists.append(
                    Finalist(design, design.cost(self.lab.costs), calm, panic, *gains, self.lab.failures(design))
                )
            else:
                changes = "; ".join(change.words() for change in design.changes)
                self.notes.append(f"One finalist was dropped, since it left someone inside in a fresh run: {changes}.")
        tests = [(one, hazard, gain) for one in finalists for hazard, gain in one.gains.items()]
        passed = holm([gain.p for _, _, gain in tests], LUCK)
        winners = [
            one for (one, hazard, gain), yes in zip(tests, passed, strict=True) if yes and is_worth(gain, hazard)
        ]
        front = on_front(np.array([(one.cost, one.flow_time_s, one.peak_force_n) for one in (baseline, *winners)]))
        leading = [one for one, leads in zip(winners, front[1:], strict=True) if leads]
        finalists = [replace(one, confirmed=one in winners, on_front=one in leading) for one in finalists]
        return sorted(finalists, key=lambda one: one.cost)

    def recommended(self, finalists: Sequence[Finalist]) -> Finalist | None:
        def loss(one: Finalist) -> float:
            return float(QUICK.loss(np.log(one.flow_time_s), np.log(one.peak_force_n + 1), one.cost, self.lab.costs))

        return min((one for one in finalists if one.confirmed and not one.has_a_price), key=loss, default=None)

    def explained(self, finalist: Finalist) -> Finalist:
        """With each change's own effect, on the fresh seeds."""
        rests = {change: finalist.design.without(change) for change in finalist.design.changes}
        rests = {change: rest for change, rest in rests.items() if self.lab.allows(rest)}
        effects = dict.fromkeys(finalist.design.changes, Effect(None, None))
        for change, (calm, panic) in zip(rests, self._samples([*rests.values()], self.lab.confirming), strict=True):
            if calm.everyone_out:
                effects[change] = Effect(gain_of(calm, finalist.calm, CALM), gain_of(panic, finalist.panic, PANIC))
        return replace(finalist, effects=effects)
