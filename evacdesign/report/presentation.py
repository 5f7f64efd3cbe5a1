"""The choices of title, logo, paper and units, checked before any time is spent on simulating."""

import io
from dataclasses import replace
from pathlib import Path

from evacdesign.errors import InputError
from evacdesign.project import Project
from evacdesign.project.messages import with_values
from evacdesign.scenario import Report

LOGO_PIXELS = (1200, 400)  # over 500 dots an inch at the size that it is printed


def presented(project: Project, **choices: object) -> Project:
    """The project with those choices that are not None in place of its `[report]` table's."""
    report = overruled(project.setup.report, **choices)
    if report.logo:
        read_logo(report.logo)
    return replace(project, setup=project.setup.model_copy(update={"report": report}))


def overruled(report: Report, **choices: object) -> Report:
    return with_values(report, choices, "The report's ")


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
