"""Render shots with pyvista: `python child.py SHOT.npz...` writes SHOT.png for each.

It runs as a process of its own, because VTK crashes where there is no OpenGL. It imports nothing of evacdesign.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyvista

FIGURE = (
    (0.07, 0.0),
    (0.135, 0.45),
    (0.155, 0.68),
    (0.05, 0.77),
    (0.1, 0.84),
    (0.095, 0.94),
    (0.0, 1.0),
)  # radius, height
MANY_PEOPLE = 5000  # more are drawn with fewer faces


def quads(points: Any, faces: Any, colours: Any) -> pyvista.PolyData:
    mesh = pyvista.PolyData.from_regular_faces(points.reshape(-1, 3), faces.reshape(-1, 4))
    mesh.point_data["colours"] = colours
    return mesh


def crowd(feet: Any, clothes: Any, stature: Any) -> pyvista.PolyData:
    """A turned figure for each person, like a chess pawn."""
    profile, around = (np.array(FIGURE), 8) if len(feet) < MANY_PEOPLE else (np.add(FIGURE[::3], (0.05, 0)), 4)
    angles = np.linspace(0, 2 * np.pi, around, endpoint=False)
    ring = np.outer(np.cos(angles), np.array([np.linalg.norm(stature), 0, 0])) + np.outer(
        np.sin(angles), np.cross(stature, (1, 0, 0))
    )
    figure = profile[:, :1, None] * ring + profile[:, 1:, None] * stature
    numbers = np.arange(len(feet) * len(profile) * around).reshape(len(feet), len(profile), around)
    beside = np.roll(numbers, -1, axis=2)
    faces = np.stack([numbers[:, :-1], beside[:, :-1], beside[:, 1:], numbers[:, 1:]], axis=-1)
    return quads(feet[:, None, None] + figure, faces, np.repeat(clothes, len(profile) * around, axis=0))


def render(plotter: pyvista.Plotter, path: Path) -> None:
    with np.load(path, allow_pickle=False) as stored:
        shot = dict(stored)
    plotter.clear_actors()
    fabric = quads(shot["faces"], np.arange(4 * len(shot["faces"])), np.repeat(shot["colours"], 4, axis=0))
    plotter.add_mesh(fabric, scalars="colours", rgb=True, lighting=False, render=False)
    if len(shot["feet"]):
        people = crowd(shot["feet"], shot["clothes"], shot["stature"])
        plotter.add_mesh(people, scalars="colours", rgb=True, ambient=0.45, diffuse=0.65, render=False)
    (x, y), (width, height) = shot["window"].reshape(2, 2).mean(axis=0), np.ptp(shot["window"].reshape(2, 2), axis=0)
    plotter.window_size = shot["pixels"].tolist()
    plotter.camera_position = [(x, y, fabric.bounds[5] + width + height), (x, y, 0), (0, 1, 0)]
    plotter.camera.parallel_projection, plotter.camera.parallel_scale = True, height / 2
    plotter.reset_camera_clipping_range()
    plotter.render()
    plotter.screenshot(path.with_suffix(".png"))


if __name__ == "__main__":
    window = pyvista.Plotter(off_screen=True, notebook=False)
    window.set_background("white")
    window.enable_anti_aliasing("msaa", multi_samples=4)
    for name in sys.argv[1:]:
        render(window, Path(name))
    window.close()
