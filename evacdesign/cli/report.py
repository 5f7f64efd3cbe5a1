"""`evacdesign report`, and the options of every command that writes a PDF."""

from pathlib import Path
from typing import Annotated

import typer

Title = Annotated[str | None, typer.Option(metavar="TEXT", help="The report's title. Default: the project's name.")]
Logo = Annotated[Path | None, typer.Option(metavar="FILE", help="A PNG or JPEG for the head of each page.")]
Paper = Annotated[str | None, typer.Option(metavar="SIZE", help="a4 or letter. Default: a4.")]
Units = Annotated[str | None, typer.Option(metavar="NAME", help="metres or feet, in the PDF. Default: metres.")]
