"""Rule sets: figures as data, and the checks that use them."""

from evacdesign.codes.occupancy import occupant_load

__all__ = ["occupant_load"]
