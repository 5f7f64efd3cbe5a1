"""An assembly hall for over 500 people. Its exits are too narrow, and a column stands near the foyer doors."""

from shapely import box

from plans import symbols
from plans.drafting import draw_grid, draw_sheet, draw_storey, draw_title
from plans.layout import EAST, NORTH, SOUTH, WEST, Opening, Space, Storey
from plans.marks import Insert, Line, Mark

GRID_X = (0, 7, 12, 17, 22, 27, 33)
GRID_Y = (0, 3.5, 12.5, 16)

# Each room, with its doors.
ROOMS = {
    Space("FOYER", box(0, 3.5, 7, 12.5)): [Opening((0, 8), WEST, 1.8, "double")],
    Space("WC MEN", box(0, 12.5, 3.5, 16)): [Opening((2.5, 12.5), NORTH, 0.85)],
    Space("WC WOMEN", box(3.5, 12.5, 7, 16)): [Opening((6, 12.5), NORTH, 0.85)],
    Space("CLOAKROOM", box(0, 0, 3.5, 3.5)): [Opening((2.5, 3.5), SOUTH)],
    Space("KITCHEN", box(3.5, 0, 7, 3.5)): [Opening((4.6, 3.5), SOUTH)],
    Space("ASSEMBLY HALL", box(7, 0, 27, 16)): [
        Opening((7, 8), WEST, 1.6, "double"),
        Opening((24.5, 0), SOUTH, 0.9),
        Opening((9.5, 16), NORTH, 1.0),
    ],
    Space("STAGE", box(27, 3.5, 33, 12.5)): [Opening((27, 8), WEST, 7.0, "gap")],
    Space("DRESSING ROOM", box(27, 12.5, 33, 16)): [Opening((31.5, 12.5), NORTH), Opening((33, 14.3), EAST)],
    Space("CHAIR STORE", box(27, 0, 33, 3.5)): [Opening((27, 1.8), EAST, 1.4, "double")],
}
COLUMNS = ((9.5, 8), *((x, y) for x in (12, 17, 22) for y in (3.5, 12.5)))
WINDOWS = (
    *(Opening((x, y), NORTH, 2.4, "window") for x in (14.5, 19.5) for y in (0, 16)),
    *(Opening((x, y), NORTH, 1.2, "window") for x, y in ((5.2, 0), (30, 16))),
    *(Opening((0, y), EAST, 1.5, "window") for y in (5.2, 10.8)),
)
STOREY = Storey(
    "GROUND FLOOR PLAN", tuple(ROOMS), (*(door for doors in ROOMS.values() for door in doors), *WINDOWS), COLUMNS
)


def fittings() -> list[Mark]:
    marks: list[Mark] = [Line("S-BEAM", ((x, 0.15), (x, 15.85)), dashed=True) for x in (12, 22)]
    marks += [Insert("A-FLOR-CASE", symbols.counter(3), (5.25, 0.15))]
    marks += [Insert("A-FLOR-CASE", symbols.counter(3), (28.8, 15.85), SOUTH)]
    for wall in (0.15, 3.575):
        marks += [Insert("P-FIXT", symbols.TOILET, (wall + x, 15.85), SOUTH) for x in (0.6, 1.65, 2.7)]
        marks += [Insert("P-FIXT", symbols.BASIN, (wall, 13.2), EAST)]
    return marks


def whole_sheet() -> list[Mark]:
    border = draw_sheet("COMMUNITY BUILDING", "A-100", GRID_X[-1], GRID_Y[-1])
    title = draw_title(STOREY.title, (16.5, -4.5))
    return [*draw_grid(GRID_X, GRID_Y), *draw_storey(STOREY), *fittings(), *title, *border]
