"""`evacdesign report`, and the options of every command that writes a PDF."""

from pathlib import Path
from typing import Annotated

import typer

Title = Annotated[str | None, typer.Option(metavar="TEXT", help="The report's title. Default: the project's name.")]
Logo = Annotated[Path | None, typer.Option(metavar="FILE", help="A PNG or JPEG for the head of each page.")]
Paper = Annotated[str | None, typer.Option(metavar="SIZE", help="a4 or letter. Default: a4.")]
Units = Annotated[str | None, typer.Option(metavar="NAME", help="metres or feet, in the PDF. Default: metres.")]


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
