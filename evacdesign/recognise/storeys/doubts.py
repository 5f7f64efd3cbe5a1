"""What is said to the user about stairs and exits that were assumed, with the lines that would settle it."""

import json

import numpy as np
import shapely

from evacdesign.building import Area, Door, Finding, Floor, Stair

NARROWER_M = 0.15  # a stair that is narrower than its door by more than this sets the flow
_FLOORS_FIX = "[[floor]]  # add the other floors' drawings"


def _at(area: Area) -> tuple[float, float]:
    return area.centroid.x, area.centroid.y


def _quoted(text: str | None) -> str:
    return json.dumps(text, ensure_ascii=False)


def _exit_lines(floor: str, line: shapely.LineString) -> str:
    return f"[[exit]]\nfloor = {_quoted(floor)}\nline = {shapely.get_coordinates(line)[[0, -1]].round(2).tolist()}"


def _stair_lines(stair: Stair) -> str:
    flights = [
        [[*np.mean(end, axis=0).round(2).tolist(), round(height, 2)] for end, height in ends]
        for ends in (((flight.foot, flight.foot_m), (flight.head, flight.head_m)) for flight in stair.flights)
    ]
    return (
        f"[[stair]]\nname = {_quoted(stair.id)}\nlower = {_quoted(stair.lower)}\nupper = {_quoted(stair.upper)}\n"
        f"width = {stair.width_m:.2f}\nflights = {flights or '[[[x, y, elevation], [x, y, elevation]]]'}"
    )


def shape_assumed(stair: Stair, *, width_read: bool) -> Finding:
    shape = "straight" if len(stair.flights) == 1 else "turning"
    width = "of the drawn width" if width_read else "of an assumed width"
    message = (
        f'The shape of stair {stair.id} from "{stair.lower}" to "{stair.upper}" could not be read in full. '
        f"A {shape} stair {width}, {stair.width_m:.2f} m, was built in its place."
    )
    return Finding("warning", message, stair.lower, _at(stair.footprint), _stair_lines(stair), review=not width_read)


def link_assumed(stair: Stair) -> Finding:
    message = (
        f'Stair {stair.id} is not clearly drawn on both "{stair.lower}" and "{stair.upper}". '
        "It was taken to join them, since nothing else does."
    )
    return Finding("warning", message, stair.lower, _at(stair.footprint), _stair_lines(stair), review=True)


def not_linked(stair: Stair, lower: str, upper: str, *, drawn_on_both: bool) -> Finding:
    cause = "there is no clear floor at its foot or its head" if drawn_on_both else "only one of them shows it"
    message = f'Nobody uses stair {stair.id} between "{lower}" and "{upper}": {cause}.'
    fix = _stair_lines(Stair(stair.id, lower, upper, stair.width_m))
    return Finding("warning" if drawn_on_both else "info", message, stair.frame, _at(stair.drawn), fix, drawn_on_both)


def storey_exits(floor: Floor, stairs: list[Stair], *, cause: str) -> Finding:
    names = ", ".join(stair.id for stair in stairs)
    message = (
        f'"{floor.name}" {cause}, so its stairs ({names}) are its storey exits. People count as out once they are on '
        "a stair: the rest of their way, and any people from other floors, are not simulated."
    )
    return Finding("warning", message, floor.name, _at(stairs[0].drawn), _FLOORS_FIX)


def exit_assumed(stair: Stair, entry: shapely.LineString) -> Finding:
    message = (
        f"Stair {stair.id} shows few treads or none. Check that it is a stair that leads out, "
        f"and that its width is {stair.width_m:.2f} m."
    )
    return Finding("warning", message, stair.frame, _at(stair.drawn), _exit_lines(stair.frame, entry), review=True)


def door_above_ground(floor: Floor, door: Door) -> Finding:
    message = (
        f'Door {door.id} is in the outer wall of "{floor.name}", above the ground and with no outside stair. '
        "It was not taken as an exit."
    )
    at = door.line.centroid.x, door.line.centroid.y
    return Finding("warning", message, floor.name, at, _exit_lines(floor.name, door.line), review=True)


def outside_stair(floor: Floor, door: Door, width_m: float) -> Finding:
    message = f'Door {door.id} of "{floor.name}" is an exit to an outside stair, whose descent is not simulated.'
    at = door.line.centroid.x, door.line.centroid.y
    if width_m > door.width_m - NARROWER_M:
        return Finding("info", message, floor.name, at)
    message += f" The stair is only {width_m:.2f} m wide, and would pass fewer people than the door."
    fix = f"[[door]]\nid = {_quoted(door.id)}\nwidth = {width_m:.2f}"
    return Finding("warning", message, floor.name, at, fix, review=True)


def enclosure_open(stair: Stair, closed_on: str, lower: str, upper: str) -> Finding:
    message = (
        f'Stair {stair.id} is within the walls of "{closed_on}" but outside those of "{stair.frame}", so it does not '
        "join them. If it is enclosed there too, add the wall that was missed."
    )
    fix = _stair_lines(Stair(stair.id, lower, upper, stair.width_m))
    return Finding("warning", message, stair.frame, _at(stair.drawn), fix, review=True)


def floors_not_drawn(floor: Floor, stairs: list[Stair]) -> Finding:
    message = (
        f'The stairs of "{floor.name}" ({", ".join(stair.id for stair in stairs)}) lead to no floor that is drawn. '
        "They count as level floor, and nobody comes by them from other floors."
    )
    return Finding("info", message, floor.name, _at(stairs[0].drawn), _FLOORS_FIX)


def heights_assumed(floors: list[Floor]) -> Finding:
    listed = ", ".join(f'"{floor.name}" {floor.elevation_m:g} m' for floor in floors)
    message = f"Elevations were estimated, from the number of treads where it could be read: {listed}."
    return Finding("info", message, fix="elevation = 0.0  # in each [[floor]]")
