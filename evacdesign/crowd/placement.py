"""Where people may stand: sites on a hexagonal lattice, found once, from which each run draws at random."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Finding
from evacdesign.building.parts import polygons
from evacdesign.crowd.kernels.state import SITE
from evacdesign.crowd.parties import Party
from evacdesign.crowd.profiles import wheelchairs
from evacdesign.errors import InputError
from evacdesign.navigation import NavMesh
from evacdesign.navigation.gaps import WHEELCHAIR_WAY_M
from evacdesign.navigation.records import NONE, Floats, Indices, Records

TIGHTEST_M = 0.39  # between centres, shoulders turned: 7.6 persons/m2
ROW = math.sqrt(3) / 2
SEATED_M = 0.14  # the radius of someone who is turned sideways in a seatway
POCKET_M2 = 2.0  # a smaller nook that furniture or walls close off is nobody's place
MOST_SITES = 200_000  # on a floor, unless its crowd needs more
LARGE_PARTY = 5000  # is numbered from the south, as the cells are, so that the kernels read its records in order
ARRIVAL_SITES = 2000
UNCLAIMED = np.zeros(0, dtype=int)
SPILL_M = (1.0, 2.0, 4.0, 8.0)


@dataclass(frozen=True, eq=False)
class Placement:
    """The sites of each party. Parties whose areas overlap share sites."""

    sites: Records
    members: tuple[Indices, ...]
    spacings: tuple[float, ...]  # bodies that are wider start turned sideways
    order: tuple[int, ...]  # in which the parties choose: the most crowded first
    roomy: Indices  # for each site, whether a wheelchair could have got there
    findings: tuple[Finding, ...]

    def draw(self, parties: Sequence[Party], rng: np.random.Generator) -> list[Indices]:
        """A site for each person of each party. Those who arrive later are given one that they need not use."""
        taken, chosen = np.zeros(len(self.sites), dtype=bool), {}
        for number in self.order:
            free = self.members[number][~taken[self.members[number]]]
            if parties[number].arrivals is None:
                chosen[number] = self.choose(parties[number], free, rng)
                taken[chosen[number]] = True
                if parties[number].count > LARGE_PARTY and not wheelchairs(
                    parties[number].profile, parties[number].count
                ):
                    chosen[number] = chosen[number][np.argsort(self.sites["y"][chosen[number]], kind="stable")]
            else:
                chosen[number] = np.repeat(free[0], parties[number].count)
        return [chosen[number] for number in range(len(parties))]

    def choose(self, party: Party, free: Indices, rng: np.random.Generator) -> Indices:
        """Those for its wheelchairs come first."""
        if not (wheeled := wheelchairs(party.profile, party.count)):
            return rng.choice(free, party.count, replace=False)
        free = rng.permutation(free)
        first = np.argsort(~self.roomy[free], kind="stable")[:wheeled]
        return np.concatenate([free[first], np.delete(free, first)])[: party.count]


class Ground:
    """One floor's sites at one spacing, as they are handed out."""

    def __init__(self, mesh: NavMesh, floor: str, area: BaseGeometry, spacing: float, margin: float) -> None:
        self.mesh, self.floor, self.spacing = mesh, floor, spacing
        self.inner = area.buffer(-margin, quad_segs=4)
        self.seatways = mesh.seatways[mesh.floors.index(floor)].buffer(-SEATED_M, join_style="mitre")
        shapely.prepare(self.seatways)
        self.points = np.empty((0, 2))
        self.claims: list[tuple[Indices, int]] = []

    def sites_in(self, area: BaseGeometry, spacing: float) -> Floats:
        region = self.inner.intersection(area.buffer(-1e-3))
        return self.usable(lattice(region, spacing)) if region.area else np.empty((0, 2))

    def seats_in(self, area: BaseGeometry) -> Floats:
        """Sites along the seatways of an area."""
        if not self.seatways.intersects(area):
            return np.empty((0, 2))
        middles = polygons(self.seatways.intersection(area))
        return self.usable(np.concatenate([np.empty((0, 2)), *(along(middle, self.spacing) for middle in middles)]))

    def usable(self, points: Floats) -> Floats:
        triangles = self.mesh.locate(self.floor, points)
        points, triangles = points[triangles != NONE], triangles[triangles != NONE]
        in_pocket = ~self.mesh.has_way_out[triangles] & (self.mesh.component_areas[triangles] < POCKET_M2)
        return points if in_pocket.all() else points[~in_pocket]

    def claim(self, area: BaseGeometry, count: int) -> Indices | None:
        """The sites in an area, if they are sure to hold `count` people besides those who claimed before."""
        seats = self.seats_in(area)
        if len(seats) and (seated := self.take(seats, area, count)) is not None:
            return seated
        standing = self.sites_in(area, self.spacing)
        if len(seats) and len(standing):
            standing = standing[KDTree(seats).query(standing)[0] > self.spacing]
        return self.take(np.concatenate([seats, standing]), area, count)

    def take(self, new: Floats, area: BaseGeometry, count: int) -> Indices | None:
        around = np.flatnonzero(
            shapely.contains_xy(area.envelope.buffer(self.spacing, join_style="mitre"), *self.points.T)
        )
        shared = around[shapely.contains_xy(area, *self.points[around].T)]
        if len(around) and len(new):
            new = new[KDTree(self.points[around]).query(new)[0] > self.spacing - 1e-6]
        gone = sum(min(people, np.isin(shared, sites).sum()) for sites, people in self.claims) if len(shared) else 0
        if len(new) + len(shared) - gone < count:
            return None
        own = np.concatenate([shared, len(self.points) + np.arange(len(new))])
        self.points = np.concatenate([self.points, new])
        self.claims.append((own, count))
        return own


