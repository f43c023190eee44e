"""Maximum likelihood on a histogram of the samples, so that its cost does not grow with their number."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fso_outage.analysis.fitting.families import Family
from fso_outage.analysis.fitting.newton import maximise
from fso_outage.arrays import Array

# Nodes in a standard deviation of ln power: for the search and the intervals, the maximum, and its value.
COARSE_NODES, PEAK_NODES, FINE_NODES = 12, 100, 1000
# The chance of a censored sample is a double-exponential rule over the depth under the floor.
_PLACES = np.arange(-3.2, 6.1, 0.2)
_DEPTHS = np.exp(_PLACES - np.exp(-_PLACES))
_LOG_WEIGHTS = np.log(0.2 * _DEPTHS * (1 + np.exp(-_PLACES)))
# Few enough for the work arrays to stay in the processor's cache.
_SAMPLES_AT_ONCE = 2**17


def _shares(offset: Array, fine: bool) -> dict[int, Array]:
    """How a sample is shared among the nodes about it.

    Two shares keep each sample's mean. Three keep its square too, but one of them is negative, which only a
    search that starts at the maximum can safely use.
    """
    if fine:
        return {-1: offset * (offset - 1) / 2, 0: 1 - offset**2, 1: offset * (offset + 1) / 2}
    return {0: 1 - offset, 1: offset}


@dataclass(frozen=True)
class Histogram:
    """A histogram of ln power, with a row of weights for each block of the record.

    Each sample is shared among the nodes about it. `censored` counts the samples under `floor`.
    `centre` and `deviation` are roughly the median and the spread.
    """

    nodes: Array
    weights: Array
    censored: Array
    floor: float
    centre: float
    deviation: float

    @classmethod
    def of(
        cls, levels: Array, counts: Array | None, block: Array, floor: float, nodes: int = COARSE_NODES
    ) -> Self:
        """The histogram of `levels`, which are ln power, with -inf for a censored sample.

        `counts` says how often each was seen, and `block` to which block it belongs.
        """
        blocks = block.max() + 1
        seen = np.isfinite(levels)
        censored = np.zeros(blocks)
        if not seen.all():
            censored += np.bincount(block[~seen], None if counts is None else counts[~seen], blocks)
            levels, block = levels[seen], block[seen]
            if counts is not None:
                counts = counts[seen]
        centre = np.average(levels, weights=counts)
        deviation = np.sqrt(np.average((levels - centre) ** 2, weights=counts))
        step = deviation / nodes
        lowest = levels.min()
        fine = nodes > COARSE_NODES
        # A fine histogram shares a sample about its nearest node, and a coarse one from the node below it.
        rounding = 0.5 if fine else 0.0
        width = int((levels.max() - lowest) / step + 1 + rounding) + 2
        flat = np.zeros(blocks * width)
        for start in range(0, len(levels), _SAMPLES_AT_ONCE):
            part = slice(start, start + _SAMPLES_AT_ONCE)
            place = (levels[part] - lowest) / step + 1
            node = (place + rounding).astype(np.intp)
            first = block[part] * width + node
            for shift, share in _shares(place - node, fine).items():
                flat += np.bincount(
                    first + shift, share if counts is None else share * counts[part], len(flat)
                )
        weights = flat.reshape(blocks, width)
        used = np.flatnonzero(weights.any(axis=0))
        return cls(lowest + step * (used - 1), weights[:, used], censored, floor, centre, deviation)

    def resampled(self, draws: Array) -> Self:
        """A row for each row of `draws`, which says how many times it has each block."""
        return replace(self, weights=draws @ self.weights, censored=draws @ self.censored)

    def whole(self) -> Self:
        """The histogram with all its blocks added into one row."""
        return self.resampled(np.ones((1, len(self.censored))))

    @property
    def counts(self) -> Array:
        return self.weights.sum(axis=1) + self.censored


def log_likelihoods(family: Family, histogram: Histogram, points: Array, rows: Array) -> Array:
    """The log-likelihoods of ln power in these rows of the histogram, at some `points` for each row.

    A point is a family's parameters and then the law's centre, in deviations from the histogram's.
    """
    *parameters, centre = np.moveaxis(points, -1, 0)[..., None]
    centre = histogram.centre + histogram.deviation * centre
    total = np.matvec(family.log_density(histogram.nodes - centre, *parameters), histogram.weights[rows])
    if not histogram.censored.any():
        return total
    under = (
        family.log_density(histogram.floor - histogram.deviation * _DEPTHS - centre, *parameters)
        + _LOG_WEIGHTS
    )
    top = under.max(axis=-1, keepdims=True)
    return total + histogram.censored[rows, None] * (
        np.log(histogram.deviation * np.exp(under - top).sum(axis=-1)) + top[..., 0]
    )


def parameter_bounds(family: Family) -> Array:
    """The lower and the upper bounds of a point, as two rows. The centre has none."""
    return np.transpose([*family.bounds, (-np.inf, np.inf)])


def _maximise_likelihood(
    family: Family, histogram: Histogram, starts: Array, step: float, least_gain: float
) -> tuple[Array, Array]:
    """The best point of each row of the histogram from its own start, and its log-likelihood per sample."""
    counts = histogram.counts[:, None]

    def mean_log_likelihoods(points: Array, rows: Array) -> Array:
        # Resampled records all start from one point, whose densities need working out only once.
        points = points[:1] if np.all(points == points[:1]) else points
        return log_likelihoods(family, histogram, points, rows) / counts[rows]

    with np.errstate(all="ignore"):
        return maximise(mean_log_likelihoods, starts, parameter_bounds(family), step, least_gain)


def search(family: Family, histogram: Histogram) -> Array:
    """The best point for the whole histogram, from starts all along the family."""
    starts = np.array([(*each, 0.0) for each in family.starts(histogram.deviation)])
    peaks, mean_log_likelihoods = _maximise_likelihood(
        family, histogram.resampled(np.ones((len(starts), len(histogram.censored)))), starts, 1e-3, 1e-10
    )
    return peaks[np.nanargmax(mean_log_likelihoods)]


def polish(family: Family, fine: Histogram, point: Array) -> tuple[Array, float]:
    """The point refined on the fine histogram, and the log-likelihood of ln power there."""
    whole = fine.whole()
    fewer = Histogram.of(
        whole.nodes, whole.weights[0], np.zeros(len(whole.nodes), int), whole.floor, PEAK_NODES
    )
    peaks, _ = _maximise_likelihood(
        family, replace(whole, nodes=fewer.nodes, weights=fewer.weights), point[None], 1e-4, 1e-15
    )
    return peaks[0], log_likelihoods(family, whole, peaks[None], np.zeros(1, int)).item()


def refit(family: Family, histogram: Histogram, point: Array) -> Array:
    """The best point for each row, near this one."""
    starts = np.tile(point, (len(histogram.censored), 1))
    return _maximise_likelihood(family, histogram, starts, 1e-3, 1e-2 / histogram.counts.mean())[0]
