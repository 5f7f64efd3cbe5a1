"""Find good designs with few runs.

Each round, differential evolution proposes the designs that look best on the surrogate, and the rest are scouts
or made by chance from the leaders, for what the surrogate cannot see. All get one calm run on the same seed. Only
those near the best for their cost get a second, and a run in panic. The leaders then race on more and more seeds.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np
from scipy.spatial import KDTree

from evacdesign.navigation.records import Floats, Indices
from evacdesign.optimisation.changes import BASELINE, Design
from evacdesign.optimisation.conditions import PANIC
from evacdesign.optimisation.lab import Lab
from evacdesign.optimisation.merit import OTHERS, QUICK, Taste
from evacdesign.optimisation.queueing import Queueing
from evacdesign.optimisation.scouting import Scouts
from evacdesign.optimisation.space import Space
from evacdesign.optimisation.surrogate import Correction, evolve

FEWEST_A_ROUND, MOST_ROUNDS = 6, 14  # a round does not depend on the number of cores, so nor does the result
PROMISING = 1.04  # times the quickest design that costs no more
TIME_NOISE, FORCE_NOISE = 0.5, 1.5  # see `Correction`
TIME_WEIGHTS, FORCE_WEIGHTS = np.array([1.0, 0.0, 0.0]), np.array([0.0, 0.5, 0.0])
ALIKE, UNLIKE = 0.09, 0.7  # in `Space.features`: a run cannot tell nearer designs apart, nor speak for further ones
MOST_REFUSALS = 6  # in a row, for one proposal
RULED_OUT = 1.0  # added to a loss: as bad as taking nearly three times as long
RACE_SEEDS, SIDE_RACE_SEEDS = (4, 8, 16), (4,)
SEARCH_SHARES = (0.05, 0.5)  # of a study's time, roughly, at which the rounds start and end


@dataclass(eq=False)
class Tried:
    """A design that was proposed, and its runs so far. One that was refused has none."""

    design: Design
    choice: Indices
    cost: float
    times_s: Floats = field(default_factory=lambda: np.empty(0))
    forces_n: Floats = field(default_factory=lambda: np.empty(0))
    traps: bool = False

    @property
    def is_feasible(self) -> bool:
        return len(self.times_s) > 0 and not self.traps

    @property
    def time_s(self) -> float:
        return float(self.times_s.mean())

    @property
    def force_n(self) -> float | None:
        return float(self.forces_n.mean()) if len(self.forces_n) else None


class Search:
    """The designs of one space that have been tried."""

    def __init__(self, lab: Lab, space: Space) -> None:
        self.lab, self.space = lab, space
        self.rng = np.random.default_rng(lab.searching.first)
        self.queueing = Queueing(space, lab.baseline, lab.first_run)
        self.scouts = Scouts(space)
        self.baseline = Tried(BASELINE, np.zeros(len(space.counts), int), 0.0)
        self.tried = {BASELINE: self.baseline}
        self.measure([self.baseline], RACE_SEEDS[0], 2)
        self.baseline.traps = False  # a jam in panic is what a design may cure

    @property
    def simulated(self) -> list[Tried]:
        return [one for one in self.tried.values() if len(one.times_s) and one.design != BASELINE]

    def explore(self, designs: int) -> None:
        """Simulate this many designs, or all that there are."""
        size = max(FEWEST_A_ROUND, -(-designs // MOST_ROUNDS))
        for turn in range(2 * MOST_ROUNDS):
            done = len(self.simulated)
            shares = np.interp((done, done + size), (0, designs), SEARCH_SHARES)
            self.lab.trials.stage("Trying designs", *shares)
            if not (
                batch := list(islice(self._proposals(size, OTHERS[turn % len(OTHERS)]), min(size, designs - done)))
            ):
                return
            self.measure(batch, 1, 0)
            self.measure([one for one in batch if self._is_promising(one)], 2, 1)

    def measure(self, batch: Sequence[Tried], calm_runs: int, panic_runs: int) -> None:
        designs, seeds = [one.design for one in batch], self.lab.searching
        calm, panic = self.lab.run(designs, seeds, calm_runs), self.lab.run(designs, seeds, panic_runs, PANIC)
        for one, times, forces in zip(batch, calm, panic, strict=True):
            one.times_s = max(one.times_s, times.times_s, key=len)
            one.forces_n = max(one.forces_n, forces.forces_n, key=len)
            one.traps |= not (times.everyone_out and forces.everyone_out)

    def _is_promising(self, one: Tried) -> bool:
        rivals = [other.times_s[0] for other in self.tried.values() if other.is_feasible and other.cost <= one.cost]
        return one.is_feasible and one.times_s[0] <= PROMISING * min(rivals)

    def _proposals(self, size: int, aside: Taste) -> Iterator[Tried]:
        """The surrogate's best, for the recommendation and for another part of the front; scouts; then by chance."""
        surrogate = self._surrogate()
        quick = self._loss(surrogate, QUICK)
        leaders = self._ranked(quick)[:5]
        sources = (
            self._evolved(quick, size // 4 + 1, ALIKE),
            self._evolved(self._loss(surrogate, aside), size // 4, ALIKE),
            (self._scouted(leaders[0], quick) for _ in range(size // 2)),
            self._evolved(quick, size // 3, UNLIKE),
            (self._admit(self._variations(leaders)) for _ in range(size)),
        )
        return islice(filter(None, chain(*sources)), size)

    def _evolved(self, loss: Callable[[Indices], Floats], count: int, apart: float) -> Iterator[Tried | None]:
        """The best that are this far from all that are known. An obstacle is proposed only once runs speak for it."""
        known = self._ranked(loss) if apart == ALIKE else []  # a search for something unlike starts afresh
        starts = np.array([one.choice for one in known], int).reshape(len(known), len(self.space.counts))
        choices = evolve(self.space, loss, starts, self.rng)
        ranked = self._novel(choices[loss(choices) <= loss(self.space.unobstructed(choices))], apart)
        yield from (self._admit(ranked) for _ in range(count))

    def _scouted(self, leader: Tried, loss: Callable[[Indices], Floats]) -> Tried | None:
        tried = np.array([one.choice for one in self.tried.values() if self.lab.allows(one.design)])
        return self._admit(self.scouts.next(tried, leader.choice, loss))

    def _novel(self, choices: Indices, apart: float) -> Iterator[Indices]:
        known = KDTree(self.space.features(np.array([one.choice for one in self.tried.values()])))
        features, taken = self.space.features(choices), [np.inf]
        for index in np.flatnonzero(known.query(features)[0] > apart):
            if all(np.linalg.norm(features[index] - other) > apart for other in taken):
                taken.append(features[index])
                yield choices[index]

    def _admit(self, choices: Iterable[Indices]) -> Tried | None:
        """The first of some choices that is new and allowed."""
        refusals, seen = 0, {one.choice.tobytes() for one in self.tried.values()}
        for choice in choices:
            if choice.tobytes() in seen or (design := self.space.design(choice)) in self.tried:
                continue
            one = self.tried[design] = Tried(design, choice, design.cost(self.lab.costs))
            if self.lab.allows(design):
                return one
            if (refusals := refusals + 1) == MOST_REFUSALS:
                break
        return None

    def _variations(self, leaders: Sequence[Tried]) -> Iterator[Indices]:
        """Leaders with one variable drawn afresh; then, if all those are known, any designs at all."""
        chance = self.space.choices(self.rng.random((100, len(self.space.free))))
        for fresh in chance[:50]:
            choice = leaders[int(self.rng.integers(len(leaders)))].choice.copy()
            columns = self.space.columns(int(self.rng.integers(len(self.space.variables))))
            choice[columns] = fresh[columns]
            yield self.space.repaired(choice[None])[0]
        yield from chance[50:]

    def _surrogate(self) -> Callable[[Indices], tuple[Floats, Floats]]:
        """The logarithms of any designs' flow time and force, by all that is known so far."""
        tried, space = list(self.tried.values()), self.space
        choices, usable = np.array([one.choice for one in tried]), np.array([one.is_feasible for one in tried])
        parts, features = self.queueing.estimate(choices), space.features(choices)
        times = [one.times_s if one.is_feasible else self.baseline.times_s[:1] for one in tried]
        forces = [one.forces_n + 1 if one.is_feasible else np.empty(0) for one in tried]
        fits = []
        for runs, weights, noise in ((times, TIME_WEIGHTS, TIME_NOISE), (forces, FORCE_WEIGHTS, FORCE_NOISE)):
            counts = np.array([len(own) for own in runs])
            has = counts > 0
            values = levelled([np.log(own) for own in runs if len(own)])
            fits.append(Correction(parts[has], features[has], values, counts[has], usable[has], weights, noise))

        def guess(choices: Indices) -> tuple[Floats, Floats]:
            own = self.queueing.estimate(choices), space.features(choices)
            return fits[0](*own) + RULED_OUT * space.clashes(choices), fits[1](*own)

        return guess

    def _loss(self, surrogate: Callable[[Indices], tuple[Floats, Floats]], taste: Taste) -> Callable[[Indices], Floats]:
        ceiling = np.inf if taste.spend is None else taste.spend * self._ranked(self._loss(surrogate, QUICK))[0].cost

        def loss(choices: Indices) -> Floats:
            cost = self.space.cost(choices)
            return taste.loss(*surrogate(choices), cost, self.lab.costs) + RULED_OUT * (cost > (ceiling or np.inf))

        return loss

    def _ranked(self, loss: Callable[[Indices], Floats]) -> list[Tried]:
        feasible = [one for one in self.tried.values() if one.is_feasible]
        return [
            feasible[index] for index in np.argsort(loss(np.array([one.choice for one in feasible])), kind="stable")
        ]

    def finalists(self) -> list[Design]:
        """The winner of a race for each taste, that for the recommendation first."""
        surrogate, entrants = self._surrogate(), int(np.clip(len(self.simulated) // 8, 4, 16))
        winners: list[Tried] = []
        for number, taste in enumerate((QUICK, *OTHERS)):
            self.lab.trials.stage("Racing the best designs", *(SEARCH_SHARES[1] + 0.04 * (number + np.arange(2))))
            ranked = [one for one in self._ranked(self._loss(surrogate, Taste(taste.force))) if one.design.changes]
            if taste.spend is not None:
                ranked = [one for one in ranked if winners and one.cost <= taste.spend * winners[0].cost]
            count, seeds = (entrants, RACE_SEEDS) if taste is QUICK else (entrants // 4 + 1, SIDE_RACE_SEEDS)
            winners += self.race(ranked[:count], taste, seeds)
        return [one.design for one in winners]

    def race(self, entrants: list[Tried], taste: Taste, rounds: Sequence[int]) -> list[Tried]:
        """Successive halving. Gives the winner, or nothing if all trapped someone."""
        for runs in rounds:
            panic_runs = runs if taste.force > 1 else runs // 4
            self.measure(entrants, runs, panic_runs)
            entrants = [one for one in entrants if one.is_feasible]
            times = [np.log(one.times_s[:runs].mean()) for one in entrants]
            forces = [np.log(one.forces_n[:panic_runs].mean() + 1) for one in entrants]
            order = np.argsort(taste.loss(times, forces, [one.cost for one in entrants], self.lab.costs), kind="stable")
            entrants = [entrants[index] for index in order[: -(-len(order) // 2)]]
            if len(entrants) < 2:
                break
        return entrants[:1]


def levelled(series: list[Floats]) -> Floats:
    """Each design's mean, less what its later seeds add for every design: poor designs have had only the first."""
    table = np.full((len(series), max(map(len, series))), np.nan)
    for row, own in zip(table, series, strict=True):
        row[: len(own)] = own
    return np.nanmean(table - np.nanmean(table - table[:, :1], axis=0), axis=1)
