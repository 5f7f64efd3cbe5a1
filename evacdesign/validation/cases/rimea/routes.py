"""RiMEA's tests of the ways that people take."""

from functools import partial

from shapely import Point, box

from evacdesign.validation.case import Row, Samples, Trial, Verdicts, listed, noted, rising, shown
from evacdesign.validation.cases import plans
from evacdesign.validation.cases.rimea.standard import PEOPLE, rimea
from evacdesign.validation.layouts import across, crowd, floor, joined, level, lines, settings, strip
from evacdesign.validation.measuring import flow_time


def two_exits() -> dict[str, Trial]:
    exits = {"Nearer": [[21, 20], [22, 20]], "Farther": [[27, 20], [28, 20]]}
    return {"room": Trial(level(box(0, 0, 30, 20), exits, [crowd(box(2, 2, 17.6, 18), 1000)], profile=PEOPLE))}


def judge_two_exits(samples: Samples) -> Verdicts:
    sample = samples["room"]
    nearer, farther = (sample.mean(partial(sample.exit_count, name=name)) for name in ("Nearer", "Farther"))
    what = "People by the nearer exit, and by the farther"
    yield Row(what, "most, and some", listed([nearer, farther]), nearer > farther > 0)


def short_cut(exit_choice: str) -> Trial:
    upper = joined(box(0, 0, 5, 20), box(25, 0, 30, 20), box(0, 15, 30, 20))
    flights = {"West": [[10, 5], [5, 5]], "East": [[20, 5], [25, 5]]}
    storey = {"lower": "Ground", "upper": "First", "width": 2}
    return Trial(
        {
            "floor": [floor(box(10, 3, 20, 7)), floor(upper, "First", 3.0)],
            "stair": [storey | {"name": name, "flights": [flight]} for name, flight in flights.items()],
            "exit": lines({"Exit": [[27, 0], [29, 0]]}, "First"),
            "crowd": [crowd(box(0, 0, 5, 10), 100, floor="First")],
            "gauge": lines({"short cut": across(15, 4, 5)}),
            "scenario": settings(profile=PEOPLE, exit_choice=exit_choice),
        }
    )


def judge_short_cut(samples: Samples) -> Verdicts:
    for choice, sample in samples.items():
        short = sample.mean(lambda run: len(run.gauge_times[0]))
        state = "short" if short == 100 else "mixed" if short else "long"
        yield noted(f"Route with exit_choice {choice}", f"{state}: {shown(short)} of 100 take the short cut")


def wide_corner() -> dict[str, Trial]:
    bend = Point(20, 20).buffer(20, quad_segs=12).intersection(box(0, 0, 20, 20))
    space = joined(box(0, 20, 20, 60), bend, box(20, 0, 30, 20))
    turning = level(space, {"Exit": across(30, 20, 10)}, [crowd(box(0, 54, 20, 60), 500)], profile=PEOPLE)
    short, long = (
        level(strip(-6, length, 20), {"Exit": across(length, 20)}, [crowd(strip(-6, 0, 20), 500)], profile=PEOPLE)
        for length in (44, 75.4)
    )
    return {"short": Trial(short), "corner": Trial(turning), "long": Trial(long)}


def judge_wide_corner(samples: Samples) -> Verdicts:
    times = [sample.mean(flow_time) for sample in samples.values()]
    yield rising("Flow time over 44 m, round the corner, and over 75.4 m", times, "s")


CASES = (
    rimea(
        "rimea-9",
        "Two doors of four shut",
        "1,000 people spread over a room 30 by 20 m, with four doors 1 m wide.",
        partial(plans.large_room, 0, profile=PEOPLE),
        plans.judge_large_room,
        seeds=5,
    ),
    rimea(
        "rimea-10",
        "Assigned exits",
        "23 people in twelve rooms off a corridor 1 m wide. Eight rooms are assigned the main exit, four the second.",
        partial(plans.cabins, 1.0, PEOPLE),
        plans.judge_cabins,
        seeds=20,
        quick_seeds=3,
    ),
    rimea(
        "rimea-11",
        "Choice between two exits",
        "1,000 people at 4 persons/m2 in the left of a room 30 by 20 m, with two exits 1 m wide and 5 m apart.",
        two_exits,
        judge_two_exits,
        seeds=5,
        quick_seeds=1,
    ),
    rimea(
        "rimea-14",
        "Choice of route",
        "100 people can go the long way round a U-shaped floor, or take a short cut down one stair and up another.",
        lambda: {choice: short_cut(choice) for choice in ("quickest", "nearest")},
        judge_short_cut,
        seeds=5,
        quick_seeds=1,
        deviations="The dimensions are those of JuPedSim's version of the test.",
    ),
    rimea(
        "rimea-15",
        "A large crowd round a corner",
        "500 people in a way 20 m wide that is 44 m long on the inside of its corner and 75.4 m on the outside, and in "
        "straight ways of those lengths.",
        wide_corner,
        judge_wide_corner,
        seeds=5,
        deviations="The outside of the corner is taken to be an arc, which gives the length that RiMEA states.",
    ),
)
