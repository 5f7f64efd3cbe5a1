"""Join a building's floors, stairs and aprons into one mesh."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np
from shapely import MultiPolygon

from evacdesign.building import Building, Finding, Floor, Stair
from evacdesign.building.stairs import Edge
from evacdesign.navigation.floors import apron, door_seams, exit_rims, floor_patch, span_m
from evacdesign.navigation.mesh import Gate, NavMesh, Place, groups
from evacdesign.navigation.patches import Patch, Seam, chain, matching
from evacdesign.navigation.records import EDGE, EXIT, GATE, NONE, STAIR_EXIT, TRIANGLE, WAY_IN, Indices, Records
from evacdesign.navigation.seatways import seatways_of
from evacdesign.navigation.stairs import add_stair, stages_in_place


def build_mesh(building: Building) -> NavMesh:
    """The building's mesh. An exit or stair that meets no floor is left out, and is one of the mesh's findings."""
    return mesh_of(building.floors, building.stairs)


@lru_cache(maxsize=1)  # a plan is meshed to check its reading, and then again to be used
def mesh_of(floors: tuple[Floor, ...], stairs: tuple[Stair, ...]) -> NavMesh:
    building = Building("", floors, stairs)
    ends = stair_ends(building)
    seatways = tuple(map(seatways_of, floors))
    patches = [floor_patch(building, k, ends[floor.name], seatways[k]) for k, floor in enumerate(floors)]
    seams = [seam for k, floor in enumerate(building.floors) for seam in door_seams(patches[k], k, floor)]
    findings = join_exits(building, patches, seams) + join_stairs(building, patches, seams)
    findings += [unsewn(building, seam, patches) for seam in seams if not is_sewable(seam, patches)]
    mesh = assemble(building, patches, [seam for seam in seams if is_sewable(seam, patches)])
    return replace(mesh, findings=tuple(findings), seatways=seatways)


def reachable_area(building: Building) -> dict[str, MultiPolygon]:
    """The part of each floor from which a body can get to an exit, in that floor's coordinates."""
    mesh = build_mesh(building)
    return {name: mesh.area(name, reachable=True) for name in mesh.floors}


def stair_ends(building: Building) -> dict[str | None, list[tuple[Edge, int]]]:
    ends: dict[str | None, list[tuple[Edge, int]]] = defaultdict(list)
    for stair in building.stairs:
        if stair.links_floors:
            stages = stages_in_place(building, stair)
            ends[stair.lower] += [(flight.foot, -1) for flight in stages[0]]
            ends[stair.upper] += [(flight.head, +1) for flight in stages[-1]]
    return ends


def join_exits(building: Building, patches: list[Patch], seams: list[Seam]) -> list[Finding]:
    findings = []
    for way in building.exits:
        floor = building.floor(way.floor)
        number = [other.name for other in building.floors].index(floor.name)
        rims = list(exit_rims(patches[number], way, floor))
        for rim in rims:
            seams.append(Seam(number, rim, len(patches), way.name, STAIR_EXIT if way.by_stair else EXIT))
            patches.append(apron(patches[number], rim, way))
        if not rims:
            message = f'Exit "{way.name}" is too narrow or meets no floor, so nobody uses it. Check its line.'
            findings.append(
                Finding("error", message, floor.name, (way.line.centroid.x, way.line.centroid.y), review=True)
            )
    return findings


def join_stairs(building: Building, patches: list[Patch], seams: list[Seam]) -> list[Finding]:
    findings = []
    for stair in building.stairs:
        joins = add_stair(building, stair, patches) if stair.links_floors else []
        seams += joins or []
        if joins is None:
            message = (
                f'Stair "{stair.id}" does not join {stair.lower} to {stair.upper}, so nobody uses it. '
                "Leave clear floor in front of its foot and its head, and room for its landings."
            )
            findings.append(Finding("error", message, stair.frame, stair.flights[0].foot[0], review=True))
    return findings


def twins_of(seam: Seam, patches: list[Patch]) -> Indices:
    """For each of a seam's edges, the one in the patch beyond that it is joined to, or NONE."""
    near, beyond = patches[seam.patch], patches[seam.beyond]
    return beyond.twins[seam.edges] if near is beyond else matching(near.edges[seam.edges], beyond.edges)


def is_sewable(seam: Seam, patches: list[Patch]) -> bool:
    return bool((twins_of(seam, patches) != NONE).any())


