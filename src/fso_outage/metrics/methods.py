"""The four methods. Each gives a kernel's mean, its absolute error and its warnings."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.metrics import asymptotic, validity
from fso_outage.metrics.exact import exact_mean
from fso_outage.metrics.kernels import OUTAGE, Kernel
from fso_outage.metrics.result_warnings import ResultWarning
from fso_outage.metrics.simulation import monte_carlo
from fso_outage.metrics.simulation.importance import importance_mean
from fso_outage.metrics.simulation.streams import each_channel, identity

PROMISED_ACCURACY = 1e-8
Answer = tuple[Array, Array, Array]


class Problem(NamedTuple):
    """The mean of the kernel's g(ln h − log_threshold) at some points, each on its row of the channel."""

    kernel: Kernel
    channel: Channel
    log_threshold: Array
    rows: Array
    samples: int
    seed: int


def _underflow(kernel: Kernel) -> ResultWarning:
    return ResultWarning.UNDERFLOW if kernel is OUTAGE else ResultWarning.RATE_UNDERFLOW


def _exact(problem: Problem) -> Answer:
    kernel, channel, log_threshold, rows = problem[:4]
    value, error = exact_mean(kernel, channel, log_threshold, rows)
    flags = ResultWarning.INACCURATE.where(~(error <= PROMISED_ACCURACY * value + 1e-305))
    if (tiny := value < 1e-300).any():
        # A step on a steady gain is truly 0.
        positive = channel.is_random | (kernel is not OUTAGE)
        flags |= _underflow(kernel).where(tiny & positive[rows])
    return value, error, flags


def _asymptotic(problem: Problem) -> Answer:
    kernel, channel, log_threshold, rows = problem[:4]
    flags = validity.asymptote_flags(channel)[rows]
    if kernel is OUTAGE:
        value = asymptotic.asymptotic_outage(channel, log_threshold, rows)
    else:
        value = asymptotic.asymptotic_mean(kernel, channel, log_threshold, rows)
        flags = np.where(np.isnan(value), flags, 0)
    flags |= np.where(np.isnan(value), 0, validity.asymptote_bound_flags(channel)[rows])
    flags |= (
        ResultWarning.ASYMPTOTE_ABOVE_ONE if kernel is OUTAGE else ResultWarning.ASYMPTOTE_ABOVE_HALF
    ).where(value > kernel.limit)
    return np.minimum(value, kernel.limit), np.full_like(value, np.nan), flags


def _few(kernel: Kernel, count: Array) -> Array:
    return (ResultWarning.FEW_OUTAGES if kernel is OUTAGE else ResultWarning.FEW_SAMPLES).where(
        count < monte_carlo.FEW
    )


def _monte_carlo(problem: Problem) -> Answer:
    kernel, channels, log_threshold, rows, samples, seed = problem
    results = np.empty((3, len(rows)))
    for channel, at in each_channel(channels, rows):
        rng = monte_carlo.generator(seed, identity(channel))
        if kernel is OUTAGE:
            outages = monte_carlo.count_outages(channel, log_threshold[at], samples, rng)
            results[:, at] = outages / samples, monte_carlo.standard_error(outages, samples), outages
        else:
            results[:, at] = monte_carlo.sample_mean(
                kernel.take(at), channel, log_threshold[at], samples, rng
            )
    value, error, count = results
    return value, error, _few(kernel, count)


def _importance(problem: Problem) -> Answer:
    kernel, channels, log_threshold, rows, samples, seed = problem
    results, thresholds = np.empty((3, len(rows))), log_threshold.tolist()
    for channel, at in each_channel(channels, rows):
        for point in at:
            rng = monte_carlo.generator(seed, identity(channel, thresholds[point]))
            results[:, point] = importance_mean(kernel.take(point), channel, thresholds[point], samples, rng)
    value, error, count = results
    return value, error, _few(kernel, count) | _underflow(kernel).where((count > 0) & (value == 0))


METHODS: dict[str, Callable[[Problem], Answer]] = {
    "exact": _exact,
    "asymptotic": _asymptotic,
    "monte-carlo": _monte_carlo,
    "importance": _importance,
}
