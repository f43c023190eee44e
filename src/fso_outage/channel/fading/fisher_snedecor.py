"""Fisher-Snedecor fading: a gamma variable over another, so a power law in both tails."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.fading.base import FadingLaw, Quantile
from fso_outage.channel.fading.gamma_gamma import (
    are_invertible,
    draw_log_gamma,
    log_gamma_inverse_moment,
    log_gamma_quantile,
    log_gamma_tail_coefficient,
)
from fso_outage.channel.law import Parts


@dataclass(frozen=True)
class FisherSnedecor(FadingLaw):
    """h_a = ((b − 1)/a)·Gamma(a)/Gamma(b), for b > 1. a is the small-scale shape, b the large-scale one."""

    a: Array
    b: Array

    @classmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        return cls(1 / np.expm1(small_scale), 1 / np.expm1(large_scale) + 2)

    @classmethod
    def from_shapes(cls, alpha: Array, beta: Array, scatter_fraction: Array) -> Self:
        return cls(alpha, beta)

    @property
    def shapes(self) -> tuple[Array, Array]:
        return self.a, self.b

    @property
    def tail_exponent(self) -> Array:
        return self.a

    @property
    def upper_exponent(self) -> Array:
        return self.b

    @property
    def log_tail_coefficient(self) -> Array:
        return log_gamma_tail_coefficient(self.a) + self._large_scale_moment(self.a[:, None])[:, 0]

    @property
    def log_scale(self) -> Array:
        return np.sqrt(1 / self.a + 1 / self.b)

    def _large_scale_moment(self, s: Array) -> Array:
        return log_gamma_inverse_moment(self.b, -s) - s * np.log1p(-1 / self.b)[:, None]

    def inverse_moment(self, s: Array) -> Parts:
        return 1.0, log_gamma_inverse_moment(self.a, s) + self._large_scale_moment(s)

    def log_quantiles(self) -> list[Quantile] | None:
        a, b = self.a.item(), self.b.item()
        if not are_invertible(a, b):
            return None
        return [log_gamma_quantile(a), lambda uniform: -np.log(special.gammainccinv(b, uniform) / (b - 1))]

    def _draw(self, rng: np.random.Generator, count: int, tilt: float) -> Array:
        a, b = self.a.item(), self.b.item()
        return draw_log_gamma(rng, count, a, tilt) - np.log(rng.gamma(b + tilt, 1 / (b - 1), count))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self._draw(rng, count, 0.0)

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        log_gain = self._draw(rng, count, tilt)
        return log_gain, tilt * log_gain + self.log_inverse_moment(np.array([[tilt]])).item()
