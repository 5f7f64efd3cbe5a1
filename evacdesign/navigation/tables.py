"""What a crowd looks up: the way to each gate from anywhere in its region, and the distances between gates."""

from typing import NamedTuple

import numpy as np

from evacdesign.navigation.fields import gate_seeds, maze_of, spread
from evacdesign.navigation.kernels.search import look_up
from evacdesign.navigation.mesh import NavMesh
from evacdesign.navigation.records import FLIGHT, NONE, VIEW, WAY_IN, Indices, Records, record
from evacdesign.navigation.seatways import SEATWAY_M

LINK = record(length="f8", entry="i4", leave="i4", first_view="i4")  # from coming in by one gate to leaving by another


class RouteTables(NamedTuple):
    """The views of triangle t towards gate g start at `starts[offsets[g] + t]` and end at the next entry.

    Those of a further tier (see `widths`) are found from `offsets[tier * gates + g]`.
    """

    views: Records
    starts: Indices
    offsets: Indices
    choices: Indices  # the gates worth heading for, sorted by the region that they lead out of
    choice_starts: Indices  # for each region
    links: Records  # sorted by `leave`
    link_starts: Indices  # for each gate
    tier_links: Records  # (tiers, links); `first_view` is NONE where the tier has no such route


def tabulate(mesh: NavMesh) -> RouteTables:
    """Search each region once for each of its gates that leads somewhere."""
    gates, regions = mesh.gates, mesh.gates["region"]
    beyond = regions[np.arange(len(gates)) ^ 1]
    dead_end = (np.bincount(regions, minlength=1)[beyond] == 1) & ~mesh.outside[beyond] & (gates["kind"] != FLIGHT)
    is_scrap = gates["width"] < SEATWAY_M[0]  # of a door, cut off by the line of the next: nobody fits through it
    is_scrap &= np.isin(regions, regions[~is_scrap])
    choices = np.flatnonzero((gates["kind"] != WAY_IN) & ~dead_end & ~is_scrap)
    views, starts, offsets = search_regions(mesh, choices)
    links = np.concatenate(
        [np.zeros(0, LINK), *(links_to(mesh, int(gate), views, starts, offsets) for gate in choices)], dtype=LINK
    )
    choices = choices[np.argsort(regions[choices], kind="stable")]
    choice_starts = np.searchsorted(regions[choices], np.arange(len(mesh.outside) + 1))
    link_starts = np.searchsorted(links["leave"], np.arange(len(gates) + 1))
    return RouteTables(views, starts, offsets, choices, choice_starts, links, link_starts, links[None])


def search_regions(mesh: NavMesh, gates: Indices, narrow: Indices | None = None) -> tuple[Records, Indices, Indices]:
    maze, seeds = maze_of(mesh, np.arange(len(mesh.gates)), narrow), gate_seeds(mesh)
    seed_starts = np.searchsorted(seeds["gate"], np.arange(len(mesh.gates) + 1))
    all_views, all_starts = [np.zeros(0, VIEW)], [np.zeros(0, np.int64)]
    offsets = np.zeros(len(mesh.gates), np.int64)
    view_count = start_count = 0
    for gate in gates:
        first, last = mesh.region_starts[mesh.gates["region"][gate] + np.arange(2)]
        views, starts = spread(maze, seeds[seed_starts[gate] : seed_starts[gate + 1]], first, last)
        views["onward"] += np.where(views["onward"] == NONE, 0, view_count)
        all_views.append(views)
        all_starts.append(starts + view_count)
        offsets[gate] = start_count - first
        view_count, start_count = view_count + len(views), start_count + len(starts)
    return np.concatenate(all_views, dtype=VIEW), np.concatenate(all_starts), offsets


def links_to(mesh: NavMesh, gate: int, views: Records, starts: Indices, offsets: Indices) -> Records:
    """From the middle of each other gate of its region."""
    others = np.flatnonzero(mesh.gates["region"] == mesh.gates["region"][gate])
    others = others[(others != gate) & (mesh.gates["kind"][others ^ 1] != WAY_IN)]
    links = np.zeros(len(others), LINK)
    links["entry"], links["leave"] = others ^ 1, gate
    links = with_lengths(links, mesh, views, starts, offsets)
    return links[links["first_view"] != NONE]


def with_lengths(links: Records, mesh: NavMesh, views: Records, starts: Indices, offsets: Indices) -> Records:
    """The links, with their lengths and first views by some routes."""
    links, edges = links.copy(), mesh.gates["edge"][links["entry"] ^ 1]
    rim, rows = mesh.edges[edges], offsets[links["leave"]] + edges // 3
    middles = np.stack([rim["ax"] + rim["bx"], rim["ay"] + rim["by"]], axis=1) / 2
    links["first_view"], links["length"] = look_up(views, starts[rows], starts[rows + 1], middles)
    return links
