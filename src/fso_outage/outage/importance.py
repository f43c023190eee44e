"""Importance sampling: draw h_a, x and y from laws tilted towards outage, and weigh them back.

Each density is multiplied by about h^(−θ), with θ chosen to minimise the largest weighted value that a
sample can have. These are therefore bounded, so the estimate is unbiased and its sample
standard error can be trusted, whether turbulence or pointing dominates. Nothing is integrated.
"""

import math

import numpy as np
from scipy import special

from fso_outage.channel.fading import FadingLaw
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing_law import PointingLaw
from fso_outage.outage.kernels import Kernel
from fso_outage.outage.monte_carlo import FEW, Average

SAMPLES_AT_ONCE = 1 << 15
LEAST_SAMPLES_A_COMPONENT = 100
_TILT_GRID = np.geomspace(1e-2, 1e5, 400)


class _Proposal:
    """The tilted laws for one link, whose kernel takes ln(h_a h_p/A0) − log_limit."""

    def __init__(self, kernel: Kernel, law: FadingLaw, pointing: PointingLaw, log_limit: float) -> None:
        self.kernel, self.law, self.pointing, self.log_limit = kernel, law, pointing, log_limit
        self.tilt, self.log_bound = self._best_tilt()

    def _best_tilt(self) -> tuple[float, float]:
        """θ, and the logarithm of the largest weighted value under it."""
        inverse_limit = 1 / min(self.law.tail_exponent.item(), self.pointing.tail_exponent.item())
        spread = inverse_limit + self.law.log_scale.item() + self.pointing.boresight_spread.item()
        if spread + self.kernel.width == 0:
            return 0.0, 0.0
        tilts = 1 / (inverse_limit + (spread + self.kernel.width) / _TILT_GRID[None])
        factor, exponent = self.kernel.transform(tilts)
        bounds = self.law.log_tilt_bound(tilts) + self.pointing.log_tilt_bound(tilts)
        bounds += tilts * self.log_limit + np.log(factor) + exponent
        best = 0, np.nanargmin(bounds)
        return (float(tilts[best]), float(bounds[best])) if bounds[best] < 0 else (0.0, 0.0)

    def estimate(self, samples: int, rng: np.random.Generator) -> tuple[float, float, float]:
        average, counted = Average(), 0
        for start in range(0, samples, SAMPLES_AT_ONCE):
            count = min(SAMPLES_AT_ONCE, samples - start)
            log_gain, log_weight = self.law.draw_tilted(rng, count, self.tilt)
            log_share, pointing_weight = self.pointing.draw_tilted(rng, count, self.tilt)
            values = self.kernel.steady(log_gain + log_share - self.log_limit)
            (some,) = values.nonzero()
            # Relative to the bound, so that the squares do not underflow.
            values[some] = np.exp(
                np.log(values[some]) + (log_weight + pointing_weight)[some] - self.log_bound
            )
            average.add(values)
            counted += len(some)
        mean, error, carrying = average.result()
        is_step = not self.kernel.width
        if counted in (0, samples) if is_step else carrying < FEW:
            error = max(error, 1 / samples)
        return mean * np.exp(self.log_bound), error * np.exp(self.log_bound), counted if is_step else carrying


def importance_mean(
    kernel: Kernel, channel: Channel, log_threshold: float, samples: int, rng: np.random.Generator
) -> tuple[float, float, float]:
    """The kernel's mean for one link at one threshold, its standard error, and how many samples carry it.

    The components of a mixture share the samples by how much each can add.
    """
    ((_, law),) = channel.laws
    log_limit, parts = log_threshold - channel.log_aligned_gain.item(), law.components()
    weights = np.hstack([part.weight for part in parts])
    proposals = [
        _Proposal(kernel, part.law, channel.pointing, log_limit - np.sum(part.log_mean).item())
        for part in parts
    ]
    shares = special.softmax(np.log(weights) + [each.log_bound for each in proposals])
    counts = np.maximum(np.round(shares * samples), min(samples, LEAST_SAMPLES_A_COMPONENT))
    means, errors, carrying = np.transpose(
        [each.estimate(int(count), rng) for each, count in zip(proposals, counts, strict=True)]
    )
    return min(weights @ means, kernel.limit), math.hypot(*weights * errors), carrying.sum()
