"""However a command fails, it ends with a message and a status that no result has."""

import errno
import io
import platform
import sys
import tempfile
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

from evacdesign.errors import InputError
from evacdesign.words import printable

CHECK_FAILED, BAD_INPUT, SOMEONE_INSIDE = 1, 2, 3
OWN_FAULT = 70  # EX_SOFTWARE. Python's own status for a crash is 1, which here means that a check failed
INTERRUPTED = 130
NOTHING_LOST = "No result was left half written."
CURES = {
    errno.ENOSPC: f"Free some space, or give a folder on another disk with --out. {NOTHING_LOST}",
    errno.EACCES: "Close it if another program has it open, and check its permissions.",
    errno.ENAMETOOLONG: "Use a shorter name.",
}


@contextmanager
def clear_endings() -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console cannot show every room's name
    try:
        with warnings.catch_warnings():
            if not sys.warnoptions:  # a user can do nothing about a library's warnings; PYTHONWARNINGS shows them
                warnings.simplefilter("ignore")
            yield
    except InputError as error:
        end(f"Error: {error}", BAD_INPUT)
    except OSError as error:
        end(f"Error: {explain(error)}", BAD_INPUT)
    except MemoryError:
        end("Error: there is not enough memory. Try fewer --jobs, fewer people, or a smaller drawing.", BAD_INPUT)
    except (KeyboardInterrupt, SystemExit) as ending:
        if isinstance(ending, SystemExit) and ending.code != INTERRUPTED:  # typer makes this of Ctrl-C
            raise
        end(f"\nStopped. {NOTHING_LOST}", INTERRUPTED)
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        end(f"Error: evacdesign failed through a fault of its own ({cause}). {NOTHING_LOST}\n{details()}", OWN_FAULT)


def end(message: str, status: int) -> NoReturn:
    typer.echo(printable(message), err=True)
    sys.exit(status)


def explain(error: OSError) -> str:
    if not error.strerror:
        return str(error)
    place = f"{error.filename}: " if error.filename else ""
    return f"{place}{error.strerror}. {CURES.get(error.errno or 0, 'Check the path and its permissions.')}"


def details() -> str:
    """Keep the traceback of the exception in hand for a bug report, and say where."""
    text = f"{sys.argv}\nPython {platform.python_version()} on {sys.platform}\n\n{traceback.format_exc()}"
    try:
        with tempfile.NamedTemporaryFile("wb", prefix="evacdesign-", suffix=".log", delete=False) as log:
            log.write(text.encode("utf-8", errors="replace"))
    except OSError:
        return text
    return f"Please report it, with the details in {log.name}"
