"""Log-normal fading, the weak-turbulence law. With variance 0 it is no fading at all."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.fading.base import FadingLaw, Quantile
from fso_outage.channel.law import Parts


@dataclass(frozen=True)
class Lognormal(FadingLaw):
    """ln h_a ~ N(−variance/2, variance): the log-intensity variance, four times the log-amplitude one."""

    variance: Array

    @classmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        return cls(large_scale + small_scale)

    @property
    def tail_exponent(self) -> Array:
        return np.full_like(self.variance, np.inf)

    @property
    def log_tail_coefficient(self) -> Array:
        return np.full_like(self.variance, np.nan)

    @property
    def log_scale(self) -> Array:
        return np.sqrt(self.variance)

    def inverse_moment(self, s: Array) -> Parts:
        return 1.0, self.variance[:, None] / 2 * s * (s + 1)

    def log_cdf(self, log_gain: Array) -> Array:
        return special.log_ndtr((log_gain + self.variance[:, None] / 2) / self.log_scale[:, None])

    def cdf_sums(self, first: Array, second: Array, weights: Array) -> Array:
        return weights @ special.ndtr((second[:, None] + first + self.variance / 2) / self.log_scale)

    def log_quantiles(self) -> list[Quantile]:
        deviation = self.log_scale.item()
        return [lambda uniform: deviation * (special.ndtri(uniform) - deviation / 2)]

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        variance = self.variance.item()
        return rng.normal(-variance / 2, np.sqrt(variance), count)

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        deviation = self.log_scale.item()
        shift = tilt * deviation
        normal = rng.standard_normal(count) - shift
        return deviation * (normal - deviation / 2), shift * (normal + shift / 2)
