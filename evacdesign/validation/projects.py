"""Write a case's trials as project files, which `evacdesign assess` runs as they stand."""

from collections.abc import Mapping
from pathlib import Path

import tomli_w

from evacdesign.files import write_text
from evacdesign.validation.case import Case
from evacdesign.validation.running import tables_of


def write_projects(
    case: Case, folder: Path, *, seeds: int, parameters: Mapping[str, float], seed: int | None = None
) -> list[Path]:
    paths = []
    for key, trial in case.trials().items():
        name = "-".join(map(str, (case.name, *(key if isinstance(key, tuple) else (key,)))))
        note = " It is stopped on purpose with people inside." if trial.cut_short else ""
        tables = {"format": 1, "name": name} | tables_of(trial, seeds, parameters, seed)
        paths.append(folder / f"{name}.toml")
        write_text(
            paths[-1], f"# {case.title}: a trial of `evacdesign validate {case.name}`.{note}\n{tomli_w.dumps(tables)}"
        )
    return paths
