"""A study from start to finish, and its answer."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from evacdesign.analysis.places import Places
from evacdesign.analysis.stranded import Stranded, stranded
from evacdesign.building import Building
from evacdesign.crowd import Run, Simulation, run_seeds
from evacdesign.optimisation.changes import BASELINE, Design
from evacdesign.optimisation.conditions import CALM, PANIC, for_study, prepared, terms, with_scenario
from evacdesign.optimisation.lab import Lab
from evacdesign.optimisation.proof import Finalist, Proof
from evacdesign.optimisation.search import RACE_SEEDS, SEARCH_SHARES, Search, Tried
from evacdesign.optimisation.sites import Fabric
from evacdesign.optimisation.space import Space
from evacdesign.optimisation.trials import Trials
from evacdesign.optimisation.variables import Queue, queues_of, variables_of
from evacdesign.project import Project
from evacdesign.project.tables import ProjectFile
from evacdesign.workers import Workers

LEAST_EXTRA_M, EXTRA_SHARE = 1.0, 0.25  # the budget, unless one is given: this share of the exits' width, or that


@dataclass(frozen=True, eq=False)
class Study:
    """What `optimise` found. Figures are means over runs on seeds that the search never used."""

    project: Project  # with the study's scenario
    simulation: Simulation  # of the baseline
    extra_width_m: float
    baseline: Finalist | None  # None if it leaves anyone inside, and so nothing can be compared with it
    finalists: tuple[Finalist, ...] = ()  # the recommended one first, if there is one; then the cheapest first
    recommended: Finalist | None = None
    notes: tuple[str, ...] = ()
    stranded: tuple[Stranded, ...] = ()
    variables: tuple[str, ...] = ()
    tried: tuple[Tried, ...] = ()  # the search's own figures, from a run or two
    refused: tuple[tuple[str, int], ...] = ()  # why designs were not simulated, and how many
    runs: int = 0

    @property
    def everyone_out(self) -> bool:
        """In every calm run of the baseline."""
        return self.baseline is not None

    def building(self, finalist: Finalist) -> Building:
        return finalist.design.built(self.project.building)

    def examples(self, finalist: Finalist, workers: Workers) -> tuple[Run, Run]:
        """The first of a finalist's fresh runs in full, calm and in panic."""
        building, setup = self.building(finalist), self.project.setup
        simulations = [prepared(building, with_scenario(setup, hazard=level)) for level in (CALM, PANIC)]
        calm, panic = (run_seeds(one, [setup.scenario.seed], workers)[0] for one in simulations)
        return calm, panic

    def verdict(self) -> str:
        if self.baseline is None:
            return "Not everyone gets out of the building as it is drawn, so no design can be compared with it."
        if (best := self.recommended) is not None:
            time, force = ("" if gain.is_clear else " (a change within chance)" for gain in best.gains.values())
            return (
                f"The recommended design takes flow time from {self.baseline.flow_time_s:.0f} s to "
                f"{best.flow_time_s:.0f} s{time}, and peak crush force in panic from "
                f"{self.baseline.peak_force_n:,.0f} N to {best.peak_force_n:,.0f} N{force}."
            )
        if any(one.confirmed for one in self.finalists):
            return "Nothing is recommended: each design that gains in time or in force loses in the other."
        if not self.variables:
            return "Nothing is recommended: there is no change that the budget, the locks and the walls allow."
        return "Nothing is recommended: no design was shown to beat the building as it is drawn."


def budget_of(building: Building, file: ProjectFile) -> float:
    if file.optimise.extra_width is not None:
        return file.optimise.extra_width
    return max(LEAST_EXTRA_M, round(EXTRA_SHARE * sum(way.line.length for way in building.exits), 1))


def open_lab(project: Project, file: ProjectFile, trials: Trials) -> Lab:
    trials.stage("Evacuating the building as it is drawn", 0.0, SEARCH_SHARES[0])
    return Lab(Fabric(project, file), with_scenario(for_study(project.setup), runs=file.optimise.runs), trials)


