"""Small named buildings, shared by the tests of the simulator."""

import shapely
from shapely import LineString, box

from evacdesign.building import Building, Door, Flight, Floor, Room, Stair


def way_out(name, start, end):
    return Door(name, LineString([start, end]), leaves=0, exit=True, kind="gap")


def floor(space, *doors, name="Ground", elevation=0.0, **more):
    return Floor(name, elevation, space, space, doors, (Room(f"{name} room", name, space),), **more)


def one_floor(space, *doors):
    return Building("test", (floor(space, *doors),))


def room(size=10.0, door=1.0):
    """A square room with an exit in the middle of its east wall."""
    return one_floor(box(0, 0, size, size), way_out("Main", (size, (size - door) / 2), (size, (size + door) / 2)))


def two_exits():
    """20 x 10 m, with 1 m exits in the west and east walls."""
    return one_floor(box(0, 0, 20, 10), way_out("West", (0, 4.5), (0, 5.5)), way_out("East", (20, 4.5), (20, 5.5)))


def two_rooms(wall=0.1, door=True):
    """Two 5 x 5 m rooms side by side, joined by a 0.9 m door, with the exit in the east one."""
    space = shapely.union(box(0, 0, 5, 5), box(5 + wall, 0, 10, 5))
    inner = Door("D1", LineString([(5 + wall / 2, 1), (5 + wall / 2, 1.9)]), wall)
    return one_floor(space, way_out("Main", (10, 2), (10, 3)), *([inner] if door else []))


def u_stair(lower, upper, base, name="S", x=3.0):
    flights = (
        Flight.along((x, 0.6, base), (x + 3, 0.6, base + 1.75), 1.25),
        Flight.along((x + 3, 2.1, base + 1.75), (x, 2.1, base + 3.5), 1.25),
    )
    return Stair(name, lower, upper, 1.25, flights)


def tower(storeys=3, stairs=(3.0,)):
    """Floors of 20 x 10 m with U stairs, and one exit on the ground."""
    names = [f"F{level}" for level in range(storeys)]
    exits = [way_out("Main", (0, 4), (0, 6))]
    floors = [floor(box(0, 0, 20, 10), *exits * (k == 0), name=name, elevation=3.5 * k) for k, name in enumerate(names)]
    flights = [
        u_stair(names[k], names[k + 1], 3.5 * k, f"S{n + 1}", x)
        for k in range(storeys - 1)
        for n, x in enumerate(stairs)
    ]
    return Building("tower", tuple(floors), tuple(flights))


def cluttered(rng, obstacles=12):
    """20 x 20 m with boxes and round pillars at least 0.6 m apart, and two exits. Half are set on a grid."""
    taken, snapped = [], rng.random() < 0.5
    for _ in range(obstacles * 3):
        x, y, w, h = (*rng.uniform(1, 15, 2), *rng.uniform(0.6, 4, 2))
        shape = shapely.affinity.rotate(box(x, y, x + w, y + h), rng.uniform(0, 90))
        if snapped:
            shape = box(round(x), round(y), round(x) + round(w), round(y) + round(h))
        elif rng.random() < 0.3:
            shape = shapely.Point(x, y).buffer(0.3, 3)
        if (
            len(taken) < obstacles
            and box(0.6, 0.6, 19.4, 19.4).contains(shape)
            and all(shape.distance(o) > 0.6 for o in taken)
        ):
            taken.append(shape)
    space = box(0, 0, 20, 20).difference(shapely.union_all(taken))
    return one_floor(space, way_out("A", (20, 3), (20, 4)), way_out("B", (6, 20), (8, 20)))
