"""Who did not get out, why, and where they are."""

from dataclasses import dataclass

import numpy as np
import shapely

from evacdesign.building import Building, Floor
from evacdesign.crowd import OUTCOMES, Run
from evacdesign.crowd.run import OUT
from evacdesign.navigation.records import Floats, Indices

REASONS = {
    "no-way-out": "with no way out",
    "inside": "still inside at the time limit",
    "injured": "injured and unable to move",
    "refuge": "waiting for help at a stair",
    "not-arrived": "yet to arrive at the time limit",
}


@dataclass(frozen=True)
class Stranded:
    """People with the same outcome in one room or on one stair. (x, y) is where one of them is."""

    count: int
    outcome: str
    floor: str
    room: str
    x: float
    y: float

    def __str__(self) -> str:
        people = "1 person" if self.count == 1 else f"{self.count} people"
        return f'{people} {REASONS[self.outcome]}: {self.floor}, "{self.room}", at x={self.x:.1f}, y={self.y:.1f}'


def rooms_at(building: Building, floor: Floor, points: Floats) -> tuple[list[str], Indices]:
    """The names of a floor's stairs and rooms, and which of them each point is in or nearest to."""
    stairs = [stair for stair in building.stairs if stair.lower == floor.name and stair.links_floors]
    names = [f"Stair {stair.id}" for stair in stairs] + [room.name or room.id for room in floor.rooms]
    rooms = [room.area.difference(building.stairwells(floor)) for room in floor.rooms]
    tree = shapely.STRtree([stair.footprint for stair in stairs] + rooms)
    if not len(tree):
        return [floor.name], np.zeros(len(points), int)
    return names, np.asarray(tree.nearest(shapely.points(points)))


def stranded(building: Building, run: Run) -> list[Stranded]:
    """The largest group first."""
    groups = []
    left = run.people[run.people["outcome"] != OUT]
    for number in np.unique(left["end"]["floor"]):
        floor, people = building.floors[number], left[left["end"]["floor"] == number]
        points = np.stack([people["end"]["x"], people["end"]["y"]], axis=1)
        names, rooms = rooms_at(building, floor, points)
        for outcome, room in np.unique(np.stack([people["outcome"], rooms], axis=1), axis=0):
            own = points[(people["outcome"] == outcome) & (rooms == room)]
            x, y = own[np.argmin(np.linalg.norm(own - own.mean(axis=0), axis=1))].round(2).tolist()
            groups.append(Stranded(len(own), OUTCOMES[outcome], floor.name, names[room], x, y))
    return sorted(groups, key=lambda group: -group.count)
