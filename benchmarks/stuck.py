"""Whether anyone who has a way out fails to take it, at all hazard levels, in random awkward buildings or real ones.

python -m benchmarks.stuck                        # seeds 0 to 999
python -m benchmarks.stuck 7 8 --model helbing    # one seed again
python -m benchmarks.stuck 0 5 --drawings plans   # each drawing in a folder, at each hazard level, on five seeds

A folder within that folder is one building, with a drawing for each floor. Each stuck person's run and place are
printed, and a random building's project is kept for `evacdesign assess`. The status is then 1.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
import tomli_w
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from benchmarks.awkward import FLOORS, awkward_project
from evacdesign.analysis.cases import planned
from evacdesign.api import overruled
from evacdesign.building import Building
from evacdesign.building.parts import polygons
from evacdesign.crowd import OUTCOMES, Simulation, parties_of, prepare
from evacdesign.crowd.profiles import PROFILES
from evacdesign.errors import InputError
from evacdesign.files import write_text
from evacdesign.navigation.floors import NARROWEST_GIVEN_M
from evacdesign.navigation.gaps import ON_LINE_M, WHEELCHAIR_WAY_M
from evacdesign.project import from_dict, load
from evacdesign.scenario import HAZARD_LEVELS
from evacdesign.workers import Workers, open_workers

SUFFIXES = (".dxf", ".svg")
JAM_M = 1.2  # between centres: people this near one another are in one jam
FAULTS = ("inside", "no-way-out")
HELD, SEALED = "held by the injured", "sealed in"


class Trial(NamedTuple):
    name: str
    floors: Sequence[str]
    people: np.ndarray
    outcomes: np.ndarray


def fates(people: np.ndarray) -> np.ndarray:
    """Each person's outcome, with those told apart who are in a jam that has an injured person in it."""
    outcomes = np.array(OUTCOMES, dtype=object)[people["outcome"]]
    left = np.flatnonzero(np.isin(outcomes, ("inside", "injured")))
    if len(left):
        ends = people["end"][left]
        tree = KDTree(
            np.column_stack([ends["x"], ends["y"], ends["floor"] * JAM_M / 2])
        )  # a jam may span a stair's end
        jams = connected_components(tree.sparse_distance_matrix(tree, JAM_M))[1]
        outcomes[left[np.isin(jams, jams[outcomes[left] == "injured"]) & (outcomes[left] == "inside")]] = HELD
    return outcomes


def is_sealed_in(building: Building, lost: list[str], width_m: float, number: int, x: float, y: float) -> bool:
    """Whether a body of some width is closed off from every exit and stair of its floor. Judged without the mesh."""
    floor = building.floors[number]
    passable = polygons(building.walkable(floor).buffer(-width_m / 2))
    ways = [door.line for door in floor.doors if door.exit and door.id not in lost and door.line.length >= width_m]
    ways += [stair.footprint for stair in building.stairs_on(floor)]
    own = min(passable, key=shapely.Point(x, y).distance)
    return not shapely.dwithin(own, ways, width_m).any()


def evacuate_random(seed: int, model: str, keep: Path) -> Trial:
    tables = awkward_project(seed)
    tables["scenario"]["model"] = model
    project = from_dict(tables)
    parties = parties_of(project.building, project.setup, lambda room: 0)
    people = prepare(project.building, project.setup, parties).run(seed).people
    outcomes = fates(people)
    for person in np.flatnonzero(outcomes == "no-way-out"):
        wheeled = PROFILES[people["profile"][person]] == "wheelchair"
        width_m = WHEELCHAIR_WAY_M + ON_LINE_M if wheeled else NARROWEST_GIVEN_M
        if is_sealed_in(project.building, [one.name for one in project.setup.closure], width_m, *people["end"][person]):
            outcomes[person] = SEALED
    if np.isin(outcomes, FAULTS).any():
        write_text(keep / f"{seed}.toml", tomli_w.dumps(tables))
    return Trial(f"seed {seed}", FLOORS, people, outcomes)


def evacuate_real(name: str, simulation: Simulation, seed: int) -> Trial:
    """Whoever starts where the reading has no way out is a fault of the reading, and not of the crowd."""
    mesh, people = simulation.mesh, simulation.run(seed).people
    outcomes, starts = fates(people), people["start"]
    for number, floor in enumerate(mesh.floors):
        own = np.flatnonzero((starts["floor"] == number) & (outcomes == "no-way-out"))
        triangles = mesh.locate(floor, np.column_stack([starts["x"][own], starts["y"][own]]))
        outcomes[own[~mesh.has_way_out[triangles]]] = SEALED
    return Trial(f"{name}, seed {seed}", mesh.floors, people, outcomes)


def buildings_in(folder: Path) -> Iterator[tuple[str, list[Path]]]:
    for path in sorted(folder.iterdir()):
        plans = [one for one in (sorted(path.iterdir()) if path.is_dir() else [path]) if one.suffix in SUFFIXES]
        if plans:
            yield path.stem, plans


def real_trials(folders: list[Path], seeds: range, model: str, workers: Workers) -> Iterator[Trial]:
    for name, plans in chain.from_iterable(map(buildings_in, folders)):
        try:
            project, simulation = load(plans), None
            for hazard in HAZARD_LEVELS:
                setup = overruled(project, hazard=hazard, model=model).setup
                simulation = planned(project.building, setup, like=simulation).simulation
                yield from workers.executor.map(partial(evacuate_real, f"{name}, {hazard}", simulation), seeds)
        except InputError as error:
            print(f"{name} cannot be evacuated: {error}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("first", type=int, nargs="?", default=0)
    parser.add_argument("stop", type=int, nargs="?", help="default: 1000, or 5 with --drawings")
    parser.add_argument("--drawings", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--model", default="anticipatory")
    parser.add_argument("--keep", type=Path, default=Path("stuck"), help="the folder for projects (default: stuck)")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    seeds, tally, failed = range(options.first, options.stop or (5 if options.drawings else 1000)), Counter(), []
    with open_workers(options.jobs) as workers:
        if options.drawings:
            trials = real_trials(options.drawings, seeds, options.model, workers)
        else:
            trials = workers.executor.map(partial(evacuate_random, model=options.model, keep=options.keep), seeds)
        for name, floors, people, outcomes in trials:
            tally.update(outcomes)
            stuck = np.flatnonzero(np.isin(outcomes, FAULTS))
            failed.append(bool(len(stuck)))
            for person, (floor, x, y) in zip(stuck, people["end"][stuck], strict=True):
                print(
                    f"{name}: person {person} {outcomes[person]} on {floors[floor]} at x={x:.2f}, y={y:.2f}", flush=True
                )
    print(f"{tally.total()} people: {', '.join(f'{count} {name}' for name, count in tally.most_common())}")
    print(f"Someone was stuck in {sum(failed)} of {len(failed)} runs.")
    sys.exit(any(failed) or not failed)


if __name__ == "__main__":
    main()
