"""Work out scale, plans, walls, doors, exits, rooms and stairs from a drawing."""

from evacdesign.recognise.hints import Hints
from evacdesign.recognise.reading import recognise

__all__ = ["Hints", "recognise"]
