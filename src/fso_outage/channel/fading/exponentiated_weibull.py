"""Exponentiated Weibull (EW) fading, the paper's law: Eqs. (2)–(4) and (14)."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real, as_float
from fso_outage.channel.fading import weibull_moment
from fso_outage.channel.fading.base import FadingLaw
from fso_outage.channel.variates import LN_2, log2_uniform

# Eq. (3a) reaches zero at a scintillation index of 5.3e-9, and is negative below it.
LEAST_SCINTILLATION_INDEX = 1e-8
# Below this, the fitted law's own scintillation index exceeds Eq. (5) by more than 5 %.
LEAST_FAITHFUL_SCINTILLATION_INDEX = 0.01


def shape_alpha(scintillation_index: Real) -> Real:
    """α, Eq. (3a), with the 0.104 inside the Gamma function. Fitted for AA < 0.9."""
    index = as_float(scintillation_index)
    return 7.220 * index ** (1 / 3) / special.gamma(2.487 * index ** (1 / 6) - 0.104)


def shape_beta(scintillation_index: Real, alpha: Real) -> Real:
    """β, Eq. (3b). Fitted for AA < 0.9."""
    return 1.012 * (alpha * as_float(scintillation_index)) ** (-13 / 25) + 0.142


def scale_eta(alpha: Real, beta: Real) -> Real:
    """η, Eq. (3c): the scale that makes the mean gain 1. For α up to 7, past the most that Eq. (3a) gives."""
    power = -1 / as_float(beta) + 0 * alpha
    log_mean = weibull_moment.log_inverse_moment((alpha + 0 * power).ravel(), power.reshape(-1, 1))
    return np.exp(-log_mean.reshape(power.shape))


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


def _log2_unit_weibull(log2_cdf: Array) -> Array:
    """log2 v for which 1 − e^(−v) is the given CDF, without underflow or an infinite v."""
    # Far down, v equals the CDF.
    deep = np.minimum(log2_cdf + 60, 0) if log2_cdf.min() < -60 else None
    values = np.exp2(log2_cdf if deep is None else log2_cdf - deep)
    values *= np.finfo(values.dtype).epsneg - 1
    np.log2(np.negative(np.log1p(values, out=values), out=values), out=values)
    return values if deep is None else values + deep


@dataclass(frozen=True)
class ExponentiatedWeibull(FadingLaw):
    alpha: Array
    beta: Array
    eta: Array

    @classmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        index = np.expm1(large_scale + small_scale)
        alpha = shape_alpha(index)
        beta = shape_beta(index, alpha)
        return cls(alpha, beta, scale_eta(alpha, beta))

    @property
    def tail_exponent(self) -> Array:
        return self.alpha * self.beta

    @property
    def log_tail_coefficient(self) -> Array:
        return -self.tail_exponent * np.log(self.eta)

    @property
    def log_scale(self) -> Array:
        return 0.5 / self.beta

    def log_inverse_moment(self, s: Array) -> Array:
        unit_moment = weibull_moment.log_inverse_moment(self.alpha, s * (1 / self.beta[:, None]))
        return unit_moment - s * np.log(self.eta[:, None])

    def cdf_of_sum(self, first: Array, second: Array) -> Array | None:
        beta = self.beta.item()
        powers = beta * (first - math.log(self.eta.item()))
        if powers.min() < -700 or beta * second[-1] > 700:
            return None
        # (h/η)^β is an outer product. Past the cap the CDF is 1 all the same.
        outer = np.exp(np.minimum(powers, 5))
        values = np.multiply.outer(-outer, np.exp(beta * second))
        # In place: this is the inner loop of a curve.
        np.negative(np.expm1(values, out=values), out=values)
        values = np.log2(values, out=values)
        values *= self.alpha.item()
        return np.exp2(values, out=values)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        log2_cdf = log2_uniform(rng, count)
        log2_cdf *= 1 / self.alpha.item()
        log_gain = _log2_unit_weibull(log2_cdf)
        log_gain *= LN_2 / self.beta.item()
        log_gain += np.log(self.eta).item()
        return log_gain

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        # The proposal is the same family with a smaller α.
        alpha, beta = self.alpha.item(), self.beta.item()
        tilted = alpha - tilt / beta
        log_cdf = -rng.standard_exponential(count) / tilted
        log_gain = _log2_unit_weibull(log_cdf / LN_2) * (LN_2 / beta) + np.log(self.eta)
        return log_gain, np.log(alpha / tilted) + (alpha - tilted) * log_cdf

    def log_tilt_bound(self, tilt: Array) -> Array:
        return -np.log1p(-tilt / self.tail_exponent[:, None]) - tilt * np.log(self.eta[:, None])
