"""Maximum likelihood on a tally of the samples, so that its cost does not grow with their number."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fso_outage.analysis.fitting.families import Family
from fso_outage.analysis.fitting.newton import climb
from fso_outage.arrays import Array

# Nodes in a standard deviation of ln power: for the search and the intervals, the peak, and its height.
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
    search that starts at the peak will not abuse.
    """
    if fine:
        return {-1: offset * (offset - 1) / 2, 0: 1 - offset**2, 1: offset * (offset + 1) / 2}
    return {0: 1 - offset, 1: offset}


@dataclass(frozen=True)
class Histogram:
    """Samples as weights on nodes of ln power, with a row for each block of the record.

    `censored` counts those under `floor`. `centre` and `deviation` are roughly the median and the spread.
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
        """`levels` are ln power, with -inf for a censored sample. `counts` says how often each was seen."""
        blocks, seen = block.max() + 1, np.isfinite(levels)
        censored = np.zeros(blocks)
        if not seen.all():
            censored += np.bincount(block[~seen], None if counts is None else counts[~seen], blocks)
            levels, counts, block = levels[seen], None if counts is None else counts[seen], block[seen]
        centre = np.average(levels, weights=counts)
        deviation = np.sqrt(np.average((levels - centre) ** 2, weights=counts))
        step, fine, lowest = deviation / nodes, nodes > COARSE_NODES, levels.min()
        width = int((levels.max() - lowest) / step + 1 + 0.5 * fine) + 2
        flat = np.zeros(blocks * width)
        for part in (
            slice(start, start + _SAMPLES_AT_ONCE) for start in range(0, len(levels), _SAMPLES_AT_ONCE)
        ):
            place = (levels[part] - lowest) / step + 1
            node = (place + 0.5 * fine).astype(np.intp)
            first = block[part] * width + node
            for shift, share in _shares(place - node, fine).items():
                flat += np.bincount(
                    first + shift, share if counts is None else share * counts[part], len(flat)
                )
        weights = flat.reshape(blocks, width)
        used = np.flatnonzero(weights.any(axis=0))
        return cls(lowest + step * (used - 1), weights[:, used], censored, floor, centre, deviation)

    def mixed(self, draws: Array) -> Self:
        """A row for each row of `draws`, which says how many times it has each block."""
        return replace(self, weights=draws @ self.weights, censored=draws @ self.censored)

    def whole(self) -> Self:
        return self.mixed(np.ones((1, len(self.censored))))

    @property
    def counts(self) -> Array:
        return self.weights.sum(axis=1) + self.censored


def log_likelihoods(family: Family, tally: Histogram, points: Array, rows: Array) -> Array:
    """Of ln power, for these rows of the tally. A point is a family's parameters and then the law's centre,
    in deviations from the tally's; `points` has some for each row."""
    *parameters, centre = np.moveaxis(points, -1, 0)[..., None]
    centre = tally.centre + tally.deviation * centre
    total = np.matvec(family.log_density(tally.nodes - centre, *parameters), tally.weights[rows])
    if not tally.censored.any():
        return total
    under = family.log_density(tally.floor - tally.deviation * _DEPTHS - centre, *parameters) + _LOG_WEIGHTS
    top = under.max(axis=-1, keepdims=True)
    return total + tally.censored[rows, None] * (
        np.log(tally.deviation * np.exp(under - top).sum(axis=-1)) + top[..., 0]
    )


def box_of(family: Family) -> Array:
    return np.transpose([*family.bounds, (-np.inf, np.inf)])


def _climb(
    family: Family, tally: Histogram, starts: Array, step: float, least_gain: float
) -> tuple[Array, Array]:
    """Each row of the tally from its own start."""
    counts = tally.counts[:, None]

    def heights(points: Array, rows: Array) -> Array:
        # Resampled records all start from one point, whose densities need working out only once.
        points = points[:1] if np.all(points == points[:1]) else points
        return log_likelihoods(family, tally, points, rows) / counts[rows]

    with np.errstate(all="ignore"):
        return climb(heights, starts, box_of(family), step, least_gain)


def search(family: Family, tally: Histogram) -> Array:
    """The best point for the whole tally, from starts all along the family."""
    starts = np.array([(*each, 0.0) for each in family.starts(tally.deviation)])
    peaks, heights = _climb(
        family, tally.mixed(np.ones((len(starts), len(tally.censored)))), starts, 1e-3, 1e-10
    )
    return peaks[np.nanargmax(heights)]


def polish(family: Family, fine: Histogram, point: Array) -> tuple[Array, float]:
    """The same point to its last digits, and the log-likelihood of ln power there."""
    whole = fine.whole()
    fewer = Histogram.of(
        whole.nodes, whole.weights[0], np.zeros(len(whole.nodes), int), whole.floor, PEAK_NODES
    )
    peaks, _ = _climb(
        family, replace(whole, nodes=fewer.nodes, weights=fewer.weights), point[None], 1e-4, 1e-15
    )
    return peaks[0], log_likelihoods(family, whole, peaks[None], np.zeros(1, int)).item()


def refit(family: Family, tally: Histogram, point: Array) -> Array:
    """The best point for each row, near this one."""
    starts = np.tile(point, (len(tally.censored), 1))
    return _climb(family, tally, starts, 1e-3, 1e-2 / tally.counts.mean())[0]
