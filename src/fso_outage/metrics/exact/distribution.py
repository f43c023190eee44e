"""An exact metric under a fading law that is given by its distribution alone.

Mellin inversion by FFT is tried first. Where it does not apply, outage is the law's CDF averaged over the
beam's offset, and a smooth metric is an integral of that outage curve.
"""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading.base import LawByDistribution
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.channel.pointing.offset_law import OffsetLaw
from fso_outage.metrics.exact import outage_curve
from fso_outage.metrics.exact.fourier import fourier_mean
from fso_outage.metrics.exact.mellin import EPSILON, log_floor
from fso_outage.metrics.kernels import Kernel

POINTS_AT_ONCE = 2048


def _by_quadrature(
    kernel: Kernel, law: LawByDistribution, pointing: OffsetLaw, links: Array, margin: Array, floor: float
) -> tuple[Array, Array]:
    def log_chance(links: Array, levels: Array) -> tuple[Array, Array]:
        """That ln(h_a h_p/A0) is under each level; for a metric that rises with the margin, over it."""

        def under_fading(points: Array, losses: Array) -> tuple[Array, Array]:
            own, log_gain = law.take(links[points]), levels[points, None] + losses
            logs = own.log_cdf(log_gain) if kernel.limit else own.log_survival(log_gain)
            return logs, np.zeros((len(points), 1))

        return pointing.log_mean(links, under_fading, floor=floor)

    if kernel.width:
        logs = outage_curve.log_mean(kernel, log_chance, -pointing.loss_at_boresight, links, margin, floor)
    else:
        logs = log_chance(links, -margin)
    return np.exp(logs[0]), np.exp(logs[1])


def distribution_mean(
    kernel: Kernel,
    law: LawByDistribution,
    pointing: OffsetLaw,
    links: Array,
    margin: Array,
    negligible: float,
) -> tuple[Array, Array]:
    """The mean of g(margin + ln(h_a h_p/A0)) at points on these links, and its absolute error."""
    mean, error = np.zeros(len(links)), np.full(len(links), np.inf)
    if isinstance(pointing, Beckmann):
        steady_loss, moving = pointing.split()
        for start in range(0, len(links), POINTS_AT_ONCE):
            at = slice(start, start + POINTS_AT_ONCE)
            mean[at], error[at] = fourier_mean(
                kernel, law, moving, links[at], margin[at] - steady_loss[links[at]], negligible
            )
    steepest = law.tail_exponent[links]
    if (rough := np.flatnonzero(np.isinf(error))).size:
        floor = log_floor(negligible)
        mean[rough], error[rough] = _by_quadrature(kernel, law, pointing, links[rough], margin[rough], floor)
        # A jitter too fine to integrate over blurs the margin.
        blur = steepest[rough] * pointing.neglected_loss_spread[links[rough]]
        error[rough] += mean[rough] * np.minimum(blur, 1) ** 2
    # Far off the aperture, the margin may be a difference of huge losses.
    error += mean * np.minimum(8 * EPSILON * pointing.loss_at_boresight[links] * steepest, 1)
    highest = kernel.limit or np.inf
    return np.where(mean + error < highest, np.maximum(mean, 0), np.minimum(mean + error, highest)), error
