"""Rule sets: figures as data, and the checks that use them."""

from evacdesign.codes.check import Check
from evacdesign.codes.occupancy import occupant_load

__all__ = ["Check", "occupant_load"]
