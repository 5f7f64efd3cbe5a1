"""`evacdesign example`."""

import shutil
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from evacdesign.files import refuse_existing, replacing

PACKAGE = Path(__file__).resolve().parents[1]
SVG_FLOORS = ["office-ground.svg", "office-first.svg", "office-second.svg"]


class Example(StrEnum):
    OFFICE = "office"
    OFFICE_SVG = "office-svg"
    HALL = "hall"


def bundled_plans() -> Path:
    """Within the package once it is installed, and beside it in a checkout."""
    return PACKAGE / "plans" if (PACKAGE / "plans").is_dir() else PACKAGE.parent / "plans"


def example(
    name: Annotated[
        Example, typer.Argument(help="A three-floor office, the same as one SVG a floor, or a crowded hall.")
    ] = Example.OFFICE,
) -> None:
    """Copy a plan to try into this folder."""
    names = SVG_FLOORS if name == Example.OFFICE_SVG else [f"{name}.dxf"]
    for copy in map(Path, names):
        original = bundled_plans() / copy
        if not (copy.is_file() and copy.read_bytes() == original.read_bytes()):
            refuse_existing(copy, "Move it, or run this in another folder.")
            with replacing(copy) as draft:
                shutil.copyfile(original, draft)
    typer.echo(f"The plan is in this folder. Try: evacdesign assess {' '.join(names)}")
