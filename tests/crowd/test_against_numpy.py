import numpy as np
import pytest
from shapely import box

from evacdesign.crowd.simulation import Evacuation
from tests import buildings
from tests.crowd import plain
from tests.crowd.scenes import rectangle, simulation

OPEN_GROUND = buildings.one_floor(box(0, 0, 90, 60), buildings.way_out("East", (90, 0), (90, 60)))


def quick_behind_slow(count, seconds, **scenario):
    """A run in which the crowd has had time to close up, far from any wall."""
    crowds = [
        {"area": rectangle(x, 27, x + 4, 33), "count": count, "speed": speed} for x, speed in ((10, 1.8), (14, 0.2))
    ]
    evacuation = Evacuation(simulation(OPEN_GROUND, *crowds, **scenario), seed=1)
    evacuation.advance(round(seconds / evacuation.interval_s))
    return evacuation


def snapshot(evacuation):
    bodies = np.sort(evacuation.crowd.moved, order="person")
    places, velocities = (np.column_stack([bodies[x], bodies[y]]).astype(float) for x, y in ("xy", ("vx", "vy")))
    return places, velocities, bodies["radius"].astype(float)


def test_helbing_kernel_follows_the_plain_equations():
    parameters = {"noise": 0, "calm_haste": 0, "anisotropy": 0.6, "sight": 3, "relaxation": 0.1}
    evacuation = quick_behind_slow(40, 1.0, model="helbing", parameters=parameters)
    (places, velocities, radii), people, rules = snapshot(evacuation), evacuation.crowd.people, evacuation.rules
    assert people["crush"].max() > 10
    for _ in range(20):
        wanted = plain.helbing(places, radii, people["mass"], people["speed"], rules)
        places, velocities = plain.step(places, velocities, wanted, radii, people["mass"], rules)
    evacuation.advance(20)
    assert np.abs(snapshot(evacuation)[0] - places).max() < 0.003


@pytest.mark.parametrize("hazard", [0, 1])
def test_anticipatory_kernel_follows_the_plain_equations(hazard):
    evacuation = quick_behind_slow(80, 2.0, hazard=hazard, calibration="measured", parameters={"noise": 0})
    (places, velocities, radii), rules = snapshot(evacuation), evacuation.rules
    people = evacuation.crowd.people.copy()
    evacuation.crowd.moved["due"] = 0  # everyone decides now
    for name in ("roused", "rivalry"):  # on parallel routes nobody has rivals, so give them some
        evacuation.crowd.people[name] = np.linspace(0, 1, len(people))
    evacuation.advance(1)
    for name in ("impatience", "stuck", "roused", "rivalry"):
        people[name] = evacuation.crowd.people[name]
    wanted = np.array([plain.anticipatory(k, places, velocities, radii, people[k], rules) for k in range(len(people))])
    _, after, turned = snapshot(evacuation)
    intervals = np.sort(evacuation.crowd.moved, order="person")["due"] - 20
    stepped = velocities
    for _ in range(rules.steps):
        places, stepped = plain.step(places, stepped, wanted, turned, people["mass"], rules)
    held = wanted + (velocities - wanted) * np.exp(-0.1 * intervals / rules.relaxation)[:, None]
    errors = np.linalg.norm(after - np.where(intervals[:, None] > 1, held, stepped), axis=1)
    assert np.linalg.norm(after - velocities, axis=1).mean() > 0.02
    assert np.median(errors) < 1e-4
    assert np.mean(errors < 0.01) > 0.95  # the rest meet a body that the kernel holds still for the interval
