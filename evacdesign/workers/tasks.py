"""What a cluster's worker does. Tasks reach it as bytes, which it opens only if it has the same evacdesign."""

import hashlib
import pickle
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from evacdesign.errors import InputError

SAME_VERSION = "Install the same evacdesign on every worker as here, and restart them."


@dataclass(frozen=True)
class Parcel:
    """A pickled value. Each task opens its own copy, whose arrays are aligned and writable as the kernels expect."""

    content: bytes

    def open(self) -> Any:
        return pickle.loads(self.content)


def packed(value: object) -> Parcel:
    return Parcel(pickle.dumps(value, protocol=4))  # protocol 5 would keep arrays within the bytes


@cache
def fingerprint() -> str:
    """A hash of the package's code and data, since two checkouts can differ under one version number."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    files = [path for pattern in ("*.py", "*.toml") for path in package.rglob(pattern)]
    for name in sorted(path.relative_to(package).as_posix() for path in files):
        digest.update((package / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def perform(expected: str, call: Parcel, *arguments: Parcel) -> Any:
    if fingerprint() != expected:
        raise InputError(f"A Dask worker with another evacdesign joined the cluster. {SAME_VERSION}")
    return call.open()(*(argument.open() for argument in arguments))


def keep(parcel: Parcel) -> Parcel:
    return parcel
