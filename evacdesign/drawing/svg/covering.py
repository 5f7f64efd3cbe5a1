"""Rub out what white paint covers: a doorway is often a white patch or stroke over an unbroken wall."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from evacdesign.drawing.marks import Mark, is_sound
from evacdesign.drawing.sheet import Fill, Stroke

PATCH = 0.1  # of the drawing's size: a patch is narrower, and no longer than twice this
HIDES = 0.9  # of a stroke's width: a narrower white line leaves its edges showing, as in a window
MOST_PATCHES = 2000  # more are lettering or a pattern


def uncovered(marks: list[Mark], opaque: list[int]) -> list[Mark]:
    """The marks, given in the order of painting, less what is under those `opaque` ones that are white patches."""
    drawn = {index: mark for index, mark in enumerate(marks) if isinstance(mark, Stroke | Fill) and is_sound(mark)}
    white = [index for index in opaque if index in drawn and _is_white(drawn[index])]
    darker = np.array([index for index, mark in drawn.items() if not _is_white(mark)])
    if not len(darker) or not 0 < len(white) <= MOST_PATCHES:
        return marks
    tree = shapely.STRtree([_shape(drawn[index]) for index in darker])
    size = np.ptp(shapely.total_bounds(tree.geometries).reshape(2, 2), axis=0).max()
    over: dict[int, list[BaseGeometry]] = defaultdict(list)
    spent = set()
    for index in white:
        patch = _painted(drawn[index])
        if patch.is_empty or patch.length > 6 * PATCH * size:
            continue
        for under in darker[tree.query(patch, predicate="intersects")].tolist():
            if under < index and _severs(patch, drawn[under]):
                over[under].append(patch)
                spent.add(index)
    return [
        part
        for index, mark in enumerate(marks)
        if index not in spent
        for part in (_less(drawn[index], shapely.union_all(over[index])) if index in over else [mark])
    ]


def _is_white(mark: Stroke | Fill) -> bool:
    return mark.origin.is_white and not mark.origin.hidden


def _shape(mark: Stroke | Fill) -> BaseGeometry:
    return shapely.make_valid(mark.area) if isinstance(mark, Fill) else shapely.LineString(mark.points)


def _painted(mark: Stroke | Fill) -> BaseGeometry:
    return _shape(mark) if isinstance(mark, Fill) else _shape(mark).buffer(mark.width / 2, cap_style="flat")


def _severs(patch: BaseGeometry, mark: Stroke | Fill) -> bool:
    """Whether a patch hides a stroke's whole width, or reaches from one side of a fill to the other."""
    if isinstance(mark, Stroke):
        hidden = _shape(mark).intersection(patch)
        return hidden.length > 0 and patch.intersection(_painted(mark)).area >= HIDES * hidden.length * mark.width
    rim = _shape(mark).boundary.intersection(patch.buffer(patch.length / 1000))
    return bool(rim.length and shapely.get_num_geometries(shapely.line_merge(rim)) > 1)


def _less(mark: Stroke | Fill, cover: BaseGeometry) -> Iterator[Mark]:
    for part in shapely.get_parts(_shape(mark).difference(cover)):
        if isinstance(mark, Fill) and isinstance(part, shapely.Polygon):
            yield replace(mark, area=part)
        elif isinstance(mark, Stroke) and part.length:
            yield replace(mark, points=shapely.get_coordinates(part))
