"""An exact metric along one link's curve, by a polar rule that all its SNRs share.

Outage is ∫ f_r(r) F_a(h_th exp(2r²/ω_zeq²)/(L A0)) dr, with the Beckmann density f_r computed once. The rule
is fixed, so it declines a link whose integrand it cannot resolve: fading so weak that F_a is
nearly a step, or a density that is nearly a spike.
"""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.metrics.kernels import Kernel

ROUNDING = 1e-12
# In bit/s/Hz, past that of the highest SNR allowed.
_HIGHEST_CAPACITY = 1e4


def polar_mean(kernel: Kernel, channel: Channel, log_threshold: Array) -> tuple[Array, Array] | None:
    """The kernel's mean and its absolute error on a channel of one link; None if the rule does not suit."""
    ((_, law),) = channel.fading.laws
    rule = channel.pointing.loss_rule(law.log_scale.item(), law.rule_fineness)
    if rule is None:
        return None
    terms = log_threshold - channel.log_aligned_gain, rule.losses, rule.weights
    sums = law.mean_sums(kernel.steady, *terms) if kernel.width else law.cdf_sums(*terms)
    if sums is None:
        return None
    (full, half), highest = sums, kernel.limit or _HIGHEST_CAPACITY
    error = np.abs(full - half) + ROUNDING * full + rule.mass_left_out * highest
    return np.where(full > highest * (1 - ROUNDING / 2), highest, full), error
