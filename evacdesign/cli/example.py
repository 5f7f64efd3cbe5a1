"""`evacdesign example`."""

import shutil
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from evacdesign.files import refuse_existing, replacing

PACKAGE = Path(__file__).resolve().parents[1]


class Example(StrEnum):
    OFFICE = "office"
    HALL = "hall"


def bundled_plans() -> Path:
    """Within the package once it is installed, and beside it in a checkout."""
    return PACKAGE / "plans" if (PACKAGE / "plans").is_dir() else PACKAGE.parent / "plans"


def example(
    name: Annotated[Example, typer.Argument(help="A three-floor office, or a crowded hall.")] = Example.OFFICE,
) -> None:
    """Copy a plan to try into this folder."""
    copy = Path(f"{name}.dxf")
    original = bundled_plans() / copy
    if not (copy.is_file() and copy.read_bytes() == original.read_bytes()):
        refuse_existing(copy, "Move it, or run this in another folder.")
        with replacing(copy) as draft:
            shutil.copyfile(original, draft)
    typer.echo(f"{copy} is in this folder. Try: evacdesign assess {copy}")
