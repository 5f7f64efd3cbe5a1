"""Name the room or the stair that a point is in."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building, Floor
from evacdesign.codes.regions import room_names
from evacdesign.navigation.records import NONE, Floats, Indices, Records
from evacdesign.words import called


class Places:
    def __init__(self, building: Building) -> None:
        self.building = building
        self._floors: dict[int, tuple[list[str], list[BaseGeometry]]] = {}

    def rooms_at(self, floor: int, points: Floats) -> tuple[list[str], Indices]:
        """The names of a floor's stairs and rooms, and which of them each point is in or nearest to."""
        if floor not in self._floors:
            self._floors[floor] = self._index(self.building.floors[floor])
        names, areas = self._floors[floor]
        return names, index_of(areas, points)

    def _index(self, floor: Floor) -> tuple[list[str], list[BaseGeometry]]:
        stairs = [stair for stair in self.building.stairs if stair.lower == floor.name and stair.links_floors]
        names = [called("Stair", stair.id) for stair in stairs] + list(room_names(floor).values())
        wells = shapely.union_all([stair.footprint for stair in stairs])
        areas = [stair.footprint for stair in stairs] + [room.area.difference(wells) for room in floor.rooms]
        return (names, areas) if names else ([floor.name], [floor.outline])

    def describe(self, floor: int, x: float, y: float) -> dict[str, str | float]:
        names, rooms = self.rooms_at(floor, np.array([[x, y]]))
        return {"floor": self.building.floors[floor].name, "room": names[rooms[0]], "x": float(x), "y": float(y)}

    def grouped(self, spots: Records) -> Iterator[tuple[str, str, Indices]]:
        """A floor, a room, and which of some spots are in it."""
        for floor in np.unique(spots["floor"]).tolist():
            own = np.flatnonzero(spots["floor"] == floor)
            names, rooms = self.rooms_at(floor, points_of(spots[own]))
            yield from (
                (self.building.floors[floor].name, names[room], own[rooms == room]) for room in np.unique(rooms)
            )


def index_of(areas: Sequence[BaseGeometry], points: Floats) -> Indices:
    """Which area each point is in, or else is nearest to."""
    found, (x, y) = np.full(len(points), NONE), points.T
    for number, (area, (west, south, east, north)) in enumerate(zip(areas, shapely.bounds(areas), strict=True)):
        near = np.flatnonzero((found == NONE) & (x >= west) & (x <= east) & (y >= south) & (y <= north))
        found[near[shapely.intersects_xy(area, x[near], y[near])]] = number
    found[found == NONE] = shapely.STRtree(areas).nearest(shapely.points(points[found == NONE]))
    return found


def points_of(spots: Records) -> Floats:
    return np.stack([spots["x"], spots["y"]], axis=1)


def central(spots: Records) -> tuple[float, float]:
    """That of some spots which is nearest to their middle."""
    points = points_of(spots)
    x, y = points[np.argmin(np.linalg.norm(points - points.mean(axis=0), axis=1))].round(2).tolist()
    return x, y
