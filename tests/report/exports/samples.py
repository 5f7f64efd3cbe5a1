"""A two-storey building with awkward names, whose floors lie side by side on a drawing in millimetres."""

from dataclasses import replace
from unittest import mock

from shapely import box

from evacdesign import api
from evacdesign.building import Building, Room
from evacdesign.building.parts import Source
from evacdesign.project import Project
from evacdesign.scenario import Crowd, Scenario, Setup
from tests import buildings

MARKUP = r"</script><img src=x> {{title}} {\C1;a}\P 5%%d ^J \U+0041"
LOWER, UPPER = "Rez-de-chaussée / <b>", "Этаж 会议室"
EXIT = "Выход & <i>"
WEST, SOUTH, PITCH = 5000.0, -300.0, 30.0  # the lower plan's corner, and from it to the upper one's, in metres
PEOPLE = 25, 35


def building(drawing):
    """Each floor is 20 m by 10 m. The only exit is 0.8 m wide, in the middle of the west wall."""

    def floor(name, level, room, *doors):
        west = WEST + level * PITCH
        space = box(west, SOUTH, west + 20, SOUTH + 10)
        made = buildings.floor(space, *doors, name=name, elevation=3.5 * level, shift=(-west, -SOUTH))
        return replace(made, rooms=(Room(f"R{level}", room, space, "dining"),), source=Source(drawing, 0.001))

    def moved(edge):
        return tuple((x + WEST, y + SOUTH) for x, y in edge)

    stair = buildings.u_stair(LOWER, UPPER, 0.0)
    flights = tuple(replace(one, foot=moved(one.foot), head=moved(one.head)) for one in stair.flights)
    way = buildings.way_out(EXIT, (WEST, SOUTH + 4.6), (WEST, SOUTH + 5.4))
    floors = floor(LOWER, 0, MARKUP, way), floor(UPPER, 1, "Café Кухня 厨房")
    return Building(MARKUP, floors, (replace(stair, flights=flights),))


def assessed(building, folder, *crowds, closure=(), **scenario):
    """With tracks, and without the cost of the other files."""
    scenario = Scenario(**{"pre_movement": 0, "runs": 2} | scenario)
    project = Project(building.name, building, Setup(scenario=scenario, crowd=crowds, closure=closure))
    with mock.patch.object(api, "write_results", return_value=[]):
        return api.assess(project, out=folder, jobs=1, what_ifs=False)


def two_storeys(folder):
    crowds = (Crowd(floor=name, count=count) for name, count in zip((LOWER, UPPER), PEOPLE, strict=True))
    return assessed(building(folder / "plan.dxf"), folder, *crowds)


def walled_in(folder):
    """Three people in a room with no door, and five beside it who get out."""
    shut, beside = ([(x, 0), (x + 4, 0), (x + 4, 5), (x, 5)] for x in (0.5, 5.5))
    return assessed(buildings.two_rooms(door=False), folder, Crowd(area=shut, count=3), Crowd(area=beside, count=5))
