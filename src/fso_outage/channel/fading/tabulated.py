"""A fading law that is given by its distribution alone: a smooth curve through some of its quantiles."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.fading import lattice
from fso_outage.channel.fading.base import LawByDistribution, Quantile

# The widths of the bends, in steps between quantiles, from the lowest on. They were found by trying:
# narrower bends slow the integrals, and wider ones at the low end keep the tail from straightening.
_BEND_WIDTHS = (1.0, 1.3, 1.6, 2.0)
# The trapezoid rule for a mean over the law, in standard units. Its nodes thin out in the tails.
_RULE, _RULE_STEP = np.linspace(-3.3, 3.3, 121, retstep=True)
_RULE_NODES, _RULE_WEIGHTS = 3 * np.sinh(_RULE), 3 * _RULE_STEP * np.cosh(_RULE)
# Newton's method for a quantile starts from the curve at these places.
_STARTS = np.sinh(np.linspace(-18, 18, 4001))
_NEWTON_STEPS = 2
_VALUES_IN_CACHE = 2**13


def _tiles(rows: int, columns: int) -> Iterator[tuple[slice, slice]]:
    """Parts of a table that fit in the processor's cache."""
    height = max(1, _VALUES_IN_CACHE // max(columns, 1))
    for top, left in itertools.product(range(0, rows, height), range(0, columns, _VALUES_IN_CACHE)):
        yield slice(top, top + height), slice(left, left + _VALUES_IN_CACHE)


def _log_expit(log_odds: Array) -> Array:
    """ln of the chance that has these odds. It is several times faster than scipy's."""
    return np.minimum(log_odds, 0) - np.log1p(np.exp(-np.minimum(np.abs(log_odds), 700)))


@dataclass(frozen=True)
class TabulatedLaw(LawByDistribution):
    """The log odds of a fade, ln(P/(1 − P)), are a + b·u + Σ c_k √((u − u_k)² + w_k²).

    u is (ln h_a − centre)/scale. The curve is straight at both ends, where the tails are powers.
    `line` holds a and b; the `bend_` arrays hold u_k, w_k and c_k.
    """

    centre: Array
    scale: Array
    line: Array
    bend_places: Array
    bend_widths: Array
    bend_sizes: Array

    rule_fineness: ClassVar[int] = 3

    @classmethod
    def through(cls, chances: Array, steps: Array) -> Self:
        """The law with mean 1 whose quantiles of ln h_a at the rising `chances` are these `steps` apart.

        One of the chances is ½, and `steps` has a row for each link. Each tail goes on with the slope of its
        outermost step.
        """
        log_odds, count = special.logit(chances), len(chances)
        middle = count // 2
        scale = steps[:, middle]
        places = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1) / scale[:, None]
        places -= places[:, [np.argmin(np.abs(log_odds))]]
        widths = np.take(_BEND_WIDTHS, np.arange(count), mode="clip") * np.gradient(places, axis=1)
        # An equation for each quantile, and one for each tail's slope.
        matrix, wanted = np.zeros((len(steps), count + 2, count + 2)), np.zeros((len(steps), count + 2))
        matrix[:, :count, 0], matrix[:, :count, 1], wanted[:, :count] = 1, places, log_odds
        matrix[:, :count, 2:] = np.sqrt((places[:, :, None] - places[:, None]) ** 2 + widths[:, None] ** 2)
        matrix[:, count:, 1], matrix[:, count, 2:], matrix[:, count + 1, 2:] = 1, -1, 1
        wanted[:, count:] = (np.diff(log_odds) / np.diff(places))[:, [0, -1]]
        solution = np.linalg.solve(matrix, wanted[:, :, None])[:, :, 0]
        law = cls(np.zeros(len(steps)), scale, solution[:, :2], places, widths, solution[:, 2:])
        return law._with_mean_1()

    def _curve(self, standard: Array, *, slope: bool = False) -> Array:
        """The log odds, or their slope, at a row of u for each link."""
        places, sizes = self.bend_places, self.bend_sizes[:, None]
        # Each bend's square as a polynomial in u, since products of matrices are the fastest sums.
        squares = np.stack([places**2 + self.bend_widths**2, -2 * places, np.ones_like(places)], axis=2)
        values = np.empty(standard.shape)
        for rows, columns in _tiles(*standard.shape):
            here, (constant, linear) = standard[rows, columns], self.line[rows].T[:, :, None]
            bends = squares[rows] @ np.stack([np.ones_like(here), here, here**2], axis=1)
            np.sqrt(bends, out=bends)
            if slope:
                np.divide(here[:, None] - places[rows, :, None], bends, out=bends)
            straight = linear if slope else constant + linear * here
            values[rows, columns] = straight + (sizes[rows] @ bends)[:, 0]
        return values

    def log_odds(self, log_gain: Array) -> Array:
        """ln(P/(1 − P)) for P(ln h_a < log_gain), with one row a link."""
        return self._curve((log_gain - self.centre[:, None]) / self.scale[:, None])

    def _rule(self) -> tuple[Array, Array]:
        """Values of ln h_a and weights, for which Σ weight·g′ is the mean of g less that for a normal u.

        It is integration by parts. The two laws share their median, so each side needs only its own tails.
        """
        odds = np.exp(-np.minimum(np.abs(self._curve(np.tile(_RULE_NODES, (len(self.scale), 1)))), 700))
        excess = np.sign(_RULE_NODES) * (odds / (1 + odds) - special.ndtr(-np.abs(_RULE_NODES)))
        scale = self.scale[:, None]
        return self.centre[:, None] + scale * _RULE_NODES, scale * _RULE_WEIGHTS * excess

    def _with_mean_1(self) -> Self:
        log_gain, weights = self._rule()
        excess = np.expm1(self.centre + self.scale**2 / 2) + np.vecdot(weights, np.exp(log_gain))
        return replace(self, centre=self.centre - np.log1p(excess))

    @property
    def scintillation_index(self) -> Array:
        # E[(h − 1)²], in a form that keeps the digits of weak fading.
        log_gain, weights = self._rule()
        log_mean = self.centre + self.scale**2 / 2
        if_normal = np.exp(2 * log_mean) * np.expm1(self.scale**2) + np.expm1(log_mean) ** 2
        return if_normal + np.vecdot(weights, 2 * np.exp(log_gain) * np.expm1(log_gain))

    @property
    def tail_exponent(self) -> Array:
        return (self.line[:, 1] - self.bend_sizes.sum(axis=1)) / self.scale

    @property
    def log_scale(self) -> Array:
        return self.scale

    def log_cdf(self, log_gain: Array) -> Array:
        return _log_expit(self.log_odds(log_gain))

    def log_survival(self, log_gain: Array) -> Array:
        return _log_expit(-self.log_odds(log_gain))

    def log_density(self, log_gain: Array) -> Array:
        standard = (log_gain - self.centre[:, None]) / self.scale[:, None]
        log_odds, slope = self._curve(standard), self._curve(standard, slope=True) / self.scale[:, None]
        return _log_expit(log_odds) + _log_expit(-log_odds) + np.log(slope)

    def cdf_sums(self, first: Array, second: Array, weights: Array) -> Array:
        def cdf_at(log_gain: Array) -> Array:
            return special.expit(self.log_odds(log_gain.reshape(1, -1))).reshape(log_gain.shape)

        step = min(0.2 / self.tail_exponent.item(), self.scale.item() / 25)
        return lattice.weighted_sums(cdf_at, step, first, second, weights)

    @cached_property
    def _curve_at_starts(self) -> Array:
        return self._curve(_STARTS[None])[0]

    def _log_gain_at(self, log_odds: Array) -> Array:
        """The inverse of `log_odds`, for a law of one link."""
        wanted = log_odds.reshape(1, -1)
        standard = np.interp(wanted, self._curve_at_starts, _STARTS)
        for _ in range(_NEWTON_STEPS):
            standard -= (self._curve(standard) - wanted) / self._curve(standard, slope=True)
        return self.centre.item() + self.scale.item() * standard.reshape(log_odds.shape)

    def log_quantiles(self) -> list[Quantile]:
        return [lambda uniform: self._log_gain_at(special.logit(uniform))]

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self._log_gain_at(rng.logistic(size=count))

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        # The proposal's CDF is the law's own, raised to a power under 1.
        power = 1 - tilt / self.tail_exponent.item()
        log_cdf = -rng.standard_exponential(count) / power
        log_odds = log_cdf - np.log(-np.expm1(log_cdf))
        return self._log_gain_at(log_odds), (1 - power) * log_cdf - np.log(power)

    def log_tilt_bound(self, tilt: Array) -> Array:
        log_gain = self.centre[:, None] + self.scale[:, None] * _RULE_NODES
        exponent = self.tail_exponent[:, None]
        # The least C for which the CDF is at most C h^b.
        log_coefficient = np.max(self.log_cdf(log_gain) - exponent * log_gain, axis=1, keepdims=True)
        return tilt / exponent * log_coefficient - np.log1p(-tilt / exponent)
