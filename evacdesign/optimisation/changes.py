"""The changes that a design is made of: what each costs, how it is said, and its table in a project file."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np
from shapely import LineString

from evacdesign.building import Area, Building, edits
from evacdesign.project.brief import Costs, Kind
from evacdesign.project.corrections import correct
from evacdesign.project.tables import DoorTable, ExitTable, ObstacleTable, ProjectFile
from evacdesign.scenario import XY

WIDEST_LEAF_M = 1.22  # IBC's 48 inches
GUIDE_WALL_M = 0.15  # thick enough to be leant on by a crowd


def point(xy: Iterable[float]) -> XY:
    """To a hundredth of a millimetre, so that a project file holds exactly what was simulated."""
    x, y = (round(float(part), 5) + 0.0 for part in xy)
    return x, y


def coordinates(xy: XY) -> str:
    return f"x={xy[0]:z.1f}, y={xy[1]:z.1f}"


@dataclass(frozen=True)
class Site:
    """A place for a door, `at_m` along a stretch of wall that is free to be opened."""

    start: XY
    end: XY
    at_m: float
    wall: str = ""  # in words

    @property
    def room_m(self) -> float:
        return math.dist(self.start, self.end)

    def line(self, width_m: float) -> tuple[XY, XY]:
        """A door's jambs. It slides along the stretch until it fits."""
        first_m = max(0.0, min(self.at_m - width_m / 2, self.room_m - width_m))
        along = np.subtract(self.end, self.start) / self.room_m
        return point(self.start + along * first_m), point(self.start + along * (first_m + width_m))

    def middle(self, width_m: float = 0.0) -> XY:
        return point(np.mean(self.line(width_m), axis=0))


@dataclass(frozen=True)
class Widen:
    kind: ClassVar[Kind] = "width"
    floor: str
    door: str
    site: Site
    was_m: float
    width_m: float

    def cost(self, costs: Costs) -> float:
        return costs.widen + costs.added_metre * (self.width_m - self.was_m)

    def words(self) -> str:
        return f"Widen {self.door} from {self.was_m:.2f} to {self.width_m:.2f} m"


@dataclass(frozen=True)
class Move:
    kind: ClassVar[Kind] = "position"
    floor: str
    door: str
    site: Site
    width_m: float  # as drawn

    def cost(self, costs: Costs) -> float:
        return costs.move_exit

    def words(self) -> str:
        return f"Move {self.door} to {self.site.wall}, near {coordinates(self.site.middle(self.width_m))}"


@dataclass(frozen=True)
class NewExit:
    kind: ClassVar[Kind] = "exit"
    floor: str
    site: Site
    width_m: float

    def cost(self, costs: Costs) -> float:
        return costs.new_exit + costs.added_metre * self.width_m

    def words(self) -> str:
        place = coordinates(self.site.middle(self.width_m))
        return f"Add a {self.width_m:.2f} m exit in {self.site.wall}, at {place}"


@dataclass(frozen=True)
class Pillar:
    kind: ClassVar[Kind] = "pillar"
    floor: str
    centre: XY
    radius_m: float

    @property
    def area(self) -> Area:
        return edits.pillar(self.centre, self.radius_m)

    def cost(self, costs: Costs) -> float:
        return costs.pillar

    def words(self) -> str:
        return f"Add a pillar {2 * self.radius_m:.2f} m across at {coordinates(self.centre)}"


@dataclass(frozen=True)
class GuideWall:
    kind: ClassVar[Kind] = "guide-wall"
    floor: str
    line: tuple[XY, XY]

    @property
    def area(self) -> Area:
        return LineString(self.line).buffer(GUIDE_WALL_M / 2, cap_style="flat")

    def cost(self, costs: Costs) -> float:
        return costs.guide_wall_metre * math.dist(*self.line)

    def words(self) -> str:
        start, end = map(coordinates, self.line)
        return f"Add a {math.dist(*self.line):.2f} m guide wall from {start} to {end}"


