"""How the cost of reading a drawing grows: the sample office against buildings with ten times its rooms.

    python -m benchmarks.importing

Each drawing is loaded in a new process, after a one-room drawing that brings in every library. The figures are the
CPU time of that load, and the peak memory above what the process held before it. Needs Linux or macOS.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from shapely import box
from shapely.affinity import translate

import evacdesign
from plans import office
from plans.drafting import draw_storey, draw_title
from plans.dxf import write_dxf
from plans.layout import EAST, Opening, Space, Storey
from plans.marks import Mark, Placement
from plans.stairs import draw_stair
from plans.svg import write_svg

TIMES = 10
LIMIT = 15  # times the office's cost
REPEATS = 3  # the least is taken
LENGTH_M = office.GRID_X[-1]
MILLIMETRES = Placement(scale=1000)


class Cost(NamedTuple):
    rooms: int
    stairs: int
    seconds: float
    megabytes: float


def terraced(floor: str, count: int) -> Storey:
    """Copies of one of the office's floors, end to end, with doors between their corridors."""
    one, shifts = office.storey(floor), [number * LENGTH_M for number in range(count)]
    openings = [replace(hole, at=(hole.at[0] + dx, hole.at[1])) for dx in shifts for hole in one.openings]
    return Storey(
        one.title,
        tuple(Space(space.name, translate(space.cell, dx)) for dx in shifts for space in one.spaces),
        (
            *(hole for hole in openings if hole.at[0] not in shifts[1:]),
            *(Opening((dx, 10), EAST, 1.4, "double") for dx in shifts[1:]),
        ),
        tuple((x + dx, y) for dx in shifts for x, y in one.columns),
        tuple(replace(stair, at=(stair.at[0] + dx, stair.at[1])) for dx in shifts for stair in one.stairs),
    )


def building(floors: int, copies: int) -> list[Mark]:
    """The office, made taller or longer, with its floors one above another on the sheet."""
    marks: list[Mark] = []
    for level in range(floors):
        floor = "first" if level else "ground"
        storey, ways = terraced(floor, copies), {"up": "UP" * (level < floors - 1), "down": "DN" * (level > 0)}
        plan = [*draw_storey(storey), *draw_title(f"LEVEL {level} PLAN", (20, -4.5))]
        plan += [mark for stair in storey.stairs for mark in draw_stair(stair, **ways)]
        for copy in range(copies):
            plan += Placement((copy * LENGTH_M, 0)).marks(office.furniture(floor))
        marks += Placement((0, 35 * level)).marks(plan)
    return marks


def written(path: Path, marks: list[Mark]) -> Path:
    write = write_dxf if path.suffix == ".dxf" else write_svg
    write(path, MILLIMETRES.marks(marks))
    return path


def peak_megabytes() -> float:
    """Linux carries `ru_maxrss` over from the parent process, so its own high-water mark is read instead."""
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    status = Path("/proc/self/status").read_text(encoding="ascii")
    return int(status.split("VmHWM:")[1].split()[0]) / 2**10


def cost_of(path: Path, one_room: Path) -> Cost:
    evacdesign.load(one_room)
    start, held = time.process_time(), peak_megabytes()
    read = evacdesign.load(path).building
    rooms, stairs = sum(len(floor.rooms) for floor in read.floors), sum(stair.links_floors for stair in read.stairs)
    return Cost(rooms, stairs, time.process_time() - start, peak_megabytes() - held)


def measured(path: Path, one_room: Path, repeats: int) -> Cost:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        return min(pool.map(cost_of, [path] * repeats, [one_room] * repeats), key=lambda cost: cost.seconds)


def main() -> int:
    room = Storey("", (Space("OFFICE", box(0, 0, 8, 6)),), (Opening((8, 3), EAST),))
    sizes = {"office": (3, 1), "ten times as long": (3, TIMES), "ten times as tall": (3 * TIMES, 1)}
    worst = 0.0
    print("format  building            rooms  stairs  CPU s  times     MB  times")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".dxf", ".svg"):
            one_room = written(Path(folder, "room" + suffix), [*draw_storey(room), *draw_title("PLAN", (4, -3))])
            costs = []
            for name, size in sizes.items():
                cost = measured(
                    written(Path(folder, "big" + suffix), building(*size)), one_room, 1 if costs else REPEATS
                )
                costs.append(cost)
                slower, larger = cost.seconds / costs[0].seconds, cost.megabytes / costs[0].megabytes
                worst = max(worst, slower, larger)
                figures = f"{cost.seconds:7.2f}{slower:7.1f}{cost.megabytes:7.0f}{larger:7.1f}"
                print(f"{suffix[1:]:8}{name:18}{cost.rooms:7}{cost.stairs:8}{figures}", flush=True)
    print(f"The worst is {worst:.1f} times the office's cost; the limit is {LIMIT}.")
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
