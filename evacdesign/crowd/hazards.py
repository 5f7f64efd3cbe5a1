"""Zones of hazard and of smoke, as rasters in time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building
from evacdesign.crowd import fds
from evacdesign.crowd.kernels.state import FIELD, HAZARD, SMOKE, Air
from evacdesign.crowd.parties import zone_of
from evacdesign.errors import InputError
from evacdesign.navigation import NavMesh
from evacdesign.navigation.records import Floats
from evacdesign.scenario import Setup, Smoke, Zone

CELL_M = 0.1  # fine enough not to reach a body on the other side of a wall
MOST_CELLS = 2_000_000
AT_ONCE_S = 1e-3
BODY_M = 0.5  # nobody stands wholly within a narrower strip
MOST_BARE = 0.5  # of a zone: a slice that misses more than it covers is of some other place
OWN_AXES = "Use the coordinates on the `inspect` picture's axes."


@dataclass(frozen=True, eq=False)
class Raster:
    """Values over part of a floor, straight-line between frames and constant after the last."""

    kind: int
    floor: str
    corner: tuple[float, float]  # in the floor's coordinates
    cell_m: float
    times: Floats
    values: Floats  # (frames, rows, columns)
    covered: BaseGeometry | None = None  # where FDS gave values; None for a zone
    doubts: tuple[str, ...] = ()  # why it may not be the smoke that people on this floor meet
    everywhere: bool = False  # its zone is the whole floor

    def first_above(self, limit: float, points: Floats) -> Floats:
        """When the value at each point first passes a limit; infinite if it never does."""
        column, row = np.floor((points - self.corner) / self.cell_m).astype(int).T
        within = (row >= 0) & (row < self.values.shape[1]) & (column >= 0) & (column < self.values.shape[2])
        history = self.values[:, row[within], column[within]]
        frame = np.argmax(history > limit, axis=0)
        earlier, each = np.maximum(frame - 1, 0), np.arange(history.shape[1])
        low, high = history[earlier, each], history[frame, each]
        share = np.divide(limit - low, high - low, out=np.zeros(len(each)), where=high > low)
        times = np.full(len(points), np.inf)
        times[within] = np.where(
            high > limit, self.times[earlier] + share * (self.times[frame] - self.times[earlier]), np.inf
        )
        return np.maximum(times, 0.0)


def rasters_of(building: Building, setup: Setup) -> tuple[Raster, ...]:
    hazards = [
        zone_raster(building, zone, f"[[hazard]] {number}", HAZARD, zone.level, (zone.time - AT_ONCE_S, zone.time))
        for number, zone in enumerate(setup.hazard, 1)
    ]
    tables = [(smoke, f"[[smoke]] {number}") for number, smoke in enumerate(setup.smoke, 1)]
    smokes = [smoke_raster(building, *table) for table in tables]
    return (*hazards, *(with_cover(building, *table, own, smokes) for table, own in zip(tables, smokes, strict=True)))


def smoke_raster(building: Building, smoke: Smoke, table: str) -> Raster:
    if smoke.fds is None:
        times = (smoke.time - AT_ONCE_S, smoke.time + smoke.growth)
        return zone_raster(building, smoke, table, SMOKE, smoke.extinction or 0.0, times)
    floor = zone_of(building, smoke, table)[0]
    floor_z_m = floor.elevation_m if smoke.floor_z is None else smoke.floor_z
    found = fds.read_extinction(smoke.fds, smoke.height, floor_z_m, smoke.quantity)
    corner = (found.corner[0] + smoke.origin[0], found.corner[1] + smoke.origin[1])
    grid = shapely.box(*corner, *np.add(corner, np.multiply(found.values.shape[:0:-1], found.cell_m)))
    covered = grid.difference(translate(found.gaps, *smoke.origin))
    if not floor.walkable.intersection(covered).area:
        raise InputError(
            f"{table}: the FDS slice lies off {floor.name}. Set origin to where FDS's x = 0, y = 0 is on the plan."
        )
    raster = Raster(SMOKE, floor.name, corner, found.cell_m, found.times + smoke.time, found.values, covered)
    return replace(raster, doubts=tuple(misfits(found, smoke, floor_z_m)))


def misfits(found: fds.Extinction, smoke: Smoke, floor_z_m: float) -> Iterator[str]:
    if not fds.is_head_height(above_m := found.z_m - floor_z_m):
        yield (
            f"The FDS slice at z = {found.z_m:.1f} is {abs(above_m):.1f} m {'above' if above_m > 0 else 'below'} this "
            "floor, and so not at head height. Choose another, or give the floor's own z in FDS as floor_z."
        )
    if min(found.times[0], found.times[0] + smoke.time) > fds.SHORTEST_FRAME_S:
        yield f"The FDS data begin {found.times[0] + smoke.time:.0f} s after the alarm. Give output from the start."


def with_cover(building: Building, smoke: Smoke, table: str, raster: Raster, rasters: Sequence[Raster]) -> Raster:
    """Air outside FDS's slices is taken as clear, so between them they must cover the zone that each is given for."""
    if raster.covered is None:
        return raster
    floor, zone = zone_of(building, smoke, table)
    if not (zone := zone.intersection(floor.walkable)).area:
        raise InputError(f"{table}: its area lies off {floor.name}. {OWN_AXES}")
    covered = shapely.union_all([other.covered for other in rasters if other.floor == floor.name])
    bare = zone.difference(covered)
    if bare.buffer(-BODY_M / 2).is_empty:
        return raster
    what = floor.name if smoke.area is None and smoke.room is None else "the zone given"
    at = bare.buffer(-BODY_M / 2).representative_point()
    words = (
        f"FDS slice leaves {bare.area:,.0f} m2 of the {zone.area:,.0f} m2 of {what} without smoke data, as at "
        f"x={at.x:.1f}, y={at.y:.1f}. Check its origin. If smoke keeps to a part of the floor, give that as its area "
        "or room."
    )
    if bare.area > MOST_BARE * zone.area:
        raise InputError(f"{table}: the {words}")
    return replace(raster, doubts=(*raster.doubts, f"The {words}"))