Change: TypeAlias = Widen | Move | NewExit | Pillar | GuideWall
ORDER = (Move, Widen, NewExit, Pillar, GuideWall)


@dataclass(frozen=True)
class Entry:
    """One table of a project file, and the changes that it makes."""

    table: str
    keys: dict[str, Any]
    changes: tuple[Change, ...]

    @property
    def name(self) -> str:
        return self.keys.get("id") or self.keys["name"]


@dataclass(frozen=True)
class Design:
    """Some changes to the building as it is drawn. With none, it is the baseline."""

    changes: tuple[Change, ...] = ()

    @classmethod
    def of(cls, changes: Iterable[Change]) -> Self:
        return cls(tuple(sorted(changes, key=lambda change: (ORDER.index(type(change)), change.words()))))

    def without(self, *changes: Change) -> "Design":
        return Design(tuple(change for change in self.changes if change not in changes))

    @property
    def obstacles(self) -> tuple[Pillar | GuideWall, ...]:
        return tuple(change for change in self.changes if isinstance(change, Pillar | GuideWall))

    @property
    def extra_width_m(self) -> float:
        widened = sum(change.width_m - change.was_m for change in self.changes if isinstance(change, Widen))
        return widened + sum(change.width_m for change in self.changes if isinstance(change, NewExit))

    def cost(self, costs: Costs) -> float:
        return sum(change.cost(costs) for change in self.changes)

    def entries(self, building: Building) -> list[Entry]:
        return [*self._doors(building), *self._additions(building)]

    def place_of(self, change: Change, building: Building) -> XY:
        """The middle of what a change leaves."""
        keys = next(entry.keys for entry in self.entries(building) if change in entry.changes)
        return point(np.mean(keys.get("line") or [keys["centre"]], axis=0))

    def built(self, building: Building) -> Building:
        """By the code that reads a project file, so that the design's file gives this very building."""
        entries, kinds = self.entries(building), {"door": DoorTable, "exit": ExitTable, "obstacle": ObstacleTable}
        tables: dict[str, Any] = {
            name: tuple(kind(**entry.keys) for entry in entries if entry.table == name) for name, kind in kinds.items()
        }
        return correct(building, ProjectFile.model_construct(**tables), ())[0] if entries else building

    def _doors(self, building: Building) -> Iterator[Entry]:
        changes = [change for change in self.changes if isinstance(change, Widen | Move)]
        for name in dict.fromkeys(change.door for change in changes):
            own, (_, door) = tuple(change for change in changes if change.door == name), edits.find_door(building, name)
            width_m = own[-1].width_m  # a move comes before a widening
            keys: dict[str, Any] = {"id": name, "line": own[0].site.line(width_m)}
            keys |= {"leaves": max(door.leaves, leaves_for(width_m))} if door.kind == "hinged" else {}
            yield Entry("exit" if door.exit else "door", keys, own)

    def _additions(self, building: Building) -> Iterator[Entry]:
        taken = edits.ids_in(building) | {obstacle.id for floor in building.floors for obstacle in floor.obstacles}
        keys: dict[str, Any]
        for change in self.changes:
            match change:
                case NewExit(_, site, width_m):
                    table, prefix, keys = "exit", "New ", {"line": site.line(width_m), "leaves": leaves_for(width_m)}
                case Pillar(_, centre, radius_m):
                    table, prefix, keys = "obstacle", "Pillar ", {"centre": centre, "radius": radius_m}
                case GuideWall(_, line):
                    table, prefix, keys = "obstacle", "Guide wall ", {"line": line, "thickness": GUIDE_WALL_M}
                case _:
                    continue
            taken.add(name := edits.fresh_id(prefix, taken))
            yield Entry(table, {"name": name, "floor": change.floor, **keys}, (change,))


BASELINE = Design()


def leaves_for(width_m: float) -> int:
    return math.ceil(width_m / WIDEST_LEAF_M)
