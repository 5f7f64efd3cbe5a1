"""RiMEA's tests of speed against density: on the level, on a stair and in single file."""

import numpy as np

from evacdesign.navigation.records import Floats
from evacdesign.validation.case import Chart, Row, Sample, Samples, Series, Trial, Verdicts, between, listed, rising
from evacdesign.validation.cases.rimea.standard import PEOPLE, rimea
from evacdesign.validation.cases.streams import SINGLE_FILE_M, Stream, weidmann
from evacdesign.validation.layouts import crowd, joined, straight_stair, strip
from evacdesign.validation.measuring import STRIDE_S, strides

WIDE, FILE = Stream(width=10.0, box_m=10.0, watched_s=60.0), Stream(SINGLE_FILE_M, box_m=40.0, watched_s=60.0)
DENSITIES = {"wide": (0.5, 1, 2, 3, 4, 5, 6), "file": (0.5, 1, 2, 3, 4, 5)}
ALIKE = {"speed": 1.3, "speed_spread": 0.04}  # 1.2 to 1.4 m/s

STAIR_DENSITIES, BIN = (0.6, 0.8, 1.0, 1.2, 1.5), 0.1
STAIR_BANDS = {
    "down": ((0.66, 0.60, 0.55, 0.50, 0.48), (1.12, 1.00, 0.89, 0.81, 0.73)),
    "up": ((0.48, 0.46, 0.46, 0.46, 0.46), (1.02, 0.93, 0.86, 0.80, 0.74)),
}
GOING_M, STAIR_M = 5.0, 2.0
STAIR_PROFILES = ("adults", PEOPLE)

FILE_DENSITIES = (0.3, 0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 1.9, 2.5)  # persons/m
FILE_BAND = (
    (0.84, 0.71, 0.60, 0.45, 0.32, 0.19, 0.11, 0.05, 0.02),
    (1.47, 1.39, 1.31, 1.10, 0.84, 0.61, 0.49, 0.31, 0.22),
)
FILE_PROFILES = ("adults", PEOPLE, "imo-men-30-50")
INSIDE_SHARE = 0.75


def stream_trials() -> dict[tuple[str, float], Trial]:
    streams = {"wide": WIDE, "file": FILE}
    return {(kind, one): streams[kind].trial(one, parameters=ALIKE) for kind in streams for one in DENSITIES[kind]}


def judge_streams(samples: Samples) -> Verdicts:
    curve = np.linspace(0.5, 6, 30)
    speeds, flows = [Series("Weidmann", curve, weidmann(curve), "guide")], []
    for kind, stream, label in (("wide", WIDE, "10 m wide"), ("file", FILE, "single file")):
        density, _, speed = np.transpose([stream.traffic(samples[kind, one]) for one in DENSITIES[kind]])
        what = f"Speed from 0.5 to {DENSITIES[kind][-1]} persons/m2, {label}"
        yield Row(what, "never rises", listed(speed, "m/s"), bool((np.diff(speed.round(2)) <= 0).all()))
        speeds.append(Series(label, density, speed))
        flows.append(Series(label, density, density * speed))
    yield Chart("Speed", "persons/m2", "m/s", speeds)
    yield Chart("Flow", "persons/m2", "persons/(m s)", flows)


def stair_trial(way: str, profile: str) -> Trial:
    hall = strip(-12, -2, 10)
    approach, people = joined(hall, strip(-2, 0, STAIR_M)), crowd(hall, 100)
    return Trial(
        straight_stair(approach, STAIR_M, GOING_M, people, up=way == "up", run_out=2, profile=profile), STRIDE_S
    )


def on_the_stair(sample: Sample) -> tuple[Floats, Floats]:
    """Density and mean speed in plan, in each frame of each run that has someone on the stair."""
    densities, speeds = [], []
    for run in sample.runs:
        everyone, _ = strides(run)
        rows = everyone[(everyone["x"] > 0) & (everyone["x"] + everyone["vx"] * STRIDE_S < GOING_M)]
        heads = np.bincount(everyone["frame"], (everyone["x"] > 0) & (everyone["x"] < GOING_M))
        frames, slots, counts = np.unique(rows["frame"], return_inverse=True, return_counts=True)
        densities.append(heads[frames] / (GOING_M * STAIR_M))
        speeds.append(np.bincount(slots, np.hypot(rows["vx"], rows["vy"])) / counts)
    return np.concatenate(densities), np.concatenate(speeds)


