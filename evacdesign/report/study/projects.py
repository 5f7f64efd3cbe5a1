"""A design as a project file that stands by itself: the project's own tables, the study's scenario, the changes."""

import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import shapely
from pydantic import BaseModel
from shapely.geometry.base import BaseGeometry

from evacdesign.building import Building
from evacdesign.files import replacing, write_text
from evacdesign.optimisation import Design
from evacdesign.project import Project
from evacdesign.project.drawings import locate
from evacdesign.project.scale import Scale
from evacdesign.project.tables import FORMAT
from evacdesign.project.template import remark
from evacdesign.project.text import quoted

NOT_THE_BUILDING = ("optimise", "variable", "lock", "report")
SMOKE_FILES = (".smv", ".sf", ".bnd")  # all that is read of an FDS simulation
COPIES = "inputs"


def plain(value: Any) -> Any:
    """A table or a value as it would be written, with only the keys that were given."""
    if isinstance(value, BaseModel):
        given = {key: getattr(value, key) for key in type(value).model_fields if key in value.model_fields_set}
        return plain({key: own for key, own in given.items() if own is not None})
    if isinstance(value, Mapping):
        return {key: plain(own) for key, own in value.items()}
    if isinstance(value, tuple | list):
        return [plain(own) for own in value]
    if isinstance(value, Scale):
        return f"1:{value.factor!r}" if value.on_paper else value.factor
    if isinstance(value, BaseGeometry):
        return shapely.to_wkt(value, rounding_precision=-1)
    return value


def tables_of(project: Project) -> dict[str, Any]:
    """All that decides a run. Each file that they name is a `Path`."""
    tables = {key: own for key, own in (plain(project.file) | plain(project.setup)).items() if own not in ([], {})}
    for floor in tables["floor"]:
        if "drawing" in floor:
            floor["drawing"] = locate(floor["drawing"], project.folder)
    if project.setup.code.name.lower().endswith(".toml"):
        tables["code"]["name"] = Path(project.setup.code.name)
    return {key: own for key, own in tables.items() if key not in NOT_THE_BUILDING}


def paths_in(value: Any) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    for own in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from paths_in(own)


def files_at(path: Path) -> list[Path]:
    """A file, or those of an FDS simulation."""
    if not path.is_dir() and path.suffix != ".smv":
        return [path] if path.is_file() else []
    return sorted(own for own in (path if path.is_dir() else path.parent).iterdir() if own.suffix in SMOKE_FILES)


class ProjectFiles:
    """Writes one project's designs into a folder, with copies of the files that they name."""

    def __init__(self, project: Project, folder: Path) -> None:
        self.project, self.folder, self.tables = project, folder, tables_of(project)
        self.copies: dict[Path, Path] = {}
        for number, path in enumerate(dict.fromkeys(paths_in(self.tables)), 1):
            taken = path.name.casefold() in {copy.name.casefold() for copy in self.copies.values()}
            self.copies[path] = Path(COPIES, str(number) if taken or len(files_at(path)) > 1 else "", path.name)

    def copy_inputs(self) -> None:
        for path, copy in self.copies.items():
            for file in files_at(path):
                with replacing(self.folder / (copy if path.is_dir() else copy.parent) / file.name) as draft:
                    shutil.copyfile(file, draft)

    def write(self, stem: str, title: str, design: Design) -> None:
        building = self.project.building
        tables = {"format": FORMAT, **self.tables, "name": f"{self.project.name}, {title}"}
        if design.changes:
            tables |= with_names(tables, building)
        blocks = [remark(f"{tables['name']}. `evacdesign assess` runs this file as it stands."), *self._blocks(tables)]
        for entry in design.entries(building):
            words = [remark(f"Change: {change.words()}.") for change in entry.changes]
            blocks.append("\n".join([*words, f"[[{entry.table}]]", *self._lines(entry.keys)]))
        write_text(self.folder / f"{stem}.toml", "\n\n".join(blocks) + "\n")

    def _blocks(self, tables: Mapping[str, Any]) -> Iterator[str]:
        yield "\n".join(self._lines({key: own for key, own in tables.items() if not isinstance(own, dict | list)}))
        for key, own in tables.items():
            if isinstance(own, dict):
                yield "\n".join([f"[{key}]", *self._lines(own)])
            elif isinstance(own, list):
                yield from ("\n".join([f"[[{key}]]", *self._lines(table)]) for table in own)

    def _lines(self, table: Mapping[str, Any]) -> list[str]:
        return [
            f"{key if key.isascii() and key.isidentifier() else quoted(key)} = {self._toml(own)}"
            for key, own in table.items()
        ]

    def _toml(self, value: Any) -> str:
        if isinstance(value, dict):
            return f"{{ {', '.join(self._lines(value))} }}"
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(self._toml, value))}]"
        if isinstance(value, Path | str):
            return quoted(self.copies[value].as_posix() if isinstance(value, Path) else value)
        return str(value).lower()


def with_names(tables: Mapping[str, Any], building: Building) -> dict[str, Any]:
    """The door and exit tables, each that adds one naming it with the id that it was given, for a change to pick."""
    named = {kind: [dict(table) for table in tables[kind]] for kind in ("door", "exit") if kind in tables}
    every = [table for own in named.values() for table in own]
    taken = {table.get("name") for table in every}
    for table in reversed([table for table in every if "line" in table and not table.keys() & {"name", "id", "at"}]):
        line = shapely.LineString(table["line"])
        floors = [floor for floor in building.floors if table.get("floor") in (None, floor.name)]
        doors = [
            door for floor in floors for door in floor.doors if door.id not in taken and door.line.dwithin(line, 1)
        ]
        if doors:
            table["name"] = min(doors, key=lambda door: door.line.centroid.distance(line.centroid)).id
            taken.add(table["name"])
    return named
