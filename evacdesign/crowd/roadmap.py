"""The ways round smoke and hazard, found once for all the runs, since no run changes the fire.

Glossary
    chart  The nodes of a region in which some places are worse than others: a square lattice, and a node by each
           open side of each triangle, so that no passage is missed.
    epoch  A stretch of time for which one set of ways holds.
"""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from evacdesign.crowd.kernels.routing.detours import BESIDE_M, OFF_WALL_M, clear_links, felt_links
from evacdesign.crowd.kernels.state import CHART, SITE, WAY, Air, Roadmap
from evacdesign.navigation import NavMesh, RouteTables
from evacdesign.navigation.records import NONE, Floats, Indices, Records

SPACING_M, MOST_NODES = 0.5, 4000  # a larger region has a coarser lattice
LINKED = 2.3  # spacings: sixteen neighbours, which makes a way at most 3% too long
INWARD = 1e-3  # of the way from the middle of a triangle's side to its centre
EPOCH_S, FEWEST_EPOCHS, MOST_WAYS = 5.0, 6, 3_000_000  # epochs are longer where they would hold more ways than that
JUST_AFTER_S = 0.01


class Chart:
    """One region's nodes, and the pairs of them that may be linked."""

    def __init__(self, mesh: NavMesh, region: int) -> None:
        first, last = mesh.region_starts[region : region + 2].tolist()
        self.region, self.floor = region, int(mesh.triangles["floor"][first])
        area = shapely.coverage_union_all(mesh.polygons[first:last])
        self.spacing = max(SPACING_M, math.sqrt(area.area / MOST_NODES))
        self.corner = np.array(area.bounds[:2]) - self.spacing / 2
        self.columns, rows = ((area.bounds[2:] - self.corner) / self.spacing).astype(int) + 2
        points = self.corner + self.spacing * np.indices((rows, self.columns)).reshape(2, -1)[::-1].T
        inside = np.flatnonzero(shapely.contains_xy(area.buffer(-OFF_WALL_M, quad_segs=2), *points.T))
        under = first + shapely.STRtree(mesh.polygons[first:last]).nearest(shapely.points(points[inside]))
        self.lattice = np.full(len(points), NONE)
        self.lattice[inside] = np.arange(len(inside))

        self.edges = 3 * first + np.flatnonzero(mesh.edges["twin"][3 * first : 3 * last] != NONE)
        corners = mesh.corners[self.edges // 3]
        middles = (corners.sum(axis=1) - corners[np.arange(len(corners)), (self.edges + 2) % 3]) / 2
        points = np.concatenate([points[inside], middles + INWARD * (corners.mean(axis=1) - middles)])
        self.nodes = np.zeros(len(points), SITE)
        self.nodes["x"], self.nodes["y"], self.nodes["triangle"] = *points.T, np.r_[under, self.edges // 3]
        self.by_edge = len(inside) + np.arange(len(self.edges))

        sides = KDTree(self.edges[:, None] // 3).query_pairs(0.5, output_type="ndarray") + len(inside)
        near = KDTree(points).query_pairs(LINKED * self.spacing, output_type="ndarray")
        self.pairs = np.unique(np.concatenate([sides, near]), axis=0)
        self.starts, self.ends = self.nodes[self.pairs[:, 0]], self.nodes[self.pairs[:, 1]]
        self.lengths = np.linalg.norm(points[self.pairs[:, 0]] - points[self.pairs[:, 1]], axis=1) + 1e-6

    def dread(self, air: Air, limit: float, times: Floats, beside_m: float) -> Iterator[Floats]:
        """At each time, the metres that each link feels longer by."""
        air = air._replace(fields=air.fields.copy())
        return (felt_links(air, limit, time, self.floor, self.starts, self.ends, beside_m) for time in times.tolist())

    def ways(self, felt: Floats, clear: Indices, ends: Indices) -> Records:
        """From each node to the nearest of some, along the links that are clear."""
        graph = coo_array((felt[clear], tuple(self.pairs[clear].T)), shape=(len(self.nodes),) * 2).tocsr()
        ways = np.zeros(len(self.nodes), WAY)
        ways["felt"], onward, _ = dijkstra(graph, False, ends, return_predecessors=True, min_only=True)
        ways["onward"] = np.maximum(onward, NONE)
        return ways


def epochs_of(air: Air, until: float, most: int) -> Floats:
    """The alarm, and then each whole second by which the fire has changed, but no nearer together than `EPOCH_S`."""
    times = [np.zeros(1)]
    for field in air.fields:
        first, last = air.field_times[field["first_time"] + np.array([0, field["frames"] - 1])].clip(0.0, until)
        times.append(np.ceil(np.r_[np.arange(first + EPOCH_S, last, EPOCH_S), last] - JUST_AFTER_S).clip(0.0))
    found = np.unique(np.concatenate(times))
    return found[np.unique(np.linspace(0, len(found) - 1, most).round().astype(int))]


def regions_in_reach(mesh: NavMesh, air: Air) -> Iterator[int]:
    """Those that a field's raster lies over."""
    boxes = np.zeros(len(mesh.triangles), dtype=bool)
    for field in air.fields[air.fields["shunned"]]:
        size = field["cell"] * np.array([field["columns"], field["rows"]])
        turn = np.array([[field["cos"], field["sin"]], [-field["sin"], field["cos"]]])
        box = shapely.Polygon(np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * size @ turn + (field["x"], field["y"]))
        boxes |= (mesh.triangles["floor"] == field["floor"]) & shapely.intersects(box, mesh.polygons)
    regions = np.unique(mesh.triangles["region"][boxes])
    return iter(regions[~mesh.outside[regions]].tolist())


def is_uneven(chart: Chart, air: Air, limit: float, times: Floats) -> bool:
    """Whether, at any time, some of a region is worse than the rest."""
    return any(len(extra) and np.ptp(extra / chart.lengths) > 0.05 for extra in chart.dread(air, limit, times, 0.0))


def roadmap_of(mesh: NavMesh, routes: RouteTables, narrow: Indices, air: Air, limit: float, until: float) -> Roadmap:
    """`narrow` is (tiers, edges), `limit` the untenable extinction, and `until` the time limit."""
    some_times = epochs_of(air, until, 2 * FEWEST_EPOCHS) + JUST_AFTER_S
    charts = [Chart(mesh, region) for region in regions_in_reach(mesh, air)]
    charts = [chart for chart in charts if is_uneven(chart, air, limit, some_times)]
    gates = [routes.choices[slice(*routes.choice_starts[chart.region : chart.region + 2])] for chart in charts]
    count = len(narrow) * sum(len(own) * len(chart.nodes) for own, chart in zip(gates, charts, strict=True))
    epochs = epochs_of(air, until, max(FEWEST_EPOCHS, MOST_WAYS // max(count, 1)) if count else 1)
    roadmap = Roadmap(
        charts=np.zeros(len(mesh.outside), CHART),
        nodes=np.concatenate([np.zeros(0, SITE), *(chart.nodes for chart in charts), np.zeros(1, SITE)], dtype=SITE),
        lattice=np.full(sum(len(chart.lattice) for chart in charts), NONE, np.int32),
        by_edge=np.full(len(mesh.edges) if charts else 0, NONE, np.int32),
        way_offsets=np.zeros((len(narrow), len(mesh.gates)), np.int64),
        epochs=epochs,
        ways=np.zeros((len(epochs), count), WAY),
    )
    node = cell = way = 0
    for chart, own in zip(charts, gates, strict=True):
        roadmap.charts[chart.region] = (*chart.corner, chart.spacing, cell, chart.columns)
        roadmap.lattice[cell : cell + len(chart.lattice)] = np.where(chart.lattice == NONE, NONE, chart.lattice + node)
        roadmap.by_edge[chart.edges] = chart.by_edge + node
        firsts = way + len(chart.nodes) * np.arange(len(narrow) * len(own)).reshape(len(narrow), -1)
        roadmap.way_offsets[:, own] = firsts - node
        clear = [clear_links(mesh.edges, edges, chart.starts, chart.ends) for edges in narrow]
        for epoch, extra in enumerate(chart.dread(air, limit, epochs + JUST_AFTER_S, BESIDE_M)):
            for (tier, number), first in np.ndenumerate(firsts):
                ends = chart.by_edge[mesh.edges["gate"][chart.edges] == own[number]]
                ways = chart.ways(chart.lengths + extra, clear[tier], ends)
                ways["onward"] += np.where(ways["onward"] == NONE, 0, node)
                roadmap.ways[epoch, first : first + len(ways)] = ways
        node, cell, way = node + len(chart.nodes), cell + len(chart.lattice), way + firsts.size * len(chart.nodes)
    return roadmap
