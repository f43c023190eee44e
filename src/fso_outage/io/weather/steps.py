"""How far the true visibility may lie from the one reported, since records give it in steps."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.io.weather.units import CLASS_BOUNDS

# No real scale has a step of over a factor of 2, or a first one over 1/16 of a mile.
WIDEST_STEP, FIRST_STEP_KM = 2.0, 0.1
# A value this much rarer than its neighbour is no step of the scale, but a filled gap or a conversion.
STRAY_SHARE = 0.1
_STRAYS_PASSED = 40
_COARSE_CLASSES = 10


def _next_step(values: Array, counts: Array) -> Array:
    """For each of some sorted values, the next that is no stray beside it, or else just the next."""
    found = np.append(values[1:], values[-1])
    for ahead in range(min(_STRAYS_PASSED, len(values) - 1), 0, -1):
        own, other = values[:-ahead], values[ahead:]
        near = np.maximum(own, other) <= 1.01 * WIDEST_STEP * np.minimum(own, other)
        found[:-ahead] = np.where(
            near & (counts[ahead:] >= STRAY_SHARE * counts[:-ahead]), other, found[:-ahead]
        )
    return found


def bounds(km: Array) -> tuple[Array, Array]:
    """The least and the greatest visibility that each report may stand for.

    Some services round down and others to the nearest step. So the truth lies between half a step under the
    value and a whole step over it. The steps are those that the record itself shows.
    """
    values, place, counts = np.unique(km, return_inverse=True, return_counts=True)
    above = np.minimum(_next_step(values, counts), np.where(values > 0, WIDEST_STEP * values, FIRST_STEP_KM))
    below = _next_step(values[::-1], counts[::-1])[::-1]
    below[0] = 2 * values[0] - above[0]
    return ((values + np.maximum(below, values / WIDEST_STEP)) / 2)[place], above[place]


def class_bounds(km: Array) -> tuple[Array, Array]:
    """The same for the middles of WMO's classes."""
    coarse = CLASS_BOUNDS[-_COARSE_CLASSES:]
    table = coarse if np.isin(km, coarse.mean(axis=1)).all() else CLASS_BOUNDS
    values, place = np.unique(km, return_inverse=True)
    least, greatest = table[(values[:, None] == table.mean(axis=1)).argmax(axis=1)][place].T
    return least, greatest
