"""A three-floor office, 40 m by 20 m, with a central corridor and an enclosed stair at each end."""

from shapely import box

from plans import symbols
from plans.drafting import draw_grid, draw_sheet, draw_storey, draw_title
from plans.layout import EAST, NORTH, SOUTH, WEST, Opening, Space, Storey, UStair
from plans.marks import Insert, Mark, Placement
from plans.stairs import draw_stair

GRID_X = (0, 8, 16, 24, 32, 40)
GRID_Y = (0, 6, 14, 20)
PLAN_PITCH_M = 50  # from one plan to the next on the sheet
PROJECT = "THREE-STOREY OFFICE BUILDING"
TITLES = {"ground": "GROUND FLOOR PLAN", "first": "FIRST FLOOR PLAN", "second": "SECOND FLOOR PLAN"}

STAIRS = (UStair((0.15, 13.605), NORTH, 2.775), UStair((37.075, 13.605), NORTH, 2.775))
COLUMNS = tuple((x, y) for x in GRID_X[1:-1] for y in GRID_Y[1:-1])

# Each room, with its doors.
EVERY_FLOOR = {
    Space("CORRIDOR", box(0, 9, 40, 11)): [],
    Space("STAIR A", box(0, 11, 3, 17.5)): [Opening((2.1, 11), NORTH, 1.0)],
    Space("STAIR B", box(37, 11, 40, 17.5)): [Opening((37.9, 11), NORTH, 1.0)],
    Space("STORE", box(0, 17.5, 3, 20)): [Opening((3, 18.6), WEST, 0.85)],
    Space("OPEN OFFICE", box(3, 11, 16, 20)): [Opening((4.2, 11), NORTH), Opening((14.8, 11), NORTH)],
    Space("WC MEN", box(16, 11, 18.8, 17.5)): [Opening((17.6, 11), NORTH, 0.85)],
    Space("WC WOMEN", box(18.8, 11, 21.6, 17.5)): [Opening((20.4, 11), NORTH, 0.85)],
    Space("ARCHIVE", box(16, 17.5, 21.6, 20)): [Opening((16, 18.6), EAST, 0.85)],
    Space("LIFT", box(21.6, 11, 24, 13.4)): [Opening((22.8, 11), NORTH, 0.9, "lift")],
    Space("PLANT", box(21.6, 13.4, 24, 20)): [Opening((24, 18.6), WEST, 0.85)],
    Space("KITCHEN", box(24, 11, 27, 20)): [Opening((25, 11), NORTH)],
    Space("MEETING ROOM", box(27, 11, 32, 20)): [Opening((28, 11), NORTH)],
    Space("OFFICE", box(32, 11, 37, 20)): [Opening((33, 11), NORTH)],
    Space("STORE", box(37, 17.5, 40, 20)): [Opening((37, 18.6), EAST, 0.85)],
    Space("OPEN OFFICE", box(0, 0, 16, 9)): [Opening((4.2, 9), SOUTH), Opening((14.8, 9), SOUTH)],
    Space("MEETING ROOM", box(24, 0, 28.5, 9)): [Opening((25, 9), SOUTH)],
    Space("OPEN OFFICE", box(28.5, 0, 40, 9)): [Opening((29.6, 9), SOUTH), Opening((38.8, 9), SOUTH)],
}
UPPER_FLOORS = {
    Space("OFFICE", box(16, 0, 20, 9)): [Opening((17, 9), SOUTH)],
    Space("OFFICE", box(20, 0, 24, 9)): [Opening((21, 9), SOUTH)],
}
GROUND_FLOOR = {Space("ENTRANCE LOBBY", box(16, 0, 24, 9)): [Opening((20, 9), SOUTH, 1.8, "double")]}
EXITS = (
    Opening((20, 0), SOUTH, 1.8, "double"),
    Opening((0, 12.3), WEST, 1.1),
    Opening((40, 12.3), EAST, 1.1),
    Opening((40, 10), EAST, 1.0),
)
WINDOWS = (
    *(Opening((x, 0), NORTH, 1.8, "window") for x in (2, 6, 10, 14, 17.5, 22.5, 26, 30, 34, 38)),
    *(Opening((x, 20), SOUTH, 1.8, "window") for x in (6, 10, 14, 25.5, 29.5, 34.5)),
    *(Opening((x, y), EAST, 1.2, "window") for x in (0, 40) for y in (3, 7.3)),
    Opening((0, 10), EAST, 1.2, "window"),
)


def storey(floor: str) -> Storey:
    """The "ground", "first" or "second" floor."""
    rooms = EVERY_FLOOR | (GROUND_FLOOR if floor == "ground" else UPPER_FLOORS)
    doors = [door for doors in rooms.values() for door in doors]
    exits = EXITS if floor == "ground" else ()
    return Storey(TITLES[floor], tuple(rooms), (*doors, *exits, *WINDOWS), COLUMNS, STAIRS)


def furniture(floor: str) -> list[Mark]:
    benches = [(x, y) for x in (2.2, 5.8, 10.2, 13.6, 30.4, 34.4, 38) for y in (2.2, 6.0) if (x, y) != (30.4, 6.0)]
    benches += [(x, 17) for x in (6, 9.5, 13, 34.5)] + [(11.5, 13.3)]
    marks: list[Mark] = [Insert("A-FURN", symbols.DESK, at, facing) for at in benches for facing in (NORTH, SOUTH)]
    marks += [Insert("A-FURN", symbols.meeting_table(4), at) for at in ((29.5, 17.6), (26.25, 2.3))]
    marks += [Insert("A-FLOR-CASE", symbols.counter(4), (26.925, 17.6), WEST)]
    marks += [Insert("A-FLOR-EVTR", symbols.LIFT_CAR, (22.8, 11.25))]
    for wall in (16.075, 18.875):
        marks += [Insert("P-FIXT", symbols.TOILET, (wall + x, 17.425), SOUTH) for x in (0.45, 1.33, 2.2)]
        marks += [Insert("P-FIXT", symbols.BASIN, (wall, y), EAST) for y in (12.4, 13.1)]
    if floor == "ground":
        return [*marks, Insert("A-FLOR-CASE", symbols.counter(3), (22.3, 5), EAST)]
    return marks + [Insert("A-FURN", symbols.DESK, (x, 1.5)) for x in (18, 22)]


def plan(floor: str) -> list[Mark]:
    up, down = None if floor == "second" else "UP", None if floor == "ground" else "DN"
    stairs = [mark for stair in STAIRS for mark in draw_stair(stair, up=up, down=down)]
    title = draw_title(TITLES[floor], (20, -4.5))
    return [*draw_grid(GRID_X, GRID_Y), *draw_storey(storey(floor)), *stairs, *furniture(floor), *title]


def floor_sheet(floor: str) -> list[Mark]:
    """One floor on a sheet of its own."""
    return [*plan(floor), *draw_sheet(PROJECT, f"A-10{list(TITLES).index(floor) + 1}", GRID_X[-1], GRID_Y[-1])]


def whole_sheet() -> list[Mark]:
    """The three floors side by side."""
    plans = [Placement((index * PLAN_PITCH_M, 0)).marks(plan(floor)) for index, floor in enumerate(TITLES)]
    border = draw_sheet(PROJECT, "A-100", 2 * PLAN_PITCH_M + GRID_X[-1], GRID_Y[-1])
    return [mark for marks in (*plans, border) for mark in marks]
