import pytest

from evacdesign.report.exports.names import distinct_stems


@pytest.mark.parametrize(
    ("names", "stems"),
    [
        (["Ground floor", "../../up", "CON", "一层"], ["Ground-floor", "up", "CON-", "一层"]),
        (["A/B", "a b", "A-B-2", "???", "!!!"], ["A-B", "a-b-2", "A-B-2-2", "unnamed", "unnamed-2"]),
        (["\u00c9tage", "E\u0301tage"], ["\u00c9tage", "\u00c9tage-2"]),
    ],
)
def test_any_floor_names_give_files_of_their_own(names, stems):
    assert distinct_stems(names) == stems
