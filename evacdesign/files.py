"""Write files whole or not at all, never over an input, under names that every system accepts."""

import re
import sys
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from evacdesign.errors import InputError

LONGEST_STEM = 60  # characters: of four bytes each, they still fit a 255-byte name
WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
ANOTHER_FOLDER = "Give another folder with --out."


@dataclass
class _Batch:
    inputs: list[Path] = field(default_factory=list)
    drafts: dict[Path, Path] = field(default_factory=dict)  # by the path that each is for
    stale: set[Path] = field(default_factory=set)

    def keeps(self, path: Path) -> bool:
        return path.exists() and any(kept.exists() and path.samefile(kept) for kept in self.inputs)


_batch: ContextVar[_Batch | None] = ContextVar("batch", default=None)


@contextmanager
def together(*, keep: Iterable[Path] = ()) -> Iterator[None]:
    """The files written within the block all appear at its end, or none does. None may take the place of `keep`.

    So a folder never holds half of one set of results and half of another. Until then they cannot be read back.
    """
    outer = _batch.get()
    batch = outer or _Batch()
    batch.inputs += keep
    if outer:
        yield
        return
    token = _batch.set(batch)
    try:
        yield
        _swap_in(batch.drafts, {path for path in batch.stale if path.is_file() and not batch.keeps(path)})
    finally:
        _batch.reset(token)
        for draft in batch.drafts.values():
            draft.unlink(missing_ok=True)


def _open_batch() -> _Batch:
    batch = _batch.get()
    assert batch is not None, "only within `together`"
    return batch


def pending() -> list[Path]:
    """The paths that have been written so far within `together`."""
    return list(_open_batch().drafts)


def discard(path: Path) -> None:
    """Within `together`: remove an earlier result at the end, unless it is an input or has been written anew."""
    _open_batch().stale.add(path)


def _swap_in(drafts: dict[Path, Path], stale: set[Path]) -> None:
    """Earlier files are set aside first, and come back if one cannot be, as when it is open in Windows.

    The first that was written is the first to go and the last to come, so it vouches for the rest even after a kill.
    """
    paths = dict.fromkeys([*drafts, *stale])
    several = len(paths) > 1 or bool(stale)
    aside = {path: _beside(path) for path in paths if several and path.exists()}
    with ExitStack() as undo:
        for path, old in aside.items():
            path.replace(old)
            undo.callback(old.replace, path)
        for path, draft in reversed(drafts.items()):
            with _reported_as(path, draft):
                draft.replace(path)
            if several:
                undo.callback(path.unlink)
        undo.pop_all()
    for old in aside.values():
        old.unlink()


def _beside(path: Path) -> Path:
    return path.with_name(f".{uuid.uuid4().hex[:12]}{path.suffix}")


@contextmanager
def _reported_as(path: Path, draft: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.strerror and str(error.filename or draft) == str(draft):
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path with the same suffix, which takes the place of `path` only if the block succeeds."""
    with together():
        batch = _open_batch()
        if path.is_dir():
            raise InputError(f"{path} is a folder, so no file can be written there. {ANOTHER_FOLDER}")
        if batch.keeps(path):
            raise InputError(f"{path} is one of the inputs, and was left as it is. {ANOTHER_FOLDER}")
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = _beside(path)
        with ExitStack() as undo, _reported_as(path, draft):
            undo.callback(draft.unlink, missing_ok=True)
            yield draft
            undo.pop_all()
        if path in batch.drafts:
            batch.drafts[path].unlink()
        batch.drafts[path] = draft


def check_folder(folder: Path) -> None:
    """Refuse a folder that results could not be written to, before the work is done. Nothing is left in it."""
    nearest = next(part for part in (folder, *folder.absolute().parents) if part.exists() or part.is_symlink())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is not a folder, so results cannot go in it. {ANOTHER_FOLDER}")
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise InputError(f"{nearest}: nothing can be written there ({error.strerror}). {ANOTHER_FOLDER}") from None


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text, with its line endings as they are."""
    with replacing(path) as draft:
        draft.write_bytes(text.encode("utf-8", errors="replace"))


def refuse_existing(path: Path, fix: str) -> None:
    if path.exists() or path.is_symlink():
        raise InputError(f"{path} already exists, and was left as it is. {fix}")


def safe_stem(name: str) -> str:
    """A user's name for something, as the stem of a file name."""
    encoding = sys.getfilesystemencoding()
    name = name.encode(encoding, errors="replace").decode(encoding)
    stem = re.sub(r"[^\w-]+", "-", name)[:LONGEST_STEM].strip("-") or "unnamed"
    return f"{stem}-" if WINDOWS_DEVICES.fullmatch(stem) else stem
