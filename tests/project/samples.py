"""Small buildings whose sizes are known by construction."""

from pathlib import Path

import ezdxf
from shapely import LineString, MultiPolygon, box

from evacdesign.building import Building, Door, Floor, Room, Source
from evacdesign.project import from_dict

SQUARE = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"
TWO_PARTS = "MULTIPOLYGON (((0 0, 10 0, 10 10, 0 10, 0 0)), ((10.2 0, 15 0, 15 10, 10.2 10, 10.2 0)))"
MAIN = {"name": "Main", "line": [[0, 4], [0, 6]]}
ONE_ROOM = f'[[floor]]\nname = "Café"\nwalkable = "{SQUARE}"\n\n[[exit]]\nname = "Süd"\nline = [[4, 0], [6, 0]]\n'


def given(walkable=SQUARE, **tables):
    """One WKT floor, with an exit in its west wall unless others are given."""
    return from_dict({"floor": [{"walkable": walkable}], "exit": [MAIN], **tables}).building


def two_rooms():
    """As if drawn: a 6 x 10 m hall and an 8 x 10 m office, in 0.3 m outer walls, with 0.2 m between them."""
    hall, office = box(0, 0, 6, 10), box(6.2, 0, 14.2, 10)
    doors = (
        Door("D1", LineString([(1, -0.15), (2, -0.15)]), 0.3, exit=True),
        Door("D2", LineString([(6.1, 0.1), (6.1, 1.0)]), 0.2),
    )
    rooms = (Room("R1", "Hall", hall, "standing"), Room("R2", "Office", office, "office", occupants=7))
    floor = Floor(
        "Ground",
        0.0,
        box(-0.3, -0.3, 14.5, 10.3),
        MultiPolygon([hall, office]),
        doors,
        rooms,
        windows=(LineString([(8, 10.15), (11, 10.15)]),),
        source=Source(Path("two-rooms.dxf"), 0.001, LineString([(0, 0), (6, 0)])),
    )
    return Building("Two rooms", (floor,))


def draw_two_rooms(path, *, wall_layer="A-WALL", east_wall=True, copies=1):
    """The same two rooms as a DXF in millimetres, with copies 30 m apart."""
    document = ezdxf.new(units=4)
    space = document.modelspace()
    walls = box(-0.3, -0.3, 14.5, 10.3) - box(0, 0, 6, 10) - box(6.2, 0, 14.2 if east_wall else 15, 10)
    walls = walls - box(1, -1, 2, 0.5) - box(5.5, 2, 6.5, 2.9)
    for copy, title in zip(range(copies), ("GROUND FLOOR PLAN", "FIRST FLOOR PLAN"), strict=False):

        def mm(x, y, east=30 * copy):
            return 1000 * (x + east), 1000 * y

        for part in getattr(walls, "geoms", [walls]):
            for ring in (part.exterior, *part.interiors):
                space.add_lwpolyline([mm(*point) for point in ring.coords], dxfattribs={"layer": wall_layer})
        for hinge, tip, leaf_mm in (((1, 0), (1, 1), 1000), ((6.2, 2), (7.1, 2), 900)):
            space.add_arc(mm(*hinge), leaf_mm, 0, 90, dxfattribs={"layer": "A-DOOR"})
            space.add_line(mm(*hinge), mm(*tip), dxfattribs={"layer": "A-DOOR"})
        for text, at, height in (("Hall", (2, 5), 250), ("Office", (9, 5), 250), (title, (3, -3), 500)):
            space.add_text(text, height=height).set_placement(mm(*at))
    document.saveas(path)
    return path


def door(building, door_id):
    return next(door for floor in building.floors for door in floor.doors if door.id == door_id)


def messages(building):
    return "\n".join(finding.message for finding in building.findings)
