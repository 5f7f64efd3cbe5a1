"""People, hazards and the time loop."""

from evacdesign.crowd.batch import run_seeds
from evacdesign.crowd.parties import Party, parties_of
from evacdesign.crowd.run import OUTCOMES, Run, Tracks
from evacdesign.crowd.simulation import Simulation, needs_compiling, prepare

__all__ = ["OUTCOMES", "Party", "Run", "Simulation", "Tracks", "needs_compiling", "parties_of", "prepare", "run_seeds"]
