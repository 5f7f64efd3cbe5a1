"""What all of RiMEA's tests have in common."""

from functools import partial

from evacdesign.validation.case import Case

PEOPLE = "rimea"  # the profile of its standard population

rimea = partial(Case, source="RiMEA 4.1.1 (2025), annex 1, as summarised by the JuPedSim developers")
