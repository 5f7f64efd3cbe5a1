import numpy as np
import pytest
from scipy import stats

from evacdesign.optimisation import Design, Gain
from evacdesign.optimisation.changes import Pillar
from evacdesign.optimisation.merit import on_front
from evacdesign.optimisation.paired import holm, time_words
from evacdesign.optimisation.proof import Proof
from tests.optimisation.projects import FormulaLab, widening

USEFUL, IDLE, PILLAR = widening("D1"), widening("D2"), Pillar("Room", (2, 2), 0.3)


def saving(**seconds):
    return lambda design, model: 100.0 - sum(seconds.get(getattr(one, "door", ""), 0) for one in design.changes)


def recommendation(lab, designs):
    proof = Proof(lab, 16)
    return proof.recommended(proof.confirmed(designs, proof.baseline()))


def test_a_gain_is_students_paired_test():
    before, after = np.array([150.0, 161, 148, 155, 158]), np.array([120.0, 126, 121, 122, 128])
    gain, reference = Gain.of(before, after), stats.ttest_rel(before, after)
    assert gain.ci95 == pytest.approx(tuple(reference.confidence_interval()))
    assert gain.p == pytest.approx(reference.pvalue / 2)
    assert time_words(gain) == "31 s sooner, give or take 4"
    assert Gain.of(before, before).p == 1


def test_holm_stops_at_the_first_failure():
    assert holm([0.03, 0.001, 0.026, 0.016], 0.05) == [False, True, False, True]


def test_front_leaves_out_only_the_beaten():
    assert on_front(np.array([(0, 9), (1, 5), (2, 5), (3, 1)])).tolist() == [True, True, False, True]


def test_luck_is_seldom_confirmed_and_a_real_gain_nearly_always():
    designs = [Design((widening(f"D{number}"),)) for number in range(4)]
    lucky = sum(recommendation(FormulaLab(saving(), seed=seed), designs) is not None for seed in range(200))
    found = [recommendation(FormulaLab(saving(D2=6), seed=seed), designs) for seed in range(20)]
    assert lucky <= 10
    assert sum(one is not None and one.design == designs[2] for one in found) >= 19


def test_a_change_that_does_nothing_is_taken_out():
    both = Design((USEFUL, IDLE))
    kept = [Proof(FormulaLab(saving(D1=5), seed=seed), 16).pruned(both).changes for seed in range(40)]
    assert kept.count((USEFUL,)) >= 34


def test_one_of_two_changes_that_do_the_same_is_kept():
    lab = FormulaLab(lambda design, model: 80.0 if design.changes else 100.0)
    assert len(Proof(lab, 16).pruned(Design((USEFUL, IDLE))).changes) == 1


def test_a_design_that_traps_anyone_is_no_finalist():
    proof = Proof(FormulaLab(lambda design, model: np.nan if design.changes else 100.0), 16)
    assert proof.confirmed([Design((USEFUL,))], proof.baseline()) == []
    assert "left someone inside" in proof.notes[0]


def test_speed_bought_with_crush_force_is_not_recommended():
    proof = Proof(FormulaLab(saving(D1=20), lambda design, model: 2000.0 + 1500 * len(design.changes)), 16)
    finalists = proof.confirmed([Design((USEFUL,))], proof.baseline())
    assert finalists[0].confirmed
    assert proof.recommended(finalists) is None


@pytest.mark.parametrize("borne_out", [True, False])
def test_a_pillar_stays_only_if_a_second_model_agrees(borne_out):
    lab = FormulaLab(lambda design, model: 100.0 - 15 * (PILLAR in design.changes and (model is None or borne_out)))
    proof = Proof(lab, 16)
    assert bool(proof.pruned(Design((PILLAR,))).changes) == borne_out
    assert "second model, helbing" in proof.notes[0]
    assert "experiments with people have not borne that out" in proof.notes[1]


def test_each_effect_is_that_of_leaving_the_change_out():
    proof = Proof(FormulaLab(saving(D1=30, D2=10)), 40)
    finalist = proof.explained(proof.confirmed([Design((USEFUL, IDLE))], proof.baseline())[0])
    assert [effect.time.mean for effect in finalist.effects.values()] == pytest.approx([30, 10], abs=1.5)
