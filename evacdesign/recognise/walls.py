"""Decide which linework and fills are walls.

Names count first. An unnamed layer joins them if doors hang on it that hang on nothing else, or if it is drawn in
pairs of lines as walls are. What is left is *spare*: it stops nobody, but it shows that a gap is a window.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import shapely

from evacdesign.building.parts import polygons
from evacdesign.recognise import clutter
from evacdesign.recognise.ink import Ink, Patches
from evacdesign.recognise.meanings import UNKNOWN
from evacdesign.recognise.openings import Opening
from evacdesign.recognise.shapes import Array, Segments, array, breadth, clusters, members, spots, touching

BUILT = ("wall", "window", "glazing", "opening", "railing", "column")
STROKE_M = 0.05, 1.0  # a stroke this wide is the wall itself, not a pen's line
NAMED_FILL_M = 1.3  # breadth beyond which even a fill on a wall layer is a floor colour
UNNAMED_FILL_M = 0.5
CURVED_WALL_M = 1.5  # the least radius of a wall with a door in it
JAMB_M = 0.2
PANE_M = 0.55  # the shortest window
PAIRED_SHARE = 0.6  # of a layer's length, in double lines, that makes it a wall layer
PAIRED_M = 8.0  # and the least such length


@dataclass(frozen=True)
class Walls:
    """What stops people, and what was passed over."""

    ink: Ink
    solids: Array
    spare: Ink
    furniture: Array  # unnamed free-standing things
    guessed: tuple[str, ...]  # layers taken for walls without a name that says so


def candidates(ink: Ink) -> Array:
    """Which segments could be of walls. A dashed line is overhead or hidden, unless it is a railing."""
    return ink.means(*BUILT, UNKNOWN) & (~ink["dashed"] | ink["forced"] | ink.means("railing"))


def solid_fills(patches: Patches) -> Patches:
    """The fills that could be walls or columns: strips, and small blocks."""
    width = breadth(patches.areas)
    named = patches.means("wall", "column", "railing") & ((width < NAMED_FILL_M) | patches.traits["forced"])
    return patches.where(named | (patches.means(UNKNOWN) & _slender(patches.areas) & ~patches.white))


def _slender(areas: Array) -> Array:
    width = breadth(areas)
    return (width < UNNAMED_FILL_M) & (shapely.length(areas) > 12 * width)


def choose_walls(ink: Ink, patches: Patches, doors: list[Opening], labels: Array, *, every_layer: bool) -> Walls:
    """The walls among the ink that no door or stair accounts for."""
    possible, fills = ink.where(candidates(ink)), solid_fills(patches)
    jambs = spots([jamb for door in doors for jamb in (door.start, door.end)])
    named, unnamed = possible.where(~possible.means(UNKNOWN)), possible.where(possible.means(UNKNOWN))
    blocks = [part for part in clutter.small_blocks(unnamed) if not _holds_a_door(unnamed, part, jambs)]
    loose = ~clutter.tight_curves(unnamed) & ~clutter.grid_lines(unnamed, labels) & ~clutter.dimensions(unnamed)
    for part in blocks:
        loose[part] = False
    furniture = array(clutter.hull(unnamed, part) for part in blocks)
    unnamed = unnamed.where(loose)
    unnamed = unnamed.where(~clutter.patterns(unnamed, jambs))
    layers = {*unnamed["layer"], *fills.traits["layer"][fills.means(UNKNOWN)]}
    layers = layers if every_layer else _wall_layers(named, unnamed, fills, jambs) or _last_resort(named, fills, layers)
    on_layers = unnamed.on_layers(layers)
    held = touching(jambs, np.r_[named.lines, unnamed.lines[on_layers], fills.areas], JAMB_M)
    on_layers[~on_layers] = _stray_walls(unnamed.where(~on_layers), jambs[~held])
    chosen, spare = unnamed.where(on_layers), unnamed.where(~on_layers)
    standing, shapes, columns = clutter.islands(chosen, np.r_[jambs, _window_ends(named, spare)], labels)
    columns = np.r_[columns, clutter.posts(spare, np.r_[labels, shapely.buffer(jambs, clutter.ALONE_M, 1)])]
    furniture = np.r_[furniture, shapes]
    chosen = named.plus(chosen.where(~standing))
    taken = ~fills.means(UNKNOWN) | np.array([layer in layers for layer in fills.traits["layer"]], dtype=bool)
    taken = (taken | _outlined(fills.areas, chosen)) & ~_of_furniture(fills, ink, furniture)
    solids = np.r_[fills.areas[taken], _blocks_like(fills.where(taken), patches), _thick_strokes(chosen), columns]
    return Walls(chosen, solids, spare, furniture, tuple(sorted(layers)))


def _window_ends(named: Ink, spare: Ink) -> Array:
    """Where windows may meet their walls: the corner of a building between two of them is no piece of furniture."""
    panes = np.flatnonzero(spare.length > PANE_M)
    close = np.minimum(*(spare.beside(panes, side, JAMB_M, 0.005)[0] for side in (1, -1))) < JAMB_M
    glazed = named.where(named.means("window", "glazing", "opening") & (named.length > PANE_M))
    return spots(np.r_[glazed.start, glazed.end, spare.start[panes[close]], spare.end[panes[close]]])


def _holds_a_door(ink: Ink, part: Array, jambs: Array) -> bool:
    """Whether a block is a cubicle or a piece of wall: long straight lines that a door hangs on."""
    long = part[ink.length[part] > clutter.LONG_M]
    return len(long) > len(part) / 4 and bool(touching(ink.lines[long], jambs, JAMB_M / 2).any())


def _wall_layers(named: Ink, unnamed: Ink, fills: Patches, jambs: Array) -> set[str]:
    """Unnamed layers in double lines, then those that hold the most door jambs until each jamb has its wall."""
    lengths: dict[str, Array] = {}
    names, layer = np.unique(unnamed["layer"], return_inverse=True)
    for part in members(layer):
        own = unnamed.where(part)
        lengths[names[layer[part[0]]]] = np.array([own.length[clutter.paired(own)].sum(), own.length.sum()])
    layers = {name for name, (double, total) in lengths.items() if double > max(PAIRED_M, PAIRED_SHARE * total)}
    unnamed = unnamed.where((unnamed["radius"] == 0) | (unnamed["radius"] > CURVED_WALL_M))
    shapes = np.r_[named.lines, fills.areas, unnamed.lines]
    on = np.r_[named["layer"], fills.traits["layer"], unnamed["layer"]]
    is_named = np.r_[np.ones(len(named), dtype=bool), ~fills.means(UNKNOWN), np.zeros(len(unnamed), dtype=bool)]
    jamb, shape = shapely.STRtree(shapes).query(jambs, predicate="dwithin", distance=JAMB_M)
    bare = set(jamb) - set(jamb[is_named[shape]])
    held = {name: set(jamb[on[shape] == name]) for name in sorted(set(on[shape]))}
    bare -= {one for name in layers for one in held.get(name, ())}
    while len(bare) >= 2 and len(bare & held[best := max(held, key=lambda name: len(bare & held[name]))]) >= 2:
        layers.add(best)
        bare -= held[best]
    return layers


def _stray_walls(ink: Ink, bare_jambs: Array) -> Array:
    """Which segments are of a stretch of double lines that a door hangs on, though its layer holds other things."""
    found = np.zeros(len(ink), dtype=bool)
    if not len(ink) or not len(bare_jambs):
        return found
    cluster, double = clusters(ink.lines, 0.02), clutter.paired(ink)
    for one in set(cluster[touching(ink.lines, bare_jambs, JAMB_M)]):
        own = cluster == one
        found |= own & (ink.length[own & double].sum() > max(PAIRED_M / 2, 0.4 * ink.length[own].sum()))
    return found


def _last_resort(named: Ink, fills: Patches, layers: set[str]) -> set[str]:
    """Every unnamed layer, if nothing at all is named as a wall."""
    return set() if named.means("wall").any() or fills.means("wall").any() else layers


def _outlined(areas: Array, walls: Segments) -> Array:
    """Which fills have wall lines along nearly all their edge, as a wall's hatching has."""
    edges = Segments.around(areas)
    on_wall = np.isfinite(walls.clearance(edges.middle, 0.03))
    return np.bincount(edges.owner, edges.length * on_wall, len(areas)) > 0.8 * shapely.length(areas)


