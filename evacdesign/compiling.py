"""numba's flags and cache, in one place.

numba's own cache misses a change to a function called from another file, and cannot write beside a read-only
install. So compiled code goes to a user folder named after a hash of every file that holds a kernel.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core.caching import InTreeCacheLocator

Function = TypeVar("Function", bound=Callable[..., Any])

KERNEL_FILES = ("compiling.py", "navigation/records.py", "navigation/kernels/*.py", "crowd/kernels/**/*.py")
FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}  # all but the flags that assume no infinity or NaN
FLAGS: dict[str, Any] = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
# Counting references to arrays costs more than the physics, and a kernel that allocates nothing has no need to.
INNER: dict[str, Any] = {**FLAGS, "_nrt": False, "no_cpython_wrapper": True}


@cache
def cache_folder() -> Path:
    """Where compiled code is kept: under EVACDESIGN_CACHE, or the user's cache, or else a temporary folder."""
    package = Path(__file__).parent
    sources = [path.read_bytes() for pattern in KERNEL_FILES for path in sorted(package.glob(pattern))]
    name = hashlib.sha256(b"".join(sources) + numba.__version__.encode()).hexdigest()[:16]
    folder = Path(os.environ.get("EVACDESIGN_CACHE") or platformdirs.user_cache_dir("evacdesign")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="evacdesign-"))
    return folder


class HashedLocator(InTreeCacheLocator):
    """Points numba at `cache_folder`, whose name already says whether the code in it is fresh."""

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> int:
        return 0


def kernel(function: Function) -> Function:
    """A small function that other kernels inline. It allocates nothing, and Python cannot call it."""
    return cast(Function, numba.njit(forceinline=True, fastmath=FAST_MATH, **INNER)(function))


def exact_kernel(function: Function) -> Function:
    """Like `kernel`, with strict rounding, for geometry in which two triangles must agree about their edge."""
    return cast(Function, numba.njit(forceinline=True, fastmath=False, **INNER)(function))


def stage(function: Function) -> Function:
    """A large kernel, called and not inlined."""
    return cast(Function, numba.njit(fastmath=FAST_MATH, **INNER)(function))


def parallel_stage(function: Function) -> Function:
    """A kernel whose `prange` loop is shared among threads."""
    return cast(Function, numba.njit(parallel=True, no_cpython_wrapper=True, **FLAGS)(function))


def entry(function: Function) -> Function:
    """A kernel that Python calls. It may allocate, and is kept on disk with all that it calls."""
    previous = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{HashedLocator.__name__}"
    try:
        return cast(Function, numba.njit(cache=True, **FLAGS)(function))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = previous


def is_compiled(function: Callable[..., Any]) -> bool:
    """Whether an `entry` is in the cache, so that its first call will be quick."""
    return any(cache_folder().glob(f"*.{function.__name__}-*.nbi"))
