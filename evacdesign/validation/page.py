"""The results as a Markdown page with plots. page.md holds its fixed text."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from string import Template

from evacdesign.crowd.models import CALIBRATIONS, PARAMETERS
from evacdesign.files import together, write_text
from evacdesign.validation.case import Row
from evacdesign.validation.cases import GROUPS
from evacdesign.validation.plots import write_picture
from evacdesign.validation.running import Result, verdict

PICTURES = "validation"
STATUS_WORDS = {"fail": "**FAIL**", "does-not-hold": "**does not hold**"}


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, cells))} |" for cells in (head, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(head), *lines[1:]])


def by_group(results: Sequence[Result]) -> dict[str, list[Result]]:
    grouped = {group: [result for result in results if result.case.group == group] for group in GROUPS}
    return {group: own for group, own in grouped.items() if own}


def group_cells(group: str, results: Sequence[Result]) -> list[object]:
    counts = Counter(row.status for result in results for row in result.rows)
    pairs = ((counts["pass"], counts["fail"]), (counts["holds"], counts["does-not-hold"]))
    scores = [f"{met} of {met + missed}" if met + missed else "" for met, missed in pairs]
    return [f"[`{group}`](#{group})", GROUPS[group], len(results), *scores]


def missed(results: Sequence[Result]) -> str:
    failures = [
        (link(result), row.what, row.expected, row.obtained)
        for result in results
        for row in result.rows
        if row.status == "fail"
    ]
    doubtful = [link(result) for result in results if any(row.status == "does-not-hold" for row in result.rows)]
    parts = [table(("Case", "Criterion", "Expected", "Obtained"), failures) if failures else "No criterion fails."]
    if doubtful:
        parts.append(f"Comparisons that do not hold are in {', '.join(doubtful)}.")
    return "\n\n".join(parts)


def link(result: Result) -> str:
    return f"[{result.case.name}](#{result.case.name})"


def calibration_table() -> str:
    names = [name for name in PARAMETERS if any(name in values for values in CALIBRATIONS.values())]
    rows = [
        (f"`{name}`", *(f"{values.get(name, PARAMETERS[name].value):g}" for values in CALIBRATIONS.values()))
        for name in names
    ]
    return table(("Parameter", *(f"`{name}`" for name in CALIBRATIONS)), rows)


def row_cells(row: Row) -> tuple[str, ...]:
    return row.what, row.expected, row.obtained, STATUS_WORDS.get(row.status, row.status) + ", fitted" * row.fitted


def section(result: Result) -> list[str]:
    case = result.case
    seeds = "One seed." if result.seeds == 1 else f"{result.seeds} seeds."
    parts = [f"### {case.name}", f"**{case.title}.** {case.set_up} {seeds}"]
    parts += [f"*Deviations:* {case.deviations}"] if case.deviations else []
    parts.append(table(("What", "Expected", "Obtained", "Status"), map(row_cells, result.rows)))
    parts += [f"![{case.title}]({PICTURES}/{case.name}.png)"] if result.charts else []
    return parts


def group_sections(group: str, results: Sequence[Result]) -> list[str]:
    """A source that the whole group shares is given once."""
    sources = {result.case.source for result in results}
    parts = [f"## {group}", f"{GROUPS[group]}." + (f" *Source:* {min(sources)}." if len(sources) == 1 else "")]
    for result in results:
        parts += section(result) + ([f"*Source:* {result.case.source}."] if len(sources) > 1 else [])
    return parts


def write_page(results: Sequence[Result], folder: Path, command: str) -> Path:
    """`command` is the one that gives these results again."""
    grouped, path = by_group(results), folder / "validation.md"
    head = ("Group", "What", "Cases", "Criteria met", "Comparisons that hold")
    text = Template(Path(__file__).with_name("page.md").read_text(encoding="utf-8")).substitute(
        command=command,
        verdict=verdict(results),
        groups=table(head, [group_cells(group, own) for group, own in grouped.items()]),
        missed=missed(results),
        calibrations=calibration_table(),
        cases="\n\n".join(part for group, own in grouped.items() for part in group_sections(group, own)),
    )
    with together():
        write_text(path, text)
        for result in results:
            if result.charts:
                write_picture(result.charts, folder / PICTURES / f"{result.case.name}.png")
    return path
