"""Plane pieces of mesh, and the seams along which they are joined. Coordinates are the building's."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import LineString, Polygon

from evacdesign.navigation.gaps import ON_LINE_M, cross, unit
from evacdesign.navigation.records import NONE, Floats, Indices


@dataclass
class Patch:
    """Constrained Delaunay triangles on one plane."""

    faces: list[Polygon]
    plane: tuple[float, float, float]  # z at the origin, and the slopes in x and y
    floor: int
    stair: str | None = None
    outside: bool = False
    edges: Floats = field(init=False)  # (3 n, 2, 2): from, to
    face_of_edge: Indices = field(init=False)
    twins: Indices = field(init=False)

    def __post_init__(self) -> None:
        triangles, faces = shapely.get_parts(
            shapely.constrained_delaunay_triangles(np.array(self.faces, dtype=object)), return_index=True
        )
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
        clockwise = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) < 0
        corners[clockwise] = corners[clockwise, ::-1]
        self.edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2, 2)
        self.face_of_edge = np.repeat(faces, 3)
        self.twins = matching(self.edges, self.edges)

    def rim_along(self, line: LineString) -> Indices:
        """The edges of the rim that lie on a line."""
        rim = np.flatnonzero(self.twins == NONE)
        start, end = shapely.get_coordinates(line)[[0, -1]]
        offsets, direction = self.edges[rim] - start, unit(end - start)
        along = offsets @ direction
        beside = np.abs(cross(direction, offsets)) < ON_LINE_M
        within = (along > -ON_LINE_M) & (along < line.length + ON_LINE_M)
        lengthwise = np.abs(along[:, 1] - along[:, 0]) > np.abs(cross(direction, offsets[:, 1] - offsets[:, 0]))
        return rim[(beside & within).all(axis=1) & lengthwise]

    def facing(self, edges: Indices, direction: Floats) -> Indices:
        """Those of some edges that one leaves the patch by when walking in a direction."""
        edges = edges[cross(direction, self.edges[edges, 1] - self.edges[edges, 0]) > 0]
        start, end = (self.edges[edges] @ np.array([1, 1j])).T
        is_scrap = (np.abs(end - start) < 2 * ON_LINE_M) & ~(np.isin(start, end) & np.isin(end, start))
        return edges[~is_scrap]  # of a plug at a jamb: it would make the seam double back


@dataclass(frozen=True)
class Seam:
    """Edges of one patch that are a gate to another patch, or to another face of itself."""

    patch: int
    edges: Indices
    beyond: int
    name: str
    kind: int


def matching(edges: Floats, others: Floats) -> Indices:
    """For each edge, the one among `others` that runs back along it, or NONE."""
    index = {tuple(edge): number for number, edge in enumerate(others[:, ::-1].reshape(-1, 4).tolist())}
    return np.array([index.get(tuple(edge), NONE) for edge in edges.reshape(-1, 4).tolist()], dtype=np.int32)


def chain(edges: Floats) -> Floats:
    """The points of some edges that lie along one line, in the direction in which they run."""
    points = np.unique(edges.reshape(-1, 2), axis=0)
    return points[np.argsort(points @ np.sum(edges[:, 1] - edges[:, 0], axis=0))]


def plane_through(points: Floats, elevations: Floats) -> tuple[float, float, float]:
    """The plane that best fits some points."""
    middle = points.mean(axis=0)
    slope = np.linalg.lstsq(points - middle, elevations - elevations.mean(), rcond=None)[0]
    return float(elevations.mean() - slope @ middle), float(slope[0]), float(slope[1])
