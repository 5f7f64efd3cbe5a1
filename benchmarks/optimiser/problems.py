"""The buildings that the optimiser is measured on."""

from pathlib import Path

from evacdesign.api import overruled
from evacdesign.project import Project, from_dict, load

PLANS = Path(__file__).parents[2] / "plans"


def hall() -> Project:
    """300 people in 24 x 15 m, with two 1 m exits side by side in one corner."""
    tables = {
        "floor": [{"name": "Hall", "walkable": "POLYGON ((0 0, 24 0, 24 15, 0 15, 0 0))"}],
        "exit": [{"name": "A", "line": [[0, 0.5], [0, 1.5]]}, {"name": "B", "line": [[0, 2.5], [0, 3.5]]}],
        "crowd": [{"count": 300}],
    }
    return from_dict(tables, name="two-exit hall")


def two_variables() -> Project:
    """A long room with the crowd at one end. One exit may move along the south wall, and grow."""
    tables = {
        "floor": [{"name": "Room", "walkable": "POLYGON ((0 0, 20 0, 20 6, 0 6, 0 0))"}],
        "exit": [{"name": "A", "line": [[0, 2.5], [0, 3.4]]}, {"name": "B", "line": [[20, 2.5], [20, 3.4]]}],
        "crowd": [{"area": [[0, 0], [9, 0], [9, 6], [0, 6]], "count": 80}],
        "code": {"name": "adb"},
        "variable": [
            {"kind": "position", "door": "B", "area": [[0, -1], [20, 1]]},
            {"kind": "width", "door": "B"},
        ],
    }
    return from_dict(tables, name="two variables")


def nothing_matters() -> Project:
    """A room's spare door, which nobody takes, and a pillar in the empty end of it.

    The pillar moves everyone's starting places, so each design has luck of its own, as a real one would.
    """
    tables = {
        "floor": [{"name": "Room", "walkable": "POLYGON ((0 0, 40 0, 40 6, 0 6, 0 0))"}],
        "exit": [{"name": "A", "line": [[0, 2.5], [0, 3.4]]}, {"name": "B", "line": [[40, 2.5], [40, 3.4]]}],
        "crowd": [{"area": [[0, 0], [12, 0], [12, 6], [0, 6]], "count": 40, "exit": "A"}],
        "variable": [
            {"kind": "width", "door": "B"},
            {"kind": "pillar", "area": [[11.6, 1.6], [12.4, 4.4]], "max": 0.3},
        ],
    }
    return from_dict(tables, name="nothing matters")


def drawing(text: str) -> Project:
    """From PATH or PATH=OCCUPANTS."""
    path, _, occupants = text.partition("=")
    return overruled(load(path), occupants=int(occupants) if occupants else None)


def own() -> list[Project]:
    return [hall(), drawing(f"{PLANS / 'hall.dxf'}=300"), drawing(str(PLANS / "office.dxf"))]
