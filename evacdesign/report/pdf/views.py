"""The 3D views of an assessment: which to render, and how they stand on the page with their labels."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image
from reportlab.lib.utils import ImageReader

from evacdesign.report.pdf.blocks import key
from evacdesign.report.pdf.pen import Pen, Sketch
from evacdesign.report.pdf.plans import Pin
from evacdesign.report.pdf.text import shortened, width_of
from evacdesign.report.pdf.theme import FAINT, INK, Type
from evacdesign.report.pdf.view import View
from evacdesign.report.scene import solids
from evacdesign.report.scene.rendering import Rendering, rendering
from evacdesign.report.scene.staging import STATE_COLOURS, TALLEST_STACK, Stage
from evacdesign.report.store import PERSON, STATES, Moment, Results

FRONT_FLOORS = 3  # of a building too tall to show whole on the first page
FRONT_PIXELS, SEQUENCE_PIXELS, WHOLE_PIXELS = 1500, 800, 2300  # about 300 dots an inch in print
STATE_NAMES = ("Yet to set off", "Walking", "Queueing", "Does not get out")
FLOOR_NAME = Type(7.5, INK, bold=True)
MOST_RINGS = 40
LONGEST_NAME, RING = 62.0, 12.0  # points


@dataclass(frozen=True, eq=False)
class Scene:
    stage: Stage
    moment: Moment | None
    people: NDArray
    pixels: int


@dataclass(frozen=True, eq=False)
class Views:
    """`front` is for the first page, and `later` for the chapter on evacuation."""

    front: Scene
    later: Sequence[Scene]
    rendering: Rendering

    @cached_property
    def _done(self) -> tuple[list[Image.Image], str | None]:
        return self.rendering.pictures()

    @property
    def note(self) -> str | None:
        return self._done[1]

    def sketch(
        self,
        scene: Scene,
        width: float,
        most_height: float,
        *,
        named: bool = True,
        pins: Sequence[tuple[int, Pin]] = (),
    ) -> Sketch:
        """Each pin comes with the number of its floor."""
        stage, size = scene.stage, scene.stage.window[2:] - scene.stage.window[:2]
        named = named and len(stage.floors) > 1
        left = named * (8 + min(LONGEST_NAME, max(width_of(stage.floors[k].name, FLOOR_NAME) for k in stage.shown)))
        scale = min((width - left) / size[0], most_height / size[1])
        corner = np.array([(width + left - size[0] * scale) / 2, 0])

        def paint(pen: Pen) -> None:
            self._done[0][[self.front, *self.later].index(scene)].save(data := io.BytesIO(), "JPEG", quality=84)
            data.seek(0)
            pen.canvas.drawImage(ImageReader(data), corner[0], 0, size[0] * scale, size[1] * scale)
            view = View(pen, scale, corner - stage.window[:2] * scale, (0, 0, width, size[1] * scale))
            if scene is self.front:
                ring_the_stranded(view, scene)
            for floor, pin in pins:
                if floor in stage.shown:
                    view.pin(stage.place(floor, (*pin.at, 0)), pin.text, pin.colour, size=9)
            if named:
                name_floors(view, stage, corner[0])

        return Sketch(width, size[1] * scale, paint)


def name_floors(view: View, stage: Stage, left: float) -> None:
    """Beside each floor's leftmost corner. Those of the first stack line up at the picture's `left`."""
    for order, number in enumerate(stage.shown):
        outline = shapely.get_coordinates(stage.floors[number].outline)
        corners = view(stage.place(number, np.pad(outline, ((0, 0), (0, 1)))))
        x, y = corners[corners[:, 0].argmin()]
        end, room = (
            (left - 3, LONGEST_NAME) if order < stage.per_stack else (x - 4, 0.4 * stage.spread[0] * view.scale - 8)
        )
        view.pen.stroke([[(x - 1, y), (end, y)]], FAINT, 0.4)
        view.pen.write(end - 2, y, shortened(stage.floors[number].name, FLOOR_NAME, room), FLOOR_NAME, "right")


def ring_the_stranded(view: View, scene: Scene) -> None:
    """So that one person left in a large building is seen."""
    people = scene.people[np.isin(scene.people["floor"], scene.stage.shown)]
    people = people[people["state"] == STATES.index("not out")]
    if 0 < len(people) <= MOST_RINGS and scene.stage.person_m * view.scale < 2 * RING:
        points = np.column_stack([people["x"], people["y"], np.full(len(people), scene.stage.person_m / 2)])
        rings = shapely.MultiPoint(scene.stage.place(people["floor"], points)[:, :2]).buffer(RING / view.scale)
        view.pen.stroke(view.rings(rings), STATE_COLOURS[-1], 1.3)


def people_key(scenes: Sequence[Scene], width: float) -> Sketch:
    states = np.unique(np.concatenate([scene.people["state"] for scene in scenes]))
    entries = [(STATE_NAMES[state], STATE_COLOURS[state], "dot") for state in states]
    floors = [scenes[0].stage.floors[number] for number in scenes[0].stage.shown]
    entries += [("Exit", solids.EXIT, "area")] * any(door.exit for floor in floors for door in floor.doors)
    entries += [("Stair", solids.RISER, "area")] * any(floor.stairs for floor in floors)
    return key(entries, width)


@contextmanager
def rendering_views(results: Results) -> Iterator[Views]:
    """They are rendered while the block does other work."""
    floors, moments = results.index.floors, {moment.name: moment for moment in results.index.moments}

    def scene(stage: Stage, moment: Moment | None, pixels: int) -> Scene:
        return Scene(stage, moment, results.arrays[moment.array] if moment else np.zeros(0, PERSON), pixels)

    telling, whole = (
        moments.get("end") or moments.get("busiest"),
        Stage(floors, range(len(floors)), 0.8, results.summary["occupants"]),
    )
    if len(floors) > TALLEST_STACK:
        front = scene(replace(whole, shown=floors_of_note(results)), telling, FRONT_PIXELS)
        later = [scene(whole, moments.get("busiest"), WHOLE_PIXELS)]
    else:
        front = scene(whole, telling, FRONT_PIXELS)
        later = [scene(whole, moment, SEQUENCE_PIXELS) for name, moment in moments.items() if name != "end"]
    with rendering([one.stage.shot(one.people, one.pixels) for one in (front, *later)]) as rendered:
        yield Views(front, later, rendered)


def floors_of_note(results: Results) -> range:
    """A few floors about the one where people are left inside, or else the first thing to fix."""
    names = [floor.name for floor in results.index.floors]
    places = [place["floor"] for place in (*results.summary["stranded"], *results.summary["fix_first"])]
    middle = next((names.index(name) for name in places if name in names), 0)
    first = min(max(middle - 1, 0), len(names) - FRONT_FLOORS)
    return range(first, first + FRONT_FLOORS)
