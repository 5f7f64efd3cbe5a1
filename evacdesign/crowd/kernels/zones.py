"""Smoke and hazard as rasters that change in time."""

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.state import SMOKE, Air, Plans
from evacdesign.navigation.records import Record

SLOWING_M = 0.0807  # Frantzich and Nilsson's fit, as FDS+Evac applies it
SLOWEST = 0.1
SMOKE_AVERSION = 10.0  # a metre in untenable smoke weighs as much as this many more in clear air
AVERSION = 3.0  # the same for a hazard that sets off panic


@kernel
def smoke_pace(extinction: float) -> float:
    """The share of their speed that people keep at an extinction coefficient in 1/m."""
    return max(SLOWEST, 1.0 - SLOWING_M * extinction)


@kernel
def bring_up_to(air: Air | Plans, now: float) -> None:
    """Move every field on to a time. A field holds its last frame for ever."""
    for number in range(len(air.fields)):
        field = air.fields[number]
        while field.frame + 2 < field.frames and air.field_times[field.first_time + field.frame + 1] <= now:
            field.frame += 1
        since, until = (
            air.field_times[field.first_time + field.frame],
            air.field_times[field.first_time + field.frame + 1],
        )
        field.blend = min(max((now - since) / (until - since), 0.0), 1.0)


@kernel
def on_grid(grid: Record, x: float, y: float) -> tuple[float, float]:
    """Metres along a raster's rows and up its columns, from its corner."""
    dx, dy = x - grid.x, y - grid.y
    return dx * grid.cos + dy * grid.sin, dy * grid.cos - dx * grid.sin


@kernel
def field_at(air: Air | Plans, field: Record, floor: int, x: float, y: float) -> float:
    east, north = on_grid(field, x, y)
    column, row = east / field.cell, north / field.cell
    if not (field.floor == floor and 0 <= column < field.columns and 0 <= row < field.rows):
        return 0.0
    at = field.offset + (field.frame * field.rows + int(row)) * field.columns + int(column)
    earlier, later = air.field_values[at], air.field_values[at + field.rows * field.columns]
    return earlier + field.blend * (later - earlier)


@stage
def value_at(air: Air | Plans, kind: int, floor: int, x: float, y: float) -> float:
    """The greatest value that any field of a kind has at a place."""
    value = 0.0
    for number in range(len(air.fields)):
        if air.fields[number].kind == kind:
            value = max(value, field_at(air, air.fields[number], floor, x, y))
    return value


@stage
def dread_at(air: Air | Plans, limit: float, floor: int, x: float, y: float) -> float:
    """How many metres more each metre at a place feels like. `limit` is the untenable extinction."""
    extinction = level = 0.0
    for number in range(len(air.fields)):
        field = air.fields[number]
        value = field_at(air, field, floor, x, y) if field.shunned else 0.0
        extinction, level = (max(extinction, value), level) if field.kind == SMOKE else (extinction, max(level, value))
    return 1.0 / smoke_pace(extinction) - 1.0 + SMOKE_AVERSION * min(extinction / limit, 3.0) ** 2 + AVERSION * level
