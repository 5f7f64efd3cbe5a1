"""The models in plain numpy, from docs/models.md: all pairs, no cells, no walls, and everyone bound due east."""

import numpy as np

EAST = np.array([1.0, 0.0])
TURNS = np.radians([0, -5, 5, -11, 11, -18, 18, -26, 26, -36, 36, -48, 48, -62, 62, -75])


def pairs(places):
    """From each person to each other: offsets, distances (infinite to oneself) and unit vectors."""
    offsets = places[None] - places[:, None]
    distances = np.linalg.norm(offsets, axis=2) + np.diag(np.full(len(places), np.inf))
    return offsets, distances, offsets / distances[..., None]


def step(places, velocities, wanted, radii, masses, rules):
    """One implicit step under the contact law."""
    dt = rules.time_step
    _, distances, normals = pairs(places)
    overlaps = np.maximum(radii + radii[:, None] - distances, 0)
    along = normals[..., :, None] * normals[..., None, :] * (overlaps > 0)[..., None, None]
    drag = dt * (rules.damping * along + rules.friction * overlaps[..., None, None] * (np.eye(2) - along))
    inertia = masses[:, None, None] * np.eye(2) + rules.stiffness * dt**2 / 2 * along.sum(axis=1)
    drive = masses * np.expm1(dt / rules.relaxation)
    matrix = inertia + drive[:, None, None] * np.eye(2) + drag.sum(axis=1)
    impulse = np.einsum("iab,ib->ia", inertia, velocities) + np.einsum("ijab,jb->ia", drag, velocities)
    impulse += drive[:, None] * wanted - dt * rules.stiffness * (overlaps[..., None] * normals).sum(axis=1)
    velocities = np.linalg.solve(matrix, impulse[..., None])[..., 0]
    return places + dt * velocities, velocities


def helbing(places, radii, masses, speeds, rules):
    """The velocities that people want."""
    _, distances, normals = pairs(places)
    forces = rules.repulsion * np.exp((radii + radii[:, None] - distances) / rules.repulsion_range)
    forces *= rules.anisotropy + (1 - rules.anisotropy) * (1 + normals @ EAST) / 2
    return speeds[:, None] * EAST - (rules.relaxation / masses)[:, None] * (forces[..., None] * normals).sum(axis=1)


def gaps(offsets, widths, angle):
    """Free distance along a heading to each disc, how far ahead each lies, and whether it is in the lane."""
    ahead, aside = offsets @ (np.cos(angle), np.sin(angle)), offsets @ (-np.sin(angle), np.cos(angle))
    return ahead - np.sqrt(np.maximum(widths**2 - aside**2, 0)), ahead, np.abs(aside) < widths


def anticipatory(own, places, velocities, radii, person, rules):
    """The velocity that one person wants. `person` holds their state, as after its update for this decision."""
    speed = np.linalg.norm(velocities[own])
    haste = 1 + person["level"] * rules.haste * person["impatience"]
    free = person["speed"] * (1 + person["level"] * (rules.run_factor - 1)) * haste
    sight = np.clip(radii[own] + rules.widest + 0.35 + 2 * speed, 1.0, rules.sight)
    offsets, distances = (table[own] for table in pairs(places)[:2])
    seen = (distances < radii[own] + rules.widest + 0.25) | ((distances < sight) & (offsets[:, 0] > -0.3))
    offsets, distances, others, widths = offsets[seen], distances[seen], velocities[seen], radii[seen] + radii[own]

    def score(angle):
        wide = np.minimum(widths + rules.personal_space + rules.sway * min(speed, 1), distances)
        gap, ahead, in_lane = gaps(offsets, wide, angle)
        limits = np.maximum(others[:, 0], 0) + free / (free - np.minimum(others[:, 0], 0)) * gap / rules.horizon
        blocking = in_lane & (ahead > 0) & (offsets[:, 0] >= -radii[own])
        promise = limits[blocking].min(initial=min(free, speed + sight / rules.horizon))
        habit = person["heading_x"] * np.cos(angle) + person["heading_y"] * np.sin(angle)
        return (max(promise, 0) + 0.02) * (np.cos(angle) + rules.persistence * habit - rules.directness)

    def polite(angle):
        kept = 1 - min(
            rules.keeping_up * person["roused"] + rules.closing_up * person["rivalry"] * person["impatience"], 0.9
        )
        gap, ahead, in_lane = gaps(offsets, np.minimum(widths + kept * rules.personal_space, distances), angle)
        parting = (others - velocities[own]) @ (np.cos(angle), np.sin(angle))
        gap += parting * np.where(parting < 0, rules.foresight, rules.eagerness)
        least = rules.nudge * ((offsets[:, 0] <= 0) & (np.cos(angle) > 0.8))
        time_gap = kept * rules.time_gap
        allowed = np.maximum(gap / time_gap, least)[in_lane & (ahead > 0.1 * distances)].min(initial=100)
        return min(free * min(np.cos(angle) / 0.8, 1) ** 2, allowed / np.cbrt(1 + (allowed / free) ** 3))

    angle = max(TURNS, key=score)
    if np.cos(angle) <= 0.8 and (polite(angle) < 0.02 or person["stuck"] > rules.patience):
        angle = 0.0
    push = rules.push * person["level"] ** 2 * (1 + person["impatience"]) / 2
    return polite(angle) * np.array([np.cos(angle), np.sin(angle)]) + push * (free - polite(angle)) * EAST
