"""Finding the faults in a record: dropouts, spikes, a stuck or clipped detector, and drift."""

from typing import NamedTuple

import numpy as np

from fso_outage.analysis.fitting.blocks import t_quantile
from fso_outage.arrays import Array, Real, runs

# Excursions are no fades if the gap to the rest is this many times the scale of the rest's own tail.
OUTLYING_GAP, _TAIL_EVENTS = 11, 20
_FEWEST_STEPS = 3.5
# A spell is a blockage if it is this many times as long as the fade of that rank.
_LONG_SPELL, _MOST_SPELLS = 5, 8
# A step of this share of the standard deviation adds 2 % to the variance.
COARSE_SHARE = 0.5
SHORTEST_STUCK = 30
_PARTS = 10
# The share of the variance from which a change in the mean is worth a warning.
DRIFT_SHARE = 0.05


def subsample(values: Array) -> Array:
    """100,000 of the values at most, which is enough to place a threshold."""
    return values[:: len(values) // 100_000 + 1]


def quantiles(values: Array, shares: float | list[float]) -> Real:
    """The quantiles of a subsample of the values."""
    return np.quantile(subsample(values), shares)


def robust_deviation(values: Array) -> float:
    """The standard deviation as the interquartile range gives it, which outliers do not move."""
    low, high = quantiles(values, [0.25, 0.75])
    return float((high - low) / 1.35 or values.std())


def _step_above(values: Array, level: float) -> float:
    return float(np.min(values, where=values > level, initial=np.inf) - level)


def coarse_step(values: Array) -> float:
    """The step of the converter near the median, if it is coarse beside the spread; else 0."""
    values = subsample(values)
    step = _step_above(values, np.max(values, where=values <= quantiles(values, 0.45), initial=-np.inf))
    return step if COARSE_SHARE * values.std() < step < np.inf else 0.0


def low_outliers(levels: Array) -> Array:
    """A mask of the excursions that go far deeper than the record's others lead one to expect.

    A fade and the samples near it are one excursion, so a deep but real fade has shallower ones behind it.
    """
    low = levels <= quantiles(levels, 0.45)
    depths = np.sort(np.minimum.reduceat(levels, runs(low)[0]))
    gaps = np.diff(depths)
    for last in np.flatnonzero(gaps > robust_deviation(levels))[::-1].tolist():
        rest = depths[last + 1 : last + 2 + _TAIL_EVENTS]
        is_apart = len(rest) > 5 and gaps[last] * min(last + 1, 2) > OUTLYING_GAP * np.mean(
            rest[-1] - rest[:-1]
        )
        # A converter's next step down is no gap.
        if is_apart and gaps[last] > _FEWEST_STEPS * _step_above(levels, rest[0]):
            return levels < rest[0]
    return np.zeros(len(levels), bool)


def blocked(values: Array) -> Array:
    """A mask of the blockages: spells that last far longer than any fade, and are as low as the deepest."""
    starts, stops = runs(values < quantiles(values, 0.3))
    lengths = stops - starts
    found = np.zeros(len(values), bool)
    if len(lengths) < 2 * _MOST_SPELLS:
        return found
    usual = np.partition(lengths, -_MOST_SPELLS)[-_MOST_SPELLS]
    spells = [slice(*each) for each in np.transpose([starts, stops])[lengths > _LONG_SPELL * usual].tolist()]
    for spell in spells:
        found[spell] = True
    deep = quantiles(values[~found], 0.005) if spells else 0
    for spell in spells:
        found[spell] = (values[spell] < deep) & (np.median(values[spell]) < deep)
    return found


def stuck(values: Array) -> Array:
    """A mask of the runs of one value that are far longer than the record's others."""
    lengths = np.diff(np.flatnonzero(np.diff(values, prepend=np.nan, append=np.nan) != 0))
    if lengths.max() < SHORTEST_STUCK:
        return np.zeros(len(values), bool)
    return np.repeat(lengths >= max(SHORTEST_STUCK, 20 * np.quantile(lengths, 0.99, method="lower")), lengths)


def clipped_count(values: Array) -> int:
    """How many samples crowd at the highest values, as a clipped detector's do; 0 if there is no crowd."""
    top = values.max()
    lower = values[values < top]
    count = len(values) - len(lower)
    if count > 5 + 3 * np.count_nonzero(lower == lower.max(initial=-np.inf)):
        return count
    # Noise after the clipping blurs the top. A slow record dwells at its peak too, but does not come back.
    under, over, start, stop = quantiles(values, [0.4, 0.6, 0.98, 0.99])
    is_dense = 0 < stop - start < (over - under) / 20 / 3
    crowd = values > start - 3 * (top - start)
    return int(np.count_nonzero(crowd)) if is_dense and len(runs(values > start)[0]) > 10 else 0


class Drift(NamedTuple):
    """A change in the mean over a record. `kind` says in words whether it is steady or a step."""

    change: float
    kind: str


def drift(values: Array) -> Drift | None:
    """The change in the mean over the record, and its kind, if it stands out from the scatter."""
    parts = np.array([part.mean() for part in np.array_split(values, _PARTS)])
    time = np.arange(_PARTS) - (_PARTS - 1) / 2
    shapes = {"steadily": time}
    for place in range(1, _PARTS):
        step = (np.arange(_PARTS) >= place) - (1 - place / _PARTS)
        shapes[f"in a step about {100 * place // _PARTS} % of the way in"] = step
    variance = values.var()
    found = []
    for kind, shape in shapes.items():
        slope = parts @ shape / (shape @ shape)
        explained = slope**2 * (shape @ shape)
        residual = np.sum((parts - parts.mean() - slope * shape) ** 2)
        # Ten shapes are tried, so each must be rare by chance.
        if (
            explained / _PARTS > DRIFT_SHARE * variance
            and explained * (_PARTS - 2) > t_quantile(_PARTS - 1, 0.998) ** 2 * residual
        ):
            change = slope * _PARTS if kind == "steadily" else slope
            found.append((explained, Drift(float(change), kind)))
    if not found:
        return None
    _, best = max(found)
    return best
