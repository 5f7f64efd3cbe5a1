"""Try each kind of place once, whatever the estimate says of it: it cannot see a neck within a room.

A *niche* is a doorway with some of its sites that lie together, or a door that is widened where it is.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial.distance import cdist

from evacdesign.navigation.records import Floats, Indices
from evacdesign.optimisation.space import NEAR_M, Space

MOST_FOR_NEW, MOST_FOR_MOVED = 6, 3  # niches for one exit


@dataclass(frozen=True)
class Niche:
    doorway: int
    sites: tuple[int, ...]  # (0,) is where it stands

    def holds(self, choices: Indices) -> bool:
        """Whether any of some choices lies in it."""
        site, width = choices[:, 2 * self.doorway], choices[:, 2 * self.doorway + 1]
        return bool((np.isin(site, self.sites) & (site + width > 0)).any())


def clusters(points: Floats, most: int) -> list[Indices]:
    """Points grouped round a few that are far from one another."""
    centres = [0]
    while len(centres) < most and (apart := cdist(points, points[centres]).min(axis=1)).max() > NEAR_M:
        centres.append(int(np.argmax(apart)))
    nearest = cdist(points, points[centres]).argmin(axis=1)
    return [np.flatnonzero(nearest == number) for number in range(len(centres))]


def niches_of(space: Space) -> Iterator[Niche]:
    for number, own in enumerate(space.doorways):
        if own.door and len(own.widths) > 1:
            yield Niche(number, (0,))
        most = MOST_FOR_MOVED if own.door else MOST_FOR_NEW
        for members in clusters(space.middles[number][1:], most) if own.sites else ():
            yield Niche(number, tuple((members + 1).tolist()))


class Scouts:
    """The niches that are still to be tried."""

    def __init__(self, space: Space) -> None:
        self.space, self.left = space, list(niches_of(space))

    def next(self, tried: Indices, leader: Indices, loss: Callable[[Indices], Floats]) -> Indices:
        """The leader, changed in each way that puts it in the likeliest untried niche; the best first, or none."""
        self.left = [niche for niche in self.left if not niche.holds(tried)]
        options = {niche: found for niche in self.left if len(found := self._within(niche, leader, loss))}
        if not options:
            return np.empty((0, len(leader)), int)
        niche = min(options, key=lambda one: (bool(self.space.doorways[one.doorway].door), loss(options[one][:1])[0]))
        self.left.remove(niche)
        return options[niche]

    def _within(self, niche: Niche, leader: Indices, loss: Callable[[Indices], Floats]) -> Indices:
        columns = list(self.space.columns(niche.doorway))
        widths = {leader[columns[1]], self.space.counts[columns[1]] - 1}
        sites = niche.sites[:: -(-len(niche.sites) // 8)]
        choices = np.tile(leader, (len(sites) * len(widths), 1))
        choices[:, columns] = list(product(sites, sorted(widths)))
        choices = np.array([one for one in self.space.repaired(choices) if niche.holds(one[None])], int)
        return choices[np.argsort(loss(choices), kind="stable")] if len(choices) else choices
