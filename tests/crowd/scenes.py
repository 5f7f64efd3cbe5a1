"""Get a test building ready to run, with no pre-movement unless it is asked for."""

import numpy as np

from evacdesign.crowd import OUTCOMES, parties_of, prepare
from evacdesign.scenario import Setup


def rectangle(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def simulation(building, *crowds, gauge=(), closure=(), smoke=(), zones=(), **scenario):
    settings = {"pre_movement": 0, "time_limit": 400} | scenario
    setup = Setup(scenario=settings, crowd=crowds, gauge=gauge, closure=closure, smoke=smoke, hazard=zones)
    return prepare(building, setup, parties_of(building, setup, lambda room: 0))


def spot(x, y, **more):
    """One person, at a point."""
    return {"area": rectangle(x - 0.01, y - 0.01, x + 0.01, y + 0.01), "count": 1, **more}


def outcomes(run):
    return [OUTCOMES[code] for code in run.people["outcome"]]


def exits_used(ready, run):
    return [ready.mesh.labels[gate].name for gate in run.people["exit"] if gate >= 0]


def track(run, person):
    rows = run.tracks.rows[run.tracks.rows["person"] == person]
    return np.column_stack([rows["x"], rows["y"]])
