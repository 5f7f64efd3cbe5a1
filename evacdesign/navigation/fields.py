"""Set up searches, and index what they find by triangle."""

import numpy as np

from evacdesign.navigation.gaps import unit
from evacdesign.navigation.kernels.search import FAR_M, Maze, search
from evacdesign.navigation.mesh import NavMesh, groups
from evacdesign.navigation.records import NONE, VIEW, Floats, Indices, Records

NO_GOAL = np.empty(0)


def maze_of(mesh: NavMesh, shut: Indices, narrow: Indices | None = None) -> Maze:
    """The mesh with some gates taken as walls, and the edges too for which `narrow` is true."""
    twins = mesh.edges["twin"]
    passable = (twins != NONE) & ~np.isin(mesh.edges["gate"], np.concatenate([shut, shut ^ 1]))
    passable &= True if narrow is None else ~narrow
    joined = np.flatnonzero(passable)
    after_twin = twins[joined] - twins[joined] % 3 + (twins[joined] + 1) % 3
    fans = groups(len(twins), joined, after_twin).astype(np.int32)
    return Maze(mesh.edges, passable, fans, np.full(len(twins), np.inf))


def funnels(mesh: NavMesh, edges: Indices, waypoints: Floats) -> Records:
    """Views of the edges' triangles, from waypoints, between each edge's two ends."""
    rim, views = mesh.edges[edges], np.zeros(len(edges), VIEW)
    views["x"], views["y"] = waypoints.T
    views["right_x"], views["right_y"] = unit(np.stack([rim["ax"], rim["ay"]], axis=1) - waypoints).T
    views["left_x"], views["left_y"] = unit(np.stack([rim["bx"], rim["by"]], axis=1) - waypoints).T
    views["triangle"], views["onward"], views["gate"] = edges // 3, NONE, NONE
    return views


def gate_seeds(mesh: NavMesh) -> Records:
    """The first views of the routes that end at each gate, sorted by gate."""
    edges = np.flatnonzero(mesh.edges["gate"] != NONE)
    edges = edges[np.argsort(mesh.edges["gate"][edges], kind="stable")]
    gates = mesh.gates[mesh.edges["gate"][edges]]
    outward = unit(np.stack([gates["by"] - gates["ay"], gates["ax"] - gates["bx"]], axis=1))
    middles = np.stack([gates["ax"] + gates["bx"], gates["ay"] + gates["by"]], axis=1) / 2
    views = funnels(mesh, edges, middles + outward * FAR_M)
    # Seen from outside its triangle, an edge runs from left to right.
    views[["left_x", "left_y", "right_x", "right_y"]] = views[["right_x", "right_y", "left_x", "left_y"]].copy()
    views["cost"], views["gate"] = -FAR_M, mesh.edges["gate"][edges]
    views["width"] = gates["width"] / 2 - FAR_M
    return views


def spread(maze: Maze, seeds: Records, first: int, last: int) -> tuple[Records, Indices]:
    """All views from some seeds, sorted by triangle, and where those of triangles `first` to `last` start."""
    views = search(maze, seeds, NO_GOAL, NONE)
    order = np.argsort(views["triangle"], kind="stable")
    views = views[order]
    views["onward"] = np.append(np.argsort(order), NONE)[views["onward"]]
    return views, np.searchsorted(views["triangle"], np.arange(first, last + 1))