def speed_by_density(sample: Sample) -> dict[float, float]:
    densities, speeds = on_the_stair(sample)
    bins = {density: np.abs(densities - density) < BIN + 1e-6 for density in STAIR_DENSITIES}
    return {density: float(speeds[near].mean()) for density, near in bins.items() if near.any()}


def judge_stair(samples: Samples) -> Verdicts:
    for way, (lows, highs) in STAIR_BANDS.items():
        adults, standard = (speed_by_density(samples[way, profile]) for profile in STAIR_PROFILES)
        limits = dict(zip(STAIR_DENSITIES, zip(lows, highs, strict=True), strict=True))
        for density, speed in adults.items():
            yield between(f"Speed {way} at {density:g} persons/m2", speed, *limits[density], "m/s").as_fitted()
        holds = all(limits[density][0] <= speed <= limits[density][1] for density, speed in standard.items())
        what = f"The same speeds {way}, for RiMEA's population"
        yield Row(what, "in the same bands", listed(standard.values(), "m/s"), holds, binding=False)
        series = [
            Series("field data", STAIR_DENSITIES, lows, "band", highs),
            Series("adults", list(adults), list(adults.values())),
            Series("RiMEA's population", list(standard), list(standard.values())),
        ]
        yield Chart(f"Going {way}", "persons/m2", "m/s", series)
    means = [float(on_the_stair(samples[way, "adults"])[1].mean()) for way in ("up", "down")]
    yield rising("Mean speed up, then down", means, "m/s")


def file_trials() -> dict[tuple[str, float], Trial]:
    pairs = [(profile, density) for profile in FILE_PROFILES for density in FILE_DENSITIES]
    return {(profile, density): FILE.trial(density / SINGLE_FILE_M, profile=profile) for profile, density in pairs}


def judge_file(samples: Samples) -> Verdicts:
    series = [Series("10% to 90% of real people", FILE_DENSITIES, FILE_BAND[0], "band", FILE_BAND[1])]
    for profile in FILE_PROFILES:
        density, _, speed = np.transpose([FILE.traffic(samples[profile, one]) for one in FILE_DENSITIES])
        low, high = (np.interp(density * SINGLE_FILE_M, FILE_DENSITIES, edge) for edge in FILE_BAND)
        inside = (low <= speed) & (speed <= high)
        expected, obtained = f"at least {INSIDE_SHARE:.0%}", f"{inside.sum()} of {len(inside)}"
        yield Row(
            f"Densities with speed in the band, {profile}", expected, obtained, bool(inside.mean() >= INSIDE_SHARE)
        )
        series.append(Series(profile, density * SINGLE_FILE_M, speed))
    yield Chart("Single file", "persons/m", "m/s", series)


CASES = (
    rimea(
        "rimea-4",
        "Speed against density",
        "A corridor 10 m wide, and one in single file, evenly filled with people whose speeds are 1.2 to 1.4 m/s. "
        "Speeds are means from 10 to 70 s, compared to the nearest 0.01 m/s.",
        stream_trials,
        judge_streams,
        seeds=1,
        deviations="The corridor is not 1,000 m long, but just so long that neither end is felt in the box. One box, "
        "10 m long (40 m in single file), stands for the three. A file 0.5 m wide cannot hold 6 persons/m2.",
    ),
    rimea(
        "rimea-13",
        "Speed on a stair",
        "100 people leave a room 10 m square by a stair 2 m wide and 5 m in plan, with 2 m of passage at each end. "
        "Speeds are in plan, in the frames whose density on the stair is within 0.1 persons/m2 of that named.",
        lambda: {(way, profile): stair_trial(way, profile) for way in STAIR_BANDS for profile in STAIR_PROFILES},
        judge_stair,
        seeds=20,
        deviations="The criterion is applied to the default adults, and RiMEA's population is shown beside them: its "
        "tabulated free speeds on stairs (on average 0.62 m/s down and 0.47 up) are below the band at 0.6 persons/m2 "
        "with nobody in the way. The band is a third party's reading of RiMEA's chart. A density that never occurs has "
        "no row.",
    ),
    rimea(
        "rimea-16",
        "Single file",
        "Three populations at 0.3 to 2.5 persons/m. Speed and density are means over 40 m, from 10 to 70 s.",
        file_trials,
        judge_file,
        seeds=3,
        deviations="A straight corridor 0.5 m wide and 160 to 270 m long stands for the ring.",
    ),
)
