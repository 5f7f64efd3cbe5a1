"""How many people a room holds, by IBC 2021 Table 1004.5 (second-hand figures)."""

import math

from evacdesign.building import Room, Use

M2_PER_FT2 = 0.09290304
FT2_PER_PERSON: dict[Use, float] = {
    "unknown": 150,  # taken as business
    "office": 150,
    "meeting": 15,
    "assembly": 7,
    "standing": 5,
    "dining": 15,
    "bar": 7,
    "lounge": 15,
    "stage": 15,
    "gallery": 30,
    "shop": 60,
    "classroom": 20,
    "daycare": 35,
    "laboratory": 50,
    "library": 50,
    "gym": 50,
    "changing": 50,
    "kitchen": 200,
    "workshop": 100,
    "storage": 300,
    "plant": 300,
    "parking": 200,
    "dwelling": 200,
    "bedroom": 200,
    "hotel": 200,
    "ward": 120,
    "clinic": 100,
}  # corridors, toilets and balconies are used by people who are counted elsewhere
CUPBOARD_M2 = 3.0  # nobody is in a smaller room


def occupant_load(room: Room) -> int:
    """The number given for the room, or its area over its use's factor, rounded up."""
    if room.occupants is not None:
        return room.occupants
    if room.use not in FT2_PER_PERSON or room.area.area < CUPBOARD_M2:
        return 0
    return math.ceil(round(room.area.area / (FT2_PER_PERSON[room.use] * M2_PER_FT2), 6))
