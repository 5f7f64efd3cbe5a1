"""Findings about whole routes: Li's choice of exit, and Grabowski's three floors."""

from evacdesign.validation.case import Case, Chart, Samples, Series, Trial, Verdicts, falling, rising
from evacdesign.validation.cases.papers.findings import less
from evacdesign.validation.layouts import across, crowd, level, offices, strip
from evacdesign.validation.measuring import flow_time

MODELS = ("helbing", "anticipatory")
STEADY_WILL = {"calm_haste": 0.0}  # in these papers, desired speed does not grow with impatience
COUNTS, SPEEDS = (8, 16, 32, 64), (0.8, 1.2, 2.0, 3.0)


def unequal_exits(model: str, choice: str) -> Trial:
    space, exits = strip(0, 12, 12), {"Narrow": across(0, 0.8), "Wide": across(12, 2)}
    bodies = {"radius": 0.2, "radius_spread": 0.0, **STEADY_WILL} if model == "helbing" else {}
    return Trial(
        level(space, exits, [crowd(space, 100, speed=1.5)], model=model, exit_choice=choice, parameters=bodies)
    )


def judge_choice(samples: Samples) -> Verdicts:
    for model in MODELS:
        quickest, nearest = (samples[model, choice].each(flow_time) for choice in ("quickest", "nearest"))
        yield less(f"{model}: flow time by the quickest exit, against the nearest", quickest, nearest, "s")


def three_floors() -> dict[tuple[int, float], Trial]:
    pairs = [(count, speed) for count in COUNTS for speed in SPEEDS]
    return {
        (count, speed): Trial(offices(1, 3, 1.25, count, {"speed": speed}, model="helbing", parameters=STEADY_WILL))
        for count, speed in pairs
    }


def judge_floors(samples: Samples) -> Verdicts:
    times = {count: [samples[count, speed].mean(flow_time) for speed in SPEEDS] for count in COUNTS}
    for count in COUNTS:
        yield falling(f"Flow time of {count} people at 0.8, 1.2, 2 and 3 m/s", times[count], "s").as_comparison()
    for number, speed in enumerate(SPEEDS):
        by_count = [times[count][number] for count in COUNTS]
        yield rising(f"Flow time of 8, 16, 32 and 64 people at {speed:g} m/s", by_count, "s").as_comparison()
    series = [Series(f"{count} people", SPEEDS, times[count]) for count in COUNTS]
    yield Chart("Flow time", "desired speed (m/s)", "s", series)


CASES = (
    Case(
        "papers-exit-choice",
        "Nearest against quickest exit",
        "100 people at 1.5 m/s in a room with two exits, in Li's model and in the default one.",
        lambda: {
            (model, choice): unequal_exits(model, choice) for model in MODELS for choice in ("nearest", "quickest")
        },
        judge_choice,
        source="Li, Fang, Liu and Yang, Establishment of simulation model of indoor pedestrian evacuation",
        seeds=10,
        deviations="The paper's text gives no plan. Here the room is 12 m square, with exits of 0.8 and 2 m in "
        "opposite walls.",
    ),
    Case(
        "papers-three-floors",
        "Time against desired speed on three floors",
        "8 to 64 people in an office of three floors with one stair and one exit, in the `helbing` model.",
        three_floors,
        judge_floors,
        source="Grabowski and Kosiński 2014, Modeling of pedestrian evacuations in buildings",
        seeds=5,
        deviations="The paper's text gives no plan. Here each floor has six rooms and no furniture, and the stair is "
        "a dog-leg 1.25 m wide. The paper has 100 runs to a point.",
    ),
)
