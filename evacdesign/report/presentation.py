"""The choices of title, logo, paper and units, checked before any time is spent on simulating."""

import io
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import ValidationError

from evacdesign.errors import InputError
from evacdesign.scenario import Report

if TYPE_CHECKING:
    from evacdesign.project import Project

LOGO_PIXELS = (1200, 400)  # over 500 dots an inch at the size that it is printed


def presented(project: "Project", **choices: object) -> "Project":
    """The project with those choices that are not None in place of its `[report]` table's."""
    report = overruled(project.setup.report, **choices)
    if report.logo:
        read_logo(report.logo)
    return replace(project, setup=project.setup.model_copy(update={"report": report}))


def overruled(report: Report, **choices: object) -> Report:
    given = report.model_dump(exclude_unset=True) | {key: value for key, value in choices.items() if value is not None}
    try:
        return Report.model_validate(given)
    except ValidationError as error:
        problem = error.errors()[0]
        fix = problem["msg"].replace("Input should be", "Make it").replace("String should have", "Give it")
        raise InputError(f"The report's {problem['loc'][0]} cannot be {problem['input']!r:.60}. {fix}.") from None


def read_logo(path: Path) -> bytes:
    """A picture as a PNG, no larger than is of use."""
    from PIL import Image, ImageOps

    if not path.is_file():
        raise InputError(f"There is no logo at {path}. Give the path of a PNG or JPEG file.")
    try:
        with Image.open(path, formats=("PNG", "JPEG", "GIF", "BMP", "TIFF")) as picture:
            logo = ImageOps.exif_transpose(picture).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(f"The logo {path} cannot be read as a picture. Save it as a PNG or JPEG file.") from None
    logo.thumbnail(LOGO_PIXELS)
    logo.save(png := io.BytesIO(), "PNG")
    return png.getvalue()
