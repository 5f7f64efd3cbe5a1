"""Have a child process render some shots while other work goes on, and fall back on matplotlib if it fails."""

import os
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from PIL import Image

TIME_LIMIT_S = 60.0  # of waiting for it: a few seconds is usual
CHILD = Path(__file__).with_name("child.py")
FALLBACK = "The 3D views were drawn with matplotlib, more simply, because {}. No result is affected."
NO_OPENGL = "pyvista could not render here (it needs OpenGL: on Linux, install Mesa’s EGL)"

Shot = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Rendering:
    shots: Sequence[Shot]
    paths: Sequence[Path]
    child: subprocess.Popen[bytes] | None

    def pictures(self) -> tuple[list[Image.Image], str | None]:
        """Wait for them. With them comes a note, if they are the fallback's."""
        try:
            if self.child is not None and self.child.wait(TIME_LIMIT_S) == 0:
                pictures = [opened(path.with_suffix(".png")) for path in self.paths]
                if all(picture.getcolors(2) is None for picture in pictures):  # a faulty driver gives blank ones
                    return pictures, None
            reason = NO_OPENGL
        except subprocess.TimeoutExpired:
            stop(self.child)
            reason = f"pyvista took more than {TIME_LIMIT_S:g} s"
        except OSError:
            reason = NO_OPENGL
        from evacdesign.report.scene.fallback import paint

        return [paint(shot) for shot in self.shots], FALLBACK.format(reason)


@contextmanager
def rendering(shots: Sequence[Shot]) -> Iterator[Rendering]:
    """The child does not outlive the block. It is a fresh interpreter, so it never runs the user's script again."""
    with TemporaryDirectory(prefix="evacdesign-", ignore_cleanup_errors=True) as folder:
        paths = [Path(folder, f"{number}.npz") for number in range(len(shots))]
        for path, shot in zip(paths, shots, strict=True):
            np.savez(path, **shot)
        child = start(paths, folder)
        try:
            yield Rendering(shots, paths, child)
        finally:
            stop(child)


def start(paths: Sequence[Path], folder: str) -> subprocess.Popen[bytes] | None:
    search = os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path[1:])  # the first is the script's folder
    try:
        return subprocess.Popen(
            [sys.executable or "", "-P", str(CHILD), *map(str, paths)],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": search},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return None


def stop(child: subprocess.Popen[bytes] | None) -> None:
    if child is not None:
        child.kill()
        child.wait()


def opened(path: Path) -> Image.Image:
    with Image.open(path) as picture:
        return picture.convert("RGB")
