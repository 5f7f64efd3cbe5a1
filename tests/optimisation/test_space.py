import re
from pathlib import Path

import numpy as np
import pytest

from evacdesign import InputError, studies
from evacdesign.building import edits
from evacdesign.optimisation.changes import BASELINE, Design, Move, NewExit, Pillar, Site, Widen
from evacdesign.optimisation.queueing import Queueing
from evacdesign.optimisation.study import open_lab, space_of
from evacdesign.project.brief import CATALOGUE_M, Costs, LockTable, Optimise, VariableTable
from tests.optimisation.projects import MAIN, WIDTH_ONLY, room

BACK = {"name": "Back", "line": [[8, 2], [8, 2.9]]}
TWO_ROOMS = "MULTIPOLYGON (((0 0, 8 0, 8 5, 0 5, 0 0)), ((8.2 0, 14 0, 14 5, 8.2 5, 8.2 0)))"


def opened(project, extra_width=1.0):
    with studies.open_trials(1, None, None) as trials:
        lab = open_lab(project, studies.briefed(project, extra_width=extra_width), trials)
    return lab, space_of(lab)


@pytest.fixture(scope="module")
def two_exits():
    return opened(room(people=55, exit=[MAIN, BACK]), 1.9)


def test_every_design_keeps_to_the_budget_and_the_catalogue(two_exits):
    lab, space = two_exits
    choices = space.choices(np.random.default_rng(0).random((200, len(space.free))))
    designs = [space.design(choice) for choice in choices]
    changes = [change for design in designs for change in design.changes]
    assert {change.kind for change in changes} == {"width", "position", "exit", "pillar", "guide-wall"}
    assert max(design.extra_width_m for design in designs) == pytest.approx(1.9)
    assert {change.width_m for change in changes if isinstance(change, Widen | NewExit)} <= set(CATALOGUE_M)
    assert space.cost(choices) == pytest.approx([design.cost(Costs()) for design in designs])
    assert (space.choices(space.points(choices)) == choices).all()
    allowed = [design for design in designs[:25] if lab.allows(design)]
    assert allowed
    for design in allowed:
        exits = design.built(space.building).exits
        assert sum(way.line.length for way in exits) == pytest.approx(1.8 + design.extra_width_m, abs=1e-3)


def test_a_design_that_would_fail_a_code_check_is_refused(two_exits):
    lab, _ = two_exits
    beside, apart = (Move("Room", "Back", Site((0.2, 0), (7.8, 0), at_m), 0.9) for at_m in (0.5, 7.0))
    assert lab.allows(Design((apart,)))
    assert not lab.allows(Design((beside,)))
    assert "Separation" in lab.refusals[Design((beside,))]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (Pillar("Room", (0.8, 2.5), 0.2), "gap under 0.9 m"),
        (NewExit("Room", Site((0, 0.2), (0, 4.8), 2.4), 0.9), "overlap"),
        (Widen("Room", "Main", Site((0, 2), (0, 3), 0.45), 0.9, 1.5), "not fit"),
    ],
)
def test_what_cannot_be_built_is_refused(two_exits, change, reason):
    assert not two_exits[0].allows(Design((change,)))
    assert reason in two_exits[0].refusals[Design((change,))]


def test_an_empty_room_keeps_its_way_out():
    crowd = [{"area": [[0, 0], [8, 0], [8, 5], [0, 5]], "count": 5}]
    lab, _ = opened(room(TWO_ROOMS, crowd=crowd, exit=[MAIN, {"name": "Own", "line": [[14, 2], [14, 2.9]]}]))
    design = Design((Move("Room", "Own", Site((0.2, 0), (7.8, 0), 6.0), 0.9),))
    assert not lab.allows(design)
    assert lab.refusals[design] == "a room would have no way out"


def test_variables_follow_the_queue_to_an_inner_door():
    crowd = [{"area": [[9, 0], [14, 0], [14, 5], [9, 5]], "count": 30}]
    wide = {"name": "Main", "line": [[0, 1], [0, 4]]}
    lab, space = opened(
        room(TWO_ROOMS, crowd=crowd, exit=[wide], door=[{"name": "Inner", "line": [[8.1, 2], [8.1, 2.9]]}])
    )
    assert space.doorways[0].door.id == "Inner"
    choice = np.zeros(len(space.counts), int)
    choice[[1, *space.columns(len(space.doorways))]] = (4, 1, 3, 0, 0)
    design = space.design(choice)
    assert edits.find_door(design.built(space.building), "Inner")[1].width_m == pytest.approx(1.35)
    assert design.obstacles[0].centre == pytest.approx((8.2 + 1.0 + 0.2, 2.45))
    assert lab.allows(design)


def test_the_estimate_follows_sfpe_flows():
    lab, space = opened(room(people=60, variable=WIDTH_ONLY, optimise={"widths": [1.8]}))
    queues = np.exp(Queueing(space, lab.baseline, lab.first_run).estimate(np.array([[0, 0], [0, 1]]))[:, 1]) - 1
    assert queues == pytest.approx([60 / (1.3 * 0.6), 60 / (1.3 * 1.5)], rel=0.01)
    assert space.design(np.array([0, 0])) == BASELINE


def test_listed_bounds_and_locks_hold():
    variables = [{"kind": "width", "door": "Main", "min": 1.2, "max": 1.5}, {"kind": "exit", "area": [[5, -1], [7, 0]]}]
    width, new = opened(room(people=5, variable=variables))[1].doorways
    assert width.widths == pytest.approx((0.9, 1.2, 1.35, 1.5))
    assert all(5 <= x <= 7 and y == 0 for site in new.sites for x, y in site.line(1.0))
    space = opened(room(people=5, lock=[{"door": "Main"}], optimise={"kinds": ["width", "position", "exit"]}))[1]
    assert [one.words().split(":")[0] for one in space.variables] == ["A new exit on Room"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"variable": [{"kind": "width", "door": "D9"}]}, r'\[\[variable\]\] 1: There is no door "D9"'),
        ({"variable": [{"kind": "width"}]}, "give door"),
        ({"variable": [{"kind": "pillar"}]}, "only one of them"),
        ({"variable": [{"kind": "width", "door": "Main", "min": 3}]}, "no catalogue width"),
        ({"variable": WIDTH_ONLY, "lock": [{"door": "Main"}]}, "is locked"),
        ({"variable": [{"kind": "exit", "area": [[3, 2], [4, 3]]}]}, "no outer wall there"),
        ({"variable": [{"kind": "exit", "floor": "Room"}], "optimise": {"ground": []}}, "not taken to be at ground"),
        ({"lock": [{"door": "D9"}]}, r"\[\[lock\]\] 1"),
        ({"optimise": {"ground": ["Yard"]}}, 'no floor "Yard"'),
        ({"optimise": {"costs": {"pillar": -1}}}, "costs.pillar"),
    ],
)
def test_bad_tables_are_named(tables, words):
    with pytest.raises(InputError, match=words):
        opened(room(people=2, **tables))


def test_manual_names_every_key():
    manual = (Path(__file__).parents[2] / "docs" / "optimise.md").read_text(encoding="utf-8")
    for table in (Optimise, Costs, VariableTable, LockTable):
        assert [key for key in table.model_fields if not re.search(rf"[`.]{key}\b", manual)] == []
