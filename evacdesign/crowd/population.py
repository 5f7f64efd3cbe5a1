"""One run's people, drawn from the parties."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.spatial import KDTree

from evacdesign.crowd.kernels.state import PERSON
from evacdesign.crowd.parties import Party
from evacdesign.crowd.placement import Placement
from evacdesign.crowd.premovement import quantiles
from evacdesign.crowd.profiles import draw_people
from evacdesign.navigation.records import NONE, Floats, Indices, Records

UNSET = (
    "gate",
    "crossed",
    "came_by",
    "passed",
    "passed_before",
    "group",
    "exit",
    "pool",
    "peak_triangle",
    "blinded_triangle",
    "counted",
    "decided",
)
SPEEDS = ("speed", "down_speed", "up_speed")


def populate(
    parties: Sequence[Party], placement: Placement, goals: Indices, parameters: Mapping[str, float], seed: int
) -> tuple[Records, Indices]:
    """The people, party by party, and each one's profile. `goals` is (parties, 2): on foot, and in a wheelchair.

    Places have a random stream of their own, so that two designs given the same seed hold the same people.
    """
    rng, places = (np.random.default_rng([seed, stream]) for stream in range(2))
    people = np.zeros(sum(party.count for party in parties), PERSON)
    for name in UNSET:
        people[name] = NONE
    people["pace"], people["exit_time"], people["least_density"] = 1.0, np.nan, np.inf
    profiles, first = np.zeros(len(people), np.uint8), 0
    for number, (party, sites) in enumerate(zip(parties, placement.draw(parties, places), strict=True)):
        own, traits = people[first : first + party.count], draw_people(party.profile, party.count, parameters, rng)
        traits = traits[rng.permutation(party.count)]
        if traits["wheeled"].any():  # the first sites are those that a wheelchair can leave
            sites = sites[np.argsort(np.argsort(~traits["wheeled"], kind="stable"))]
        for name in ("x", "y", "triangle"):
            own[name] = placement.sites[name][sites]
        for name in (*SPEEDS, "full_radius", "mass"):
            own[name] = traits[name]
        own["goal"], profiles[first : first + party.count] = (
            goals[number, traits["wheeled"].astype(int)],
            traits["profile"],
        )
        own["start"] = quantiles(party.pre_movement, rng.random(party.count))
        if party.arrivals is not None:
            own["start"], own["pool"] = party.arrivals, number
        set_speeds(own, party)
        if party.group_size > 1:
            form_groups(own, party, people["group"].max() + 1)
        first += party.count
    return people, profiles


def set_speeds(people: Records, party: Party) -> None:
    """A speed given for the level carries over to stairs in proportion."""
    if party.speed is not None:
        factor = party.speed / people["speed"]
        for name in SPEEDS:
            people[name] *= factor
    if party.stair_speed is not None:
        people["down_speed"] = people["up_speed"] = party.stair_speed


def form_groups(people: Records, party: Party, first_group: int) -> None:
    """Groups are neighbours, or those who arrive one after another. They set off together at the slowest's pace."""
    if party.arrivals is None:
        groups = neighbourhoods(np.stack([people["x"], people["y"]], axis=1), party.group_size)
        people["start"] = people["start"][np.unique(groups, return_index=True)[1]][groups]
    else:
        groups = np.argsort(np.argsort(people["start"], kind="stable")) // party.group_size
    people["group"] = first_group + groups
    for name in SPEEDS:
        slowest = np.full(groups.max() + 1, np.inf)
        np.minimum.at(slowest, groups, people[name])
        people[name] = slowest[groups]


def neighbourhoods(points: Floats, size: int) -> Indices:
    """Sweep from the west, giving each point that is still alone its nearest free neighbours."""
    groups, count = np.full(len(points), NONE), 0
    nearest = np.asarray(KDTree(points).query(points, k=list(range(1, min(8 * size, len(points)) + 1)))[1])
    for point in np.lexsort(points.T[::-1]):
        if groups[point] == NONE:
            groups[nearest[point][groups[nearest[point]] == NONE][:size]] = count
            count += 1
    return groups
