"""How much a correlated record knows: its independent samples, and intervals from blocks of it."""

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real

FEWEST_BLOCKS, MOST_BLOCKS = 10, 200
# A block is this many times as long as the run of samples that is worth one.
BLOCK_IN_RUNS = 4
RESAMPLES = 200
# With fewer independent samples, the blocks are too short and the intervals too narrow.
FEWEST_INDEPENDENT = BLOCK_IN_RUNS * FEWEST_BLOCKS
_LONGEST_SERIES = 2**17


def independent_samples(values: Array) -> float:
    """Their number over the sum of their autocorrelation, which is cut off as Geyer (1992) does."""
    run = -(-len(values) // _LONGEST_SERIES)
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
    """The block of each sample."""
    blocks = int(np.clip(independent / BLOCK_IN_RUNS, FEWEST_BLOCKS, MOST_BLOCKS))
    return np.arange(count) * blocks // count


def draws(blocks: int) -> Array:
    """How many times each resampled record has each block. The seed is fixed, so that a fit repeats."""
    return np.random.default_rng(0).multinomial(blocks, np.full(blocks, 1 / blocks), RESAMPLES).astype(float)


def student(blocks: int, confidence: float = 0.95) -> float:
    """The standard errors in an interval from so many blocks."""
    return float(special.stdtrit(blocks - 1, (1 + confidence) / 2))


def interval(resampled: Array, estimate: Array | float, blocks: int) -> tuple[Array, Array]:
    """The 95 % interval from a row for each resample. It is widened for few blocks, as Student's is."""
    tail = special.ndtr(-student(blocks) * np.sqrt(blocks / (blocks - 1)))
    low, high = np.quantile(resampled, [tail, 1 - tail], axis=0, method="nearest")
    return np.minimum(low, estimate), np.maximum(high, estimate)


def with_interval(stem: str, unit: str, value: Real, resampled: Array, count: int) -> dict[str, float]:
    """The columns of one estimate, which are empty if it is. `count` is that of the blocks."""
    ends = (np.nan, np.nan) if np.isnan(value) else interval(resampled.ravel(), value, count)
    return {
        f"{stem}{end}{unit}": float(each)
        for end, each in zip(("", "_low", "_high"), (value, *ends), strict=True)
    }


def too_few(independent: float) -> list[str]:
    warning = (
        f"the record has only about {independent:.0f} independent samples, "
        "so even the intervals are too narrow: measure for longer"
    )
    return [warning] * (independent < FEWEST_INDEPENDENT)
