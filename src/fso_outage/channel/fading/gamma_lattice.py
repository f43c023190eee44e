"""Means over Gamma-Gamma fading along a curve, as convolutions on the lattice of `lattice.py`.

ln h_a is the sum of two log-gamma variables, for which the trapezoid rule converges geometrically. Every
term is positive, so a small mean keeps its digits.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.fading import lattice

# The mass that the rules leave out is e^(−36) of the least mean.
_DEPTH = 36
# With fewer points, or more products, Mellin inversion is as fast.
_FEWEST_POINTS, _MOST_PRODUCTS = 8, 6e6


def _reach(shape: float, deepest: float) -> tuple[float, float]:
    """The range of ln G that matters to fades down to `deepest`."""
    spread = math.sqrt(2 * _DEPTH / shape)
    return min(deepest, 0) - _DEPTH / shape - spread, math.log1p((_DEPTH + 10) / shape + 1.2 * spread)


def _rule(shape: float, step: float, deepest: float) -> tuple[int, Array]:
    """The trapezoid rule's weights for ln G, and the place of the first one in steps."""
    low, high = _reach(shape, deepest)
    first = math.floor(low / step)
    log_gain = step * np.arange(first, high / step + 1)
    weights = np.exp(shape * (log_gain - np.expm1(log_gain)))
    return first, weights / weights.sum()


def _step(shapes: list[float], first: Array, span: float) -> float | None:
    """One that suits both the lattice and the trapezoid rules; None if it would be too slow."""
    lesser, greater = shapes
    step = min(0.07, 0.25 / lesser, 0.5 / math.sqrt(greater))
    low, high = _reach(lesser, first.min())
    products = (first.max() - first.min() + span + high - low) * (high - low) / step**2
    return step if len(first) >= _FEWEST_POINTS and products < _MOST_PRODUCTS else None


def cdf_sums(shapes: list[float], first: Array, second: Array, weights: Array) -> Array | None:
    """`FadingLaw.cdf_sums`, for the two shapes in rising order."""
    lesser, greater = shapes
    saturated = sum(_reach(shape, 0)[1] for shape in shapes)
    first = np.minimum(first, saturated)
    if (step := _step(shapes, first, 0)) is None:
        return None

    def cdf(places: Array) -> Array:
        values, count = np.ones_like(places), max(int(np.searchsorted(places, saturated)), 1)
        start, rule = _rule(greater, step, places[0])
        log_gain = places[0] + step * np.arange(1 - start - len(rule), count - start)
        inner, below = np.ones_like(log_gain), slice(np.searchsorted(log_gain, _reach(lesser, 0)[1]))
        inner[below] = special.gammainc(lesser, lesser * np.exp(log_gain[below]))
        values[:count] = np.convolve(inner, rule, "valid")
        return values

    return lattice.lattice_sums(cdf, step, first, second, weights)


def mean_sums(
    shapes: list[float], g: Callable[[Array], Array], first: Array, second: Array, weights: Array
) -> Array | None:
    """`FadingLaw.mean_sums`, for the two shapes in rising order."""
    if (step := _step(shapes, first, second[-1] - second[0])) is None:
        return None

    def mean(places: Array) -> Array:
        (start, rule), (other_start, other_rule) = (_rule(shape, step, places[0]) for shape in shapes)
        # Under the lesser shape's own range, the product has no mass to speak of.
        rule = np.convolve(rule, other_rule)[-other_start:]
        margins = step * (start + np.arange(len(rule) - 1, -len(places), -1)) - places[0]
        return np.convolve(g(margins), rule, "valid")

    return lattice.lattice_sums(mean, step, first, second, weights)
