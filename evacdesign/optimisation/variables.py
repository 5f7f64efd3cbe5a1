"""What may vary: as the project file lists it, or else chosen from where the baseline queues."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon

from evacdesign.building import Building, Door, Floor, edits, openings
from evacdesign.crowd import Run, Simulation
from evacdesign.errors import InputError
from evacdesign.navigation.records import FLIGHT, STAIR_EXIT
from evacdesign.optimisation.changes import Site
from evacdesign.optimisation.sites import Fabric, Stretch
from evacdesign.project.brief import VariableTable
from evacdesign.project.floors import floor_named
from evacdesign.project.messages import blaming, table_label

LEAST_GAIN_M = 0.075  # less is not worth a new door set
SITE_SPACING_M = 0.5
MOST_SITES = 160  # for one exit; beyond this they are further apart
NO_WAY_THROUGH = ("toilet", "storage", "plant", "kitchen", "outdoor")  # codes lead no escape route through these
RADII_M, GUIDE_LENGTHS_M = (0.2, 0.6), (1.0, 3.0)
SIZES = 5
BUSY = 0.3  # of the busiest door's or stair's time in use, or of the longest queue's time lost
MOST_WIDTHS, MOST_POSITIONS, MOST_EXITS, MOST_PILLARS = 10, 3, 3, 2


@dataclass(frozen=True)
class Doorway:
    """A door that may be widened, an exit that may also be moved, or a new exit."""

    floor: str
    door: Door | None  # None for a new exit
    home: Site | None
    widths: tuple[float, ...]  # ascending. The first is the width as drawn, or 0
    sites: tuple[Site, ...] = ()

    def words(self) -> str:
        parts = [f"width up to {self.widths[-1]:.2f} m"] * (len(self.widths) > 1)
        parts += [f"{len(self.sites)} places"] * bool(self.sites)
        return f"{self.door.id if self.door else f'A new exit on {self.floor}'}: {', '.join(parts)}"


@dataclass(frozen=True)
class Obstruction:
    """A pillar or a guide wall that may stand in front of a door, wherever that goes, or in an area."""

    kind: str
    floor: str
    sizes: tuple[float, ...]  # radii or lengths
    door: str | None = None
    area: Polygon | None = None
    side: int = 1  # of the door that people come from: +1 is the left of its line

    def words(self) -> str:
        place = f"in front of {self.door}" if self.door else f"in an area of {self.floor}"
        return f"A {self.kind.replace('-', ' ')} {place}"


@dataclass(frozen=True)
class Queue:
    """How a door or stair was used in one run of the baseline."""

    name: str
    is_stair: bool
    busy_s: float  # its people over its capacity
    lost_s: float  # person-seconds
    origin: tuple[float, float]  # a vector towards the side that people came from


def queues_of(simulation: Simulation, run: Run) -> list[Queue]:
    """Every door and stair, the one where most time was lost first."""
    mesh, busiest, lost = simulation.mesh, {}, Counter[str]()
    busy_s = run.flows["count"] / simulation.traffic["capacity"]
    for gate in np.argsort(busy_s, kind="stable"):
        busiest[mesh.labels[gate].name] = gate
        lost[mesh.labels[gate].name] += run.flows["time_lost"][gate]
    queues = []
    for name, gate in busiest.items():
        own = mesh.gates[gate]
        origin = (own["ay"] - own["by"], own["bx"] - own["ax"])
        queues.append(Queue(name, own["kind"] in (FLIGHT, STAIR_EXIT), float(busy_s[gate]), float(lost[name]), origin))
    return sorted(queues, key=lambda queue: (-queue.lost_s, queue.name))


def chosen_tables(fabric: Fabric, queues: Sequence[Queue], extra_width_m: float) -> Iterator[VariableTable]:
    """The variables that a user would list, having seen the queues."""
    building, settings = fabric.building, fabric.file.optimise
    busiest_s, longest_s = max(queue.busy_s for queue in queues), queues[0].lost_s
    doors = {door.id: (floor, door) for floor in building.floors for door in floor.doors}
    free = [queue for queue in queues if queue.name in doors and queue.name not in fabric.locked_doors]
    busy = [one.name for one in free if one.busy_s > BUSY * busiest_s or one.lost_s > BUSY * longest_s]
    exits = [one.name for one in free if doors[one.name][1].exit and doors[one.name][0].name in fabric.ground]
    in_the_air = {name for name, (floor, door) in doors.items() if door.exit and floor.elevation_m >= 0} - set(exits)
    widened = [name for name in dict.fromkeys([*busy, *exits]) if name not in in_the_air]
    yield from (VariableTable(kind="width", door=name) for name in widened[:MOST_WIDTHS])
    yield from (VariableTable(kind="position", door=name) for name in exits[:MOST_POSITIONS])
    for number in range(min(MOST_EXITS, int(extra_width_m / min(settings.widths) + 1e-6)) if fabric.ground else 0):
        yield VariableTable(kind="exit", floor=fabric.ground[number % len(fabric.ground)])
    yield from (VariableTable(kind="pillar", door=name) for name in busy[:MOST_PILLARS])
    yield from (VariableTable(kind="guide-wall", door=name) for name in busy[:1])


def variables_of(
    fabric: Fabric, queues: Sequence[Queue], extra_width_m: float
) -> tuple[list[Doorway], list[Obstruction]]:
    """A listed variable that can take no value is an error; a chosen one is left out."""
    listed, kinds = fabric.file.variable, fabric.file.optimise.kinds
    tables = listed or [table for table in chosen_tables(fabric, queues, extra_width_m) if table.kind in kinds]
    doorways: dict[str | int, Doorway] = {}
    obstructions = []
    for index, table in enumerate(tables):
        try:
            with blaming(table_label("variable", index)):
                if table.kind in ("pillar", "guide-wall"):
                    obstructions.append(obstruction(fabric, table, queues))
                elif table.door is None:
                    doorways[index] = new_exit(fabric, table, extra_width_m)
                else:
                    doorways[table.door] = varied(fabric, table, doorways.get(table.door), extra_width_m)
        except InputError:
            if listed:
                raise
    return [own for own in map(within_reach, doorways.values()) if own.sites or len(own.widths) > 1], obstructions


def within_reach(doorway: Doorway) -> Doorway:
    """Without the widths that fit nowhere."""
    room_m = max(site.room_m for site in (doorway.home, *doorway.sites) if site)
    return replace(doorway, widths=(doorway.widths[0], *(one for one in doorway.widths[1:] if one <= room_m + 1e-4)))


def widths_from(fabric: Fabric, table: VariableTable, was_m: float, extra_width_m: float) -> tuple[float, ...]:
    least_m, most_m = max(was_m + LEAST_GAIN_M, table.min or 0), min(was_m + extra_width_m, table.max or np.inf)
    widths = sorted({width for width in fabric.file.optimise.widths if least_m - 1e-6 <= width <= most_m + 1e-6})
    if not widths:
        raise InputError(
            f"no catalogue width lies from {least_m:.2f} to {most_m:.2f} m. "
            "Change min or max, raise --extra-width, or list other widths in [optimise]."
        )
    return (was_m, *widths)


def varied(fabric: Fabric, table: VariableTable, so_far: Doorway | None, extra_width_m: float) -> Doorway:
    floor, door = edits.find_door(fabric.building, table.door or "")
    if door.id in fabric.locked_doors:
        raise InputError(f'"{door.id}" is locked. Take out the variable or the [[lock]].')
    doorway = so_far or Doorway(floor.name, door, fabric.home(door.id), (round(door.width_m, 6),))
    if table.kind == "width":
        return replace(doorway, widths=widths_from(fabric, table, doorway.widths[0], extra_width_m))
    if not door.exit:
        raise InputError(f'"{door.id}" is no exit, and only exits are moved. Vary its width instead.')
    stretches = stretches_on(fabric, floor)
    if table.area is None:
        own = min(floor.rooms, key=lambda room: room.area.distance(door.line.centroid))
        stretches = [stretch for stretch in stretches if stretch.room is own]
    return replace(doorway, sites=sites_along(stretches, table, door.width_m))


def new_exit(fabric: Fabric, table: VariableTable, extra_width_m: float) -> Doorway:
    floor = floor_named(fabric.building, table.floor or (fabric.ground[0] if len(fabric.ground) == 1 else None))
    widths, stretches = widths_from(fabric, table, 0.0, extra_width_m), stretches_on(fabric, floor)
    stretches = [stretch for stretch in stretches if table.area or stretch.room.use not in NO_WAY_THROUGH]
    return Doorway(floor.name, None, None, widths, sites_along(stretches, table, widths[1]))


def stretches_on(fabric: Fabric, floor: Floor) -> list[Stretch]:
    if floor.name not in fabric.ground:
        raise InputError(
            f'Floor "{floor.name}" is not taken to be at ground level, so its outer walls are not opened. '
            "If it is, list it under ground in [optimise]."
        )
    return fabric.stretches[floor.name]


def sites_along(stretches: Sequence[Stretch], table: VariableTable, width_m: float) -> tuple[Site, ...]:
    """Evenly spaced places for a door, in order along the walls."""
    walls = [stretch.site for stretch in stretches]
    if table.area:
        walls = [part for wall in walls for part in within(wall, Polygon(table.area))]
    walls = [wall for wall in walls if wall.room_m >= width_m]
    if not walls:
        raise InputError(
            f"no outer wall there has {width_m:.2f} m that is clear of corners, columns, stairs, doors and locks. "
            "Give a larger area."
        )
    spacing_m = max(SITE_SPACING_M, sum(wall.room_m - width_m for wall in walls) / MOST_SITES)
    sites = []
    for wall in walls:
        count = int((wall.room_m - width_m) / spacing_m + 1e-6) + 1
        places = wall.room_m / 2 + (np.arange(count) - (count - 1) / 2) * spacing_m
        sites += [replace(wall, at_m=round(float(at_m), 5)) for at_m in places]
    return tuple(sites)


def within(wall: Site, area: Polygon) -> Iterator[Site]:
    """The parts of a wall that an area takes in, or comes up to."""
    frame = openings.Frame.of(shapely.LineString([wall.start, wall.end]))
    near = shapely.union_all([shapely.affinity.translate(area, *frame.across * step) for step in (-0.5, 0, 0.5)])
    for low, high in frame.spans_along(near, 0.0, frame.half_m):
        low, high = max(low, -frame.half_m), min(high, frame.half_m)
        start, end = replace(wall, at_m=frame.half_m + (low + high) / 2).line(high - low)
        yield replace(wall, start=start, end=end)


def obstruction(fabric: Fabric, table: VariableTable, queues: Sequence[Queue]) -> Obstruction:
    least_m, most_m = RADII_M if table.kind == "pillar" else GUIDE_LENGTHS_M
    least_m = table.min or min(least_m, table.max or least_m)
    sizes = tuple(np.unique(np.linspace(least_m, table.max or max(most_m, least_m), SIZES).round(2)).tolist())
    if table.door is None:
        floor, area = floor_named(fabric.building, table.floor), Polygon(table.area)
        if not area.intersects(floor.space):
            raise InputError(f'Its area is not on floor "{floor.name}". Check its coordinates, which are metres.')
        return Obstruction(table.kind, floor.name, sizes, area=area)
    floor, door = edits.find_door(fabric.building, table.door)
    return Obstruction(table.kind, floor.name, sizes, door.id, side=approach(fabric.building, door.id, queues))


def approach(building: Building, door_id: str, queues: Sequence[Queue]) -> int:
    """The side of a door's line that people come from: +1 for its left."""
    floor, door = edits.find_door(building, door_id)
    sides = openings.sides_with_floor(floor, door)
    if len(sides) == 1:
        return int(np.sign(sides[0]))
    origin = next((queue.origin for queue in queues if queue.name == door_id), (1.0, 1.0))
    return 1 if openings.Frame.of(door.line).across @ origin >= 0 else -1
