"""What a room is for. Rule sets give each use its occupant load."""

from typing import Literal, get_args

Use = Literal[
    "unknown",
    "office",
    "meeting",
    "assembly",  # chairs only
    "standing",
    "dining",
    "bar",
    "lounge",
    "stage",
    "gallery",
    "shop",
    "classroom",
    "daycare",
    "laboratory",
    "library",
    "gym",
    "changing",
    "kitchen",  # commercial; a home's kitchen is "dwelling"
    "workshop",
    "storage",
    "plant",
    "parking",
    "dwelling",
    "bedroom",
    "hotel",
    "ward",
    "clinic",
    "circulation",
    "toilet",
    "outdoor",  # a balcony, terrace or closed court
]
USES: tuple[Use, ...] = get_args(Use)
