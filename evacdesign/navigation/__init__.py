"""One triangle mesh for the whole building, and routes and travel distances on it."""

from evacdesign.navigation.build import build_mesh, reachable_area
from evacdesign.navigation.mesh import Gate, NavMesh, Place
from evacdesign.navigation.routes import Route, Travel, route_between, travel_to_exits
from evacdesign.navigation.tables import RouteTables, tabulate

__all__ = [
    "Gate",
    "NavMesh",
    "Place",
    "Route",
    "RouteTables",
    "Travel",
    "build_mesh",
    "reachable_area",
    "route_between",
    "tabulate",
    "travel_to_exits",
]
