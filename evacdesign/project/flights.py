"""Turn the centre lines of a [[stair]] into flights."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from evacdesign.building import Flight, Floor
from evacdesign.building.stairs import Edge
from evacdesign.errors import InputError

LEVEL_M = 0.05  # elevations this close are the same: under a third of a riser
ROUNDING_M = 0.015  # between points that were given to the centimetre
SHORTEST_GOING_M = 0.2  # less than one tread
STEEPEST = math.tan(math.radians(70))  # beyond this it is a ladder
CORNER_DEGREES = (5, 150)  # a smaller turn is straight on; a larger one is a U, whose flights lie side by side
USUAL_SLOPE = 0.64  # 178 mm risers on 279 mm treads, for a stair whose other floor is not given

Lines = NDArray[np.float64]  # (flights, foot and head, x y and elevation)


def flights_along(
    centre_lines: Sequence[Sequence[Sequence[float]]], width_m: float, lower: Floor | None, upper: Floor | None
) -> tuple[Flight, ...]:
    given = np.array(centre_lines, dtype=float)
    lines = np.zeros((len(given), 2, 3))
    lines[..., : given.shape[2]] = given
    if goings_m(lines).min() < SHORTEST_GOING_M:
        raise InputError("A flight's foot and head are in the same place. Give its centre line as it lies in plan.")
    for below, above in pairwise(lines):
        make_room_for_landing(below, above, width_m)
    if given.shape[2] == 2:
        spread_rise(lines, lower, upper)
    settle_elevations(lines, lower, upper)
    return welded([Flight.along((x, y, z), (u, v, w), width_m) for (x, y, z), (u, v, w) in lines.tolist()])


def welded(flights: Sequence[Flight]) -> tuple[Flight, ...]:
    """Corners that only rounding has parted become one, so that flights which touch do not overlap."""
    corners: list[tuple[float, float]] = []

    def first_at(corner: tuple[float, float]) -> tuple[float, float]:
        corners.append(corner)
        return next(other for other in corners if math.dist(other, corner) < ROUNDING_M)

    def edge(ends: Edge) -> Edge:
        return first_at(ends[0]), first_at(ends[1])

    return tuple(replace(flight, foot=edge(flight.foot), head=edge(flight.head)) for flight in flights)


def goings_m(lines: Lines) -> NDArray[np.float64]:
    return np.linalg.norm(lines[:, 1, :2] - lines[:, 0, :2], axis=1)


def make_room_for_landing(below: Lines, above: Lines, width_m: float) -> None:
    """Where two flights would overlap at a corner, shorten both until their inner edges just meet."""
    goings = goings_m(np.array([below, above]))
    first, second = (below[1, :2] - below[0, :2]) / goings[0], (above[1, :2] - above[0, :2]) / goings[1]
    turn = math.acos(np.clip(first @ second, -1, 1))
    if not CORNER_DEGREES[0] < math.degrees(turn) < CORNER_DEGREES[1]:
        return
    to_corner_m = np.linalg.solve(np.column_stack([first, second]), above[0, :2] - below[1, :2])
    trims_m = np.maximum(width_m / 2 * math.tan(turn / 2) - to_corner_m, 0)
    if (goings - trims_m).min() < SHORTEST_GOING_M:
        raise InputError("Two flights leave no room for the landing between them. Lengthen them, or narrow the stair.")
    below[1, :2] -= first * trims_m[0]
    above[0, :2] += second * trims_m[1]


def spread_rise(lines: Lines, lower: Floor | None, upper: Floor | None) -> None:
    """Give all flights the same slope."""
    climbed = np.concatenate([[0], np.cumsum(goings_m(lines))])
    climbed *= (upper.elevation_m - lower.elevation_m) / climbed[-1] if lower and upper else USUAL_SLOPE
    climbed += lower.elevation_m if lower else upper.elevation_m - climbed[-1] if upper else 0.0
    lines[:, 0, 2], lines[:, 1, 2] = climbed[:-1], climbed[1:]


def settle_elevations(lines: Lines, lower: Floor | None, upper: Floor | None) -> None:
    """Check that the flights climb from one floor to the other without a break, and close what is only rounding."""
    rises_m = lines[:, 1, 2] - lines[:, 0, 2]
    if rises_m.min() < 0:
        raise InputError("A flight runs downwards. Give each from foot to head, the lowest flight first.")
    if (
        lower
        and upper
        and np.allclose(lines[[0, -1], [0, 1], 2], (0, upper.elevation_m - lower.elevation_m), 0, LEVEL_M)
    ):
        lines[..., 2] += lower.elevation_m  # they were given above the lower floor
    for floor, end, word in ((lower, lines[0, 0], "start"), (upper, lines[-1, 1], "end")):
        if floor and abs(end[2] - floor.elevation_m) > LEVEL_M:
            raise InputError(
                f'The flights {word} at elevation {end[2]:g}, but floor "{floor.name}" is at {floor.elevation_m:g}. '
                "Make them agree, or give the flights' points as [x, y] alone."
            )
        end[2] = floor.elevation_m if floor else end[2]
    for number, (below, above) in enumerate(pairwise(lines), 1):
        if abs(above[0, 2] - below[1, 2]) > LEVEL_M:
            raise InputError(
                f"Flight {number} ends at elevation {below[1, 2]:g}, but the next starts at {above[0, 2]:g}. "
                "A landing is level: make them agree."
            )
        above[0, 2] = below[1, 2]
    if (rises_m / goings_m(lines)).max() > STEEPEST:
        raise InputError("A flight is as steep as a ladder. Check its length, and the floors' elevations.")
