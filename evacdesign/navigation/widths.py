"""Routes for bodies that keep out of narrow places: walkers out of seatways, and wheelchairs out of any narrower gap.

A *tier* is one set of routes. Tier 0 passes every gap of the mesh, and the others are added after it when needed.
"""

import numpy as np
import shapely

from evacdesign.navigation.fields import maze_of
from evacdesign.navigation.gaps import ON_LINE_M, WHEELCHAIR_WAY_M
from evacdesign.navigation.mesh import NavMesh, groups
from evacdesign.navigation.records import NONE, Floats, Indices
from evacdesign.navigation.tables import RouteTables, search_regions, with_lengths


def edge_ends(mesh: NavMesh) -> tuple[Floats, Floats]:
    edges = mesh.edges
    return np.stack([edges["ax"], edges["ay"]], axis=1), np.stack([edges["bx"], edges["by"]], axis=1)


def too_narrow_for_wheels(mesh: NavMesh) -> Indices:
    """For each edge, whether to cross it is to pass between walls that a wheelchair does not fit between."""
    edges, (starts, ends), width_m = mesh.edges, edge_ends(mesh), WHEELCHAIR_WAY_M - ON_LINE_M
    fans = maze_of(mesh, np.zeros(0, int)).fans
    on_wall = np.isin(fans, fans[edges["twin"] == NONE])
    spans = (np.linalg.norm(ends - starts, axis=1) < width_m) & on_wall & on_wall[edges["twin"]]
    return (edges["twin"] != NONE) & np.where(
        edges["gate"] == NONE, spans, mesh.gates["width"][edges["gate"]] < width_m
    )


def into_seatways(mesh: NavMesh) -> Indices:
    """For each edge, whether it lies across a seatway."""
    across, middles = too_narrow_for_wheels(mesh), np.mean(edge_ends(mesh), axis=0)
    floors = np.repeat(mesh.triangles["patch"], 3)
    found = np.zeros(len(across), dtype=bool)
    for floor, (seatways, placement) in enumerate(zip(mesh.seatways, mesh.placements, strict=True)):
        own = np.flatnonzero(across & (floors == floor))
        found[own] = shapely.contains_xy(placement.shape(seatways).buffer(10 * ON_LINE_M), *middles[own].T)
    return found


def leads_out(mesh: NavMesh, narrow: Indices, gates: Indices) -> Indices:
    """For each triangle, whether one of some gates can be reached from it without crossing a narrow edge."""
    joined = np.flatnonzero((mesh.edges["twin"] != NONE) & ~narrow)
    parts, edges = groups(len(mesh.triangles), joined // 3, mesh.edges["twin"][joined] // 3), mesh.gates["edge"][gates]
    return np.isin(parts, parts[edges[~narrow[edges]] // 3])


def with_tier(routes: RouteTables, mesh: NavMesh, narrow: Indices) -> RouteTables:
    """The tables with one more tier, whose routes cross no narrow edge."""
    views, starts, offsets = search_regions(mesh, np.sort(routes.choices), narrow)
    links = with_lengths(routes.links, mesh, views, starts, offsets)
    views["onward"] += np.where(views["onward"] == NONE, 0, len(routes.views))
    links["first_view"] += np.where(links["first_view"] == NONE, 0, len(routes.views))
    return routes._replace(
        views=np.concatenate([routes.views, views], dtype=views.dtype),
        starts=np.concatenate([routes.starts, starts + len(routes.views)]),
        offsets=np.concatenate([routes.offsets, offsets + len(routes.starts)]),
        tier_links=np.concatenate([routes.tier_links, links[None]], dtype=links.dtype),
    )