def unsewn(building: Building, seam: Seam, patches: list[Patch]) -> Finding:
    place = gate_labels(building, seam, patches)[0].place
    message = f'"{seam.name}" could not be joined to the floor beside it, so nobody uses it. Move it a few centimetres.'
    return Finding("error", message, place.floor, (place.x, place.y), review=True)


def assemble(building: Building, patches: list[Patch], seams: list[Seam]) -> NavMesh:
    """Flatten the patches into arrays, with each region's triangles together."""
    starts = np.cumsum([0, *(len(patch.edges) for patch in patches)])
    edges, triangles = np.zeros(starts[-1], EDGE), np.zeros(starts[-1] // 3, TRIANGLE)
    for number, patch in enumerate(patches):
        own, planes = (
            edges[starts[number] : starts[number + 1]],
            triangles[starts[number] // 3 : starts[number + 1] // 3],
        )
        own["ax"], own["ay"], own["bx"], own["by"] = patch.edges.reshape(-1, 4).T
        own["twin"] = np.where(patch.twins == NONE, NONE, patch.twins + starts[number])
        planes[:] = (*patch.plane, number, 0, patch.floor)
    edges["gate"] = NONE
    gates, labels = np.zeros(2 * len(seams), GATE), []
    for number, seam in enumerate(seams):
        gates[2 * number : 2 * number + 2] = sew(seam, 2 * number, patches, starts, edges)
        labels += gate_labels(building, seam, patches)

    inner = np.flatnonzero((edges["twin"] != NONE) & (edges["gate"] == NONE))
    triangles["region"] = groups(len(triangles), inner // 3, edges["twin"][inner] // 3)
    gates["region"] = triangles["region"][gates["edge"] // 3]
    outside = np.zeros(triangles["region"].max(initial=NONE) + 1, dtype=bool)
    outside[gates["region"][gates["kind"] == WAY_IN]] = True
    edges, triangles = sorted_by_region(edges, triangles, gates)
    floors = building.floors
    elevations, placements = (
        np.array([floor.elevation_m for floor in floors]),
        tuple(floor.placement for floor in floors),
    )
    names = tuple(floor.name for floor in floors)
    return NavMesh(edges, triangles, gates, tuple(labels), names, elevations, placements, outside)


def sew(seam: Seam, gate: int, patches: list[Patch], starts: Indices, edges: Records) -> list[tuple[float, ...]]:
    """Join a seam's edges to their twins, and give its gates there and back."""
    rim = patches[seam.patch].edges[seam.edges]
    beyond = patches[seam.beyond]
    twins = twins_of(seam, patches)
    near, far = seam.edges[twins != NONE] + starts[seam.patch], twins[twins != NONE] + starts[seam.beyond]
    edges["twin"][near], edges["twin"][far] = far, near
    edges["gate"][near], edges["gate"][far] = gate, gate + 1
    right, left = chain(rim)[[0, -1]]
    widest = np.argmax(np.linalg.norm(rim[:, 1] - rim[:, 0], axis=1)[twins != NONE])
    return [
        (*right, *left, span_m(rim), 0, near[widest], seam.kind),
        (*left, *right, span_m(rim), 0, far[widest], WAY_IN if beyond.outside else seam.kind),
    ]


def gate_labels(building: Building, seam: Seam, patches: list[Patch]) -> list[Gate]:
    patch = patches[seam.patch]
    floor, rim = building.floors[patch.floor], patch.edges[seam.edges]
    x, y = floor.placement.inverse.points(chain(rim)[[0, -1]].mean(axis=0))
    place = Place(floor.name, float(x), float(y))
    enters = seam.kind == STAIR_EXIT or (patch.stair is None and patches[seam.beyond].stair is not None)
    return [Gate(seam.name, place, span_m(rim), enters), Gate(seam.name, place, span_m(rim))]


def sorted_by_region(edges: Records, triangles: Records, gates: Records) -> tuple[Records, Records]:
    order = np.argsort(triangles["region"], kind="stable")
    edge_order = (3 * order[:, None] + np.arange(3)).ravel()
    renumbered = np.append(np.argsort(edge_order), NONE)
    edges = edges[edge_order]
    edges["twin"], gates["edge"] = renumbered[edges["twin"]], renumbered[gates["edge"]]
    return edges, triangles[order]
