"""Measure speed and memory, beside JuPedSim where it can run the case. Use a machine that is otherwise idle."""

import argparse
import importlib.util
import platform
import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.speed import cases
from benchmarks.speed.timing import Timing, exit_times_s, in_child, timed
from evacdesign.workers import usable_cores

DEFAULT_RUNS = 10


@dataclass(frozen=True)
class Bench:
    folder: Path
    size: float
    cores: tuple[int, ...]
    whole_run: bool

    def write(self, name: str) -> Path:
        return cases.write_project(cases.CASES[name](self.size), self.folder / f"{name}.toml")

    def assess(self, path: Path, runs: int, cores: int, **environment: str) -> Timing:
        flags = "--runs", runs, "--jobs", cores, "--no-report", "--no-what-ifs", "--out", self.folder / "out"
        return timed("assess", path, *flags, cores=cores, environment=environment)

    def smallest(self) -> Path:
        return cases.write_project(cases.halls("Smallest", 200), self.folder / "smallest.toml")


def evacuations(bench: Bench, path: Path, runs: int, peer_rate: float | None = None) -> None:
    for cores in bench.cores:
        timing = bench.assess(path, runs, cores)
        times_s = exit_times_s(bench.folder / "out")
        rate = sum(times_s) / timing.wall_s
        if peer_rate is None:
            beside = f"last out at {max(times_s):.0f} s, {max(times_s) / timing.wall_s:.2f} x real time"
        else:
            beside = f"{rate / peer_rate:.1f} x JuPedSim"
        print(
            f"  {len(times_s) // runs:,} people, --runs {runs} --jobs {cores}: {timing.wall_s:.1f} s "
            f"({timing.cpu_s:.1f} s CPU), {timing.peak_gb:.2f} GB, {rate:,.0f} person-s/s, {beside}"
        )


def beside_jupedsim(name: str, runs: tuple[int, ...], bench: Bench) -> None:
    if importlib.util.find_spec("jupedsim") is None:
        sys.exit('This benchmark needs JuPedSim: pip install ".[bench]".')
    from benchmarks.speed.peer import STRETCHES, measure

    path = bench.write(name)
    peer = in_child(measure, path, bench.size, bench.whole_run)
    tried = (f"{model} {f'{rate:,.0f}' if rate else 'fails'}" for model, rate in peer.trial.items())
    print(f"  JuPedSim {peer.version} trial, person-s/s: {', '.join(tried)}")
    print(f"  JuPedSim {peer.model}, one core, sampled at {STRETCHES} moments: {peer.rate:,.0f} person-s/s")
    if peer.whole_run_rate is not None:
        print(f"  JuPedSim {peer.model}, one core, whole run: {peer.whole_run_rate:,.0f} person-s/s")
    for count in runs:
        evacuations(bench, path, count, peer.whole_run_rate or peer.rate)


def alone(name: str, bench: Bench) -> None:
    evacuations(bench, bench.write(name), 1)


def scaling(bench: Bench) -> None:
    from benchmarks.speed.stepping import WINDOW_S, step_cost_ns

    people = round(10_000 * bench.size)
    larger = {"ten such halls": cases.halls("Row", people, 10), "one large hall": cases.halls("Large", 10 * people)}
    for cores in bench.cores:
        small_ns = statistics.median(in_child(step_cost_ns, cases.hall(bench.size), cores) for _ in range(3))
        print(f"  {people:,} people, first {WINDOW_S} s, --jobs {cores}: {small_ns:.1f} ns a person-step of 0.01 s")
        for name, tables in larger.items():
            large_ns = in_child(step_cost_ns, tables, cores)
            print(f"  {10 * people:,} people in {name}: {large_ns:.1f} ns, {large_ns / small_ns:.2f} times as much")


