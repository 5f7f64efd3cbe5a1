"""Counts, lists and times as they are said."""

from collections.abc import Iterable


def counted(count: int, one: str, many: str = "") -> str:
    return f"1 {one}" if count == 1 else f"{count:,} {many or one + 's'}"


def people(count: float) -> str:
    return counted(round(count), "person", "people")


def listed(items: Iterable[str], most: int = 6) -> str:
    """Such as "a, b and c", or "a, b and 7 more". Each is named once."""
    items = list(dict.fromkeys(items))
    shown = items if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def called(kind: str, name: str) -> str:
    """Such as "door D4", unless the name says what it is."""
    return name if kind.lower() in name.lower() else f"{kind} {name}"


def duration(seconds: float) -> str:
    """Such as 95 s, or 2 min 05 s."""
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest:02} s" if minutes >= 2 else f"{round(seconds)} s"


def printable(line: str) -> str:
    """A name in a drawing must not steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in line)
