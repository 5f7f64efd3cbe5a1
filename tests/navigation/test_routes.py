import math

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import dijkstra
from shapely import box

from evacdesign.navigation import Place, build_mesh, route_between, travel_to_exits
from tests import buildings


def exact_lengths(space, points):
    """Shortest paths between all points, through the graph of every corner that sees another."""
    nodes = np.concatenate([points, shapely.get_coordinates(space)])
    pairs = np.stack(np.broadcast_arrays(nodes[:, None], nodes[None]), axis=2)
    lines = shapely.linestrings(pairs.reshape(-1, 2, 2))
    roomy = space.buffer(1e-7)
    shapely.prepare(roomy)
    lengths = np.where(shapely.covers(roomy, lines), shapely.length(lines), 0).reshape(len(nodes), -1)
    return dijkstra(lengths, indices=range(len(points)))[:, : len(points)]


def points_in(space, rng, count):
    points = rng.uniform(0, 20, (count * 4, 2))
    return points[shapely.contains_xy(space.buffer(-0.01), *points.T)][:count]


@pytest.mark.parametrize("seed", range(8))
def test_routes_are_within_a_thousandth_of_the_exact_shortest_path(seed):
    rng = np.random.default_rng(seed)
    building = buildings.cluttered(rng)
    space, mesh = building.floors[0].space, build_mesh(building)
    points = points_in(space, rng, 10)
    exact = exact_lengths(space, points)
    for i, j in zip(*np.triu_indices(len(points), 1), strict=True):
        route = route_between(mesh, Place("Ground", *points[i]), Place("Ground", *points[j]))
        assert route.length_m == pytest.approx(exact[i, j], rel=1e-3)
        assert space.buffer(1e-4).covers(shapely.LineString(route.points[:, :2]))


@pytest.mark.parametrize("seed", range(8))
def test_travel_distance_is_that_to_the_nearest_point_of_the_nearest_exit(seed):
    rng = np.random.default_rng(seed)
    building = buildings.cluttered(rng)
    space = building.floors[0].space
    points = points_in(space, rng, 40)
    sills = np.concatenate([shapely.get_coordinates(way.line.segmentize(0.05)) for way in building.exits])
    exact = exact_lengths(space, np.concatenate([points, sills]))[: len(points), len(points) :].min(axis=1)
    travel = travel_to_exits(build_mesh(building))
    assert travel.distances("Ground", points) == pytest.approx(exact, abs=0.01)
    assert travel.route(Place("Ground", *points[0])).length_m == pytest.approx(exact[0], abs=0.01)


def test_route_down_a_stair_is_measured_along_the_slope():
    route = travel_to_exits(build_mesh(buildings.tower(2))).route(Place("F1", 2, 1.475))
    # To the head, down the inner side of both flights, across the well, then to the exit's nearer jamb.
    expected = 1 + 2 * math.hypot(3, 1.75) + 0.25 + math.hypot(3, 4 - 1.225)
    assert (route.exit, route.length_m) == ("Main", pytest.approx(expected, rel=0.002))
    assert route.points[[0, -1], 2] == pytest.approx([3.5, 0])


def test_shut_in_room_has_no_route_and_a_wall_has_no_distance():
    mesh = build_mesh(buildings.two_rooms(door=False))
    travel = travel_to_exits(mesh)
    assert travel.route(Place("Ground", 1, 1)) is None
    assert route_between(mesh, Place("Ground", 1, 1), Place("Ground", 9, 1)) is None
    found = travel.distances("Ground", np.array([[1, 1], [5.05, 1], [9, 2.5]]))
    assert found == pytest.approx([math.inf, math.nan, 1], nan_ok=True, abs=0.002)


def test_a_shut_exit_sends_the_route_to_the_other():
    route = travel_to_exits(build_mesh(buildings.two_exits()), shut=["West"]).route(Place("Ground", 2, 5))
    assert (route.exit, route.length_m) == ("East", pytest.approx(18, abs=0.002))


@pytest.mark.parametrize(("gap", "passable"), [(0.3, False), (0.5, True)])
def test_a_gap_narrower_than_a_body_is_no_route(gap, passable):
    space = box(0, 0, 10, 10).difference(box(5, gap, 5.1, 10))
    mesh = build_mesh(buildings.one_floor(space, buildings.way_out("Main", (10, 4), (10, 5))))
    assert (travel_to_exits(mesh).route(Place("Ground", 1, 1)) is not None) == passable
