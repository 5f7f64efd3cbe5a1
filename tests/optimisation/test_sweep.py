import pytest

from evacdesign import InputError, studies
from evacdesign.optimisation.axes import parse_axis, parse_values
from evacdesign.optimisation.sweep import design_at
from tests.optimisation.projects import fabric_of, room


def test_values_are_a_list_or_a_range():
    assert parse_values("0.9:1.8:0.3") == (0.9, 1.2, 1.5, 1.8)
    assert parse_values("calm, 0.5,panic") == ("calm", 0.5, "panic")


def test_time_falls_with_width_and_rises_with_people():
    found = studies.sweep(room(), ["Main.width=0.7,1.8,9", "occupants=8,24"], runs=2, jobs=1)
    times = {cell.values: cell.flow_time_s and cell.flow_time_s.mean for cell in found.cells}
    assert times[0.7, 24] > 1.5 * times[1.8, 24]
    assert times[0.7, 24] > 1.5 * times[0.7, 8]
    assert times[9, 8] is None
    assert "would not fit" in found.cells[-1].remark
    assert found.everyone_out


def test_a_pillar_follows_a_door_that_is_shifted():
    project = room()
    axes = [parse_axis(text, project.building) for text in ("Main.shift=-0.5", "Main.pillar_radius=0.3")]
    design = design_at(fabric_of(project), axes, (-0.5, 0.3), [])
    assert design.built(project.building).exits[0].line.bounds == pytest.approx((0, 1.5, 0, 2.4))
    assert design.obstacles[0].centre == pytest.approx((1.8, 1.95))


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["occupants"], "needs a name and its values"),
        (["ocupants=1,2"], 'Did you mean "occupants"'),
        (["occupants=1.5"], "occupants cannot be 1.5"),
        (["occupants=9:1:1"], "is no range"),
        (["occupants=1:1e9:1"], "from 1 to 100 values"),
        (["hazard=bored"], "no hazard level"),
        (["parameters.sped=1"], 'Did you mean "speed"'),
        (["D7.width=1"], 'no door "D7"'),
        (["Main.width=nan"], "numbers of metres"),
        (["Main.width=20,30"], "cannot be built"),
        (["Main.gap=1,2"], "needs something to stand there"),
        (["occupants=1", "occupants=2"], "two different things"),
    ],
)
def test_bad_axes_are_named(vary, words):
    with pytest.raises(InputError, match=words):
        studies.sweep(room(), vary)


def test_a_plan_is_no_better_than_itself():
    found = studies.compare(room(people=6), room(people=6), runs=2, jobs=1)
    assert found.time_gain.ci95 == (0, 0)
    assert all("could be chance" in verdict for verdict in found.verdicts())


def test_unlike_crowds_and_scenarios_are_pointed_out():
    found = studies.compare(room(people=3), room(people=4, scenario={"calibration": "measured"}), runs=2, jobs=1)
    assert "holds 3 people and the second 4" in next(found.notes())
    assert "Their scenarios differ too, in calibration." in found.notes()
