"""A project: a building, and what is to happen in it."""

from dataclasses import dataclass
from pathlib import Path

from evacdesign.building import Building
from evacdesign.recognise.hints import Hints
from evacdesign.scenario import Setup


@dataclass(frozen=True)
class Project:
    name: str
    building: Building
    setup: Setup
    inputs: tuple[Path, ...] = ()


def load(*plans: str | Path, scale: float | str | None = None) -> Project:
    from evacdesign.recognise import recognise

    paths = tuple(map(Path, plans))
    hints = [Hints(path, metres_per_unit=float(scale) if scale else None) for path in paths]
    return Project(paths[0].stem, recognise(hints, name=paths[0].stem), Setup(), paths)
