"""Random buildings, drawn with random habits, are read back as they were."""

import pytest

from tests.recognise.habits import Habits
from tests.recognise.round_trip import round_trip


@pytest.mark.parametrize("seed", range(25))
def test_a_random_building_is_read_back(seed, tmp_path):
    faults, _ = round_trip(seed, tmp_path)
    assert faults == [], Habits.random(seed)
