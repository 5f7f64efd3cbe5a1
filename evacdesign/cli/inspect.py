"""`evacdesign inspect`."""

import typer

from evacdesign.cli.common import Json, Out, Plans, Scale, print_findings, print_json, results_folder
from evacdesign.files import together


def inspect(plans: Plans, out: Out = None, scale: Scale = None, as_json: Json = False) -> None:
    """Show what was understood, in words and as pictures."""
    from evacdesign.navigation import build_mesh
    from evacdesign.project import load
    from evacdesign.report.inspection import describe, in_words, write_pictures

    project = load(*plans, scale=scale)
    mesh = build_mesh(project.building)
    with together(keep=project.inputs):
        pictures = write_pictures(project.building, mesh, results_folder(out, project.name))
    description = describe(project.building, mesh)
    if as_json:
        print_json(description)
        return
    typer.echo(in_words(project.name, description))
    print_findings(project.building)
    typer.echo(f"Check against the drawing: {', '.join(map(str, pictures))}")
    if project.building.needs_review:
        typer.echo("Correct or accept each in a project file; `evacdesign init` writes one to start from.")
