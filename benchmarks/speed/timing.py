"""Time the `evacdesign` command as a whole process, from start-up to the last file. Needs Linux or macOS."""

import csv
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

COMMAND = (sys.executable, "-c", "from evacdesign.cli import main; main()")
MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Timing:
    wall_s: float
    cpu_s: float
    peak_gb: float
    messages: str  # its standard error


def timed(*arguments: object, cores: int, environment: Mapping[str, str] | None = None) -> Timing:
    """Run the command on that many cores. Any status but 0 stops the benchmark: someone inside is no result."""

    def pin() -> None:
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            [*COMMAND, *map(str, arguments)],
            stdout=subprocess.DEVNULL,
            stderr=log,
            env={**os.environ, **(environment or {})},
            preexec_fn=pin,
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        messages = log.read()
    if process.returncode:
        sys.exit(f"evacdesign {' '.join(map(str, arguments))} ended with status {process.returncode}:\n{messages}")
    return Timing(wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * MAXRSS_BYTES / 1e9, messages)


def exit_times_s(folder: Path) -> list[float]:
    """Of everyone in every run. Their sum is the person-seconds that were simulated."""
    with (folder / "people.csv").open(encoding="utf-8-sig", newline="") as file:
        return [float(row["exit_time_s"]) for row in csv.DictReader(file)]


def in_child(function: Callable[..., Result], *arguments: Any) -> Result:
    """Keep this process small: Linux counts its peak memory towards that of every command that it starts."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
