"""What was guessed, assumed or found wrong."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """One thing the user should know, with its place and the project-file lines that would settle it."""

    level: Literal["info", "warning", "error"]
    message: str
    floor: str | None = None
    at: tuple[float, float] | None = None  # in that floor's coordinates
    fix: str = ""  # TOML
    review: bool = False  # the guess could change the verdict
