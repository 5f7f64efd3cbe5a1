"""Other experiments, to which the `measured` calibration is compared. None is a criterion."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from shapely import Polygon

from evacdesign.validation.case import Case, Chart, Row, Samples, Series, Trial, Verdicts, close, listed, near
from evacdesign.validation.cases import experiments as real
from evacdesign.validation.cases.design import SPEED_MARGIN, exit_flows
from evacdesign.validation.cases.measured import FLOW, WORST_ERROR, by_width, kretz, laboratory_bottleneck, traffic_rows
from evacdesign.validation.cases.streams import SINGLE_FILE_M, Stream
from evacdesign.validation.layouts import across, bottleneck, corners, crowd, joined, level, straight_stair, strip
from evacdesign.validation.measuring import STRIDE_S, at_gauge, overall_flow, steady_traffic

STAIR_M = 2.0
FILE, RING = Stream(SINGLE_FILE_M, box_m=40.0, watched_s=30.0), Stream(1.8, box_m=20.0, watched_s=20.0)
MOTIVATIONS = ("calm", "alert")

packed = partial(laboratory_bottleneck, depth=0.4, count=100, density=5.0, back=0.0)


def judge_widths(flows: Mapping[float, float], samples: Samples) -> Verdicts:
    for width, flow in flows.items():
        found = samples[width].mean(at_gauge(overall_flow))
        yield near(f"Flow through {width:g} m", found, flow, WORST_ERROR, FLOW).as_comparison()


def gate(pen_m: float, count: int, hazard: str) -> Trial:
    """The gate's mouth is chamfered from 0.8 m."""
    waiting = strip(-round(count / 3 / pen_m + 0.5, 1), 0, pen_m)
    hall = joined(waiting, Polygon([(0, -0.4), (0.15, -0.25), (0.15, 0.25), (0, 0.4)]))
    tables = bottleneck(hall, 0.5, 1.1, crowd(waiting, count), calibration="measured", hazard=hazard)
    return Trial(tables, STRIDE_S)


def judge_gate(samples: Samples) -> Verdicts:
    flows = {key: sample.mean(at_gauge(overall_flow)) for key, sample in samples.items()}
    for (pen_m, count), flow in real.GATE.items():
        what = f"Flow of {count} from a pen {pen_m:g} m wide"
        yield near(what, flows[pen_m, count, "calm"], flow, WORST_ERROR, FLOW).as_comparison()
    density = samples[*next(iter(real.GATE)), "calm"].mean(
        lambda run: steady_traffic(run, strip(-1.3, -0.5, 0.8)).density
    )
    yield near(
        "Density before the gate, in the first", density, real.GATE_DENSITY, WORST_ERROR, "persons/m2"
    ).as_comparison()
    calm, alert = (float(np.mean([flows[*pen, hazard] for pen in real.GATE])) for hazard in MOTIVATIONS)
    yield Row("Mean flow when calm, then when alert", "rises", listed([calm, alert], FLOW), alert > calm, binding=False)


def wide_corridor() -> dict[str, Trial]:
    run = real.WIDE_CORRIDOR
    people = {"area": corners(strip(-9, -7, 5)), "arrivals": (np.arange(run.people[0]) / run.flow).round(2).tolist()}
    tables = level(strip(-9, 9, 5), {"Exit": across(9, 5)}, [people], {"middle": across(0, 5)}, calibration="measured")
    return {"corridor": Trial(tables, STRIDE_S)}


def judge_wide_corridor(samples: Samples) -> Verdicts:
    return traffic_rows("In the middle 2 m", real.WIDE_CORRIDOR, samples["corridor"], strip(-1, 1, 5))


def stream_trials(stream: Stream, speeds: Mapping[float, float], width_m: float) -> dict[float, Trial]:
    """`width_m` turns the experiment's densities into persons/m2."""
    return {density: stream.trial(density / width_m, calibration="measured") for density in speeds}


def judge_stream(stream: Stream, speeds: Mapping[float, float], unit: str, samples: Samples) -> Verdicts:
    found = [stream.traffic(samples[density]).onward for density in speeds]
    for (density, speed), ours in zip(speeds.items(), found, strict=True):
        yield close(f"Speed at {density:g} {unit}", ours, speed, SPEED_MARGIN, "m/s").as_comparison().as_fitted()
    series = [
        Series("experiment", list(speeds), list(speeds.values()), "marks"),
        Series("simulated", list(speeds), found),
    ]
    yield Chart("Speed against density", unit, "m/s", series)


