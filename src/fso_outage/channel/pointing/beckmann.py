"""The paper's pointing law: the Gaussian overlap of Eq. (6), with a normal offset on each axis."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.law import TIE, Parts
from fso_outage.channel.pointing.base import Draw, LossRule, PolarLoss
from fso_outage.channel.pointing.offset_law import OffsetLaw
from fso_outage.channel.pointing.radial_rule import radial_rule
from fso_outage.channel.variates import SquaredOffsets

# Less jitter than this is none.
_STEADY = 1e-30


def _lower_root(values: Array) -> Array:
    """The square root in the lower half plane, several times faster than numpy's principal one."""
    real, imaginary = values.real, values.imag
    larger = np.sqrt((np.abs(values) + np.abs(real)) / 2)
    smaller, right = np.abs(imaginary) / (2 * larger), real >= 0
    root = np.empty_like(values)
    root.real = np.where(right, larger, smaller) * np.where(imaginary > 0, -1.0, 1.0)
    root.imag = -np.where(right, smaller, larger)
    return root


@dataclass(frozen=True)
class Beckmann(OffsetLaw):
    """Lengths are in the unit ω_zeq/√2 that makes the loss x² + y²."""

    def losses(self, links: Array, radii: Array) -> Array:
        return radii**2

    def radius_at(self, links: Array, loss: Array) -> Array:
        return np.sqrt(loss)

    def log_loss_slope(self, links: Array, radius: Array) -> Array:
        return np.zeros_like(radius)

    def split(self) -> tuple[Array, Self]:
        """The part of the loss that is always there, and the law of the rest."""
        moves = self.jitter >= _STEADY
        return np.sum(~moves * self.boresight**2, axis=1), type(self)(
            moves * self.jitter, moves * self.boresight
        )

    @property
    def tail_exponent(self) -> Array:
        """min(φx², φy²)."""
        with np.errstate(divide="ignore", over="ignore"):
            return 0.5 / np.maximum(self.jitter[:, 0], self.jitter[:, 1]) ** 2

    @property
    def has_pure_tail(self) -> Array:
        return (self.jitter[:, 0] == self.jitter[:, 1]) & ~self.boresight.any(axis=1)

    @property
    def log_scale(self) -> Array:
        narrow, wide = self.jitter.min(axis=1), self.jitter.max(axis=1)
        return np.where(narrow > 0, narrow, wide) ** 2

    @property
    def loss_variance(self) -> Array:
        variance = self.jitter**2
        return np.sum(2 * variance * (variance + 2 * self.boresight**2), axis=1)

    @property
    def boresight_spread(self) -> Array:
        """Roughly the width of the loss's distribution, beyond that of its exponential tail."""
        return 2 * np.sum(self.jitter * np.abs(self.boresight), axis=1)

    def inverse_moment(self, s: Array) -> Parts:
        """Eq. (8) at t = 2s/ω_zeq². NaN for real s from the tail exponent on."""
        rate, offset = -2 * self.jitter**2, self.boresight**2
        slack_x, slack_y = rate[:, :1] * s + 1, rate[:, 1:] * s + 1
        if s.dtype.kind == "c":
            inverse = 1 / (product := slack_x * slack_y)
            factor = _lower_root(product) * inverse
        else:
            inverse = 1 / np.where((slack_x > TIE) & (slack_y > TIE), slack_x * slack_y, np.nan)
            factor = np.sqrt(inverse)
        return factor, (offset[:, :1] * slack_y + offset[:, 1:] * slack_x) * inverse * s

    @property
    def _one_link(self) -> tuple[float, float, float, float]:
        (sigma_x, sigma_y), (mu_x, mu_y) = self.jitter[0].tolist(), self.boresight[0].tolist()
        return sigma_x, sigma_y, mu_x, mu_y

    def loss_rule(self, feature: float, fineness: int) -> LossRule | None:
        return radial_rule(*self._one_link, feature, fineness)

    def polar_loss(self) -> PolarLoss:
        sigma_x, sigma_y, mu_x, mu_y = self._one_link

        def at(radius: Array, angle: Array) -> Array:
            x = mu_x + sigma_x * radius * np.cos(angle)
            y = mu_y + sigma_y * radius * np.sin(angle)
            return x**2 + y**2

        def most(radius: Array) -> Array:
            # x² + y² in powers of the radius, with each coefficient at its largest over the angle.
            linear = 2 * math.hypot(sigma_x * mu_x, sigma_y * mu_y)
            return mu_x**2 + mu_y**2 + linear * radius + (max(sigma_x, sigma_y) * radius) ** 2

        return PolarLoss(at, most)

    def sampler(self) -> tuple[float, Draw]:
        return float(np.sum(self.boresight**2)), SquaredOffsets(*self._one_link).draw

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        log_gain, log_weight = np.zeros((2, count))
        for sigma, mu in zip(self.jitter[0].tolist(), self.boresight[0].tolist(), strict=True):
            shrink = 1 - 2 * tilt * sigma**2
            drawn = rng.standard_normal(count)
            normal = drawn / np.sqrt(shrink) + 2 * tilt * sigma * mu / shrink
            log_weight += (drawn**2 - normal**2 - np.log(shrink)) / 2
            log_gain -= (mu + sigma * normal) ** 2
        return log_gain, log_weight
