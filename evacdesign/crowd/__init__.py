"""People, hazards and the time loop."""

from evacdesign.crowd.parties import Party, parties_of
from evacdesign.crowd.run import OUTCOMES, Run, Tracks
from evacdesign.crowd.simulation import Simulation, prepare

__all__ = ["OUTCOMES", "Party", "Run", "Simulation", "Tracks", "parties_of", "prepare"]
