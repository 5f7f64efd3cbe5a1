"""A building as frozen geometry in metres, and edits that return a new one."""

from evacdesign.building.findings import Finding
from evacdesign.building.model import Building, Exit
from evacdesign.building.parts import Area, Door, Floor, Obstacle, Room, Source
from evacdesign.building.stairs import Flight, Stair
from evacdesign.building.uses import USES, Use

__all__ = [
    "USES",
    "Area",
    "Building",
    "Door",
    "Exit",
    "Finding",
    "Flight",
    "Floor",
    "Obstacle",
    "Room",
    "Source",
    "Stair",
    "Use",
]
