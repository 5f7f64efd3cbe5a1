"""Random numbers from a counter, the same on any number of threads."""

import numpy as np

from evacdesign.compiling import kernel


@kernel
def uniform(seed: int, person: int, draw: int) -> float:
    """In [0, 1), by SplitMix64's mixing function."""
    bits = np.uint64(seed) + np.uint64(person) * np.uint64(0x9E3779B97F4A7C15)
    bits += np.uint64(draw) * np.uint64(0xD1B54A32D192ED03)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) / 2.0**53


@kernel
def bell(seed: int, person: int, draw: int) -> float:
    """Mean 0 and variance 1: the sum of two uniform numbers."""
    return (uniform(seed, person, 2 * draw) + uniform(seed, person, 2 * draw + 1) - 1.0) * 6.0**0.5
