"""The one contact law: Helbing's body force and sliding friction, with Grabowski's damping and gravity.

A step solves (m + dt m / tau + dt C) v' = m v + dt (m w / tau + F + C u) for the new velocity v', where w is the
wanted velocity, u a neighbour's, and C the friction and damping of the contacts. Explicit friction would blow up.
Each contact also adds k dt^2 / 2 of mass along its normal, which keeps light, tightly packed bodies stable
and leaves forces at rest unchanged. What is spent on moving that mass is not borne by the body.
"""

from typing import NamedTuple

from evacdesign.compiling import kernel
from evacdesign.crowd.kernels.state import MOST_TOUCHED, Mesh, Rules
from evacdesign.navigation.kernels.geometry import length, towards
from evacdesign.navigation.records import Indices, Record, Records

GRAVITY = 9.81


class Balance(NamedTuple):
    """The system [[xx, xy], [xy, yy]] v' = (x, y), the normal forces on a body at rest, and the sum of the normals."""

    xx: float
    xy: float
    yy: float
    x: float
    y: float
    squeeze: float
    nx: float
    ny: float


@kernel
def touch(
    total: Balance, own: Record, nx: float, ny: float, overlap: float, vx: float, vy: float, rules: Rules
) -> Balance:
    """Add a contact with something that lies along the unit vector (nx, ny), and moves at (vx, vy)."""
    dt, force = rules.time_step, rules.stiffness * overlap
    mass, damping, friction = rules.stiffness * dt * dt / 2, dt * rules.damping, dt * rules.friction * overlap
    normal = damping * (vx * nx + vy * ny) + mass * (own.vx * nx + own.vy * ny) - dt * force
    sliding = friction * (vy * nx - vx * ny)
    return Balance(
        total.xx + (mass + damping) * nx * nx + friction * ny * ny,
        total.xy + (mass + damping - friction) * nx * ny,
        total.yy + (mass + damping) * ny * ny + friction * nx * nx,
        total.x + normal * nx - sliding * ny,
        total.y + normal * ny + sliding * nx,
        total.squeeze + force - rules.damping * (vx * nx + vy * ny),
        total.nx + nx,
        total.ny + ny,
    )


@kernel
def growth(x: float) -> float:
    """exp(x) - 1 for a small x. With it in place of dt / tau, a body that touches nothing relaxes exactly."""
    return x * (1.0 + x * (0.5 + x / 6))


@kernel
def new_velocity(
    mesh: Mesh, motions: Records, slot: int, effort: Record, touched: Indices, rules: Rules
) -> tuple[float, float, float]:
    """A body's velocity after one step, and the sum of the normal forces on it."""
    own, drive = motions[slot], effort.mass * growth(rules.time_step / rules.relaxation)
    inertia = effort.mass + drive
    x, y = effort.mass * own.vx + drive * effort.wanted_x, effort.mass * own.vy + drive * effort.wanted_y
    total = Balance(inertia, 0.0, inertia, x, y, 0.0, 0.0, 0.0)
    for number in range(effort.bodies):
        other = motions[touched[number]]
        dx, dy, width = other.x - own.x, other.y - own.y, own.radius + other.radius
        if dx * dx + dy * dy < width * width:
            distance = max(length(dx, dy), 1e-9)
            total = touch(total, own, dx / distance, dy / distance, width - distance, other.vx, other.vy, rules)
    for number in range(MOST_TOUCHED, MOST_TOUCHED + effort.walls):
        dx, dy = towards(mesh.edges[touched[number]], own.x, own.y)
        distance = max(length(dx, dy), 1e-9)
        if distance < own.radius:
            total = touch(total, own, dx / distance, dy / distance, own.radius - distance, 0.0, 0.0, rules)
    x, y = total.x, total.y
    if effort.lean and total.squeeze > 0.0:  # someone on a stair holds their own weight until they press on others
        ground = mesh.triangles[effort.triangle]
        weight = effort.lean * effort.mass * GRAVITY * rules.time_step / (1.0 + ground.slope_x**2 + ground.slope_y**2)
        x, y = x - weight * ground.slope_x, y - weight * ground.slope_y
    determinant = total.xx * total.yy - total.xy * total.xy
    vx, vy = (total.yy * x - total.xy * y) / determinant, (total.xx * y - total.xy * x) / determinant
    spent = rules.stiffness * rules.time_step / 2 * ((own.vx - vx) * total.nx + (own.vy - vy) * total.ny)
    return vx, vy, max(total.squeeze + rules.damping * (vx * total.nx + vy * total.ny) - spent, 0.0)
