"""How much a drawing may hold. Each limit is well above real floor plans, and is checked before the work is done."""

from evacdesign.errors import InputError

FILE_BYTES = 250_000_000  # after unpacking; the DXF library needs about ten times this in memory
NESTING = 100  # blocks within blocks, or groups within groups
MARKS = 3_000_000  # once every block and `use` is expanded
POINTS = 40_000_000  # in those marks
COORDINATE = 1e13  # survey coordinates in millimetres reach 1e10

SLIM_DOWN = "Save a copy that holds only the floor plans."


def check_size(size: int) -> None:
    if size > FILE_BYTES:
        raise InputError(f"it is larger than the limit of {FILE_BYTES // 1_000_000} MB. {SLIM_DOWN}")


def check_nesting(depth: int, what: str) -> None:
    if depth > NESTING:
        raise InputError(f"its {what} are nested deeper than the limit of {NESTING}. Explode or ungroup them.")


def check_expansion(marks: int, points: int) -> None:
    if marks > MARKS or points > POINTS:
        raise InputError(f"it expands to more than the limit of {MARKS:,} entities or {POINTS:,} points. {SLIM_DOWN}")
