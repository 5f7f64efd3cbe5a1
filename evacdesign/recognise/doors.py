"""Gather the doors that are drawn, with or without a swing, and those that the user gave."""

import numpy as np

from evacdesign.recognise import hinged, panels
from evacdesign.recognise.hints import Hints
from evacdesign.recognise.ink import Ink, Patches
from evacdesign.recognise.openings import Opening
from evacdesign.recognise.shapes import Array, array, holder, located
from evacdesign.recognise.swings import Swing
from evacdesign.recognise.walls import candidates, solid_fills


def find_doors(ink: Ink, on_stairs: Array, patches: Patches, hints: Hints) -> tuple[list[Opening], Ink]:
    """The doors, and the ink that is neither theirs nor a stair's."""
    solids = np.r_[solid_fills(patches).areas, array(hints.walls)]
    doors, symbols = _hinged(ink, on_stairs, solids)
    rest = ink.where(~symbols & ~on_stairs)
    sliding, used = panels.panel_doors(rest, patches, doors)
    doors = panels.merged(doors, panels.in_walls(sliding, rest.where(candidates(rest) & ~used).and_edges(solids)))
    built = np.r_[array(hints.walls), patches.areas[patches.means("wall") & patches.traits["forced"]]]
    walled_up = holder(built, [door.middle for door in doors]) >= 0
    doors = [door for door, shut in zip(doors, walled_up, strict=True) if door.given or not shut]
    given = [
        Opening(located(line)[0], located(line)[-1], "hinged", 1, given=True, added=True, exit=is_exit)
        for group, is_exit in ((hints.doors, False), (hints.exits, True))
        for line in group
    ]
    return panels.merged(doors, given), rest.where(~used)


def _hinged(ink: Ink, on_stairs: Array, solids: Array) -> tuple[list[Opening], Array]:
    """The doors that swing, and their segments. An arc over a stair is a walking line, unless its leaf is with it."""
    swings = [
        swing
        for swing in hinged.door_swings(ink)
        if not on_stairs[swing.rim[0]] or (swing.is_quarter and _has_own_leaf(swing, ink))
    ]
    walls = ink.where(candidates(ink) & ~hinged.symbols(swings, ink) & ~on_stairs).and_edges(solids)
    doors, hung = hinged.hang(swings, ink, walls)
    return doors, hinged.symbols(hung, ink)


def _has_own_leaf(swing: Swing, ink: Ink) -> bool:
    arc = ink.marks[ink.owner[swing.rim[0]]].origin
    leaves = [ink.marks[mark].origin for mark in ink.owner[swing.leaves]]
    return bool(arc.instances) and 0 < len(leaves) <= 2 and all(leaf.instances == arc.instances for leaf in leaves)
