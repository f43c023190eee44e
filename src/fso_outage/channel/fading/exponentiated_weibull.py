"""Exponentiated Weibull (EW) fading, the paper's law: Eqs. (2)–(4) and (14)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real, as_float
from fso_outage.channel.fading import lattice, weibull_moment
from fso_outage.channel.fading.base import FadingLaw, Quantile
from fso_outage.channel.law import Parts
from fso_outage.channel.variates import Sampler

# Eq. (3a) reaches zero at a scintillation index of 5.3e-9, and is negative below it.
LEAST_SCINTILLATION_INDEX = 1e-8
# Below this, the fitted law's own scintillation index exceeds Eq. (5) by more than 5 %.
LEAST_FAITHFUL_SCINTILLATION_INDEX = 0.01
# From this ln (h_a/η)^β on, the CDF is 1 to rounding.
_SATURATED = 5.0


def shape_alpha(scintillation_index: Real) -> Real:
    """α, Eq. (3a), with the 0.104 inside the Gamma function. Fitted for AA < 0.9."""
    index = as_float(scintillation_index)
    return 7.220 * index ** (1 / 3) / special.gamma(2.487 * index ** (1 / 6) - 0.104)


def shape_beta(scintillation_index: Real, alpha: Real) -> Real:
    """β, Eq. (3b). Fitted for AA < 0.9."""
    return 1.012 * (alpha * as_float(scintillation_index)) ** (-13 / 25) + 0.142


def scale_eta(alpha: Real, beta: Real) -> Real:
    """η, Eq. (3c): the scale that makes the mean gain 1. For α up to 1000 and β from 0.1."""
    alpha, beta = np.broadcast_arrays(as_float(alpha), as_float(beta))
    return _unit_mean_scale(alpha.ravel(), beta.ravel()).reshape(alpha.shape)[()]


def _unit_mean_scale(alpha: Array, beta: Array) -> Array:
    return 1 / weibull_moment.mean(alpha, beta)


def g1(alpha: Real, beta: Real) -> Real:
    """The sum of the series of Eq. (4), from the integral that it expands."""
    return 1 / (alpha * special.gamma(1 + 1 / as_float(beta)) * scale_eta(alpha, beta))


def cdf(gain: Real, alpha: Real, beta: Real, eta: Real) -> Real:
    """P(h_a ≤ gain), the integral of Eq. (2)."""
    return (-np.expm1(-((as_float(gain) / eta) ** beta))) ** alpha


def density(gain: Real, alpha: Real, beta: Real, eta: Real) -> Real:
    """Eq. (2), for gain ≥ 0."""
    v = (as_float(gain) / eta) ** beta
    return density_near_zero(gain, alpha, beta, eta) * np.exp(-v) * special.exprel(-v) ** (alpha - 1)


def density_near_zero(gain: Real, alpha: Real, beta: Real, eta: Real) -> Real:
    """Eq. (14): the leading term of Eq. (2) as the gain tends to 0."""
    return alpha * beta / eta * (as_float(gain) / eta) ** (alpha * beta - 1)


def _log_unit_weibull(log_cdf: Array) -> Array:
    """ln v for which 1 − e^(−v) is the given CDF, without underflow or an infinite v."""
    # Far down, v equals the CDF.
    deep = np.minimum(log_cdf + 40, 0) if log_cdf.min(initial=0) < -40 else None
    values = np.exp(log_cdf if deep is None else log_cdf - deep)
    values *= np.finfo(float).epsneg - 1
    np.log(np.negative(np.log1p(values, out=values), out=values), out=values)
    return values if deep is None else values + deep


@dataclass(frozen=True)
class ExponentiatedWeibull(FadingLaw):
    alpha: Array
    beta: Array
    eta: Array

    @classmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        index = np.expm1(large_scale + small_scale)
        # One link's shapes are ten times faster as scalars.
        index = index[0] if len(index) == 1 else index
        alpha = shape_alpha(index)
        alpha, beta = alpha.reshape(-1), shape_beta(index, alpha).reshape(-1)
        return cls(alpha, beta, _unit_mean_scale(alpha, beta))

    @classmethod
    def from_shapes(cls, alpha: Array, beta: Array, scatter_fraction: Array) -> Self:
        return cls(alpha, beta, _unit_mean_scale(alpha, beta))

    @property
    def shapes(self) -> tuple[Array, Array]:
        return self.alpha, self.beta

    @property
    def tail_exponent(self) -> Array:
        return self.alpha * self.beta

    @property
    def log_tail_coefficient(self) -> Array:
        return -self.tail_exponent * np.log(self.eta)

    @property
    def log_scale(self) -> Array:
        # For a large α, v lies within about 1 of ln α.
        return 0.5 / (self.beta * np.maximum(np.log(self.alpha) - 1, 1))

    def inverse_moment(self, s: Array) -> Parts:
        factor, exponent = weibull_moment.inverse_moment(self.alpha, self.beta, s)
        return factor, exponent - s * np.log(self.eta[:, None])

    def log_cdf(self, log_gain: Array) -> Array:
        log_v = np.minimum(self.beta[:, None] * (log_gain - np.log(self.eta)[:, None]), _SATURATED)
        # Far down, the CDF of v is v.
        shallow = np.maximum(log_v, -40)
        return self.alpha[:, None] * (np.log(-np.expm1(-np.exp(shallow))) + (log_v - shallow))

    def log_density(self, log_gain: Array) -> Array:
        """The upper tail falls too fast for Mellin inversion to follow it far."""
        alpha, beta = self.alpha[:, None], self.beta[:, None]
        log_v = np.minimum(beta * (log_gain - np.log(self.eta)[:, None]), 20)
        v = np.exp(log_v)
        return np.log(alpha * beta) + alpha * log_v - v + (alpha - 1) * np.log(special.exprel(-v))

    def cdf_sums(self, first: Array, second: Array, weights: Array) -> Array | None:
        alpha, beta = self.alpha.item(), self.beta.item()
        powers = beta * (first - math.log(self.eta.item()))
        if powers.min() < -700:
            return None

        def cdf_at(log_v: Array) -> Array:
            return (-np.expm1(-np.exp(np.minimum(log_v, _SATURATED)))) ** alpha

        # In ln v the CDF grows at most as e^(α ln v), and is analytic within π/2 of the axis.
        step = 0.25 / max(alpha, 5)
        return lattice.weighted_sums(cdf_at, step, np.minimum(powers, _SATURATED), beta * second, weights)

    def _log_quantile(self, log_cdf: Array) -> Array:
        return _log_unit_weibull(log_cdf) / self.beta.item() + math.log(self.eta.item())

    def log_quantiles(self) -> list[Quantile]:
        return [lambda uniform: self._log_quantile(np.log(uniform) / self.alpha.item())]

    @cached_property
    def _sampler(self) -> Sampler:
        # A copy, since a cycle through self would keep each link's table until the next garbage collection.
        (quantile,) = replace(self).log_quantiles()
        return Sampler(quantile)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self._sampler.draw(rng, count)

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        # The proposal is the same family with a smaller α.
        alpha, beta = self.alpha.item(), self.beta.item()
        tilted = alpha - tilt / beta
        log_cdf = -rng.standard_exponential(count) / tilted
        return self._log_quantile(log_cdf), np.log(alpha / tilted) + (alpha - tilted) * log_cdf

    def log_tilt_bound(self, tilt: Array) -> Array:
        return -np.log1p(-tilt / self.tail_exponent[:, None]) - tilt * np.log(self.eta[:, None])
