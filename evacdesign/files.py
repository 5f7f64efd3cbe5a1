"""Write a file whole or not at all, under a name that every system accepts."""

import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from evacdesign.errors import InputError

LONGEST_STEM = 60  # characters: of four bytes each, they still fit a 255-byte name
WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path with the same suffix, which takes the place of `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        yield draft
        draft.replace(path)
    except OSError as error:
        if error.strerror and str(error.filename or draft) == str(draft):
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text, with its line endings as they are."""
    with replacing(path) as draft:
        draft.write_bytes(text.encode("utf-8", errors="replace"))


def refuse_existing(path: Path, fix: str) -> None:
    if path.exists() or path.is_symlink():
        raise InputError(f"{path} already exists, and was left as it is. {fix}")


def safe_stem(name: str) -> str:
    """A user's name for something, as the stem of a file name."""
    stem = re.sub(r"[^\w-]+", "-", name)[:LONGEST_STEM].strip("-") or "unnamed"
    return f"{stem}-" if WINDOWS_DEVICES.fullmatch(stem) else stem
