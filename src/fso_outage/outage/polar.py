"""Exact outage along one link's curve, by a polar rule that all its SNRs share.

P = ∫ f_r(r) F_a(h_th exp(2r²/ω_zeq²)/(L A0)) dr, with the Beckmann density f_r computed once. The rule
is fixed, so it declines a link whose integrand it cannot resolve: fading so weak that F_a is
nearly a step, or a density that is nearly a spike.
"""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel

ROUNDING = 1e-12


def polar_outage(channel: Channel, log_threshold: Array) -> tuple[Array, Array] | None:
    """Outage and its absolute error for a channel of one link, or None if the rule does not suit it."""
    ((_, law),) = channel.laws
    rule = channel.pointing.loss_rule(law.log_scale.item())
    if rule is None:
        return None
    sums = law.cdf_sums(log_threshold - channel.log_aligned_gain, rule.losses, rule.weights)
    if sums is None:
        return None
    full, half = sums
    error = np.abs(full - half) + ROUNDING * full + rule.mass_left_out
    return np.where(full > 1 - ROUNDING / 2, 1, full), error
