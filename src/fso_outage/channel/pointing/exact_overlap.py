"""The pointing law for a beam of any width: the exact overlap, with a normal offset on each axis."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.law import TIE, Parts
from fso_outage.channel.pointing import formulas
from fso_outage.channel.pointing.base import Draw, PolarLoss
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.channel.pointing.offset_law import OffsetLaw

_ROOT_2 = math.sqrt(2)
_LARGE_LOSS = 100.0
# The table of losses for a simulation has this step, and at most so many points.
_TABLE_STEP, _MOST_TABLE_POINTS = 0.02, 50_000


@dataclass(frozen=True)
class ExactOverlapLaw(OffsetLaw):
    """Lengths are in the unit ω_z/√2, so that far from the aperture the loss tends to x² + y².

    The moments exist for real s only.
    """

    aperture_radius: Array

    @property
    def offsets(self) -> Beckmann:
        """The law of x² + y², which is never less than the loss."""
        return Beckmann(self.jitter, self.boresight)

    @property
    def tail_exponent(self) -> Array:
        return self.offsets.tail_exponent

    @property
    def log_scale(self) -> Array:
        return self.offsets.log_scale

    def losses(self, links: Array, radii: Array) -> Array:
        disc = _ROOT_2 * self.aperture_radius[links, None]
        log_centred = formulas.log_share(np.zeros_like(disc), disc)
        return np.maximum(log_centred - formulas.log_share(_ROOT_2 * radii, disc), 0)

    def radius_at(self, links: Array, loss: Array) -> Array:
        from scipy.optimize import elementwise

        def excess(radius: Array, link: Array, wanted: Array) -> Array:
            found = self.losses(link.astype(np.intp), radius[:, None])[:, 0]
            return np.log(np.maximum(found, 1e-300) / wanted)

        bracket = np.zeros(len(links)), self.aperture_radius[links] + np.sqrt(loss) + 3
        return elementwise.find_root(excess, bracket, args=(links.astype(float), loss)).x

    def log_loss_slope(self, links: Array, radius: Array) -> Array:
        # The share is 1 − Q1(offset, disc), with Marcum's Q, whose derivative has a closed form.
        offset, disc = _ROOT_2 * radius, _ROOT_2 * self.aperture_radius[links]
        log_rim = np.log(disc / offset * special.i1e(offset * disc)) - (offset - disc) ** 2 / 2
        return log_rim - formulas.log_share(offset, disc)

    def inverse_moment(self, s: Array) -> Parts:
        finite = s < self.tail_exponent[:, None] * (1 - TIE)
        powers, exponent = s[finite], np.full(s.shape, np.nan)
        exponent[finite], _ = self.log_mean(
            finite.nonzero()[0], lambda points, losses: (powers[points, None] * losses, np.zeros_like(losses))
        )
        return 1.0, exponent

    def loss_table(self, deviations: float) -> Callable[[Array], Array]:
        """For one link, a fast function from x² + y² to the loss, good to about 1e-7.

        It is tabulated within so many jitters of the boresight, and computed beyond.
        """
        from scipy.interpolate import CubicSpline

        centre, reach = math.hypot(*self.boresight[0]), deviations * math.hypot(*self.jitter[0]) + 0.1
        low, high = max(centre - reach, 0), centre + reach
        # Well inside a large aperture nothing is lost, and the table's points are better spent at the rim.
        lossless = max(self.aperture_radius.item() - 7, 0)
        low, high = (
            max(low, lossless),
            min(max(high, lossless + 1), max(low, lossless) + _TABLE_STEP * _MOST_TABLE_POINTS),
        )
        radii, link = np.linspace(low, high, 8 + int((high - low) / _TABLE_STEP)), np.zeros(1, np.intp)
        spline = CubicSpline(radii, self.losses(link, radii[None])[0])

        def loss(squared_offset: Array) -> Array:
            radius = np.maximum(np.sqrt(np.maximum(squared_offset, 0)), lossless)
            values, outside = np.maximum(spline(radius), 0), (radius < low) | (radius > high)
            values[outside] = self.losses(link, radius[None, outside])[0]
            return values

        return loss

    def polar_loss(self) -> PolarLoss:
        # The loss rises with the offset, so a bound on the one is a bound on the other.
        squares, loss = self.offsets.polar_loss(), self.loss_table(10)
        return PolarLoss(
            lambda radius, angle: loss(squares.at(radius, angle)), lambda radius: loss(squares.most(radius))
        )

    def sampler(self) -> tuple[float, Draw]:
        (constant, draw), loss = self.offsets.sampler(), self.loss_table(5)
        # The samples of the gain may be in single precision, which a large loss would swamp.
        at_boresight = loss(np.array([constant])).item()
        steady = at_boresight if at_boresight > _LARGE_LOSS else 0.0
        return steady, lambda rng, count: loss(draw(rng, count).astype(float) + constant) - steady
