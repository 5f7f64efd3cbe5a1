"""What a design must keep to, whatever it gains: it can be built, and it takes no safety away."""

import re

import shapely

from evacdesign.building import Building, edits
from evacdesign.codes import Check, check_building
from evacdesign.crowd import Simulation
from evacdesign.errors import InputError
from evacdesign.optimisation.changes import Design, GuideWall, NewExit, Pillar, Site
from evacdesign.optimisation.sites import PIER_M, Fabric
from evacdesign.scenario import Setup

CLEAR_M = 0.9  # round a pillar or guide wall: a wheelchair gets by, and nobody is wedged
TOLERANCE_M = 0.01
POCKET_M2 = 0.25


class Unbuildable(Exception):
    """Its message says why."""


class Rules:
    """Judges designs against the building as it is drawn."""

    def __init__(self, building: Building, setup: Setup, baseline: Simulation) -> None:
        self.setup, self.baseline = setup, baseline
        self.failed = self.failures(building, baseline)

    def failures(self, building: Building, simulation: Simulation) -> list[Check]:
        return [check for check in check_building(building, self.setup, like=simulation) if check.status == "fail"]

    def unsafe(self, building: Building, simulation: Simulation) -> str | None:
        """What a design that can be built would make worse, if anything."""
        if len(simulation.mesh.findings) > len(self.baseline.mesh.findings):
            return "an exit or stair could not be used"
        if cut_off_m2(simulation) > cut_off_m2(self.baseline) + POCKET_M2:
            return "a room would have no way out"
        excuses = list(self.failed)
        for check in self.failures(building, simulation):
            if (excuse := next((old for old in excuses if is_same(old, check)), None)) is None:
                return f'the check "{check.title}" would fail'
            excuses.remove(excuse)
        return None


def is_same(old: Check, new: Check) -> bool:
    """A subject that lists several exits is the same one with an exit more."""
    names = [set(re.split(r", | and ", check.subject)) for check in (old, new)]
    return (old.rule, old.floor) == (new.rule, new.floor) and not names[0].isdisjoint(names[1])


def cut_off_m2(simulation: Simulation) -> float:
    return float(shapely.area(simulation.mesh.polygons[~simulation.mesh.has_way_out]).sum())


def buildable(fabric: Fabric, design: Design) -> Building:
    """A design's building, if it comes out as the design says."""
    try:
        building = design.built(fabric.building)
    except InputError:
        raise Unbuildable("a change would miss its wall or floor") from None
    added = sum(isinstance(change, NewExit) for change in design.changes)
    if len(edits.ids_in(building)) != len(edits.ids_in(fabric.building)) + added:
        raise Unbuildable("two doors would overlap")
    for entry in design.entries(fabric.building):
        first, last = entry.changes[0], entry.changes[-1]
        if isinstance(last, Pillar | GuideWall):
            if not stands_free(fabric, building, last, entry.name):
                raise Unbuildable(f"a pillar or guide wall would leave a gap under {CLEAR_M:g} m, or be locked out")
        elif not isinstance(first, Pillar | GuideWall):
            check_door(building, entry.name, first.site, last.width_m)
    return building


def check_door(building: Building, door_id: str, site: Site, width_m: float) -> None:
    floor, door = edits.find_door(building, door_id)
    if abs(door.width_m - width_m) > TOLERANCE_M or width_m > site.room_m + TOLERANCE_M:
        raise Unbuildable("a door would not fit its wall")
    if any(other is not door and door.line.dwithin(other.line, PIER_M / 2) for other in floor.doors):
        raise Unbuildable("two doors would overlap")


def stands_free(fabric: Fabric, building: Building, change: Pillar | GuideWall, name: str) -> bool:
    floor = building.floor(change.floor)
    others = [*(one.area for one in floor.obstacles if one.id != name), fabric.stairs(floor, in_use=False)]
    around = change.area.buffer(CLEAR_M, 4)
    return (
        floor.space.contains(around)
        and not shapely.intersects(around, [*others, *(door.line for door in floor.doors)]).any()
        and not change.area.intersects(fabric.locked[floor.name])
    )