def _of_furniture(fills: Patches, ink: Ink, furniture: Array) -> Array:
    """Which fills colour a piece of furniture, or are small and beside one."""
    small = shapely.minimum_bounding_radius(fills.areas) < clutter.CRUMB_M / 2
    drawn = ink.where(ink.means("furniture", "fixture", "sanitary", "seating", "site"))
    coloured = _outlined(fills.areas, drawn) & ~_outlined(fills.areas, ink.where(ink.means("wall", "column")))
    crumbs = fills.means(UNKNOWN) & small & touching(fills.areas, furniture, JAMB_M)
    return ~fills.traits["forced"] & (coloured | crumbs)


def _blocks_like(walls: Patches, patches: Patches) -> Array:
    """The unnamed piers, columns and thick walls that are filled just as the slender walls are."""
    lengths: Counter[object] = Counter()
    for origin, length in zip(walls.traits["origin"], shapely.length(walls.areas) / 2, strict=True):
        lengths[origin.layer, origin.colour] += length
    alike = np.array([lengths[one.layer, one.colour] > 2 * PAIRED_M for one in patches.traits["origin"]], dtype=bool)
    width = breadth(patches.areas)
    stout = (STROKE_M[0] < width) & (width < NAMED_FILL_M) & (shapely.length(patches.areas) > 0.7)
    found = patches.areas[alike & stout & patches.means(UNKNOWN) & ~patches.white & ~_slender(patches.areas)]
    return found[(shapely.area(found) < 1) | touching(found, walls.areas, 0.02)]


def _thick_strokes(ink: Ink) -> Array:
    width = ink["width"].round(3)
    wide = np.flatnonzero((STROKE_M[0] <= width) & (width <= STROKE_M[1]))
    bands = []
    for part in (wide[part] for part in members(width[wide])):
        runs = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(ink.lines[part])))
        bands += list(shapely.buffer(runs, width[part[0]] / 2, cap_style="flat", join_style="mitre", mitre_limit=2))
    return array(part for band in bands for part in polygons(band))
