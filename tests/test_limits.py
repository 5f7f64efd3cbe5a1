from pathlib import Path

import pytest

from evacdesign import scenario
from evacdesign.drawing import limits
from evacdesign.errors import InputError
from evacdesign.project import from_dict, load, shapes, text
from tests.project.samples import ONE_ROOM, SQUARE


def test_manual_states_the_limits_that_hold():
    manual = (Path(__file__).parents[1] / "docs" / "formats.md").read_text(encoding="utf-8")
    for stated in (
        f"{limits.FILE_BYTES // 10**6} MB",
        f"{limits.NESTING} deep",
        f"{limits.MARKS:,}",
        f"{limits.POINTS:,}",
        f"{text.LARGEST_BYTES // 10**6} MB",
        f"{shapes.LARGEST_FLOOR_M:,.0f} m across",
        f"{scenario.MOST_PEOPLE:,}",
        f"{scenario.LONGEST_S:,.0f} s",
    ):
        assert f"| {stated} |" in manual


@pytest.mark.parametrize(
    "tables",
    [
        {"crowd": [{"count": 1_000_001}]},
        {"crowd": [{"arrivals": [86_401]}]},
        {"scenario": {"occupants": 1_000_001}},
        {"scenario": {"time_limit": 86_401}},
        {"scenario": {"runs": 10_001}},
    ],
)
def test_too_many_people_or_seconds_are_refused(tables):
    with pytest.raises(InputError, match="less than or equal to"):
        from_dict({"floor": [{"walkable": SQUARE}], **tables})


def test_project_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "LARGEST_BYTES", 50)
    (tmp_path / "a.toml").write_text(ONE_ROOM, encoding="utf-8")
    with pytest.raises(InputError, match="that a project file may be"):
        load(tmp_path / "a.toml")