def space_of(lab: Lab) -> Space:
    building, budget_m = lab.fabric.building, budget_of(lab.fabric.building, lab.fabric.file)
    variables = variables_of(lab.fabric, queues_of(lab.baseline, lab.first_run), budget_m)
    return Space(building, *variables, budget_m, lab.costs)


def conduct(project: Project, file: ProjectFile, trials: Trials) -> Study:
    lab = open_lab(project, file, trials)
    notes = [*terms(project.setup)]
    study = Study(replace(project, setup=lab.setup, file=file), lab.baseline, budget_of(project.building, file), None)
    if lab.first_run.not_out:
        return replace(
            study, notes=tuple(notes), stranded=tuple(stranded(Places(project.building), lab.first_run)), runs=1
        )
    space, proof = space_of(lab), Proof(lab, file.optimise.runs)
    baseline = proof.baseline()
    if seeds := trapping_seeds(lab):
        groups = stranded(Places(project.building), trials.whole_run(lab.baseline, seeds[0]))
        return replace(study, notes=tuple(notes), stranded=tuple(groups), runs=len(trials.asked))
    tried, designs = [], []
    if space.variables:
        search = Search(lab, space)
        search.explore(file.optimise.designs)
        designs, tried = search.finalists(), search.simulated
    for number, design in enumerate(designs):
        trials.stage("Taking out changes that do not earn their place", 0.66 + 0.04 * number, 0.7 + 0.04 * number)
        designs[number] = proof.pruned(design)
    trials.stage("Confirming on fresh seeds", 0.82, 0.86)
    finalists = proof.confirmed(distinct(designs), baseline)
    if best := proof.recommended(finalists):
        trials.stage("Measuring each change", 0.92, 0.95)
        finalists.remove(best)
        finalists.insert(0, best := proof.explained(best))
    notes += [*proof.notes, *limits(lab, queues_of(lab.baseline, lab.first_run), baseline)]
    return replace(
        study,
        baseline=baseline,
        finalists=tuple(finalists),
        recommended=best,
        notes=tuple(dict.fromkeys(notes)),
        variables=tuple(variable.words() for variable in space.variables),
        tried=tuple(one for one in tried if one.is_feasible),
        refused=tuple((lab.refused + Counter("it left someone inside" for one in tried if one.traps)).most_common()),
        runs=len(trials.asked),
    )


def distinct(designs: Sequence[Design]) -> list[Design]:
    """The first of those that differ only in where things stand."""
    kinds: dict[tuple[object, ...], Design] = {}
    for design in designs:
        sizes = tuple((one.kind, getattr(one, "door", None), getattr(one, "width_m", None)) for one in design.changes)
        kinds.setdefault(sizes, design)
    return [design for design in kinds.values() if design.changes]


def trapping_seeds(lab: Lab) -> list[int]:
    """The seeds, among those that the search and the confirmation rest on, with which the baseline traps anyone."""
    stages = (lab.confirming, lab.setup.scenario.runs), (lab.searching, RACE_SEEDS[0])
    return [seed for seeds, count in stages for seed in lab.run([BASELINE], seeds, count)[0].trapping(seeds[count])]


def limits(lab: Lab, queues: Sequence[Queue], baseline: Finalist) -> Iterator[str]:
    """What the study could not do, or could not be sure of."""
    if lab.fabric.building.needs_review:
        yield "The reading of the plan needs review, and the study rests on it. See `evacdesign inspect`."
    if not baseline.panic.everyone_out:
        yield "In panic, not everyone gets out of the building as it is drawn. Every finalist gets everyone out."
    if queues[0].is_stair:
        yield f"The longest queue is at stair {queues[0].name}. No stair is changed, and a wider one may gain more."
    if not lab.fabric.ground:
        yield (
            "No floor is taken to be at ground level, so no exit was moved or added. "
            "If one is, list it under ground in [optimise]."
        )
