"""Buildings in numbers, as a test of the simulator would give them. Each has a way out from everywhere."""

import numpy as np
from shapely import LineString, Point, box, to_wkt
from shapely.affinity import rotate, translate

HALL = box(0, 0, 12, 10)
WEST = [(0, 4), (0, 6)]
STRAIGHT = [[(3, 5, 0), (8, 5, 3)]]
U_TURN = [[(3, 0.6, 0), (6, 0.6, 1.5)], [(6, 2.1, 1.5), (3, 2.1, 3)]]
OUTSIDE_U = [[(12, 4, 0), (15, 4, 1.5)], [(15, 5.25, 1.5), (12, 5.25, 3)]]
AROUND = [[(3, 2, 0), (6, 2, 1)], [(6.625, 2.625, 1), (6.625, 5, 2)], [(6, 5.625, 2), (3, 5.625, 3)]]
CORNERS = [(3, 2), (9, 2), (9, 8), (5, 8), (5, 5)]
FOUR = [[(*CORNERS[k], 0.75 * k), (*CORNERS[k + 1], 0.75 * (k + 1))] for k in range(4)]

LEVEL = {  # floor, exits
    "corridor": (box(0, 0, 40, 2), [[(40, 0), (40, 2)]]),
    "single file": (box(0, 0, 20, 0.5), [[(20, 0), (20, 0.5)]]),
    "both ends": (box(0, 0, 20, 1), [[(0, 0), (0, 1)], [(20, 1), (20, 0)]]),
    "long side open": (box(0, 0, 30, 1.2), [[(0, 0), (30, 0)]]),
    "every wall open": (HALL, [[(0, 0), (12, 0)], [(12, 0), (12, 10)], [(12, 10), (0, 10)], [(0, 10), (0, 0)]]),
    "corner": (box(0, 0, 12, 2) | box(10, 0, 12, 12), [[(10, 12), (12, 12)]]),
    "neck": (HALL | box(12, 4.75, 12.1, 5.25), [[(12.1, 4.75), (12.1, 5.25)]]),
    "bottleneck": (HALL - box(8, 0, 8.2, 4.6) - box(8, 5.4, 8.2, 10), [[(12, 0), (12, 10)]]),
    "door in a corner": (HALL, [[(12, 0), (12, 0.8)]]),
    "doors side by side": (HALL, [[(12, 3), (12, 4)], [(12, 4), (12, 5)]]),
    "door to a slot": (HALL - box(6, 3, 6.4, 11), [[(6, 5), (6, 6)]]),
    "door to a court": (HALL - box(4, 4, 8, 6), [[(5, 4), (7, 4)]]),
    "pillar by the door": (HALL - Point(11, 5).buffer(0.3), [[(12, 4.5), (12, 5.5)]]),
    "round hall": (Point(0, 0).buffer(8), [[(7.96, -0.78), (7.96, 0.78)]]),
    "exit on an inner corner": (HALL - box(6, 5, 13, 11), [[(6, 5), (8, 5)]]),
}
STOREYS = {  # floors, the exit on the lowest, each storey's flights
    "straight inside": ([HALL] * 2, WEST, [STRAIGHT]),
    "u inside": ([HALL] * 2, WEST, [U_TURN]),
    "u beside": ([HALL] * 2, WEST, [OUTSIDE_U]),
    "three flights": ([HALL] * 2, WEST, [AROUND]),
    "four flights": ([HALL] * 2, WEST, [FOUR]),
    "straight with a landing": ([HALL] * 2, WEST, [[[(2, 5, 0), (4.5, 5, 1.5)], [(6, 5, 1.5), (8.5, 5, 3)]]]),
    "straight in two parts": ([HALL] * 2, WEST, [[[(2, 5, 0), (5, 5, 1.5)], [(5, 5, 1.5), (8, 5, 3)]]]),
    "dog-leg": ([HALL] * 2, WEST, [[[(2, 3, 0), (4.5, 3, 1.5)], [(6, 4.5, 1.5), (8.5, 4.5, 3)]]]),
    "staggered u": ([HALL] * 2, WEST, [[[(3, 3, 0), (7, 3, 2)], [(5.5, 4.5, 2), (3, 4.5, 3)]]]),
    "tight u": ([HALL] * 2, WEST, [[[(3, 3, 0), (6, 3, 1.5)], [(6, 4.2, 1.5), (3, 4.2, 3)]]]),
    "wide u": ([HALL] * 2, WEST, [[[(3, 2, 0), (6, 2, 1.5)], [(6, 8, 1.5), (3, 8, 3)]]]),
    "far l": ([HALL] * 2, WEST, [[[(2, 2, 0), (5, 2, 1.5)], [(8, 4, 1.5), (8, 7, 3)]]]),
    "between": ([HALL, box(17, 0, 25, 10)], WEST, [[[(12, 5, 0), (17, 5, 3)]]]),
    "between with gaps": ([HALL, box(17.3, 0, 25, 10)], WEST, [[[(12.3, 5, 0), (17, 5, 3)]]]),
    "into both": ([HALL, box(16, 0, 25, 10)], WEST, [[[(11, 5, 0), (17, 5, 3)]]]),
    "in line": ([box(0, 4.375, 3, 5.625), box(8, 4.375, 11, 5.625)], [(0, 4.375), (0, 5.625)], [STRAIGHT]),
    "narrow floors": ([box(0, 4.5, 3, 5.5), box(8, 4.5, 11, 5.5)], [(0, 4.5), (0, 5.5)], [STRAIGHT]),
    "wells drawn": ([HALL - box(3, 4.375, 8, 5.625)] * 2, WEST, [STRAIGHT]),
    "roomy well": ([HALL, HALL - box(2.8, 4.1, 8.2, 5.9)], WEST, [STRAIGHT]),
    "mezzanine": ([HALL, box(8, 0, 12, 10)], WEST, [STRAIGHT]),
    "exit at the foot": ([box(2, 4, 3, 6), HALL], [(2, 4), (2, 6)], [STRAIGHT]),
    "tower inside": ([HALL] * 4, WEST, [U_TURN] * 3),
    "tower beside": ([HALL] * 4, WEST, [OUTSIDE_U] * 3),
    "tower of landings": ([HALL, *[box(10.75, 3.375, 12, 5.875)] * 2, HALL], WEST, [OUTSIDE_U] * 3),
    "tight tower": ([HALL] * 3, WEST, [[[(12, 4, 0), (15, 4, 1.5)], [(15, 5.2, 1.5), (12, 5.2, 3)]]] * 2),
    "tight tower inside": ([HALL] * 3, WEST, [[[(3, 3, 0), (6, 3, 1.5)], [(6, 4.2, 1.5), (3, 4.2, 3)]]] * 2),
    "straight tower": ([HALL] * 3, WEST, [STRAIGHT] * 2),
    "zigzag tower": ([HALL] * 3, WEST, [STRAIGHT, [[(8, 6.5, 0), (3, 6.5, 3)]]]),
    "cascade": ([HALL] * 3, WEST, [[[(1.5, 2, 0), (5, 2, 3)]], [[(6.5, 2, 0), (10, 2, 3)]]]),
    "scissors": ([HALL] * 3, WEST, [STRAIGHT, [[(8, 3.75, 0), (3, 3.75, 3)]]]),
}


