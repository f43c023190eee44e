"""Importance sampling: draw h_a, x and y from laws tilted towards outage, and weigh them back.

Each density is multiplied by about h^(−θ), with θ chosen to minimise the largest weight that an
outage can have. The weights are therefore bounded, so the estimate is unbiased and its sample
standard error can be trusted, whether turbulence or pointing dominates. Nothing is integrated.
"""

import numpy as np

from fso_outage.channel.model import Channel

SAMPLES_AT_ONCE = 1 << 15
_TILT_GRID = np.geomspace(1e-2, 1e5, 400)


def _choose_tilt(channel: Channel, log_limit: float) -> tuple[float, float]:
    """θ, and the logarithm of the largest weight of an outage under it."""
    ((_, law),) = channel.laws
    inverse_limit = 1 / min(law.tail_exponent.item(), channel.pointing_exponent.item())
    spread = inverse_limit + law.log_scale.item() + channel.pointing.boresight_spread.item()
    if spread == 0:
        return 0.0, 0.0
    tilts = 1 / (inverse_limit + spread / _TILT_GRID)
    bounds = (law.log_tilt_bound(tilts[None]) + channel.pointing.log_tilt_bound(tilts[None]))[0]
    bounds += tilts * log_limit
    best = np.nanargmin(bounds)
    return (float(tilts[best]), float(bounds[best])) if bounds[best] < 0 else (0.0, 0.0)


def importance_outage(
    channel: Channel, log_threshold: float, samples: int, rng: np.random.Generator
) -> tuple[float, float, int]:
    """Outage of one link at one threshold, its standard error, and how many samples were out."""
    ((_, law),) = channel.laws
    log_limit = log_threshold - channel.log_aligned_gain.item()
    tilt, log_bound = _choose_tilt(channel, log_limit)
    total, total_of_squares, outages = 0.0, 0.0, 0
    for start in range(0, samples, SAMPLES_AT_ONCE):
        count = min(SAMPLES_AT_ONCE, samples - start)
        log_gain, log_weight = law.draw_tilted(rng, count, tilt)
        log_share, pointing_weight = channel.pointing.draw_tilted(rng, count, tilt)
        log_gain += log_share
        log_weight += pointing_weight
        # Relative to the bound, so that the squares do not underflow.
        weights = np.exp(log_weight[log_gain < log_limit] - log_bound)
        total += weights.sum()
        total_of_squares += np.square(weights).sum()
        outages += len(weights)
    mean = total / samples
    error = np.sqrt(max(total_of_squares / samples - mean**2, 0) / max(samples - 1, 1))
    if outages in (0, samples):
        error = max(error, 1 / samples)
    return min(mean * np.exp(log_bound), 1.0), error * np.exp(log_bound), outages
