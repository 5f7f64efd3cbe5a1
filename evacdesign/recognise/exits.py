"""Decide which openings are doors at all, and which of those are ways out of the building."""

from dataclasses import dataclass, replace

import shapely

from evacdesign.recognise.layout import Layout
from evacdesign.recognise.notes import Note
from evacdesign.recognise.openings import Opening
from evacdesign.recognise.shapes import spots

SIGN_M = 2.0  # an "EXIT" written this near a door is its sign


@dataclass(frozen=True)
class Ways:
    """One plan's openings, sorted out."""

    doors: list[Opening]  # `exit` is now true of every way out
    windows: list[Opening]
    signed: list[Opening]  # exits that the user, a layer or a sign vouches for
    notes: list[Note]


def sort_openings(layout: Layout, cells: set[int]) -> Ways:
    """The doors and windows of some floor cells."""
    own = [opening for opening in layout.openings if not cells.isdisjoint(opening.sides)]
    signs = shapely.STRtree(spots([label.at for label in layout.labels.all if label.place in ("exit", "entrance")]))
    inner = [one for one in own if cells.issuperset(one.sides) and _is_inner_door(layout, one)]
    outer = [one for one in own if one.exit or not layout.open_air.isdisjoint(one.sides)]
    inner = [replace(one, kind="sliding") if one.kind == "window" and one.doubt == "window" else one for one in inner]
    inner = [replace(one, kind="gap") if one.kind == "window" else one for one in inner if one not in outer]
    signed = [one for one in outer if one.exit or (one.kind != "window" and _is_signed(one, signs))]
    exits = [one for one in outer if one in signed or (one.kind != "window" and one.doubt != "window")]
    unsure = [one for one in outer if one not in exits and one.kind != "window"]
    if not exits and not layout.with_stairs[list(cells)].any():
        exits, unsure = unsure, []
    notes = [*(_guessed_exit(one) for one in exits if one not in signed and not one.leaves), *map(_not_an_exit, unsure)]
    doors = [*inner, *(replace(one, exit=True) for one in exits)]
    windows = [one for one in own if one.kind == "window" and not cells.issuperset(one.sides)] + unsure
    return Ways(doors, windows, [replace(one, exit=True) for one in signed], notes)


def _is_inner_door(layout: Layout, opening: Opening) -> bool:
    """What might be a window is a door between two rooms, but a window onto a balcony."""
    onto_balcony = len(layout.outdoor.intersection(opening.sides)) == 1
    return opening.kind != "window" or not onto_balcony


def _is_signed(opening: Opening, signs: shapely.STRtree) -> bool:
    return bool(len(signs.query(opening.line(), "dwithin", SIGN_M)))


def _guessed_exit(opening: Opening) -> Note:
    """A sliding door that is drawn as one is believed. A mere gap, or a mark that a window could make, is not."""
    keys = {"at": opening.middle, "remove": True}
    what = "door without a swing" if opening.kind == "sliding" else "gap with no door drawn"
    message = f"A {opening.width:.1f} m {what} in the outer wall was taken for an exit. If it is a window, remove it."
    if opening.doubt == "leak":
        message = (
            f"The outer wall is open for {opening.width:.1f} m, which was taken for an exit. If it is not, remove it."
        )
    return Note("warning", message, opening.middle, "door", keys, review=opening.kind == "gap" or bool(opening.doubt))


def _not_an_exit(opening: Opening) -> Note:
    message = (
        f"A {opening.width:.1f} m opening in the outer wall is named as a door but drawn like a window, "
        "so nobody leaves by it. If it is an exit, add it."
    )
    return Note("warning", message, opening.middle, "exit", {"line": [opening.start, opening.end]}, review=True)
