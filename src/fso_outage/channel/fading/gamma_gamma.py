"""Gamma-Gamma fading: the product of two unit-mean gamma variables."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.fading import gamma_lattice
from fso_outage.channel.fading.base import FadingLaw, Quantile
from fso_outage.channel.law import TIE, Parts

# Above this shape, ln Γ(a − s) − ln Γ(a) loses too many digits as a plain difference.
STIRLING_SHAPE = 1e3
# Below this, a product of two gamma variables can underflow.
UNDERFLOWING_SHAPE = 0.5
# Between these shapes, scipy's gamma quantiles hold down to 1e-20. Below they underflow, and above its
# series for the tail is cut short.
_INVERTIBLE_SHAPES = (0.1, 1e5)


def _stirling_remainder(z: Array) -> Array:
    inverse = 1 / z
    return inverse * (1 / 12 - inverse**2 * (1 / 360 - inverse**2 / 1260))


def _large_shape_moment(shape: Array, s: Array) -> Array:
    x = s / shape
    log_remaining = special.log1p(-x)
    series = x**2 * np.polyval([1 / (k * (k - 1)) for k in range(10, 1, -1)], x)
    leading = np.where(np.abs(x) < 0.02, series, (1 - x) * log_remaining + x)
    return shape * leading - log_remaining / 2 + _stirling_remainder(shape - s) - _stirling_remainder(shape)


def _small_shape_moment(shape: Array, s: Array) -> Array:
    return special.loggamma(shape - s) - special.gammaln(shape) + s * np.log(shape)


def log_gamma_inverse_moment(shape: Array, s: Array) -> Array:
    """ln E[G^(−s)] = ln[a^s Γ(a − s)/Γ(a)] for a unit-mean gamma variable, one row of s a shape."""
    large = shape > STIRLING_SHAPE
    if not large.any():
        return _small_shape_moment(shape[:, None], s)
    result = np.empty_like(s)
    result[large] = _large_shape_moment(shape[large, None], s[large])
    result[~large] = _small_shape_moment(shape[~large, None], s[~large])
    return result


def log_gamma_tail_coefficient(shape: Array) -> Array:
    """ln C in P(G < x) ≈ C x^shape, for a unit-mean gamma variable."""
    return shape * np.log(shape) - special.gammaln(shape + 1)


def draw_log_gamma(rng: np.random.Generator, count: int, shape: float, tilt: float = 0.0) -> Array:
    """ln G for a unit-mean gamma variable, whose density is tilted by G^(−tilt)."""
    # G(k) = G(k + 1) U^(1/k), in logarithms, since G(k) underflows for a small k.
    tilted = shape - tilt
    return np.log(rng.gamma(tilted + 1, 1 / shape, count)) - rng.standard_exponential(count) / tilted


def are_invertible(*shapes: float) -> bool:
    """Whether the quantiles of gamma variables with these shapes can be trusted far into the tails."""
    least, most = _INVERTIBLE_SHAPES
    return all(least <= shape <= most for shape in shapes)


def log_gamma_quantile(shape: float) -> Quantile:
    """The quantile function of ln G, for a unit-mean gamma variable."""
    return lambda uniform: np.log(special.gammaincinv(shape, uniform) / shape)


@dataclass(frozen=True)
class GammaGamma(FadingLaw):
    """The shapes are 1/(e^X − 1) and 1/(e^Y − 1), for the exponents X and Y of Eq. (5)."""

    large_scale_shape: Array
    small_scale_shape: Array
    # Its lattice costs the same for any number of losses, and its papers have strong jitter.
    rule_fineness = 3

    @classmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        return cls(1 / np.expm1(large_scale), 1 / np.expm1(small_scale))

    @classmethod
    def from_shapes(cls, alpha: Array, beta: Array, scatter_fraction: Array) -> Self:
        return cls(alpha, beta)

    @property
    def shapes(self) -> tuple[Array, Array]:
        return self.large_scale_shape, self.small_scale_shape

    @property
    def tail_exponent(self) -> Array:
        return np.minimum(self.large_scale_shape, self.small_scale_shape)

    @property
    def log_tail_coefficient(self) -> Array:
        lesser = self.tail_exponent
        greater = np.maximum(self.large_scale_shape, self.small_scale_shape)
        # Equal shapes put a logarithm in the tail.
        order = np.where(greater * (1 - TIE) > lesser, lesser, np.nan)
        other_factor = log_gamma_inverse_moment(greater, order[:, None])[:, 0]
        return log_gamma_tail_coefficient(lesser) + other_factor

    @property
    def log_scale(self) -> Array:
        return np.sqrt(1 / self.large_scale_shape + 1 / self.small_scale_shape)

    def inverse_moment(self, s: Array) -> Parts:
        large_scale = log_gamma_inverse_moment(self.large_scale_shape, s)
        return 1.0, large_scale + log_gamma_inverse_moment(self.small_scale_shape, s)

    @property
    def _rising_shapes(self) -> list[float]:
        return sorted(shape.item() for shape in self.shapes)

    def cdf_sums(self, first: Array, second: Array, weights: Array) -> Array | None:
        return gamma_lattice.cdf_sums(self._rising_shapes, first, second, weights)

    def mean_sums(
        self, g: Callable[[Array], Array], first: Array, second: Array, weights: Array
    ) -> Array | None:
        return gamma_lattice.mean_sums(self._rising_shapes, g, first, second, weights)

    def log_quantiles(self) -> list[Quantile] | None:
        shapes = self._rising_shapes
        return [log_gamma_quantile(shape) for shape in shapes] if are_invertible(*shapes) else None

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        first, second = self.large_scale_shape.item(), self.small_scale_shape.item()
        if min(first, second) < UNDERFLOWING_SHAPE:
            return draw_log_gamma(rng, count, first) + draw_log_gamma(rng, count, second)
        return np.log(rng.gamma(first, 1 / first, count) * rng.gamma(second, 1 / second, count))

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        log_gain = draw_log_gamma(rng, count, self.large_scale_shape.item(), tilt)
        log_gain += draw_log_gamma(rng, count, self.small_scale_shape.item(), tilt)
        return log_gain, tilt * log_gain + self.log_inverse_moment(np.array([[tilt]])).item()
