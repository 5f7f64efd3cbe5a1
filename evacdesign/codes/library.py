"""Find a rule set: ours, a user's file, or another package's."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from evacdesign.building import Room
from evacdesign.codes.rules import RuleSet
from evacdesign.errors import InputError
from evacdesign.scenario import Code

ENTRY_POINTS = "evacdesign.rule_sets"
SETS = Path(__file__).parent / "sets"
LARGEST_BYTES = 1_000_000
DEEPEST = 8  # rule sets that extend each other; more can only be a loop
MOST_PROBLEMS = 6


def rule_set(name: str) -> RuleSet:
    """By its name, or from a rule file if the name ends in .toml."""
    return built_in(name.lower()) if name.lower() in built_in_names() else validated(tables_of(name), name)


def occupant_load(room: Room) -> int:
    """By the default rule set."""
    return built_in(Code.model_fields["name"].default).load_of(room)


def rule_files(name: str, folder: Path = Path()) -> list[Path]:
    """The user's file that a valid rule set is in, and those that it extends."""
    if not is_rule_file(name):
        return []
    path = folder / name
    return [path, *rule_files(str(read_tables(path).get("extends", "")), path.parent)]


def is_rule_file(name: str) -> bool:
    return name.lower().endswith(".toml")


def built_in_names() -> list[str]:
    return sorted(path.stem for path in SETS.glob("*.toml"))


@cache
def built_in(name: str) -> RuleSet:
    return validated(tables_of(name), name)


def tables_of(name: str, folder: Path = Path(), depth: int = 0) -> dict[str, Any]:
    """A rule set's tables, over those of the one that it extends."""
    if depth > DEEPEST:
        raise InputError(f"{name}: rule sets extend each other in a loop. Take out one `extends`.")
    found = located(name, folder)
    tables = read_tables(found) if isinstance(found, Path) else dict(found)
    if isinstance(found, Path):
        tables, folder = {"name": found.stem} | tables, found.parent
    if "extends" not in tables:
        return tables
    base = tables_of(str(tables.pop("extends")), folder, depth + 1)
    return merged(base, {"title": f"{base.get('title')}, as amended by {tables.get('name', name)}"} | tables)


def located(name: str, folder: Path) -> Path | Mapping[str, Any]:
    if is_rule_file(name):
        return folder / name
    if name.lower() in built_in_names():
        return SETS / f"{name.lower()}.toml"
    from importlib.metadata import entry_points

    added = entry_points(group=ENTRY_POINTS)
    if name not in added.names:
        names = ", ".join([*built_in_names(), *sorted(added.names)])
        raise InputError(f'There is no rule set "{name}". Use {names}, or the path of a rule file that ends in .toml.')
    try:
        found = added[name].load()
        found = found() if callable(found) else found
        return {"name": name, **found} if isinstance(found, Mapping) else Path(found)
    except Exception as error:
        raise InputError(
            f'The rule set "{name}" cannot be loaded from {added[name].value} ({error}). Mend or remove its package.'
        ) from None


def read_tables(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(f"There is no rule file {path}. Check the path.")
    if path.stat().st_size > LARGEST_BYTES:
        raise InputError(f"{path} is too large to be a rule file. Is it another file?")
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not TOML in UTF-8: {error}. Correct it, and save it as UTF-8.") from None


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`false` takes a table out. A table that is changed is unchecked, unless it gives its own source."""
    tables = {key: value for key, value in base.items() if key != "source"}
    for key, value in changes.items():
        if isinstance(value, Mapping) and isinstance(base.get(key), Mapping):
            tables[key] = merged(base[key], value)
        elif value is False and isinstance(base.get(key), Mapping):
            del tables[key]
        else:
            tables[key] = value
    return tables


def validated(tables: Mapping[str, Any], name: str) -> RuleSet:
    try:
        return RuleSet.model_validate(tables)
    except ValidationError as invalid:
        wording = {"extra_forbidden": "there is no such key", "missing": "it is missing"}
        problems = [
            f"{'.'.join(map(str, error['loc'])) or 'the file'}: "
            + wording.get(error["type"], error["msg"].removeprefix("Value error, ").replace("Input", "it"))
            for error in invalid.errors()[:MOST_PROBLEMS]
        ]
    raise InputError(
        f'{name}: {"; ".join(problems)}. docs/checks.md lists the keys; extends = "ibc" supplies those not given.'
    )
