"""A U stair in plan: treads, handrail, the line where the plan cuts it, and arrows."""

from dataclasses import replace

from plans.layout import UStair
from plans.marks import Label, Line, Mark, Placement, line, rectangle

STAIR_LAYER = "A-FLOR-STRS"
CUT_RISER = 7  # a plan is cut about 1.2 m above its floor


def draw_stair(stair: UStair, *, up: str | None, down: str | None) -> list[Mark]:
    """The stair on one floor, with the labels of the ways that it leads. What is overhead is dashed."""
    left, right = stair.width_m, stair.span_m - stair.width_m
    marks: list[Mark] = [rectangle("A-FLOR-HRAL", left, 0, right, stair.run_m)]
    for riser in range(stair.risers):
        y = riser * stair.going_m
        marks.append(Line(STAIR_LAYER, ((0, y), (left, y)), dashed=not down and riser >= CUT_RISER))
        marks.append(Line(STAIR_LAYER, ((right, y), (stair.span_m, y)), dashed=not down))
    if up:
        cut = (CUT_RISER - 0.5) * stair.going_m
        marks += [_break_line(left, cut), *_arrow(left / 2, cut - stair.going_m, up)]
    if down:
        marks += _arrow(right + stair.width_m / 2, stair.run_m + stair.going_m, down)
    return Placement(stair.at, stair.facing).marks(marks)


def _break_line(width_m: float, y: float) -> Line:
    zigzag = [(0, -0.25), (0.45, -0.03), (0.48, 0.15), (0.52, -0.15), (0.55, 0.03), (1, 0.25)]
    return Line(STAIR_LAYER, tuple((share * width_m, y + rise) for share, rise in zigzag))


def _arrow(x: float, tip: float, text: str) -> list[Mark]:
    shaft = line(STAIR_LAYER, (x, -0.1), (x, tip))
    head = replace(shaft, points=((x - 0.08, tip - 0.2), (x, tip), (x + 0.08, tip - 0.2)))
    return [shaft, head, Label("A-ANNO-TEXT", (x, -0.35), text, 0.2)]
