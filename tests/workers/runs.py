"""A small simulation, and its results in a form that compares exactly."""

from evacdesign.crowd import parties_of, prepare
from evacdesign.scenario import Crowd, Scenario, Setup
from tests import buildings


def simulation(people=40, size=8.0, **scenario):
    building = buildings.room(size)
    setup = Setup(scenario=Scenario(pre_movement=0, **scenario), crowd=(Crowd(count=people),))
    return prepare(building, setup, parties_of(building, setup, lambda room: 0))


def contents(runs):
    def fields(records):
        """Without the padding between them, which holds anything."""
        return [fields(records[name]) for name in records.dtype.names] if records.dtype.names else records.tobytes()

    return [
        (
            run.seed,
            fields(run.people),
            fields(run.flows),
            [layer.tobytes() for layer in run.maps[0].layers.values()],
            run.tracks and fields(run.tracks.rows),
        )
        for run in runs
    ]
