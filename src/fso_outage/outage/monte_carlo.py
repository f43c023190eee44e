"""Plain Monte Carlo: draw h_a, x and y, and count the gains under each threshold."""

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.channel.variates import normal_pair

SAMPLES_AT_ONCE = 1 << 16
CONFIDENCE = 0.95


def generator(seed: int, *job: int) -> np.random.Generator:
    """A stream that depends only on the seed and on the job's own identity."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=job)))


def count_outages(channel: Channel, log_threshold: Array, samples: int, rng: np.random.Generator) -> Array:
    """How many of `samples` gains of one link fall under each threshold. Memory is constant."""
    ((_, law),) = channel.laws
    jitter, boresight = (pair[0] for pair in channel.scaled_pointing)
    # The constant part of ln h stays with the thresholds, in double precision.
    limits = log_threshold - channel.log_aligned_gain + np.sum(boresight**2)
    counts = np.zeros(len(limits), np.int64)
    for start in range(0, samples, SAMPLES_AT_ONCE):
        count = min(SAMPLES_AT_ONCE, samples - start)
        log_gain = law.draw(rng, count)
        for normal, sigma, mu in zip(
            normal_pair(rng, count), jitter.tolist(), boresight.tolist(), strict=True
        ):
            excess = normal * sigma**2
            excess += 2 * sigma * mu
            excess *= normal
            log_gain -= excess
        log_gain.sort()
        counts += log_gain.searchsorted(limits.astype(log_gain.dtype))
    return counts


def standard_error(outages: Real, samples: Real) -> Array:
    """The binomial standard error. It stays near 1/samples when no sample, or every one, is out."""
    share = np.clip(outages, 0.5, samples - 0.5) / samples
    return np.maximum(np.sqrt(share * (1 - share) / samples), 1 / np.asarray(samples))


def confidence_interval(outages: Real, samples: Real) -> tuple[Array, Array]:
    """The Clopper–Pearson 95 % interval, which holds for any count, zero included."""
    tail = (1 - CONFIDENCE) / 2
    low = special.betaincinv(np.maximum(outages, 1), samples - outages + 1, tail)
    high = special.betaincinv(outages + 1, np.maximum(samples - outages, 1), 1 - tail)
    return np.where(outages > 0, low, 0.0), np.where(outages < samples, high, 1.0)