def tables(name, degrees=0.0, offset=(0.0, 0.0), digits=9):
    """A project file's tables, with everything turned and moved, and two people on each floor."""

    def moved(shape):
        return translate(rotate(shape, degrees, origin=(0, 0)), *offset)

    def points(line):
        return np.round(moved(LineString(line)).coords, digits)

    if name in LEVEL:
        floors, exits, storeys = [LEVEL[name][0]], LEVEL[name][1], []
    else:
        floors, exits, storeys = STOREYS[name][0], [STOREYS[name][1]], STOREYS[name][2]
    return {
        "floor": [
            {"name": f"L{k}", "elevation": 3 * k, "walkable": to_wkt(moved(floor), rounding_precision=digits)}
            for k, floor in enumerate(floors)
        ],
        "exit": [{"floor": "L0", "line": points(line).tolist()} for line in exits],
        "stair": [
            {
                "lower": f"L{k}",
                "upper": f"L{k + 1}",
                "width": 1.25,
                "flights": [np.add(points(flight), (0, 0, 3 * k)).tolist() for flight in flights],
            }
            for k, flights in enumerate(storeys)
        ],
        "crowd": [{"floor": f"L{k}", "count": 2} for k in range(len(floors))],
        "scenario": {"pre_movement": 0, "runs": 1, "time_limit": 200},
    }
