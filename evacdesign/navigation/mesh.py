"""The navigation mesh. See `records` for its words and arrays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from evacdesign.building import Finding
from evacdesign.building.placement import Placement
from evacdesign.navigation.records import EXIT, NONE, STAIR_EXIT, Floats, Indices, Records


@dataclass(frozen=True)
class Place:
    """A point of a floor, in that floor's own coordinates. A stair belongs to the floor at its foot."""

    floor: str
    x: float
    y: float


@dataclass(frozen=True)
class Gate:
    """What a gate is to the user."""

    name: str  # the id of its door or stair
    place: Place
    width_m: float
    enters_stair: bool = False


@dataclass(frozen=True, eq=False)
class NavMesh:
    """Floors, flights, landings and aprons as one surface, in the building's coordinates. Sorted by region."""

    edges: Records
    triangles: Records
    gates: Records
    labels: tuple[Gate, ...]  # one for each gate
    floors: tuple[str, ...]  # floor k is patch k
    elevations: Floats
    placements: tuple[Placement, ...]  # from each floor's own coordinates to these
    outside: Indices  # for each region, whether it is an apron
    findings: tuple[Finding, ...] = ()
    seatways: tuple[shapely.MultiPolygon, ...] = ()  # for each floor, in its own coordinates

    @property
    def corners(self) -> Floats:
        """(triangles, 3, 2)."""
        return np.stack([self.edges["ax"], self.edges["ay"]], axis=1).reshape(-1, 3, 2)

    @cached_property
    def polygons(self) -> Records:
        return np.asarray(shapely.polygons(self.corners))

    @cached_property
    def region_starts(self) -> Indices:
        """Region r is the triangles from `region_starts[r]` up to `region_starts[r + 1]`."""
        return np.searchsorted(self.triangles["region"], np.arange(len(self.outside) + 1)).astype(np.int32)

    @cached_property
    def exit_gates(self) -> Indices:
        return np.flatnonzero(np.isin(self.gates["kind"], (EXIT, STAIR_EXIT)))

    @cached_property
    def components(self) -> Indices:
        """For each triangle, a number shared by all that can be walked to from it."""
        joined = np.flatnonzero(self.edges["twin"] != NONE)
        return groups(len(self.triangles), joined // 3, self.edges["twin"][joined] // 3)

    @cached_property
    def component_areas(self) -> Floats:
        """For each triangle, the m2 that can be walked to from it."""
        return np.bincount(self.components, shapely.area(self.polygons))[self.components]

    @cached_property
    def has_way_out(self) -> Indices:
        """For each triangle."""
        return np.isin(self.components, self.components[self.gates["edge"][self.exit_gates] // 3])

    @cached_property
    def _trees(self) -> list[tuple[Indices, shapely.STRtree]]:
        members = [np.flatnonzero(self.triangles["patch"] == floor) for floor in range(len(self.floors))]
        return [(own, shapely.STRtree(self.polygons[own])) for own in members]

    def placed(self, floor: str, points: Floats) -> Floats:
        """A floor's points, in the building's coordinates."""
        return self.placements[self.floors.index(floor)].points(points)

    def locate(self, floor: str, points: Floats) -> Indices:
        """The triangle under each of a floor's points, or NONE."""
        number = self.floors.index(floor)
        own, tree = self._trees[number]
        found = np.full(len(points), NONE, dtype=np.int32)
        point, triangle = tree.query(shapely.points(self.placed(floor, points)), "intersects")
        found[point] = own[triangle]
        return found

    def nearest(self, floor: int, points: Floats) -> Indices:
        """A floor's triangle under each point, or nearest to it. The points are in the building's coordinates."""
        own, tree = self._trees[floor]
        return own[tree.nearest(shapely.points(points))]

    def place(self, triangle: int, x: float, y: float) -> Place:
        """A point of the mesh, as the user knows it."""
        floor = self.triangles["floor"][triangle]
        return Place(self.floors[floor], *self.placements[floor].inverse.points((x, y)).tolist())

    def elevation(self, triangles: Indices, x: Floats, y: Floats) -> Floats:
        planes = self.triangles[triangles]
        return planes["z"] + planes["slope_x"] * x + planes["slope_y"] * y

    def area(self, floor: str, *, reachable: bool = False) -> shapely.MultiPolygon:
        """A floor's part of the mesh, or the part of that with a way out, in the floor's own coordinates."""
        number = self.floors.index(floor)
        chosen = (self.triangles["patch"] == number) & (self.has_way_out | (not reachable))
        merged = shapely.coverage_union_all(
            shapely.polygons(self.placements[number].inverse.points(self.corners[chosen]))
        )
        return shapely.MultiPolygon(list(shapely.get_parts(merged)))


def groups(count: int, first: Indices, second: Indices) -> Indices:
    """Number the groups that some pairs join `count` things into."""
    pairs = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(count, count))
    return connected_components(pairs, directed=False)[1]
