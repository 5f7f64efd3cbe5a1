"""The office's block library. Doors and windows lie along x, about the middle of their opening."""

from plans.layout import Opening
from plans.marks import Arc, Block, Mark, Placement, line, rectangle

LEAF_M = 0.04  # a door's thickness


def swing(half_width_m: float, leaf_m: float, wall_m: float) -> list[Mark]:
    """A leaf hung on the left jamb, standing open, and its arc."""
    x, y = -half_width_m, wall_m / 2
    return [rectangle("0", x, y, x + LEAF_M, y + leaf_m), Arc("0", (x, y), leaf_m, 0, 90)]


def opening_block(opening: Opening, wall_m: float) -> Block:
    """The door or window that fills an opening."""
    half, face = opening.width_m / 2, wall_m / 2
    marks: list[Mark] = []
    match opening.kind:
        case "single":
            marks = swing(half, opening.width_m, wall_m)
        case "double":
            marks = [*swing(half, half, wall_m), *Placement(mirrored=True).marks(swing(half, half, wall_m))]
        case "sliding" | "lift":
            marks = [rectangle("0", -half, -LEAF_M, LEAF_M, 0), rectangle("0", -LEAF_M, 0, half, LEAF_M)]
        case "window":
            panes = [line("0", (-half, y), (half, y)) for y in (-0.015, 0.015)]
            marks = [rectangle("0", -half, -face, half, face), *panes]
    name = "WINDOW" if opening.kind == "window" else f"DOOR-{opening.kind.upper()}"
    return Block(f"{name}-{opening.width_m * 1000:.0f}x{wall_m * 1000:.0f}", tuple(marks))


def chair(x: float, y: float, facing: float = 0.0) -> list[Mark]:
    seat = [rectangle("0", -0.22, -0.2, 0.22, 0.22), rectangle("0", -0.2, -0.26, 0.2, -0.2)]
    return Placement((x, y), facing).marks(seat)


def meeting_table(seats_a_side: int) -> Block:
    """A table along y, with chairs down both sides."""
    half = 0.35 * seats_a_side
    places = [-half + 0.35 + 0.7 * seat for seat in range(seats_a_side)]
    chairs = [mark for y in places for mark in (*chair(-0.75, y, 270), *chair(0.75, y, 90))]
    return Block(f"TABLE-{2 * seats_a_side}P", (rectangle("0", -0.5, -half, 0.5, half), *chairs))


def counter(length_m: float) -> Block:
    return Block(f"COUNTER-{length_m * 1000:.0f}", (rectangle("0", -length_m / 2, 0, length_m / 2, 0.6),))


# These have their backs on the x axis.
DESK = Block(
    "DESK-1600", (rectangle("0", -0.8, 0, 0.8, 0.8), rectangle("0", -0.25, 0.1, 0.25, 0.15), *chair(0, 1.05, 180))
)
TOILET = Block(
    "WC-PAN",
    (
        rectangle("0", -0.22, 0, 0.22, 0.18),
        line("0", (-0.18, 0.18), (-0.18, 0.5)),
        line("0", (0.18, 0.18), (0.18, 0.5)),
        Arc("0", (0, 0.5), 0.18, 0, 180),
    ),
)
BASIN = Block("BASIN", (rectangle("0", -0.28, 0, 0.28, 0.45), Arc("0", (0, 0.25), 0.16), Arc("0", (0, 0.25), 0.02)))
LIFT_CAR = Block(
    "LIFT-CAR",
    (rectangle("0", -0.8, 0, 0.8, 1.8), line("0", (-0.8, 0), (0.8, 1.8)), line("0", (0.8, 0), (-0.8, 1.8))),
)
