"""The verdict, from the rest of summary.json."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from evacdesign.codes.survey import UNREVIEWED
from evacdesign.words import counted, duration, listed, people

Summary: TypeAlias = Mapping[str, Any]


def verdict_of(summary: Summary, *, comparable: bool) -> dict[str, Any]:
    """`comparable` is whether the hydraulic time should be near the simulated one."""
    counts = Counter(check["status"] for check in summary["checks"])
    reasons = [*failures(summary), *harms(summary), *doubts(summary, comparable)]
    if not summary["everyone_out"]:
        status = "not-out"
        headline = f"Not everyone gets out: {people(summary['not_out'])} of {summary['occupants']:,} stay inside."
        headline = headline.replace(" stay ", " stays ") if summary["not_out"] == 1 else headline
    else:
        status = "fail" if counts["fail"] else "review" if reasons else "pass"
        ending = {
            "fail": f"but {counted(counts['fail'], 'check')} fail{'s' * (counts['fail'] == 1)}.",
            "review": "and no check fails, but some points need review.",
            "pass": "and every check passes.",
        }
        headline = f"Everyone is out in {duration(summary['flow_time_s']['mean'])}, {ending[status]}"
    tally = {"passed": counts["pass"], "failed": counts["fail"], "not_assessed": counts["not-assessed"]}
    return {"status": status, "headline": headline, "reasons": reasons, **tally}


def titles(summary: Summary, status: str) -> str:
    return listed(check["title"].lower() for check in summary["checks"] if check["status"] == status)


def failures(summary: Summary) -> Iterator[str]:
    if summary["at_refuge"]:
        yield f"Waiting at a refuge, for help with the stairs: {people(summary['at_refuge'])}."
    if failed := titles(summary, "fail"):
        yield f"Failed: {failed}."


def harms(summary: Summary) -> Iterator[str]:
    for name, case in [
        ("In the main scenario", summary),
        *((f'In "{one["name"]}"', one) for one in summary["what_ifs"]),
    ]:
        if case["not_out"] and case is not summary:
            yield f"{name}, {people(case['not_out'])} cannot get out."
        if harmed := max(case["crush"]["endangered"]["max"], case["crush"]["injured"]["max"]):
            yield f"{name}, the crush is dangerous for up to {people(harmed)}."
        failed = [one for one in case.get("limits", ()) if one["status"] == "fail" and one["rule"] != "everyone-out"]
        if failed:
            yield f"{name}, a limit is not met: {listed(one['title'].lower() for one in failed)}."


def doubts(summary: Summary, comparable: bool) -> Iterator[str]:
    if skipped := titles(summary, "not-assessed"):
        yield f"Not assessed: {skipped}."
    guesses = [guess for check in summary["checks"] if check["status"] == "pass" for guess in check["assumed"]]
    yield from dict.fromkeys([*[UNREVIEWED] * summary["needs_review"], *guesses])
    if comparable and summary["hydraulic"]["agrees"] is False and summary["hydraulic"]["ratio"] < 1:
        yield f"The hydraulic calculation gives a much longer time, {duration(summary['hydraulic']['time_s'])}."
