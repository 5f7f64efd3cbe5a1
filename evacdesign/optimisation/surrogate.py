"""A guess at any design's flow time and force: the queueing estimate, corrected by the runs so far."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.optimize import Bounds, differential_evolution

from evacdesign.navigation.records import Floats, Indices
from evacdesign.optimisation.space import Space

POPULATION, GENERATIONS = 40, 25
RELAXED = 0.8  # the corrections' reach is its inverse, in the units of `Space.features`
TRUST = 0.05  # how firmly the estimate's own weights are held, against the evidence of one run
SHUNNED = 0.08  # a design that is not feasible counts as this share slower than its estimate
MOST_FITTED = 400  # designs; the fit's time grows as their cube


class Correction:
    """One figure's logarithm, as a weighted sum of the estimate's parts and a smooth function of the design."""

    def __init__(
        self,
        parts: Floats,
        features: Floats,
        values: Floats,
        runs: Floats,
        real: Indices,
        weights: Floats,
        noise: float,
    ) -> None:
        """Values that are not `real` only mark places to avoid. `noise` is one run's variance over the estimate's."""
        self.middle = parts[real].mean(axis=0)
        centred = parts - self.middle
        errors = (values - centred @ weights)[real]
        ridge = centred[real].T @ centred[real] + TRUST * noise * np.eye(len(weights))
        self.weights = weights + np.linalg.solve(ridge, centred[real].T @ (errors - errors.mean()))
        rest = values - centred @ self.weights
        rest[~real] = rest[real].mean() + SHUNNED
        best = np.argsort(values, kind="stable")[:MOST_FITTED]
        self.rest = RBFInterpolator(
            features[best],
            rest[best],
            smoothing=noise / runs[best],
            kernel="gaussian",
            epsilon=RELAXED,
            degree=0,
        )

    def __call__(self, parts: Floats, features: Floats) -> Floats:
        return (parts - self.middle) @ self.weights + self.rest(features)


def evolve(space: Space, loss: Callable[[Indices], Floats], starts: Indices, rng: np.random.Generator) -> Indices:
    """Every choice that scipy's differential evolution met while minimising a loss, the best first."""
    met: list[tuple[Indices, Floats]] = []

    def judged(points: Floats) -> Floats:
        choices = space.choices(points.T)
        met.append((choices, loss(choices)))
        return met[-1][1]

    size = min(POPULATION, 10 * len(space.free))
    population = rng.random((size, len(space.free)))
    population[: min(len(starts), size // 4)] = space.points(starts[: size // 4])
    differential_evolution(
        judged,  # type: ignore[arg-type]
        Bounds(np.zeros(len(space.free)), np.ones(len(space.free))),
        strategy="randtobest1bin",
        maxiter=min(GENERATIONS, 3 * len(space.free)),
        recombination=0.5,
        init=population,
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        seed=rng,
    )
    choices, losses = map(np.concatenate, zip(*met, strict=True))
    choices, first = np.unique(choices, axis=0, return_index=True)
    return choices[np.argsort(losses[first], kind="stable")]
