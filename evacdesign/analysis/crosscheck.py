"""Set the hydraulic time beside the simulated one."""

from typing import Any

from evacdesign.analysis.cases import Case
from evacdesign.analysis.hydraulic import Queues, parcels_of
from evacdesign.analysis.network import network_of
from evacdesign.codes.regions import Regions
from evacdesign.scenario import Setup

AGREEMENT = (0.7, 1.4)  # simulated over calculated: the design calibration's flows are 0.9 to 1.3 times SFPE's
SINGLE_FILE_M = 0.75  # below it SFPE's flow is under the 0.6 persons/s of people who walk one behind another
CLOSE_S = 10.0  # times this near agree too: a few people are no flow


def cross_check(case: Case, regions: Regions) -> dict[str, Any]:
    queues = Queues(case.simulation, network_of(case.simulation, regions))
    time_s, simulated = queues.finish_s(parcels_of(case.simulation)), case.flow_time_s
    ratio, agrees = None, None
    if simulated and time_s:
        ratio = simulated.mean / time_s
        agrees = AGREEMENT[0] <= ratio <= AGREEMENT[1] or abs(simulated.mean - time_s) <= CLOSE_S
    elements, note = queues.elements(), "Someone has no route to an exit that stays open."
    if time_s is not None:
        note = "The two methods agree." if agrees else remark(case, ratio, elements[0])
    return {"time_s": time_s, "ratio": ratio, "agrees": agrees, "note": note, "elements": elements}


def differences(setup: Setup) -> list[str]:
    """How a scenario departs from the calm crowd, at design flows, that the hydraulic model describes."""
    scenario = setup.scenario
    departures = {
        "people hurry": scenario.hazard or setup.hazard,
        "the crowd model is not the design one": (scenario.model, scenario.calibration) != ("anticipatory", "design")
        or scenario.parameters,
        "walking speeds are given": any(crowd.speed or crowd.stair_speed for crowd in setup.crowd),
        "a way out is lost after the start": any(closure.time for closure in setup.closure),
    }
    return [name for name, holds in departures.items() if holds]


def remark(case: Case, ratio: float | None, busiest: dict[str, Any]) -> str:
    """Why the methods do not agree."""
    if ratio is None:
        return "There is no simulated time to compare it with."
    if causes := differences(case.setup):
        return f"The methods differ, as they may where {' and '.join(causes)}."
    if ratio < 1:
        narrow = f"At a way as narrow as {busiest['name']}, SFPE's formula passes fewer people than a single file. "
        cause = narrow * bool(busiest["width_m"] < SINGLE_FILE_M)
        return f"The simulation is the quicker. {cause}Rely on the hydraulic time, which is the safer."
    return (
        "The simulation is the slower: the hydraulic model has no slow walkers, groups, counterflow, smoke, "
        "or narrow places but doors and stairs."
    )
