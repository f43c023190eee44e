"""Laws tilted towards deep fades, from which importance sampling draws one link's gains."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.fading import FadingLaw
from fso_outage.channel.pointing.base import PointingLaw
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.channel.pointing.exact_overlap import ExactOverlapLaw
from fso_outage.metrics.kernels import Kernel

_TILT_GRID = np.geomspace(1e-2, 1e5, 400)
_LARGEST_TILTED_LOSS = 1e11


class Proposal(ABC):
    """Its kernel takes ln(h_a h_p/A0) − log_limit. `log_bound` is about ln of the largest weighted value."""

    log_bound = 0.0

    def __init__(self, kernel: Kernel, law: FadingLaw, log_limit: float) -> None:
        self.kernel, self.law, self.log_limit = kernel, law, log_limit

    def _fading_bounds(self, tilts: Array) -> Array:
        """ln of the largest weighted value under each tilt of the fading, with no pointing loss."""
        factor, exponent = self.kernel.transform(tilts)
        return self.law.log_tilt_bound(tilts[None])[0] + tilts * self.log_limit + np.log(factor) + exponent

    @abstractmethod
    def draw(self, rng: np.random.Generator, count: int) -> tuple[Array, Array]:
        """Samples of ln(h_a h_p/A0), and their log weights."""


class _OneTilt(Proposal):
    """Each density times about h^(−θ), with θ chosen to minimise the largest weighted value."""

    def __init__(self, kernel: Kernel, law: FadingLaw, pointing: Beckmann, log_limit: float) -> None:
        super().__init__(kernel, law, log_limit)
        self._pointing, self._tilt = pointing, 0.0
        inverse_limit = 1 / min(law.tail_exponent.item(), pointing.tail_exponent.item())
        if spread := inverse_limit + law.log_scale.item() + pointing.boresight_spread.item() + kernel.width:
            tilts = 1 / (inverse_limit + spread / _TILT_GRID)
            bounds = self._fading_bounds(tilts) + pointing.log_tilt_bound(tilts[None])[0]
            if bounds[best := np.nanargmin(bounds)] < 0:
                self._tilt, self.log_bound = float(tilts[best]), float(bounds[best])

    def draw(self, rng: np.random.Generator, count: int) -> tuple[Array, Array]:
        log_gain, log_weight = self.law.draw_tilted(rng, count, self._tilt)
        log_share, pointing_weight = self._pointing.draw_tilted(rng, count, self._tilt)
        return log_gain + log_share, log_weight + pointing_weight


class _Ladder(Proposal):
    """For the exact overlap, where a narrow beam is lost either by a fade or by leaving the aperture.

    No one tilt suits both. So the offset comes from a mixture of tilts, each rung a standard deviation past
    the last, and the fading from the best tilt for the loss that was drawn.
    """

    _RUNGS, _UNTILTED_SHARE, _LEAST_SHARE = 39, 0.02, 1e-4

    def __init__(self, kernel: Kernel, law: FadingLaw, pointing: ExactOverlapLaw, log_limit: float) -> None:
        super().__init__(kernel, law, log_limit)
        self._offsets, self._loss = pointing.offsets, pointing.loss_table(self._RUNGS)
        inverse_limit = 1 / law.tail_exponent.item()
        spread = inverse_limit + law.log_scale.item() + kernel.width or 1e-3
        tilts = 1 / (inverse_limit + spread / _TILT_GRID[::4])
        self._tilts, bounds = np.append(0, tilts), np.append(0, self._fading_bounds(tilts))
        # Each tilt is the best up to the loss at which it ties with the one before.
        self._ties = np.maximum.accumulate(np.diff(bounds) / np.diff(self._tilts))
        rungs, squares, log_chances = self._rungs()
        chosen = self._best_tilt(losses := self._loss(squares))
        log_needs = log_chances + bounds[chosen] + self._tilts[chosen] * losses
        shares = special.softmax(log_needs) + self._UNTILTED_SHARE * (rungs == 0)
        kept = shares > self._LEAST_SHARE
        self._rung_tilts, self._shares = rungs[kept], shares[kept] / shares[kept].sum()
        self._log_factors = np.log(self._shares) - self._offsets.log_inverse_moment(self._rung_tilts[None])[0]
        self.log_bound = float(np.clip(special.logsumexp(log_needs), -700, 0))

    def _rungs(self) -> tuple[Array, Array, Array]:
        """Each rung's tilt, its mean of x² + y², and about ln of the chance of such an offset."""
        variance, offset = self._offsets.jitter[0, :, None] ** 2, self._offsets.boresight[0, :, None] ** 2
        tilts = np.append(0, -np.expm1(-np.geomspace(1e-9, 9, 400))) * min(
            self._offsets.tail_exponent.item(), 1e30
        )
        slack = 1 - 2 * variance * tilts
        squares = np.sum((variance + offset / slack) / slack, axis=0)
        rates = np.sum(
            (1 / slack - 1 + np.log(slack)) / 2 + 2 * variance * offset * (tilts / slack) ** 2, axis=0
        )
        wanted = np.arange(self._RUNGS) ** 2 / 2
        at = np.unique(np.minimum(np.searchsorted(np.maximum.accumulate(rates), wanted), len(tilts) - 1))
        at = at if variance.any() else at[:1]
        # A weight's logarithm is a difference of two such products, which must leave it some digits.
        at = at[tilts[at] * squares[at] < _LARGEST_TILTED_LOSS]
        return tilts[at], squares[at], -rates[at]

    def _best_tilt(self, losses: Array) -> Array:
        return np.searchsorted(self._ties, -losses)

    def draw(self, rng: np.random.Generator, count: int) -> tuple[Array, Array]:
        rungs = zip(self._rung_tilts.tolist(), rng.multinomial(count, self._shares).tolist(), strict=True)
        squares = -np.concatenate([self._offsets.draw_tilted(rng, size, tilt)[0] for tilt, size in rungs])
        log_weight = -special.logsumexp(
            self._log_factors[:, None] + self._rung_tilts[:, None] * squares, axis=0
        )
        log_gain = -self._loss(squares)
        chosen = self._best_tilt(-log_gain)
        for index in np.unique(chosen).tolist():
            (at,) = (chosen == index).nonzero()
            log_fade, fading_weight = self.law.draw_tilted(rng, len(at), self._tilts[index].item())
            log_gain[at] += log_fade
            log_weight[at] += fading_weight
        return log_gain, log_weight


def proposal_for(kernel: Kernel, law: FadingLaw, pointing: PointingLaw, log_limit: float) -> Proposal:
    if isinstance(pointing, ExactOverlapLaw):
        return _Ladder(kernel, law, pointing, log_limit)
    assert isinstance(pointing, Beckmann)
    return _OneTilt(kernel, law, pointing, log_limit)
