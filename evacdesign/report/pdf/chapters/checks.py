"""The rule set's checks, and the project's own limits."""

from collections import defaultdict
from collections.abc import Sequence

from evacdesign.report.pdf.book import Book
from evacdesign.report.pdf.chapters.wording import (
    COUNT,
    STATUSES,
    Entry,
    check_figures,
    named_place,
    say_what_is_left_out,
)
from evacdesign.report.pdf.tables import Cell, Column, Note, figures
from evacdesign.report.pdf.text import Strong, Text
from evacdesign.report.pdf.units import NO_FIGURE

MOST_A_RULE = 8  # rows for one rule and status; a tower can fail the same rule on every floor
MARKS = {"unchecked": "†", "official": "§", "user": "‡"}
SOURCES = {
    "second-hand": "A figure with no mark is second-hand: it agrees with a transcription of the code.",
    "unchecked": "† Unchecked: the figure is from memory.",
    "official": "§ The rule file’s author read the figure in the official text.",
    "user": "‡ Not from the rule set.",
}
HEADINGS = {"fail": "Checks that fail", "not-assessed": "Checks that were not assessed", "pass": "Checks that pass"}
CAPTIONS = {
    "fail": "Failures, the worst of each rule first",
    "not-assessed": "What could not be assessed, and why",
    "pass": "The tightest pass of each rule",
}


def write(book: Book, summary: Entry) -> None:
    code, verdict = summary["code"], summary["verdict"]
    book.chapter("Checks")
    tally = f"{verdict['passed']:,} pass, {verdict['failed']:,} fail, and {verdict['not_assessed']:,} not assessed. "
    book.text(f"Against {code['title']}, {code['edition']}: ", Strong(tally), book.prose(code["caveat"]))
    rules: dict[str, list[Entry]] = defaultdict(list)
    for check in summary["checks"]:
        rules[check["rule"]].append(check)
    overview(book, list(rules.values()))
    sources = {check["source"] for check in summary["checks"]}
    counting = "The passes of one rule on one floor count as one."
    book.text(" ".join([*(words for source, words in SOURCES.items() if source in sources), counting]), small=True)
    for status, heading in HEADINGS.items():
        groups = [sorted((c for c in checks if c["status"] == status), key=margin) for checks in rules.values()]
        if shown := [check for group in groups for check in group[: 1 if status == "pass" else MOST_A_RULE]]:
            book.section(heading)
            details(book, summary, shown, CAPTIONS[status])
            if status != "pass":
                say_what_is_left_out(book, shown, [check for group in groups for check in group], "such checks")
    basis(book, code)


def margin(check: Entry) -> float:
    """How far it is on the safe side, as a share of what is required."""
    if not check["required"] or check["provided"] is None:
        return float("inf") if check["status"] == "pass" else float("-inf")
    return (check["provided"] / check["required"] - 1) * (1 if check["bound"] == "at-least" else -1)


def marked_clause(checks: Sequence[Entry]) -> str:
    return "; ".join(
        dict.fromkeys(f"{check['clause']}\u00a0{MARKS.get(check['source'], '')}".strip() for check in checks)
    )


def overview(book: Book, rules: Sequence[Sequence[Entry]]) -> None:
    rows: list[list[Cell]] = []
    for checks in rules:
        counts = {status: sum(check["status"] == status for check in checks) for status in STATUSES}
        worst = next(status for status, count in counts.items() if count)
        numbers = [
            COUNT(counts[status]) if counts[status] else NO_FIGURE for status in ("pass", "fail", "not-assessed")
        ]
        rows.append([checks[0]["title"], marked_clause(checks), STATUSES[worst], *numbers])
    columns = [Column("Rule", 3.2), Column("Clause", 2.7), Column("Result", 1.3)]
    book.table(
        "The rules at a glance", [*columns, figures("Pass", 0.6), figures("Fail", 0.6), figures("Not assessed")], rows
    )


def details(book: Book, summary: Entry, checks: Sequence[Entry], caption: str) -> None:
    rows: list[Sequence[Cell] | Note] = []
    for check, following in zip(checks, [*checks[1:], None], strict=True):
        where = named_place(check["subject"], check, summary)
        rows.append(
            [
                Strong(check["title"]),
                marked_clause([check]),
                where,
                *check_figures(check, book.units),
                STATUSES[check["status"]],
            ]
        )
        if (words := explanation(book, check)) and (following is None or words != explanation(book, following)):
            rows.append(Note(words))
    columns = [
        Column("Rule", 2.9),
        Column("Clause", 1.7),
        Column("Where", 2.3),
        figures("Required", 1.35),
        figures("Provided", 1.2),
    ]
    book.table(caption, [*columns, figures("Result", 1.25 if checks[0]["status"] == "not-assessed" else 0.75)], rows)


def explanation(book: Book, check: Entry) -> Text:
    words = [book.prose(check["reason"])] if check["reason"] else []
    if check["assumed"]:
        words += [Strong(" Rests on a guess: "), book.prose(" ".join(check["assumed"]))]
    return words


def basis(book: Book, code: Entry) -> None:
    lists = {
        "What was assumed": "assumptions",
        "What does not apply": "not_applicable",
        "What is not checked": "not_covered",
    }
    if any(code[key] for key in lists.values()):
        book.section("Basis of the checks")
    for title, key in lists.items():
        book.bullets(map(book.prose, code[key]), title)