def office(bench: Bench) -> None:
    for cores in bench.cores:
        fewer = () if bench.size == 1 else ("--runs", max(1, round(DEFAULT_RUNS * bench.size)))
        timing = timed("assess", cases.PLANS / "office.dxf", "--out", bench.folder / "out", *fewer, cores=cores)
        print(f"  on {cores} of the cores: {timing.wall_s:.1f} s ({timing.cpu_s:.1f} s CPU), {timing.peak_gb:.2f} GB")


def first_compile(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = (bench.assess(bench.smallest(), 1, bench.cores[-1], EVACDESIGN_CACHE=cache) for _ in range(2))
    print(f"  adds {cold.wall_s - warm.wall_s:.1f} s ({cold.cpu_s - warm.cpu_s:.1f} s CPU) to {warm.wall_s:.1f} s")
    said = [line for line in cold.messages.splitlines() if line not in warm.messages]
    print(f"  and says: {' / '.join(said) or 'nothing'}")


def help_text(bench: Bench) -> None:
    print(f"  {statistics.median(timed('--help', cores=1).wall_s for _ in range(5)):.2f} s, the median of five")


BENCHMARKS: dict[str, tuple[str | None, Callable[[Bench], None]]] = {
    "hall": (cases.hall.__doc__, partial(beside_jupedsim, "hall", (1,))),
    "office-floor": (cases.office_floor.__doc__, partial(beside_jupedsim, "office-floor", (1, DEFAULT_RUNS))),
    "tower": (cases.tower.__doc__, partial(alone, "tower")),
    "venue": (cases.venue.__doc__, partial(alone, "venue")),
    "scaling": ("The cost of a person-step at 100,000 people and at 10,000.", scaling),
    "office": ("A default assess of the three-floor office, report included.", office),
    "compile": ("What the first run adds, with an empty cache.", first_compile),
    "help": ("evacdesign --help.", help_text),
}


def options() -> argparse.Namespace:
    listing = "\n".join(f"  {name:14}{about}" for name, (about, _) in BENCHMARKS.items())
    parser = argparse.ArgumentParser(
        "python -m benchmarks.speed", None, __doc__, listing, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="the benchmarks to run; default: all of those below")
    parser.add_argument("--size", type=float, default=1.0, help="a share of the full sizes, for a quick trial")
    parser.add_argument("--cores", type=int, action="append", help="may be repeated; default: 1 and 2")
    parser.add_argument("--whole-run", action="store_true", help="also run JuPedSim to the end, and use that rate")
    parser.add_argument("--write", type=Path, metavar="DIR", help="only write the cases there, as project files")
    chosen = parser.parse_args()
    known = cases.CASES if chosen.write else BENCHMARKS
    if unknown := [name for name in chosen.names if name not in known]:
        parser.error(f"{unknown[0]} is not one of {', '.join(known)}")
    if not 0.01 <= chosen.size <= 5 or min(chosen.cores or [1]) < 1:
        parser.error("give a size from 0.01 to 5, and one core or more")
    chosen.names = chosen.names or list(known)
    return chosen


def processor() -> str:
    about = Path("/proc/cpuinfo")
    lines = about.read_text(encoding="utf-8").splitlines() if about.exists() else []
    return next((line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine())


def main() -> None:
    chosen = options()
    cores = tuple(sorted({usable_cores(count) for count in chosen.cores or (1, 2)}))
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(chosen.write or Path(folder), chosen.size, cores, chosen.whole_run)
        if chosen.write:
            print(*map(bench.write, chosen.names), sep="\n")
            return
        print(f"{processor()}, {usable_cores()} cores, {platform.system()}, Python {platform.python_version()}")
        bench.assess(bench.smallest(), 1, cores[-1])  # fills the cache of compiled code
        for name in chosen.names:
            about, benchmark = BENCHMARKS[name]
            print(f"{name}: {about}" + (f" Here at {bench.size:g} of that size." if bench.size != 1 else ""))
            benchmark(bench)
            sys.stdout.flush()


if __name__ == "__main__":
    main()
