"""Fit a calibration's few physical parameters to the validation rows that are marked as fitted.

python -m benchmarks.fit design measured            # rewrites evacdesign/crowd/calibrations.toml
python -m benchmarks.fit measured --dry-run --vary radius time_gap

Runs are dear and noisy, so each round tries a few points in a box about the best so far, fits a plane to each row's
miss, and goes to the best point of those planes. The box then shrinks. A new point is kept only if it is better
than the old one on the cases' full number of seeds: first by having no row beyond its margin, then by its score.
"""

import argparse
from pathlib import Path

import numpy as np
import tomli_w
from scipy.linalg import hadamard
from scipy.optimize import least_squares

from evacdesign.crowd import models
from evacdesign.files import write_text
from evacdesign.scenario import Scenario
from evacdesign.validation import run_case, select
from evacdesign.workers import Workers, open_workers

FILE = Path(models.__file__).with_name("calibrations.toml")
HEADER = "# What each calibration changes in the parameters of models.py. `python -m benchmarks.fit` refits them.\n\n"
CASES = {
    "design": ["design", "rimea-13"],
    "measured": [
        *(f"measured-{name}" for name in ("seyfried", "kretz", "opening", "one-way", "two-way", "stairs")),
        *("unfitted-single-file", "unfitted-ring"),
    ],
}
SPACING = ["radius", "personal_space", "wall_margin", "time_gap", "stair_time_gap"]
VARIED = {  # Weidmann's free speed is taken as it is, but laboratory groups are brisker, and close up in a queue
    "design": [*SPACING, "eagerness"],
    "measured": [
        *SPACING,
        "radius_spread",
        "speed",
        "keeping_up",
        "closing_up",
        "wall_caution",
        "foresight",
        "nudge",
    ],
}
REACH = {  # half the first box, in the parameter's own unit
    "speed": 0.06,
    "radius": 0.012,
    "personal_space": 0.025,
    "wall_margin": 0.04,
    "eagerness": 0.08,
    "closing_up": 0.1,
}
USUAL_REACH = 0.15  # of its value, for any other
SHRINKING = 0.7
POWER = 8  # of the misses in a score: high, since it is the worst rows that fail
COMPARISON_WEIGHT = 0.3  # of a row that is no criterion
NO_RESULT = 5.0  # margins
SEARCH_SEEDS = 0.3  # of a case's own


def misses(calibration: str, parameters: dict[str, float], workers: Workers, seed_share: float) -> np.ndarray:
    """Each fitted row's distance from its target, in its own margins: a criterion fails beyond 1."""
    found = []
    for case in select(CASES[calibration]):
        result = run_case(case, workers, seeds=max(1, round(seed_share * case.seeds)), parameters=parameters)
        found += [
            np.nan_to_num((row.value - row.target) / row.margin, nan=NO_RESULT) * (row.binding or COMPARISON_WEIGHT)
            for row in result.rows
            if row.fitted
        ]
    return np.array(found)


def score(missed: np.ndarray) -> float:
    return float(np.mean(missed**POWER) ** (1 / POWER))


def best_step(corners: np.ndarray, missed: np.ndarray) -> np.ndarray:
    """Where in the box from -1 to 1 the planes through the misses at its corners give the least score."""
    planes = np.linalg.lstsq(np.column_stack([np.ones(len(corners)), corners]), missed)[0]
    start = np.zeros(corners.shape[1])
    return least_squares(lambda step: (planes[0] + step @ planes[1:]) ** (POWER // 2), start, bounds=(-1, 1)).x


def fit(calibration: str, names: list[str], rounds: int, box: float, workers: Workers) -> dict[str, float]:
    present = models.parameters_of(Scenario(calibration=calibration))
    point = np.array([present[name] for name in names])
    reach = box * np.array([REACH.get(name, USUAL_REACH * present[name]) for name in names])
    limits = np.array([(models.PARAMETERS[name].least, models.PARAMETERS[name].most) for name in names]).T
    corners = hadamard(2 ** len(names).bit_length())[:, 1 : len(names) + 1]  # a fractional factorial design

    def named(values: np.ndarray) -> dict[str, float]:
        return dict(zip(names, np.clip(values, *limits).round(3).tolist(), strict=True))

    def judged(values: np.ndarray) -> tuple[bool, float]:
        missed = misses(calibration, named(values), workers, 1.0)
        print(
            f"{calibration}: score {score(missed):.3f}, worst {np.abs(missed).max():.2f} at {named(values)}", flush=True
        )
        return np.abs(missed).max() > 1, score(missed)

    best = judged(point)
    for _ in range(rounds):
        middle = np.clip(point, limits[0] + reach, limits[1] - reach)
        tried = [misses(calibration, named(middle + reach * corner), workers, SEARCH_SEEDS) for corner in corners]
        candidate = middle + reach * best_step(corners, np.array(tried))
        if (new := judged(candidate)) < best:
            point, best = candidate, new
        reach *= SHRINKING
    return named(point)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("calibrations", nargs="+", choices=CASES)
    parser.add_argument("--vary", nargs="+", choices=models.PARAMETERS, metavar="NAME", help="the parameters to fit")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--box", type=float, default=1.0, help="scales the first box: 0.4 polishes a good fit")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--scheduler")
    parser.add_argument("--dry-run", action="store_true", help="print the file, and leave it as it is")
    options = parser.parse_args()
    calibrations = {name: dict(values) for name, values in models.CALIBRATIONS.items()}
    with open_workers(options.jobs, options.scheduler) as workers:
        for name in options.calibrations:
            calibrations[name] |= fit(name, options.vary or VARIED[name], options.rounds, options.box, workers)
    text = HEADER + tomli_w.dumps(calibrations)
    print(text)
    if not options.dry_run:
        write_text(FILE, text)


if __name__ == "__main__":
    main()