def zone_raster(
    building: Building, zone: Zone, table: str, kind: int, value: float, times: tuple[float, float]
) -> Raster:
    floor, area = zone_of(building, zone, table)
    area = area.intersection(floor.outline.envelope.buffer(10.0))
    if area.intersection(floor.outline).area == 0:
        raise InputError(f"{table}: its area lies off {floor.name}. {OWN_AXES}")
    west, south, east, north = area.bounds
    cell_m = max(CELL_M, ((east - west) * (north - south) / MOST_CELLS) ** 0.5)
    x, y = np.meshgrid(np.arange(west, east, cell_m) + cell_m / 2, np.arange(south, north, cell_m) + cell_m / 2)
    shapely.prepare(area)
    full = shapely.intersects_xy(area, x, y) * np.float32(value)
    return Raster(
        kind,
        floor.name,
        (west, south),
        cell_m,
        np.array(times),
        np.stack([np.zeros_like(full), full]),
        everywhere=zone.area is None and zone.room is None,
    )


def flattened(rasters: Sequence[Raster], mesh: NavMesh) -> Air:
    fields = np.zeros(len(rasters), FIELD)
    first_time = offset = 0
    for field, raster in zip(fields, rasters, strict=True):
        field["floor"] = mesh.floors.index(raster.floor)
        field["x"], field["y"] = mesh.placed(raster.floor, np.array(raster.corner))
        field["cos"], field["sin"] = mesh.placements[field["floor"]].x_axis
        field["frames"], field["rows"], field["columns"] = raster.values.shape
        field["cell"], field["kind"], field["first_time"], field["offset"] = (
            raster.cell_m,
            raster.kind,
            first_time,
            offset,
        )
        field["shunned"] = raster.kind == SMOKE or not raster.everywhere
        first_time, offset = first_time + len(raster.times), offset + raster.values.size
    times = np.concatenate([np.zeros(0), *(raster.times for raster in rasters)], dtype=np.float64)
    return Air(
        fields,
        times,
        np.concatenate([np.zeros(0), *(raster.values.ravel() for raster in rasters)], dtype=np.float32),
    )
