"""Málaga fading with a whole β: a mixture of β Gamma-Gamma laws."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real, as_float
from fso_outage.channel.fading.base import Component, FadingLaw
from fso_outage.channel.fading.gamma_gamma import (
    GammaGamma,
    draw_log_gamma,
    log_gamma_inverse_moment,
    log_gamma_tail_coefficient,
)
from fso_outage.channel.law import Parts


def scatter_fraction(b0: Real, rho: Real, omega: Real, phase: Real = np.pi / 2) -> Real:
    """g/(g + Ω'): all that matters of the Málaga law's b0, ρ, Ω and phase difference, which is in radians.

    g = 2 b0 (1 − ρ) is the power scattered off the axis, and Ω' that of the coherent part.
    """
    total, rho = 2 * as_float(b0), as_float(rho)
    coherent = omega + total * rho + 2 * np.sqrt(total * rho * omega) * np.cos(phase)
    return total * (1 - rho) / (total * (1 - rho) + coherent)


@dataclass(frozen=True)
class Malaga(FadingLaw):
    """h_a = c·Gamma(α)·Gamma(m), where m − 1 is binomial on β − 1 trials. `scatter` is above 0."""

    alpha: Array
    beta: Array
    scatter: Array

    @classmethod
    def from_shapes(cls, alpha: Array, beta: Array, scatter_fraction: Array) -> Self:
        return cls(alpha, beta, scatter_fraction)

    @property
    def shapes(self) -> tuple[Array, Array]:
        return self.alpha, self.beta

    @property
    def _unit(self) -> Array:
        """cα, the mean gain for m = 1."""
        return self.scatter + (1 - self.scatter) / self.beta

    def _weight(self, m: int) -> Array:
        """The chance of m; 0 past β."""
        failure, failures = self.scatter / self._unit, np.maximum(self.beta - m, 0)
        success = (1 - self.scatter) / (self._unit * self.beta)
        return (
            (m <= self.beta) * special.binom(failures + m - 1, m - 1) * success ** (m - 1) * failure**failures
        )

    def components(self) -> list[Component]:
        parts = []
        for m in range(1, int(self.beta.max()) + 1):
            (rows,) = (weight := self._weight(m)).nonzero()
            law = GammaGamma(self.alpha[rows], np.full(len(rows), float(m)))
            if rows.size:
                parts.append(Component(rows, weight[rows], np.log(m * self._unit[rows]), law))
        return parts

    @property
    def tail_exponent(self) -> Array:
        return np.minimum(self.alpha, 1)

    @property
    def log_tail_coefficient(self) -> Array:
        # Equal shapes put a logarithm in the tail.
        order = np.where(self.alpha < 1, self.alpha, np.nan)
        factor, exponent = self._small_scale_moment(order[:, None])
        large_scale_rules = log_gamma_tail_coefficient(order) + (np.log(factor) + exponent)[:, 0]
        # Otherwise the part with m = 1 does, however rare it is.
        log_weight = (self.beta - 1) * np.log(self.scatter / self._unit)
        only_first = log_weight - np.log(self._unit * np.where(self.alpha > 1, 1 - 1 / self.alpha, np.nan))
        return np.where(self.alpha < 1, large_scale_rules, only_first)

    @property
    def log_scale(self) -> Array:
        return np.sqrt(1 / self.alpha + 1 / self.beta)

    def _small_scale_moment(self, s: Array) -> Parts:
        total, rising = np.zeros_like(s), np.ones_like(s)
        for m in range(1, int(self.beta.max()) + 1):
            total += self._weight(m)[:, None] * rising
            rising *= 1 - s / m
        return total, special.loggamma(1 - s) - s * np.log(self._unit)[:, None]

    def inverse_moment(self, s: Array) -> Parts:
        factor, exponent = self._small_scale_moment(s)
        return factor, exponent + log_gamma_inverse_moment(self.alpha, s)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        unit, trials = self._unit.item(), int(self.beta.item()) - 1
        m = 1 + rng.binomial(trials, max(1 - self.scatter.item() / unit, 0), count)
        return draw_log_gamma(rng, count, self.alpha.item()) + np.log(rng.gamma(m, unit))
