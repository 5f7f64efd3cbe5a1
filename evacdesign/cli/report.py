"""`evacdesign report`."""

from pathlib import Path
from typing import Annotated

import typer

from evacdesign.cli.common import (
    Logo,
    Paper,
    Title,
    Units,
)


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `evacdesign assess` wrote.")],
    title: Title = None,
    logo: Logo = None,
    paper: Paper = None,
    units: Units = None,
) -> None:
    """Make report.pdf again from stored results, without simulating. An option not given stays as it was."""
    from evacdesign.report.pdf.assessment import remake
    from evacdesign.report.store import PDF

    for note in remake(folder, title=title, logo=logo, paper=paper, units=units):
        typer.echo(f"Note: {note}", err=True)
    typer.echo(f"The report is {folder / PDF}")
