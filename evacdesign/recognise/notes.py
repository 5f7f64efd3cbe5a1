"""Findings made before it is known which floor they are on."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from evacdesign.building import Finding


@dataclass(frozen=True)
class Note:
    """A guess at a place, and the project-file table that would settle it."""

    level: Literal["info", "warning", "error"]
    message: str
    at: complex
    table: str = ""
    keys: Mapping[str, object] = field(default_factory=dict)
    review: bool = False

    def on(self, floor: str) -> Finding:
        pairs = [f"{key} = {toml(value)}" for key, value in {"floor": floor, **self.keys}.items()]
        fix = "\n".join([f"[[{self.table}]]", *pairs]) if self.table else ""
        at = round(float(self.at.real), 2), round(float(self.at.imag), 2)
        return Finding(self.level, self.message, floor, at, fix, bool(self.review))


def toml(value: object) -> str:
    """A value as TOML. A point becomes [x, y], to the centimetre."""
    if isinstance(value, complex):
        return f"[{value.real:.2f}, {value.imag:.2f}]"
    if isinstance(value, list):
        return f"[{', '.join(map(toml, value))}]"
    return json.dumps(value, ensure_ascii=False)
