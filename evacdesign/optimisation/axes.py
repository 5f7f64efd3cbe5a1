"""What a sweep varies, from text such as "D4.width=0.9:1.8:0.15"."""

import math
from dataclasses import dataclass
from typing import TypeAlias

from evacdesign.building import Building, edits
from evacdesign.errors import InputError
from evacdesign.project.messages import suggestion
from evacdesign.scenario import Scenario

Value: TypeAlias = float | str

MOST_VALUES = 100
SETTINGS = tuple(key for key in Scenario.model_fields if key not in ("runs", "seed", "parameters"))
OF_A_DOOR = {  # with the least and the most that each may be, in metres
    "width": (0.4, 100.0),
    "shift": (-100.0, 100.0),
    "pillar_radius": (0.0, 5.0),
    "guide_length": (0.0, 20.0),
    "gap": (0.1, 20.0),
}
UNITS = {"pre_movement": "s", "time_limit": "s", "time_step": "s", "visibility_limit": "m"}
EXAMPLES = "as in occupants=100,200,300 or D4.width=0.9:1.8:0.15"


@dataclass(frozen=True)
class Axis:
    """A setting of the scenario, a parameter of the model, or something about a door; and its values."""

    name: str
    key: str
    values: tuple[Value, ...]
    door: str | None = None

    @property
    def is_parameter(self) -> bool:
        return self.door is None and self.name != self.key

    @property
    def title(self) -> str:
        unit = "m" if self.door else UNITS.get(self.name)
        return f"{self.name} ({unit})" if unit else self.name


def parse_axis(text: str, building: Building) -> Axis:
    name, equals, listed = (part.strip() for part in text.rpartition("="))
    if not (equals and name and listed):
        raise InputError(f'--vary "{text}" needs a name and its values, {EXAMPLES}.')
    owner, _, key = name.rpartition(".")
    values = parse_values(listed)
    if not owner:
        if key not in SETTINGS:
            hint = suggestion(key, SETTINGS) or f" The settings are {', '.join(SETTINGS)}."
            raise InputError(f'--vary: there is no setting "{key}".{hint} For a door, write its id first: D4.width.')
        return Axis(name, key, values)
    if owner == "parameters":
        return Axis(name, key, values)
    if key not in OF_A_DOOR:
        raise InputError(f'--vary: a door has no "{key}".{suggestion(key, OF_A_DOOR)} It has {", ".join(OF_A_DOOR)}.')
    least, most = OF_A_DOOR[key]
    if any(isinstance(value, str) or not least <= value <= most for value in values):
        raise InputError(f"--vary: give {name} as numbers of metres, from {least:g} to {most:g}.")
    return Axis(name, key, values, edits.find_door(building, owner)[1].id)


def parse_values(text: str) -> tuple[Value, ...]:
    """A list with commas, or first:last:step."""
    if ":" not in text:
        values = tuple(dict.fromkeys(value_of(part) for part in text.split(",") if part.strip()))
    else:
        match [value_of(part) for part in text.split(":")]:
            case [float(first), float(last), float(step)] if step > 0 and last >= first:
                count = int(min((last - first) / step + 1e-6, MOST_VALUES)) + 1
                values = tuple(round(first + number * step, 9) for number in range(count))
            case _:
                raise InputError(f'--vary: "{text}" is no range. Write first:last:step, rising, {EXAMPLES}.')
    if not 0 < len(values) <= MOST_VALUES:
        raise InputError(f'--vary: "{text}" must give from 1 to {MOST_VALUES} values.')
    return values


def value_of(text: str) -> Value:
    try:
        return float(text) if math.isfinite(float(text)) else text.strip()
    except ValueError:
        return text.strip()


def shown(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:g}"
