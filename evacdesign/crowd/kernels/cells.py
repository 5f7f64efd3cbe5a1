"""The cell list: bodies sorted by where they stand, so that neighbours are found at once."""

from evacdesign.compiling import kernel, stage
from evacdesign.crowd.kernels.state import GONE, Cells, Crowd, Mesh
from evacdesign.navigation.records import Record


@kernel
def height(triangle: Record, x: float, y: float) -> float:
    return triangle.z + triangle.slope_x * x + triangle.slope_y * y


@kernel
def index(offset: float, per_metre: float, count: int) -> int:
    return min(max(int(offset * per_metre), 0), count - 1)


@kernel
def layer_at(cells: Cells, z: float) -> int:
    return cells.layers[index(z - cells.z, 4.0, len(cells.layers))]


@kernel
def file_body(body: Record, mesh: Mesh, cells: Cells) -> None:
    """Note the patch and the cell that a body is in."""
    triangle = mesh.triangles[body.triangle]
    row = layer_at(cells, height(triangle, body.x, body.y)) * cells.rows
    row += index(body.y - cells.y, cells.per_metre, cells.rows)
    body.patch, body.cell = (
        triangle.patch,
        row * cells.columns + index(body.x - cells.x, cells.per_metre, cells.columns),
    )


@stage
def sort_bodies(crowd: Crowd, cells: Cells) -> None:
    """Take a new snapshot from the moved bodies, by a stable counting sort that drops those who have gone."""
    starts, clock = cells.starts, crowd.clock[0]
    for cell in range(len(starts)):
        starts[cell] = 0
    for slot in range(clock.bodies):
        if crowd.moved[slot].state < GONE:
            starts[crowd.moved[slot].cell] += 1
    total = 0
    for cell in range(len(starts)):
        total += starts[cell]
        starts[cell] = total
    for slot in range(clock.bodies - 1, -1, -1):
        body = crowd.moved[slot]
        if body.state < GONE:
            starts[body.cell] -= 1
            crowd.bodies[starts[body.cell]] = body
    clock.bodies = total
