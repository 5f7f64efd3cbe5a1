"""Choose the marks that one reading covers: a region, a floor's own layers or group, and nothing hidden."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from typing import TypeAlias, TypeVar

import numpy as np
import shapely

from evacdesign.drawing.curves import arc_points
from evacdesign.drawing.marks import Affine, gather, placed
from evacdesign.drawing.sheet import Arc, Fill, Origin, Sheet, Stroke, Text
from evacdesign.errors import InputError
from evacdesign.recognise.hints import Hints
from evacdesign.recognise.meanings import UNKNOWN, Meanings
from evacdesign.recognise.shapes import array
from evacdesign.recognise.vocabulary import storey_of

Drawn: TypeAlias = Stroke | Arc | Fill | Text
M = TypeVar("M", Stroke, Arc, Fill, Text)

FLOOR_SHARE = 0.15  # of the best-drawn floor's walls: a group with less is a scrap, not a floor


@dataclass(frozen=True)
class View:
    """The visible marks of a whole sheet, or of one floor's group in it."""

    sheet: Sheet
    group: str = ""


def views(sheet: Sheet, meanings: Meanings, group: str | None) -> list[View]:
    """One view of the named group; else one for each floor that has its own layers or group; else one of all."""
    floors = _floor_groups(sheet, meanings)
    if group is not None:
        names = _matching(sheet, group)
        level = storey_of(group)
        shared = level in floors and bool(names & floors[level])
        others = {name for key, own in floors.items() if key != level for name in own} if shared else None
        return [View(_only(sheet, names | floors[level] if shared and level is not None else names, others), group)]
    if len(floors) < 2:
        return [View(filtered(sheet, lambda mark: not mark.origin.hidden))]
    every = set().union(*floors.values())
    return [View(_only(sheet, own, every - own), min(sorted(own), key=len)) for own in floors.values()]


def filtered(sheet: Sheet, keep: Callable[[Drawn], bool]) -> Sheet:
    def kept(marks: tuple[M, ...]) -> tuple[M, ...]:
        return tuple(mark for mark in marks if keep(mark))

    return replace(
        sheet, strokes=kept(sheet.strokes), arcs=kept(sheet.arcs), fills=kept(sheet.fills), texts=kept(sheet.texts)
    )


def _names(origin: Origin) -> tuple[str, ...]:
    return origin.layer, *origin.blocks


def _matching(sheet: Sheet, group: str) -> set[str]:
    known = {name for mark in (*sheet.strokes, *sheet.fills) for name in _names(mark.origin)}
    if names := {name for name in known if name.casefold() == group.casefold()}:
        return names
    hint = "".join(f' Did you mean "{close}"?' for close in get_close_matches(group, sorted(known), 1))
    raise InputError(f'{sheet.path.name} has no layer or group "{group}".{hint}')


def _floor_groups(sheet: Sheet, meanings: Meanings) -> dict[float, set[str]]:
    """The names of layers and groups that stand for a storey, by storey, for the storeys that have walls."""
    level_of = cache(lambda names: next(((n, storey_of(n)) for n in names if storey_of(n) is not None), ("", None)))
    names: dict[float, set[str]] = defaultdict(set)
    walls: dict[float | None, list[Stroke | Fill]] = defaultdict(list)
    for mark in (*sheet.strokes, *sheet.arcs, *sheet.fills, *sheet.texts):
        name, level = level_of(_names(mark.origin))
        if level is not None:
            names[level].add(name)
        if isinstance(mark, Stroke | Fill) and meanings.of(mark.origin)[0] in ("wall", UNKNOWN):
            walls[level].append(mark)
    lengths = {level: sum(shape_of(mark).length for mark in marks) for level, marks in walls.items() if names}
    least = FLOOR_SHARE * max(lengths.values(), default=0)
    return {level: names[level] for level in sorted(names) if lengths.get(level, 0) > least}


def _only(sheet: Sheet, own: set[str], others: set[str] | None) -> Sheet:
    """A group's marks, shown even if the whole group is hidden, and those of no other floor if `others` are known."""

    def is_own(mark: Drawn) -> bool:
        return not own.isdisjoint(_names(mark.origin))

    def is_shared(mark: Drawn) -> bool:
        return others is not None and others.isdisjoint(_names(mark.origin))

    all_hidden = all(mark.origin.hidden for mark in (*sheet.strokes, *sheet.fills) if is_own(mark))
    chosen = filtered(
        sheet, lambda m: (all_hidden and is_own(m)) or (not m.origin.hidden and (is_own(m) or is_shared(m)))
    )

    def shown(marks: tuple[M, ...]) -> tuple[M, ...]:
        return (
            tuple(replace(mark, origin=replace(mark.origin, hidden=False)) for mark in marks) if all_hidden else marks
        )

    return replace(
        chosen,
        strokes=shown(chosen.strokes),
        arcs=shown(chosen.arcs),
        fills=shown(chosen.fills),
        texts=shown(chosen.texts),
    )


def in_metres(sheet: Sheet, metres_per_unit: float) -> Sheet:
    matrix = Affine(a=metres_per_unit, d=metres_per_unit)
    marks: tuple[Drawn, ...] = (*sheet.strokes, *sheet.arcs, *sheet.fills, *sheet.texts)
    return gather(sheet.path, [new for mark in marks for new in placed([mark], matrix, mark.origin)], ())


def trimmed(sheet: Sheet, hints: Hints) -> Sheet:
    """A sheet in metres, less what is outside the user's region or within what the user erased."""
    if hints.region is None and not hints.erased:
        return sheet
    marks: tuple[Drawn, ...] = (*sheet.strokes, *sheet.arcs, *sheet.fills, *sheet.texts)
    shapes = array(map(shape_of, marks))
    region = hints.region or shapely.box(*shapely.total_bounds(shapes)).buffer(1)
    wanted = region.difference(shapely.union_all(hints.erased))
    shapely.prepare(wanted)
    whole, part = shapely.covers(wanted, shapes), shapely.intersects(wanted, shapes)
    kept = [mark for mark, is_whole in zip(marks, whole, strict=True) if is_whole]
    for index in np.flatnonzero(part & ~whole):
        kept += _clipped(marks[index], shapely.make_valid(shapes[index]).intersection(wanted), shapes[index])
    return gather(sheet.path, list(kept), ())


def _clipped(mark: Drawn, rest: shapely.Geometry, whole: shapely.Geometry) -> Iterable[Drawn]:
    if isinstance(mark, Fill):
        return [replace(mark, area=rest)] if isinstance(rest, shapely.Polygon | shapely.MultiPolygon) else []
    if isinstance(mark, Text) or (isinstance(mark, Arc) and shapely.length(rest) > shapely.length(whole) / 2):
        return [mark]
    runs = [run for run in shapely.get_parts(rest) if isinstance(run, shapely.LineString)]
    return [Stroke(shapely.get_coordinates(run), mark.origin, mark.width, isinstance(mark, Arc)) for run in runs]


def shape_of(mark: Drawn) -> shapely.Geometry:
    match mark:
        case Stroke():
            return shapely.LineString(mark.points)
        case Arc():
            return shapely.LineString(arc_points(mark.centre, mark.radius, mark.start, mark.sweep))
        case Fill():
            return mark.area
    return shapely.Point(mark.at)