def lattice(region: BaseGeometry, spacing: float) -> Floats:
    """The better of the two hexagonal lattices that run along the sides of a region; at least one point."""
    corner, one, _, other = shapely.get_coordinates(shapely.oriented_envelope(region))[:4]
    shapely.prepare(region)
    best = shapely.get_coordinates(region.point_on_surface())
    for side, across in ((one - corner, other - corner), (other - corner, one - corner)):
        length, width = np.linalg.norm(side), np.linalg.norm(across)
        halves, rows = int(2 * length / spacing - 1e-6) + 1, int(width / (ROW * spacing) - 1e-6) + 1
        half, row = np.nonzero((np.arange(halves)[:, None] + np.arange(rows)) % 2 == 0)
        u, v = (
            0.5 + (half - (halves - 1) / 2) * spacing / 2 / length,
            0.5 + (row - (rows - 1) / 2) * ROW * spacing / width,
        )
        points = corner + u[:, None] * side + v[:, None] * across
        points = points[shapely.contains_xy(region, *points.T)]
        best = points if len(points) > len(best) else best
    return best


def along(strip: Polygon, spacing: float) -> Floats:
    """Points down the middle of a thin strip, which may be curved; at least one."""
    rim = shapely.get_coordinates(shapely.segmentize(strip.exterior, spacing / 10))
    middles = np.array([rim[near].mean(axis=0) for near in KDTree(rim).query_ball_point(rim, spacing)])
    kept: list[Floats] = []
    for point in middles[np.argsort(np.linalg.norm(middles - rim[0], axis=1))]:
        if not kept or np.linalg.norm(np.array(kept) - point, axis=1).min() >= spacing:
            kept.append(point)
    return np.array(kept)


def place(mesh: NavMesh, parties: Sequence[Party], widest_m: float, wheelable: Indices) -> Placement:
    """Find sites for everyone, as far apart as the widest bodies if there is room, and closer if not.

    `wheelable` says for each triangle whether a wheelchair can get from it to an exit or a stair.
    """
    order = sorted(
        range(len(parties)), key=lambda number: -parties[number].count / max(parties[number].area.area, 1e-9)
    )
    sites, findings = [np.zeros(0, SITE)], []
    members: dict[int, Indices] = {}
    spacings: dict[int, float] = {}
    for floor in dict.fromkeys(party.floor for party in parties):
        numbers = [number for number in order if parties[number].floor == floor]
        ground, claims, notes = fit_floor(mesh, floor, [parties[number] for number in numbers], widest_m)
        first = sum(map(len, sites))
        own = np.zeros(len(ground.points), SITE)
        own["x"], own["y"] = mesh.placed(floor, ground.points).T
        own["triangle"] = mesh.locate(floor, ground.points)
        sites.append(own)
        members |= {number: claim + first for number, claim in zip(numbers, claims, strict=True)}
        spacings |= dict.fromkeys(numbers, ground.spacing)
        findings += notes
    by_party, every = range(len(parties)), np.concatenate(sites, dtype=SITE)
    roomy, way_out = wheelable[every["triangle"]], mesh.has_way_out[every["triangle"]]
    findings += [
        no_wide_way(party)
        for number, party in enumerate(parties)
        if wheelchairs(party.profile, party.count)
        and way_out[members[number]].any()
        and not roomy[members[number]].any()
    ]
    return Placement(
        every,
        tuple(members[number] for number in by_party),
        tuple(spacings[number] for number in by_party),
        tuple(order),
        roomy,
        tuple(findings),
    )


