"""Plain Monte Carlo: draw h_a, x and y, and count the gains under each threshold or average a kernel."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.channel.variates import slices
from fso_outage.metrics.kernels import Kernel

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
    ((_, law),) = channel.fading.laws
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


class Average:
    """The mean of values that come in batches, and its standard error."""

    def __init__(self) -> None:
        self._first_mean, self._count, self._sums = 0.0, 0, np.zeros(3)

    @property
    def _unit(self) -> float:
        return max(self._first_mean, 1e-60)

    def add(self, values: Array) -> None:
        # As shares of the first batch's mean, whose powers neither underflow nor cancel.
        self._first_mean = self._first_mean if self._count else float(values.mean())
        excess = (values - self._first_mean) / self._unit
        squares = excess * excess
        self._count += len(values)
        self._sums += excess.sum(), squares.sum(), np.square(squares).sum()

    def result(self) -> tuple[float, float, float]:
        """The mean, its error, and how many equal samples would make up that error as these do."""
        (first, second, fourth), count, unit = self._sums.tolist(), self._count, self._unit
        error = unit * math.sqrt(max(second / count - (first / count) ** 2, 0) / max(count - 1, 1))
        carrying = second**2 / fourth if fourth else count * (self._first_mean > 1e-60)
        return self._first_mean + unit * first / count, error, carrying


def sample_mean(
    kernel: Kernel, channel: Channel, log_threshold: Array, samples: int, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """The kernel's `Average` over one link's gains, at each threshold. No bits are drawn."""
    (constant, batches), averages = _draws(channel, samples, rng), [Average() for _ in log_threshold]
    for batch in batches:
        log_gain = batch.astype(float) + constant
        for point, average in enumerate(averages):
            average.add(kernel.take(point).steady(log_gain - log_threshold[point]))
    mean, error, count = np.transpose([average.result() for average in averages])
    # A gain that was not drawn may well outweigh so few.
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
