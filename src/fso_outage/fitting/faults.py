"""What a record can hold besides fading: dropouts, spikes, a stuck or clipped detector, and drift."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.fitting.blocks import student

# Excursions are no fades if the gap to the rest is this many times the scale of the rest's own tail.
OUTLYING_GAP, _TAIL_EVENTS = 11, 20
SHORTEST_STUCK = 30
_PARTS = 10
# The share of the variance from which a change in the mean is worth a warning.
DRIFT_SHARE = 0.05


def runs(mask: Array) -> Array:
    """The first place of each run of true values, and the place after its last, as two rows."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).T


def robust_deviation(values: Array) -> float:
    low, high = np.quantile(values[:: len(values) // 100_000 + 1], [0.25, 0.75])
    return float((high - low) / 1.35 or values.std())


def far_below(levels: Array) -> Array:
    """The samples in excursions that go far deeper than the record's other excursions lead one to expect.

    A fade and the samples near it are one excursion, so a deep but real fade has shallower ones behind it.
    """
    low = levels < np.median(levels[:: len(levels) // 100_000 + 1])
    depths = np.sort(np.minimum.reduceat(levels, runs(low)[0])) if low.any() else levels[:0]
    gaps = np.diff(depths)
    for last in np.flatnonzero(gaps > robust_deviation(levels))[::-1].tolist():
        rest = depths[last + 1 : last + 2 + _TAIL_EVENTS]
        if len(rest) > 5 and gaps[last] * min(last + 1, 2) > OUTLYING_GAP * np.mean(rest[-1] - rest[:-1]):
            return levels < rest[0]
    return np.zeros(len(levels), bool)


def stuck(values: Array) -> Array:
    """The samples in a run of one value that is far longer than the record's others."""
    lengths = np.diff(np.flatnonzero(np.diff(values, prepend=np.nan, append=np.nan) != 0))
    if lengths.max() < SHORTEST_STUCK:
        return np.zeros(len(values), bool)
    return np.repeat(lengths >= max(SHORTEST_STUCK, 20 * np.quantile(lengths, 0.99, method="lower")), lengths)


def piled_at_top(values: Array) -> int:
    """How many samples crowd at the highest values, where any law's tail thins out."""
    top, width = values.max(), 0.01 * (values.max() - np.median(values[:: len(values) // 100_000 + 1]))
    near = values[values >= top - 6 * width]
    count = int(np.count_nonzero(near >= top - width))
    if len(np.unique(near)) < 3 and (lower := values[values < top]).size:
        # A coarse converter has few steps, so the top one is compared with the next.
        return count * bool(count > 5 + 1.5 * np.count_nonzero(lower == lower.max()))
    # A slow record dwells at its peak too, but does not come back to it.
    visits = len(runs(values >= top - width)[0]) if count > 5 else 0
    is_exact = np.count_nonzero(near == top) > 5 + count / 4
    return count * bool(count > 5 + 0.6 * (len(near) - count) and (visits > 3 or is_exact))


def drift(values: Array) -> tuple[float, str] | None:
    """The change in the mean over the record, and its kind, if it stands out from the scatter."""
    parts = np.array([part.mean() for part in np.array_split(values, _PARTS)])
    time = np.arange(_PARTS) - (_PARTS - 1) / 2
    shapes = {"steadily": time} | {
        f"in a step about {100 * place // _PARTS} % of the way in": (np.arange(_PARTS) >= place)
        - (1 - place / _PARTS)
        for place in range(1, _PARTS)
    }
    found = []
    for kind, shape in shapes.items():
        slope = parts @ shape / (shape @ shape)
        explained, left = slope**2 * (shape @ shape), np.sum((parts - parts.mean() - slope * shape) ** 2)
        # Ten shapes are tried, so each must be rare by chance.
        if (
            explained / _PARTS > DRIFT_SHARE * values.var()
            and explained * (_PARTS - 2) > student(_PARTS - 1, 0.998) ** 2 * left
        ):
            found.append((explained, float(slope * (_PARTS if kind == "steadily" else 1)), kind))
    return max(found)[1:] if found else None
