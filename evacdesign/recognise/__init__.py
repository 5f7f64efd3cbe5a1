"""Work out scale, plans, walls, doors, exits, rooms and stairs from a drawing."""

from collections.abc import Sequence

from evacdesign.building import Building
from evacdesign.recognise.hints import Hints

__all__ = ["Hints", "recognise"]


def recognise(hints: Sequence[Hints], *, name: str) -> Building:
    """See `reading.recognise`. It is imported here, so that a project without drawings starts without the readers."""
    from evacdesign.recognise import reading

    return reading.recognise(hints, name=name)
