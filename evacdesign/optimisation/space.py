"""Designs as rows of numbers, which an optimiser can work on many at a time.

A *choice* is a row of whole numbers: for each doorway its site and width, then for each obstruction its size and
three numbers for its place. Zero means "as drawn". A *point* is a row of numbers from 0 to 1, one for each part of
a choice that has more than one option.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString

from evacdesign.building import Building, openings
from evacdesign.navigation.records import Floats, Indices
from evacdesign.optimisation.changes import Change, Design, GuideWall, Move, NewExit, Pillar, Widen, point
from evacdesign.optimisation.variables import Doorway, Obstruction
from evacdesign.project.brief import Costs

AS_DRAWN = 0.4  # the share of each axis on which its variable is left alone
STEPS = 7  # of an obstruction's place, each way
TURNS = 4  # of a guide wall that is given an area
ASIDE_M = 1.2  # from a door's axis
GAPS_M = (1.0, 3.0)  # between a door and an obstruction in front of it
NEAR_M = 5.0  # exits that are this far apart are different places


class Space:
    """Every design that some variables allow, within a budget of added width."""

    def __init__(
        self,
        building: Building,
        doorways: Sequence[Doorway],
        obstructions: Sequence[Obstruction],
        extra_width_m: float,
        costs: Costs,
    ) -> None:
        self.building, self.doorways, self.obstructions = building, doorways, obstructions
        self.extra_width_m, self.costs = extra_width_m, costs
        counts = [count for own in doorways for count in (len(own.sites) + 1, len(own.widths))]
        optional = [flag for own in doorways for flag in (True, own.door is not None)]
        for one in obstructions:
            counts += [len(one.sizes) + 1, STEPS, STEPS, TURNS if one.area and one.kind == "guide-wall" else 1]
            optional += [True, False, False, False]
        self.counts, self.free = np.array(counts, int), np.flatnonzero(np.array(counts) > 1)
        self.off = np.where(optional, np.maximum(AS_DRAWN, 1 / self.counts), 1 / self.counts)[self.free]
        self.rooms = [np.array([site.room_m if site else 0 for site in (own.home, *own.sites)]) for own in doorways]
        self.middles = [
            np.array([(site or own.sites[0]).middle() for site in (own.home, *own.sites)]) for own in doorways
        ]

    @property
    def variables(self) -> list[Doorway | Obstruction]:
        return [*self.doorways, *self.obstructions]

    def columns(self, variable: int) -> range:
        doorways = len(self.doorways)
        first = 2 * min(variable, doorways) + 4 * max(variable - doorways, 0)
        return range(first, first + (2 if variable < doorways else 4))

    def choices(self, points: Floats) -> Indices:
        counts, choices = self.counts[self.free], np.zeros((len(points), len(self.counts)), int)
        choices[:, self.free] = np.clip(
            np.floor(1 + (points - self.off) / (1 - self.off) * (counts - 1)), 0, counts - 1
        )
        return self.repaired(choices)

    def points(self, choices: Indices) -> Floats:
        own = choices[:, self.free]
        return np.where(own == 0, self.off / 2, self.off + (own - 0.5) / (self.counts[self.free] - 1) * (1 - self.off))

    def sites(self, choices: Indices) -> Indices:
        """(designs, doorways)."""
        return choices[:, : 2 * len(self.doorways) : 2]

    def widths(self, choices: Indices) -> Floats:
        """(designs, doorways), in metres."""
        columns = [np.take(own.widths, choices[:, 2 * number + 1]) for number, own in enumerate(self.doorways)]
        return np.reshape(columns, (len(columns), len(choices))).T

    def added(self, choices: Indices) -> Floats:
        return self.widths(choices) - [own.widths[0] for own in self.doorways]

    def repaired(self, choices: Indices) -> Indices:
        """Narrowed to fit their walls and the budget, which new exits draw on first. Like designs get like rows."""
        choices, left_m = choices.copy(), np.full(len(choices), self.extra_width_m)
        new = [number for number, own in enumerate(self.doorways) if own.door is None]
        old = [number for number, own in enumerate(self.doorways) if own.door is not None]
        for number in new:
            choices[:, 2 * number + 1] = np.maximum(choices[:, 2 * number + 1], 1)
            left_m -= self._narrow(choices, number, left_m)
            choices[:, 2 * number] *= choices[:, 2 * number + 1] > 0
        wanted = [self._narrow(choices, number, left_m) for number in old]
        for turn, number in enumerate(old):
            left_m -= self._narrow(choices, number, left_m * wanted[turn] / np.maximum(sum(wanted[turn:]), 1e-9))
        for number in range(len(self.doorways), len(self.variables)):
            size, *place = self.columns(number)
            choices[:, place] *= choices[:, [size]] > 0
        return choices

    def unobstructed(self, choices: Indices) -> Indices:
        """The same, with no pillar or guide wall."""
        return choices * (np.arange(choices.shape[1]) < 2 * len(self.doorways))

    def _narrow(self, choices: Indices, number: int, allowed_m: Floats) -> Floats:
        """Make one doorway no wider than its site and its allowance let it be. Gives the width that it then adds."""
        widths, column = np.array(self.doorways[number].widths), choices[:, 2 * number + 1]
        most_m = np.minimum(self.rooms[number][choices[:, 2 * number]] + 1e-4, widths[0] + allowed_m + 1e-6)
        column[:] = np.clip(np.searchsorted(widths, most_m, side="right") - 1, 0, column)
        return widths[column] - widths[0]

    def cost(self, choices: Indices) -> Floats:
        """As `Design.cost`."""
        costs, added, total = self.costs, self.added(choices), np.zeros(len(choices))
        for number, own in enumerate(self.doorways):
            total += (added[:, number] > 0) * (costs.widen if own.door else costs.new_exit)
            total += (choices[:, 2 * number] > 0) * (costs.move_exit if own.door else 0.0)
        for number, one in enumerate(self.obstructions, len(self.doorways)):
            prices = [costs.pillar if one.kind == "pillar" else costs.guide_wall_metre * size for size in one.sizes]
            total += np.take([0.0, *prices], choices[:, self.columns(number)[0]])
        return total + costs.added_metre * added.sum(axis=1)

    def clashes(self, choices: Indices) -> Indices:
        """Whether two doorways would run into each other."""
        widths, sites, clash = self.widths(choices), self.sites(choices), np.zeros(len(choices), bool)
        placed = [number for number, own in enumerate(self.doorways) if own.sites]
        for one in placed:
            for other in range(len(self.doorways)):
                if one != other and self.doorways[one].floor == self.doorways[other].floor:
                    apart = self.middles[one][sites[:, one]] - self.middles[other][sites[:, other]]
                    near = np.hypot(*apart.T) < (widths[:, one] + widths[:, other]) / 2
                    clash |= near & (sites[:, one] > 0) & (widths[:, other] > 0)
        return clash

    def features(self, choices: Indices) -> Floats:
        """Coordinates in which designs about 1 apart may differ in ways that the queueing estimate does not see."""
        columns: list[Floats] = [self.added(choices) / max(self.extra_width_m, 1e-9)]
        for number, own in enumerate(self.doorways):
            if own.sites:
                middles, sites = self.middles[number], choices[:, 2 * number]
                reach_m = max(NEAR_M, float(np.ptp(middles, axis=0).max()) / 2)
                columns.append((middles[sites] - middles[0]) / reach_m)
        for number in range(len(self.doorways), len(self.variables)):
            own_columns = list(self.columns(number))
            columns += [choices[:, own_columns[:1]] > 0, choices[:, own_columns] / self.counts[own_columns] / 2]
        return np.hstack(columns, dtype=float)

    def design(self, choice: Indices) -> Design:
        changes = [change for number in range(len(self.doorways)) for change in self._openings(number, choice)]
        for number, one in enumerate(self.obstructions, len(self.doorways)):
            size, *place = choice[self.columns(number)]
            if size:
                changes.append(self._obstacle(one, one.sizes[size - 1], np.array(place), changes))
        return Design.of(changes)

    def _openings(self, number: int, choice: Indices) -> Iterator[Change]:
        own, (site, width) = self.doorways[number], choice[self.columns(number)]
        if own.door is None or own.home is None:
            yield from [NewExit(own.floor, own.sites[site - 1], own.widths[width])] if site else ()
            return
        if site:
            yield Move(own.floor, own.door.id, own.sites[site - 1], own.widths[0])
        if width:
            yield Widen(own.floor, own.door.id, own.home, own.widths[0], own.widths[width])

    def _obstacle(self, one: Obstruction, size_m: float, place: Indices, changes: Sequence[Change]) -> Change:
        shares = place[:2] / (STEPS - 1)
        if one.area is None:
            aside_m, gap_m = (2 * shares[0] - 1) * ASIDE_M, float(np.interp(shares[1], (0, 1), GAPS_M))
            return in_front(self.building, one, Design.of(changes), size_m, gap_m, aside_m)
        low, high = np.reshape(one.area.bounds, (2, 2))
        middle = shapely.get_coordinates(shapely.shortest_line(one.area, shapely.Point(low + (high - low) * shares)))[0]
        angle = np.pi * place[2] / TURNS
        return obstacle_at(one, size_m, middle, np.array([np.cos(angle), np.sin(angle)]))


def in_front(
    building: Building, one: Obstruction, design: Design, size_m: float, gap_m: float, aside_m: float
) -> Change:
    """An obstacle before its door, where a design has put that door. A guide wall points at it."""
    floor = building.floor(one.floor)
    door, side = next(door for door in floor.doors if door.id == one.door), one.side
    lines = [entry.keys["line"] for entry in design.entries(building) if entry.name == door.id]
    frame = openings.Frame.of(LineString(lines[0]) if lines else door.line)
    if lines and door.exit:
        side = min((1, -1), key=lambda way: floor.space.distance(shapely.Point(frame.point(0, way * GAPS_M[0]))))
    half_m = size_m if one.kind == "pillar" else size_m / 2
    return obstacle_at(one, size_m, frame.point(aside_m, side * (door.depth_m / 2 + gap_m + half_m)), frame.across)


def obstacle_at(one: Obstruction, size_m: float, middle: Floats, heading: Floats) -> Change:
    if one.kind == "pillar":
        return Pillar(one.floor, point(middle.round(2)), size_m)
    return GuideWall(one.floor, (point(middle - heading * size_m / 2), point(middle + heading * size_m / 2)))
