"""Figures measured on real people, with credit. Flows are persons/s, densities persons/m2, speeds m/s."""

from typing import NamedTuple

HERMES = (
    "HERMES experiments, Düsseldorf 2009: University of Wuppertal (W. Klingsch) and Forschungszentrum Jülich "
    "(A. Seyfried), documented by C. Keip and K. Ries"
)
FROM_TRACKS = "figures computed from the trajectories of the Jülich pedestrian dynamics data archive"
TABULATED = "as tabulated by the JuPedSim developers"


class Corridor(NamedTuple):
    """One run in a corridor. Flow, density and speed are those between the 10% and the 90% crossing of its middle."""

    entrance_m: float
    exit_m: float
    people: tuple[int, ...]  # in each direction
    flow: float
    density: float
    speed: float
    exit_flow: float | None = None  # where the exit was narrowed


ONE_WAY_M, TWO_WAY_M = 1.8, 3.6
ONE_WAY = {
    "uo-050-180-180": Corridor(0.5, 1.8, (61,), 1.28, 0.52, 1.35),
    "uo-060-180-180": Corridor(0.6, 1.8, (66,), 1.36, 0.53, 1.37),
    "uo-070-180-180": Corridor(0.7, 1.8, (111,), 1.60, 0.67, 1.34),
    "uo-100-180-180": Corridor(1.0, 1.8, (121,), 2.44, 1.12, 1.21),
    "uo-145-180-180": Corridor(1.45, 1.8, (175,), 2.81, 1.54, 1.01),
    "uo-180-180-180": Corridor(1.8, 1.8, (220,), 2.92, 1.64, 0.98),
    "uo-180-180-120": Corridor(1.8, 1.2, (170,), 2.48, 2.01, 0.69, 2.34),
    "uo-180-180-095": Corridor(1.8, 0.95, (159,), 1.90, 2.39, 0.46, 1.75),
    "uo-180-180-070": Corridor(1.8, 0.7, (148,), 1.89, 2.92, 0.38, 1.62),
}
TWO_WAY = {
    "bo-360-050-050": Corridor(0.5, 3.6, (61, 57), 2.32, 0.44, 1.48),
    "bo-360-075-075": Corridor(0.75, 3.6, (80, 56), 2.35, 0.46, 1.42),
    "bo-360-090-090": Corridor(0.9, 3.6, (105, 109), 3.92, 0.87, 1.26),
    "bo-360-120-120": Corridor(1.2, 3.6, (164, 143), 4.63, 1.49, 0.87),
    "bo-360-160-160": Corridor(1.6, 3.6, (166, 143), 4.54, 1.88, 0.68),
}
WIDE_CORRIDOR = Corridor(5.0, 5.0, (148,), 2.12, 0.30, 1.43)
WIDE_OPENING = Corridor(3.0, 3.0, (348,), 7.16, 5.09, 0.36)  # density and speed are those before it
WIDE_OPENING_OVERALL = 6.69

# Flow over the whole run, by width in metres.
SEYFRIED = {0.8: 1.29, 0.9: 1.67, 1.0: 1.90, 1.1: 2.12, 1.2: 2.36}
KRETZ = {0.7: 1.24, 0.8: 1.42, 0.9: 1.58, 1.0: 1.85, 1.2: 2.14}
KRETZ_NARROW = {0.4: 0.89, 0.5: 1.02, 0.6: 1.12}
NAGAI = {0.8: 1.74, 1.2: 2.58, 1.6: 3.26, 2.0: 3.87}
MUELLER = {0.6: 1.48, 0.9: 2.26, 1.2: 2.75, 1.5: 3.57, 1.8: 3.82}

# A gate 0.5 m wide: the flow of the less motivated, by the pen's width and the head count.
GATE = {(5.6, 75): 1.16, (4.5, 42): 1.07, (3.4, 67): 1.05, (2.3, 42): 1.13, (1.2, 63): 1.00}
GATE_DENSITY = 7.46  # in the first of these

# Speed by density. In single file, density is persons/m.
SINGLE_FILE = {0.58: 1.17, 0.66: 0.86, 0.77: 0.93, 0.79: 0.86, 0.88: 0.89, 1.03: 0.58, 1.20: 0.48, 1.36: 0.38}
SINGLE_FILE |= {1.53: 0.23, 1.95: 0.14, 2.25: 0.09, 2.44: 0.04}
RING = {0.30: 1.14, 0.58: 1.01, 1.18: 0.78, 1.52: 0.53, 1.85: 0.54, 2.42: 0.36, 3.30: 0.22, 3.98: 0.11}

STAIR_PEAKS = {"up": 1.22, "down": 1.25}  # persons/(m s): Burghardt, Seyfried and Klingsch
