"""The effective sample size of a correlated record, and confidence intervals by the block bootstrap."""

import math

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real

FEWEST_BLOCKS, MOST_BLOCKS = 10, 200
# A block holds about this many independent samples.
INDEPENDENT_PER_BLOCK = 4
RESAMPLES = 200
# With fewer independent samples, the blocks are too short and the intervals too narrow.
FEWEST_INDEPENDENT = INDEPENDENT_PER_BLOCK * FEWEST_BLOCKS
_LONGEST_SERIES = 2**17


def independent_samples(values: Array) -> float:
    """The effective sample size: the number of values over the sum of their autocorrelation.

    The sum is cut off as Geyer (1992) does.
    """
    run = math.ceil(len(values) / _LONGEST_SERIES)
    # The variance of the mean is the same when it is worked out from means of short runs.
    means = values[: len(values) // run * run].reshape(-1, run).mean(axis=1)
    means = means - means.mean()
    size = 1 << (2 * len(means)).bit_length()
    covariance = np.fft.irfft(np.abs(np.fft.rfft(means, size)) ** 2)[: len(means) // 2 * 2] / len(means)
    pairs = covariance[::2] + covariance[1::2]
    total = 2 * pairs[np.logical_and.accumulate(pairs > 0)].sum() - covariance[0]
    variance = values.var()
    return float(len(values) * variance / max(run * total, variance, 1e-300))


def blocks_of(count: int, independent: float) -> Array:
    """The index of the bootstrap block of each of `count` samples."""
    blocks = int(np.clip(independent / INDEPENDENT_PER_BLOCK, FEWEST_BLOCKS, MOST_BLOCKS))
    return np.arange(count) * blocks // count


def draws(blocks: int) -> Array:
    """The bootstrap's resamples, with a row for each that says how many times it has each block.

    The seed is fixed, so that a fit gives the same result each time.
    """
    return np.random.default_rng(0).multinomial(blocks, np.full(blocks, 1 / blocks), RESAMPLES).astype(float)


def t_quantile(blocks: int, confidence: float = 0.95) -> float:
    """Student's t: the half-width, in standard errors, of an interval from so many blocks."""
    return float(special.stdtrit(blocks - 1, (1 + confidence) / 2))


def interval(resampled: Array, estimate: Array | float, blocks: int) -> tuple[Array, Array]:
    """The 95 % interval from a row for each resample. It is widened for few blocks, as Student's is."""
    tail = special.ndtr(-t_quantile(blocks) * np.sqrt(blocks / (blocks - 1)))
    low, high = np.quantile(resampled, [tail, 1 - tail], axis=0, method="nearest")
    return np.minimum(low, estimate), np.maximum(high, estimate)


def with_interval(stem: str, unit: str, value: Real, resampled: Array, count: int) -> dict[str, float]:
    """The columns of an estimate and its interval from `count` blocks. They are NaN if the estimate is."""
    low, high = (np.nan, np.nan) if np.isnan(value) else interval(resampled.ravel(), value, count)
    return {f"{stem}{unit}": float(value), f"{stem}_low{unit}": float(low), f"{stem}_high{unit}": float(high)}


def short_record_warnings(independent: float) -> list[str]:
    warning = (
        f"the record has only about {independent:.0f} independent samples, "
        "so even the intervals are too narrow: measure for longer"
    )
    return [warning] if independent < FEWEST_INDEPENDENT else []
