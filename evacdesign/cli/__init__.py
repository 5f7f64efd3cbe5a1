"""The command line. Each command parses, calls the library and prints; heavy imports happen inside it."""

import atexit
import gc
from collections.abc import Sequence
from typing import Annotated

import typer

from evacdesign.cli.assess import assess
from evacdesign.cli.compare import compare
from evacdesign.cli.endings import clear_endings
from evacdesign.cli.example import example
from evacdesign.cli.init import init
from evacdesign.cli.inspect import inspect
from evacdesign.cli.optimise import optimise
from evacdesign.cli.report import report
from evacdesign.cli.sweep import sweep
from evacdesign.cli.validate import validate
from evacdesign.workers import start_no_blas_threads

GC_OBJECTS = 100_000  # made between collections; at the usual 700, importing and reading take a third longer

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(assess)
app.command()(inspect)
app.command()(init)
app.command()(report)
app.command()(optimise)
app.command("optimize", hidden=True)(optimise)
app.command()(sweep)
app.command()(compare)
app.command()(example)
app.command()(validate)


def show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import distributions

        versions = [installed.version for installed in distributions(name="evacdesign")]
        typer.echo(f"evacdesign {versions[0] if versions else '(not installed)'}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=show_version, is_eager=True, help="Show the version and stop.")
    ] = False,
) -> None:
    """Read an architect's floor plan, evacuate it in simulation, and report."""


def main(arguments: Sequence[str] | None = None) -> None:
    start_no_blas_threads()
    gc.set_threshold(GC_OBJECTS)
    atexit.register(gc.freeze)  # nothing need be collected on the way out
    with clear_endings():
        app(arguments, prog_name="evacdesign")
