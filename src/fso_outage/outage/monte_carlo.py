"""Plain Monte Carlo: draw h_a, x and y, and count the gains under each threshold or average a kernel."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.channel.variates import slices
from fso_outage.outage.kernels import Kernel

SAMPLES_AT_ONCE = 1 << 16
CONFIDENCE = 0.95
# With fewer samples than this behind it, an estimate says little.
FEW = 10
# Up to this many thresholds, a pass over the samples for each is the fastest way to count.
MOST_LIMITS_COMPARED = 24
BINS = 1 << 13


def generator(seed: int, *job: int) -> np.random.Generator:
    """A stream that depends only on the seed and on the job's own identity."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=job)))


def _counter(limits: Array) -> Callable[[Array], Array]:
    """A function that counts how many values lie under each limit, exactly, while sorting only a few."""
    if len(limits) <= MOST_LIMITS_COMPARED:
        return lambda values: np.array([np.count_nonzero(values < limit) for limit in limits])
    lowest = limits.min()
    scale = np.float32(BINS / max(float(limits.max() - lowest), 1e-30))

    def bins(values: Array) -> Array:
        """Never falling as the value rises, so a value in a lower bin than a limit's is under that limit."""
        with np.errstate(over="ignore"):
            places = (values - lowest) * scale + 1
        return np.clip(places, 0, BINS + 3, out=places).astype(np.int32).astype(np.intp)

    own, holds_a_limit = bins(limits), np.zeros(BINS + 4, bool)
    holds_a_limit[own] = True

    def count(values: Array) -> Array:
        sure, unsure = np.zeros(BINS + 4, np.intp), []
        for part in slices(len(values)):
            places = bins(values[part])
            sure += np.bincount(places, minlength=BINS + 4)
            unsure.append(values[part].take(holds_a_limit.take(places, mode="clip").nonzero()[0]))
        sure[own] = 0
        return sure.cumsum()[own] + np.sort(np.concatenate(unsure)).searchsorted(limits)

    return count


def _draws(channel: Channel, samples: int, rng: np.random.Generator) -> tuple[float, Iterator[Array]]:
    """The constant part of ln h, which stays in double precision, and the rest of it a batch at a time."""
    ((_, law),) = channel.laws
    constant_loss, draw_loss = channel.pointing.sampler()

    def batches() -> Iterator[Array]:
        for start in range(0, samples, SAMPLES_AT_ONCE):
            count = min(SAMPLES_AT_ONCE, samples - start)
            log_gain = law.draw(rng, count)
            log_gain -= draw_loss(rng, count)
            yield log_gain

    return channel.log_aligned_gain.item() - constant_loss, batches()


def count_outages(channel: Channel, log_threshold: Array, samples: int, rng: np.random.Generator) -> Array:
    """How many of `samples` gains of one link fall under each threshold. Memory is constant."""
    constant, batches = _draws(channel, samples, rng)
    counts, count_under = np.zeros(len(log_threshold), np.int64), None
    for log_gain in batches:
        count_under = count_under or _counter((log_threshold - constant).astype(log_gain.dtype))
        counts += count_under(log_gain)
    return counts


def mean_and_error(total: Real, total_of_squares: Real, samples: int) -> tuple[Real, Real, Real]:
    """The mean, its standard error, and how many equal samples would carry as much of it as these do."""
    mean = total / samples
    error = np.sqrt(np.maximum(total_of_squares / samples - mean**2, 0) / max(samples - 1, 1))
    return mean, error, np.where(total_of_squares > 0, total**2 / np.maximum(total_of_squares, 1e-320), 0)


def sample_mean(
    kernel: Kernel, channel: Channel, log_threshold: Array, samples: int, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """`mean_and_error` of the kernel over one link's gains, at each threshold. No bits are drawn."""
    constant, batches = _draws(channel, samples, rng)
    totals = np.zeros((2, len(log_threshold)))
    for batch in batches:
        log_gain = batch.astype(float) + constant
        for point, threshold in enumerate(log_threshold):
            values = kernel.steady(log_gain - threshold)
            totals[:, point] += values.sum(), np.square(values).sum()
    mean, error, count = mean_and_error(totals[0], totals[1], samples)
    # A fade that was not drawn may well outweigh so few.
    return mean, np.maximum(error, (count < FEW) * kernel.limit / samples), count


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