def is_seated(mesh: NavMesh, spots: Records) -> Indices:
    """For each of some places, given by floor, x and y, whether it is in a seatway."""
    seated = np.zeros(len(spots), dtype=bool)
    for floor, seatways in enumerate(mesh.seatways):
        if not seatways.is_empty:  # runs share the mesh among threads, so each prepares its own copy
            own = spots["floor"] == floor
            seated[own] = shapely.contains_xy(copy(seatways), spots["x"][own], spots["y"][own])
    return seated


def no_wide_way(party: Party) -> Finding:
    middle = party.area.point_on_surface()
    message = (
        f"{party.name}: every way out is narrower somewhere than a wheelchair's {WHEELCHAIR_WAY_M:g} m. "
        "Widen one, or put no wheelchair user there."
    )
    return Finding("warning", message, party.floor, (middle.x, middle.y))


def fit_floor(
    mesh: NavMesh, floor: str, parties: list[Party], widest_m: float
) -> tuple[Ground, list[Indices], list[Finding]]:
    area, standing = mesh.area(floor), [party for party in parties if party.arrivals is None]
    plenty = max(MOST_SITES, 4 * sum(party.count for party in standing))
    roomy = max(2 * widest_m, math.sqrt(sum(min(party.area.area, area.area) for party in standing) / (ROW * plenty)))
    tightest = min(TIGHTEST_M, 2 * widest_m)
    spacings = sorted({roomy, *np.linspace(2 * widest_m, tightest, 3).tolist()}, reverse=True)
    for spacing in spacings:
        ground = Ground(mesh, floor, area, spacing, min(spacing / 2, widest_m))
        claims = [ground.claim(party.area, party.count) if party.arrivals is None else UNCLAIMED for party in parties]
        if all(claim is not None for claim in claims):
            break
    findings: list[Finding] = []
    fitted = [
        spill(ground, party, findings) if claim is None else claim for party, claim in zip(parties, claims, strict=True)
    ]
    fitted = [
        own if party.arrivals is None else doorstep(ground, party) for party, own in zip(parties, fitted, strict=True)
    ]
    return ground, fitted, findings


def spill(ground: Ground, party: Party, findings: list[Finding]) -> Indices:
    """A room's own occupants may stand round about it. A crowd that was given an area may not."""
    for reach_m in SPILL_M if party.room is not None else ():
        claim = ground.claim(party.area.buffer(reach_m), party.count)
        if claim is not None:
            message = f"{party.name} cannot hold its {party.count} occupants: some start up to {reach_m:g} m from it."
            middle = party.area.point_on_surface()
            findings.append(Finding("warning", message, party.floor, (middle.x, middle.y)))
            return claim
    floor_m2 = ground.mesh.area(party.floor).intersection(party.area).area
    raise InputError(
        f"{party.floor}, {party.name}: {party.count} people do not fit on its {floor_m2:.1f} m2 of free floor. "
        "Lower the number, or give them a larger area on the walkable floor."
    )


def doorstep(ground: Ground, party: Party) -> Indices:
    """Sites close together for those who arrive later, each of whom looks for one that is free."""
    points = ground.sites_in(party.area, max(0.1, math.sqrt(party.area.area / ARRIVAL_SITES)))
    if not len(points):
        raise InputError(
            f"{party.floor}, {party.name}: nobody can stand in its area. Move it on to the walkable floor."
        )
    ground.points = np.concatenate([ground.points, points])
    return np.arange(len(ground.points) - len(points), len(ground.points))
