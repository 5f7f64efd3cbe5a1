"""The tables that tell `optimise` what it may change, what that costs, and how hard to look."""

from typing import Annotated, Literal, Self, TypeAlias, get_args

from pydantic import Field, model_validator

from evacdesign.project.shapes import Corners, Number, Polyline
from evacdesign.scenario import Table

Kind: TypeAlias = Literal["width", "position", "exit", "pillar", "guide-wall"]
Price: TypeAlias = Annotated[Number, Field(ge=0, le=1e12)]
Size: TypeAlias = Annotated[Number, Field(ge=0.1, le=100)]
ClearWidth: TypeAlias = Annotated[Number, Field(ge=0.6, le=100)]

CATALOGUE_M = (0.9, 1.0, 1.1, 1.2, 1.35, 1.5, 1.65, 1.8, 2.0, 2.2, 2.4, 2.7, 3.0, 3.3, 3.6, 4.2, 4.8)


class Costs(Table):
    """In any one unit: only their ratios steer a study."""

    widen: Price = 1.0
    move_exit: Price = 3.0
    new_exit: Price = 2.5
    added_metre: Price = 1.0  # of clear width, on top of `widen` or `new_exit`
    pillar: Price = 1.0
    guide_wall_metre: Price = 0.5


class Optimise(Table):
    extra_width: Annotated[Number, Field(ge=0, le=1000)] | None = None  # follows the exits' width, unless given
    designs: Annotated[int, Field(ge=1, le=5000)] = 120
    runs: Annotated[int, Field(ge=3, le=1000)] = 16  # fresh seeds for each finalist
    widths: Annotated[tuple[ClearWidth, ...], Field(min_length=1, max_length=200)] = CATALOGUE_M
    kinds: tuple[Kind, ...] = get_args(Kind)  # of the variables that are chosen for a project that lists none
    ground: tuple[str, ...] | None = None  # the floors whose outer walls give on to the ground
    costs: Costs = Costs()


class VariableTable(Table):
    """Something that may change. `min` and `max` bound a clear width, a pillar's radius or a guide wall's length."""

    kind: Kind
    door: str | None = None
    floor: str | None = None
    area: Corners | None = None
    min: Size | None = None
    max: Size | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind in ("width", "position") and self.door is None:
            raise ValueError(f"give door, the id of the door or exit whose {self.kind} may change")
        if self.kind in ("pillar", "guide-wall") and (self.door is None) == (self.area is None):
            raise ValueError("give door, for a place in front of one, or area, and only one of them")
        for key in {"width": ("area",), "position": ("min", "max"), "exit": ("door",)}.get(self.kind, ()):
            if getattr(self, key) is not None:
                raise ValueError(f'{key} has no meaning for kind = "{self.kind}": take it out')
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("min is above max: swap them")
        return self


class LockTable(Table):
    """A door that stays as it is, a wall along a line that is not opened, or an area where nothing changes."""

    door: str | None = None
    floor: str | None = None
    line: Polyline | None = None
    area: Corners | None = None

    @model_validator(mode="after")
    def _one_thing(self) -> Self:
        if sum(value is not None for value in (self.door, self.line, self.area)) != 1:
            raise ValueError("give door, line or area, and only one of them")
        return self
