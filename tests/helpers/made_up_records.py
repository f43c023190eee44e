"""Made-up samples that the tests of fitting share."""

import numpy as np
from scipy import signal, stats

POWER = stats.exponweib.rvs(3, 1.2, size=3000, random_state=0)


def normals(count, memory, seed=0):
    """Standard normal values whose correlation falls by `memory` a sample."""
    noise = np.random.default_rng(seed).standard_normal(count + 2000)
    return signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)[2000:]
