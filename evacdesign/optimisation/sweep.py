"""Flow time and crush force over a grid of one or two settings or design variables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from pydantic import ValidationError

from evacdesign.analysis import Estimate, estimate
from evacdesign.building import Building, edits
from evacdesign.crowd.models import parameters_of
from evacdesign.errors import InputError
from evacdesign.optimisation.axes import Axis, Value, shown
from evacdesign.optimisation.changes import Change, Design, Move, Widen
from evacdesign.optimisation.conditions import CALM, PANIC, for_study, prepared, terms, with_scenario
from evacdesign.optimisation.proof import OBSTACLES_DOUBTED
from evacdesign.optimisation.rules import Unbuildable, buildable
from evacdesign.optimisation.sites import Fabric
from evacdesign.optimisation.space import in_front
from evacdesign.optimisation.trials import Trial, Trials
from evacdesign.optimisation.variables import Obstruction, Queue, approach, queues_of
from evacdesign.project import Project
from evacdesign.project.tables import ProjectFile
from evacdesign.scenario import Setup

MOST_CELLS = 400
USUAL_GAP_M = 1.5  # between a door and what stands before it


@dataclass(frozen=True)
class Cell:
    """One value of each axis. It has no figures if it cannot be built, and no flow time if anyone is not out."""

    values: tuple[Value, ...]
    flow_time_s: Estimate | None = None
    peak_force_n: Estimate | None = None
    remark: str = ""


@dataclass(frozen=True)
class Sweep:
    name: str
    axes: tuple[Axis, ...]
    cells: tuple[Cell, ...]
    seeds: range
    notes: tuple[str, ...]

    @property
    def varies_hazard(self) -> bool:
        """If so, both figures are of the same runs; if not, time is of calm ones and force of those in panic."""
        return any(axis.name == "hazard" for axis in self.axes)

    @property
    def everyone_out(self) -> bool:
        return all(cell.flow_time_s or not cell.peak_force_n for cell in self.cells)


def sweep_grid(project: Project, file: ProjectFile, axes: Sequence[Axis], seeds: range, trials: Trials) -> Sweep:
    check_axes(axes)
    fabric, base = Fabric(project, file.model_copy(update={"lock": ()})), for_study(project.setup)
    names, grid = {axis.name for axis in axes}, list(product(*(axis.values for axis in axes)))
    setups = [setup_at(base, axes, values) for values in grid]
    queues: list[Queue] = []
    if any(axis.key in ("pillar_radius", "guide_length") for axis in axes):
        queues = queues_of(ready := prepared(project.building, base), trials.whole_run(ready, seeds[0]))
    cells, wanted = {}, {}
    for values, setup in zip(grid, setups, strict=True):
        try:
            building = buildable(fabric, design_at(fabric, axes, values, queues))
        except Unbuildable as reason:
            cells[values] = Cell(values, remark=f"cannot be built: {reason}")
            continue
        levels = (setup.scenario.hazard,) * 2 if "hazard" in names else (CALM, PANIC)
        wanted[values] = [trial_of(building, with_scenario(setup, hazard=level), values, seeds) for level in levels]
    if not wanted:
        raise InputError(f"Every one of those values {cells[grid[0]].remark}. Give others.")
    trials.stage(f"Sweeping {len(wanted)} cases", 0.0, 1.0)
    samples = trials.run([trial for pair in wanted.values() for trial in pair])
    for values, calm, panic in zip(wanted, samples[::2], samples[1::2], strict=True):
        remark = "not everyone got out" + " in panic" * calm.everyone_out
        time_s = estimate(calm.times_s.tolist()) if calm.everyone_out else None
        cells[values] = Cell(
            values, time_s, estimate(panic.forces_n.tolist()), remark * (not (time_s and panic.everyone_out))
        )
    return Sweep(
        project.name, tuple(axes), tuple(cells[values] for values in grid), seeds, tuple(notes(project, names))
    )


def trial_of(building: Building, setup: Setup, values: tuple[Value, ...], seeds: range) -> Trial:
    return Trial(repr((values, setup.scenario.hazard)), seeds, partial(prepared, building, setup))


def notes(project: Project, names: set[str]) -> Iterator[str]:
    if project.building.needs_review:
        yield "The reading of the plan needs review. `evacdesign inspect` shows what to check."
    if "pre_movement" not in names:
        yield from terms(with_scenario(project.setup, hazard=CALM) if "hazard" in names else project.setup)
    if any(name.endswith((".pillar_radius", ".guide_length")) for name in names):
        yield OBSTACLES_DOUBTED


def check_axes(axes: Sequence[Axis]) -> None:
    if not 1 <= len(axes) <= 2 or len({axis.name for axis in axes}) < len(axes):
        raise InputError("Give --vary once, or twice for two different things.")
    if len(axes) == 2 and len(axes[0].values) * len(axes[1].values) > MOST_CELLS:
        raise InputError(f"That is over {MOST_CELLS} cases. Give fewer values.")
    standing = {axis.door for axis in axes if axis.key in ("pillar_radius", "guide_length")}
    for axis in (axis for axis in axes if axis.key == "gap" and axis.door and axis.door not in standing):
        raise InputError(f"{axis.name} needs something to stand there. Add --vary {axis.door}.pillar_radius=0.3.")


def setup_at(setup: Setup, axes: Sequence[Axis], values: Sequence[Value]) -> Setup:
    for axis, value in ((axis, value) for axis, value in zip(axes, values, strict=True) if axis.door is None):
        given = (
            {"parameters": setup.scenario.parameters | {axis.key: value}} if axis.is_parameter else {axis.key: value}
        )
        try:
            setup = with_scenario(setup, **given)
        except ValidationError as error:
            reason = error.errors()[0]["msg"].removeprefix("Value error, ").replace("Input should be", "Make it")
            raise InputError(f"--vary: {axis.name} cannot be {shown(value)}. {reason}.") from None
    parameters_of(setup.scenario)
    return setup


def design_at(fabric: Fabric, axes: Sequence[Axis], values: Sequence[Value], queues: Sequence[Queue]) -> Design:
    doors: dict[str, dict[str, float]] = defaultdict(dict)
    for axis, value in zip(axes, values, strict=True):
        if axis.door is not None:
            doors[axis.door][axis.key] = float(value)
    return Design.of(change for door_id, own in doors.items() for change in changes_to(fabric, door_id, own, queues))


def changes_to(fabric: Fabric, door_id: str, given: dict[str, float], queues: Sequence[Queue]) -> list[Change]:
    """A shift is towards greater x, or towards greater y along a wall that runs more that way."""
    (floor, door), home = edits.find_door(fabric.building, door_id), fabric.home(door_id)
    width_m, changes = given.get("width", door.width_m), list[Change]()
    if shift_m := given.get("shift"):
        run = max((end - start for start, end in zip(home.start, home.end, strict=True)), key=abs)
        site = replace(home, at_m=home.at_m + (shift_m if run > 0 else -shift_m))
        if not width_m / 2 - 1e-4 <= site.at_m <= site.room_m - width_m / 2 + 1e-4:
            raise Unbuildable("a door would not fit its wall")
        changes.append(Move(floor.name, door_id, site, door.width_m))
    if abs(width_m - door.width_m) > 1e-3:
        changes.append(Widen(floor.name, door_id, home, door.width_m, width_m))
    for kind, key in (("pillar", "pillar_radius"), ("guide-wall", "guide_length")):
        if size_m := given.get(key):
            one = Obstruction(kind, floor.name, (), door_id, side=approach(fabric.building, door_id, queues))
            changes.append(in_front(fabric.building, one, Design.of(changes), size_m, given.get("gap", USUAL_GAP_M), 0))
    return changes
