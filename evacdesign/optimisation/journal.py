"""Every finished run, kept on disk as it ends, so that an interrupted study loses none.

A study is decided by its seed, so resuming is only doing it again: each run that is in the journal costs nothing.
The file is JSON Lines. Its first line gives the format, and its name says which building and people it is of.
"""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path

from evacdesign.errors import InputError
from evacdesign.files import write_text

FORMAT = 1


@dataclass(frozen=True)
class Outcome:
    """What a study keeps of a run."""

    flow_time_s: float | None  # None if anyone is not out
    peak_force_n: float


def digest(*parts: str | bytes) -> str:
    """A short name for some content, the same on every system."""
    hashes = b"".join(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest() for part in parts)
    return hashlib.sha256(hashes).hexdigest()[:16]


class Journal:
    """Outcomes by key and seed. Without a path they are kept in memory only."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path
        self.outcomes: dict[tuple[str, int], Outcome] = {}
        if path is not None and path.exists():
            self._read(path)

    def _read(self, path: Path) -> None:
        """A line that a crash or an editor has spoilt is passed over, and its run is done again."""
        content = path.read_bytes()
        for line in content.splitlines():
            try:
                row = json.loads(line)
                if "format" in row and row["format"] > FORMAT:
                    break
                time_s = None if row["flow_time_s"] is None else float(row["flow_time_s"])
                self.outcomes[row["key"], row["seed"]] = Outcome(time_s, float(row["peak_force_n"]))
            except (ValueError, KeyError, TypeError):
                continue
        else:
            self._append("" if content.endswith(b"\n") else "\n")
            return
        raise InputError(
            f"{path} is in format {row['format']}, and this evacdesign reads format {FORMAT}. "
            "Upgrade evacdesign, or give another --out."
        )

    def add(self, key: str, seed: int, outcome: Outcome) -> None:
        if self.path is not None and not self.path.exists():
            write_text(self.path, json.dumps({"format": FORMAT}) + "\n")
        self.outcomes[key, seed] = outcome
        self._append(json.dumps({"key": key, "seed": seed, **asdict(outcome)}) + "\n")

    def _append(self, text: str) -> None:
        if self.path is not None:
            with self.path.open("a", encoding="utf-8", newline="\n") as file:
                file.write(text)
