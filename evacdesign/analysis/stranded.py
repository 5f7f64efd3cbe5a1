"""Who did not get out, why, and where they are."""

from dataclasses import dataclass

import numpy as np

from evacdesign.analysis.places import Places, central
from evacdesign.crowd import OUTCOMES, Run
from evacdesign.crowd.run import OUT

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


def stranded(places: Places, run: Run) -> list[Stranded]:
    """The largest group first."""
    groups = []
    for outcome in np.unique(run.people["outcome"][run.people["outcome"] != OUT]):
        spots = run.people["end"][run.people["outcome"] == outcome]
        for floor, room, members in places.grouped(spots):
            x, y = central(spots[members])
            groups.append(Stranded(len(members), OUTCOMES[outcome], floor, room, x, y))
    return sorted(groups, key=lambda group: -group.count)
