"""Check a project's keys and values, and say what is wrong in the file's own terms."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from evacdesign.errors import InputError
from evacdesign.project.tables import FORMAT, ProjectFile

Table = TypeVar("Table", bound=BaseModel)

MOST_PROBLEMS = 8
WORDING = {
    "finite_number": "give an ordinary number",
    "tuple_type": "give a list in square brackets",
    "float_parsing": "give a number, with a decimal point and without a unit",
    "string_type": "give text in double quotes",
    "string_pattern_mismatch": "give some text between the quotes",
}


@contextmanager
def blaming(place: object, *, instead_of: str = "") -> Iterator[None]:
    """Put a place in front of any complaint about the input, instead of a vaguer one that it may start with."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {str(error).removeprefix(f'{instead_of}: ')}") from None


def with_values(table: Table, values: Mapping[str, Any], whose: str = "") -> Table:
    """A table with those of some values, such as flags, that are not None."""
    given = table.model_dump(exclude_unset=True) | {key: value for key, value in values.items() if value is not None}
    try:
        return type(table).model_validate(given)
    except ValidationError as error:
        problem = error.errors()[0]
        fix = problem["msg"].removeprefix("Value error, ")
        fix = fix.replace("Input should be", "Make it").replace("String should have", "Give it")
        raise InputError(f"{whose}{problem['loc'][0]} cannot be {short(problem['input'])}. {fix}.") from None


def table_label(kind: str, index: int) -> str:
    return f"[[{kind}]] {index + 1}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A question that starts with a space, or nothing if no choice is close."""
    folded = {choice.casefold(): choice for choice in choices}
    return "".join(f' Did you mean "{folded[close]}"?' for close in get_close_matches(word.casefold(), folded, 1))


def validate(data: Mapping[str, Any], text: str = "") -> ProjectFile:
    """The file's tables. With its `text`, each problem is given its line."""
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        raise InputError(f"It is in format {version}, and this evacdesign reads format {FORMAT}. Upgrade evacdesign.")
    try:
        return ProjectFile.model_validate(data)
    except ValidationError as invalid:
        problems = [
            f"{place_of(path, text)}{complaint(error, path)}" for path, error in telling(invalid.errors(), data).items()
        ]
    more = [f"and {len(problems) - MOST_PROBLEMS} more."] if len(problems) > MOST_PROBLEMS else []
    raise InputError("\n  ".join(problems[:MOST_PROBLEMS] + more))


def telling(errors: list[ErrorDetails], data: Mapping[str, Any]) -> dict[tuple[str | int, ...], ErrorDetails]:
    """One error for each key. A value that fits no member of a union has several, and the most specific tells most."""
    chosen: dict[tuple[str | int, ...], ErrorDetails] = {}
    for error in sorted(errors, key=lambda error: error["type"].endswith("_type")):
        chosen.setdefault(path_in(data, error), error)
    return {
        path: error
        for path, error in chosen.items()
        if not any(other != path and other[: len(path)] == path for other in chosen)
    }


def path_in(data: Any, error: ErrorDetails) -> tuple[str | int, ...]:
    """The tables and the key that lead to an error, without places in lists of numbers or the members of unions."""
    path: list[str | int] = []
    for step in error["loc"]:
        in_tables = isinstance(data, list | tuple) and isinstance(step, int) and len(path) == 1 and step < len(data)
        if in_tables or (isinstance(data, Mapping) and step in data):
            path.append(step)
            data = data[step]
    return tuple(path)


def place_of(path: tuple[str | int, ...], text: str) -> str:
    if not path:
        return ""
    kind, *rest = path
    index = rest[0] if rest and isinstance(rest[0], int) else None
    keys = [step for step in rest if isinstance(step, str)]
    table = table_label(str(kind), index) if index is not None else f"[{kind}]" if keys else str(kind)
    line = line_of(text, str(kind), index or 0, keys[:1])
    return ", ".join([*([f"line {line}"] if line else []), table, *([".".join(keys)] if keys else [])]) + ": "


def line_of(text: str, kind: str, index: int, keys: list[str]) -> int | None:
    starts = list(re.finditer(rf"(?m)^[ \t]*(\[+ *{re.escape(kind)} *\])", text))
    starts = starts or list(re.finditer(rf"(?m)^[ \t]*{re.escape(kind)} *=", text))
    if index >= len(starts):
        return None
    position = starts[index].start()
    for key in keys:
        found = re.compile(rf"""(?m)^[ \t]*["']?{re.escape(key)}["']? *=""").search(text, position)
        position = found.start() if found else position
    return text.count("\n", 0, position) + 1


def complaint(error: ErrorDetails, path: tuple[str | int, ...]) -> str:
    kind, value, last = error["type"], error["input"], error["loc"][-1] if error["loc"] else ""
    if kind == "extra_forbidden":
        keys = keys_at(path[:-1])
        return f"there is no such key.{suggestion(str(last), keys) or home_of(str(last))} Keys here: {', '.join(keys)}."
    if kind == "missing" and last == "floor":
        return 'There is no [[floor]]. Add one, with drawing = "plan.dxf" or with walkable.'
    if kind == "missing" and isinstance(last, str):
        return f"{last} is missing. Add it."
    if kind in ("missing", "too_long", "too_short") or (kind == "tuple_type" and isinstance(last, int)):
        return f"{short(value)} has the wrong shape. A point is [x, y], and a line or an area is a list of points."
    if kind == "tuple_type" and len(path) == 1:
        return f"write it with two pairs of brackets, as [[{last}]]."
    if kind in ("model_type", "dict_type") and len(path) == 1:
        return f"write it as a table, [{last}], with its keys below."
    if kind == "value_error":
        return f"{error['ctx']['error']}."
    choices = re.findall(r"'([^']+)'", error.get("ctx", {}).get("expected", ""))
    wording = WORDING.get(kind, error["msg"].replace("Input should", "it should"))
    return f"{short(value)} is not possible: {wording}.{suggestion(str(value), choices)}"


def short(value: object) -> str:
    shown = f'"{value}"' if isinstance(value, str) else str(value)
    return shown if len(shown) <= 60 else f"{shown[:57]}..."


def table_in(annotation: Any) -> type[BaseModel] | None:
    """The model within a type such as `tuple[Crowd, ...]`."""
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(table_in, get_args(annotation))), None)


def keys_at(path: tuple[str | int, ...]) -> list[str]:
    model: type[BaseModel] = ProjectFile
    for step in path:
        if step in model.model_fields:
            model = table_in(model.model_fields[str(step)].annotation) or model
    return list(model.model_fields)


def home_of(key: str) -> str:
    """Where a key that is spelt right belongs."""
    if key in ProjectFile.model_fields and not table_in(ProjectFile.model_fields[key].annotation):
        return " It belongs at the top, before the first table."
    return " It belongs under [scenario]." if key in keys_at(("scenario",)) else ""