def stair_trial(way: str) -> Trial:
    hall = strip(-10, 0, 10)
    return Trial(
        straight_stair(hall, STAIR_M, 5.0, crowd(hall, 200), up=way == "up", run_out=2, calibration="measured")
    )


def judge_stairs(samples: Samples) -> Verdicts:
    for way, flow in exit_flows(samples).items():
        row = near(f"Flow {way}", flow / STAIR_M, real.STAIR_PEAKS[way], WORST_ERROR, "persons/(m s)")
        yield row.as_comparison().as_fitted()


CASES = (
    Case(
        "measured-stairs",
        "Stair flow in the laboratory",
        "200 people at a straight flight 2 m wide. The experiment's greatest flows set the time gap on stairs.",
        lambda: {way: stair_trial(way) for way in real.STAIR_PEAKS},
        judge_stairs,
        source="Burghardt, Seyfried and Klingsch 2013; figures taken second-hand",
        seeds=5,
        deviations="The stair is that of `design-stairs`, not the experiment's.",
    ),
    Case(
        "unfitted-narrow",
        "Kretz's narrowest openings",
        "As `measured-kretz`, at widths that real people pass sideways.",
        partial(by_width, kretz, real.KRETZ_NARROW),
        partial(judge_widths, real.KRETZ_NARROW),
        source=f"Kretz, Grünebohm and Schreckenberg 2006, {real.TABULATED}",
        seeds=5,
    ),
    *(
        Case(
            f"unfitted-{key}",
            f"{name}'s bottleneck",
            "100 people at 5 persons/m2 in a hall 4 m wide, at an opening 0.4 m deep.",
            partial(by_width, packed, flows),
            partial(judge_widths, flows),
            source=f"{name} {year}, {real.TABULATED}",
            seeds=5,
            deviations="Only the widths are the experiment's; the rest is assumed.",
        )
        for key, name, year, flows in (("nagai", "Nagai", 2006, real.NAGAI), ("mueller", "Müller", 1981, real.MUELLER))
    ),
    Case(
        "unfitted-gate",
        "An entrance gate 0.5 m wide",
        "A gate 1.1 m long at the end of a pen. Flows are those of the less motivated runs; more motivation raised "
        "the flow in seven pairs of nine. Density is that of a box 0.8 m square, 0.5 m before the gate.",
        lambda: {(*pen, hazard): gate(*pen, hazard) for pen in real.GATE for hazard in MOTIVATIONS},
        judge_gate,
        source=f"CrowdQueue experiments, Wuppertal 2018, doi:10.34735/ped.2018.1; flows {real.TABULATED}",
        seeds=3,
        deviations="The hazard level `alert` stands for more motivation. A start at about 3 persons/m2 is assumed.",
    ),
    Case(
        "unfitted-wide-corridor",
        "A one-way corridor 5 m wide",
        "148 people, fed in at the measured 2.12 persons/s.",
        wide_corridor,
        judge_wide_corridor,
        source=f"BaSiGo experiments 2013, Forschungszentrum Jülich; {real.FROM_TRACKS}",
        seeds=5,
    ),
    Case(
        "unfitted-single-file",
        "Single file",
        "A file at each of the experiment's mean densities. Speed is the mean over 40 m, from 10 to 40 s.",
        partial(stream_trials, FILE, real.SINGLE_FILE, SINGLE_FILE_M),
        partial(judge_stream, FILE, real.SINGLE_FILE, "persons/m"),
        source="Single-file ring experiments; means of the samples kept by the JuPedSim developers",
        seeds=3,
        deviations="A straight corridor 0.5 m wide stands for the ring.",
    ),
    Case(
        "unfitted-ring",
        "A closed ring 1.8 m wide",
        "A stream at each of the experiment's mean densities. Its log says that people strolled in the sparse runs.",
        partial(stream_trials, RING, real.RING, 1.0),
        partial(judge_stream, RING, real.RING, "persons/m2"),
        source=f"{real.HERMES}; means of the samples kept by the JuPedSim developers",
        seeds=2,
        deviations="A straight corridor stands for the ring.",
    ),
)
