"""Whether anyone who has a way out fails to take it, over random awkward buildings at all hazard levels.

python -m benchmarks.stuck                        # seeds 0 to 999
python -m benchmarks.stuck 7 8 --model helbing    # one seed again

Each stuck person's seed and place are printed, and the project is kept for `evacdesign assess`. The status is then 1.
"""

import argparse
import sys
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
import shapely
import tomli_w
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from benchmarks.awkward import FLOORS, awkward_project
from evacdesign.building import Building
from evacdesign.building.parts import polygons
from evacdesign.crowd import OUTCOMES, parties_of, prepare
from evacdesign.files import write_text
from evacdesign.navigation.floors import NARROWEST_GIVEN_M
from evacdesign.project import from_dict
from evacdesign.workers import open_workers

JAM_M = 1.2  # between centres: people this near one another are in one jam
FAULTS = ("inside", "no-way-out")
HELD = "held by the injured"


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


def is_sealed_in(building: Building, number: int, x: float, y: float) -> bool:
    """Whether obstacles happen to close off a place from every door and stair. Judged without the mesh."""
    floor = building.floors[number]
    passable = polygons(building.walkable(floor).buffer(-NARROWEST_GIVEN_M / 2))
    ways = [door.line for door in floor.doors]
    ways += [stair.footprint for stair in building.stairs if floor.name in (stair.lower, stair.upper)]
    own = min(passable, key=shapely.Point(x, y).distance)
    return not shapely.dwithin(own, ways, NARROWEST_GIVEN_M).any()


def evacuate(seed: int, model: str) -> tuple[dict, np.ndarray, np.ndarray]:
    tables = awkward_project(seed)
    tables["scenario"]["model"] = model
    project = from_dict(tables)
    parties = parties_of(project.building, project.setup, lambda room: 0)
    people = prepare(project.building, project.setup, parties).run(seed).people
    outcomes = fates(people)
    for person in np.flatnonzero(outcomes == "no-way-out"):
        if is_sealed_in(project.building, *people["start"][person]):
            outcomes[person] = "sealed in from the start"
    return tables, people, outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("first", type=int, nargs="?", default=0)
    parser.add_argument("stop", type=int, nargs="?", default=1000)
    parser.add_argument("--model", default="anticipatory")
    parser.add_argument("--keep", type=Path, default=Path("stuck"), help="the folder for projects (default: stuck)")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    seeds, tally, failed = range(options.first, options.stop), Counter(), []
    with open_workers(options.jobs) as workers:
        runs = workers.executor.map(partial(evacuate, model=options.model), seeds)
        for seed, (tables, people, outcomes) in zip(seeds, runs, strict=True):
            tally.update(outcomes)
            stuck = np.flatnonzero(np.isin(outcomes, FAULTS))
            if len(stuck):
                failed.append(seed)
                write_text(options.keep / f"{seed}.toml", tomli_w.dumps(tables))
            for person in stuck:
                floor, x, y = people["end"][person]
                print(
                    f"seed {seed}: person {person} {outcomes[person]} on {FLOORS[floor]} at x={x:.2f}, y={y:.2f}",
                    flush=True,
                )
    print(f"{tally.total()} people: {', '.join(f'{count} {name}' for name, count in tally.most_common())}")
    print(f"Someone was stuck in {len(failed)} of {len(seeds)} runs{f': see {options.keep}' if failed else ''}.")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
