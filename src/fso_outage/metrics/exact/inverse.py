"""The threshold that gives a chosen outage."""

import dataclasses

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.errors import GaussianOverlap
from fso_outage.channel.pointing.offset_law import OffsetLaw
from fso_outage.metrics.exact import mean_by_points
from fso_outage.metrics.exact.contour import (
    POINTS_AT_ONCE,
    Fade,
    Shape,
    contours,
    fades_of,
    sum_terms,
    survey,
)
from fso_outage.metrics.kernels import OUTAGE

NEWTON_STEPS = 5
# On ln P. It moves the SNR by under 1e-7 dB on a curve of ordinary slope.
TOLERANCE = 1e-8


def _newton(fade: Fade, outage: Array) -> tuple[Array, Array, Array]:
    """The margin for each outage, roughly d ln P/d ln h_th there, and whether the margin is final.

    The saddle-point approximation picks one contour, which then serves every step of Newton's method.
    """
    *surveyed, left_count = survey(fade, OUTAGE)
    candidates, log_sizes, widths = (each[:, left_count:] for each in surveyed)
    # The saddle that belongs to a margin is where the log integrand's slope equals that margin.
    # Near the pole of a very steep law the integrand overflows, and such crossings are not chosen.
    log_sizes = np.where(np.isfinite(log_sizes), log_sizes, np.nan)
    margins = np.gradient(log_sizes, axis=1) / np.gradient(candidates, axis=1)
    log_height = log_sizes + np.log(widths / np.sqrt(2 * np.pi) / outage[:, None])
    best = np.arange(len(outage)), np.nanargmin(np.abs(log_height - candidates * margins), axis=1)
    crossing, estimate = candidates[best], log_height[best] / candidates[best]
    path, margin = contours(fade, OUTAGE, crossing, widths[best], Shape()), estimate
    with np.errstate(all="ignore"):
        for_slope = path._replace(factor=path.factor * path.nodes)
        for _ in range(NEWTON_STEPS):
            sums = sum_terms(path, margin)
            excess = np.log(sums.total / outage)
            margin = margin + excess * sums.total / sum_terms(for_slope, margin).total
        error = sums.step_error + sums.end_error + sums.noise
        final = (np.abs(excess) < TOLERANCE) & (error < TOLERANCE * outage)
    return np.where(final, margin, estimate), crossing, final


def _bracketed(channel: Channel, outage: Array, rows: Array, start: Array, slope: Array) -> Array:
    """ln h_th by bracketing, where Newton's method fails or does not apply.

    The unknown is scaled by the slope, so one tolerance suits every curve.
    """
    # Rarely needed, and slow to load.
    from scipy.optimize import elementwise

    def excess(shift: Array, places: Array) -> Array:
        at = places.astype(int).ravel()
        found, _ = mean_by_points(OUTAGE, channel, start[at] + shift.ravel() / slope[at], at)
        return np.log(np.maximum(found, 1e-300) / outage[at]).reshape(shift.shape)

    places, tolerances = (rows.astype(float),), {"xatol": 1e-9, "fatol": 1e-9}
    bracket = elementwise.bracket_root(excess, -0.3, 0.3, args=places)
    root = elementwise.find_root(excess, bracket.bracket, args=places, tolerances=tolerances)
    if not np.all(root.success):
        raise ArithmeticError("the search for the required SNR did not converge")
    # Where outage jumps, as for a steady beam inside the aperture, the side that meets the target.
    return start[rows] + np.where(np.abs(root.f_x) < 1e-6, root.x, np.minimum(*root.bracket)) / slope[rows]


def _fade_alone(channel: Channel, outage: Array) -> Array:
    """The fade, in nepers, that has this chance; for a law without a transform, roughly."""
    if not channel.fading.has_transforms:
        return -channel.fading.law_values("log_scale") * special.ndtri(outage)
    no_errors = channel.pointing_errors.without_jitter().without_boresight()
    faded = dataclasses.replace(channel, overlap=GaussianOverlap(), pointing_errors=no_errors)
    return faded.log_aligned_gain - log_threshold_for(faded, outage)


def _without_transform(channel: Channel, outage: Array) -> Array:
    """ln h_th, by a search that starts from the fade and the pointing loss, each alone at that outage."""
    pointing, rows = channel.pointing, np.arange(len(channel))
    assert isinstance(pointing, OffsetLaw)
    reach = np.hypot(*pointing.boresight.T) + pointing.jitter.max(axis=1) * np.sqrt(-2 * np.log(outage))
    loss = pointing.losses(rows, reach[:, None])[:, 0]
    fade = _fade_alone(channel, outage)
    start = channel.log_aligned_gain - np.hypot(loss, fade) * np.where(fade + loss > 0, 1, -1)
    return _bracketed(channel, outage, rows, start, 1 / (0.1 + (np.abs(fade) + loss) / 3))


def log_threshold_for(channel: Channel, outage: Array) -> Array:
    """ln h_th at which each channel's exact outage is the one given; for a steady gain, that gain."""
    if channel.has_exact_overlap or not channel.fading.has_transforms:
        return _without_transform(channel, outage)
    log_threshold, fades = fades_of(channel)
    slope, final = np.ones(len(channel)), np.ones(len(channel), bool)
    for law_rows, fade in fades:
        random = np.flatnonzero(fade.is_random)
        for start in range(0, len(random), POINTS_AT_ONCE):
            at = random[start : start + POINTS_AT_ONCE]
            rows = law_rows[at]
            margin, slope[rows], final[rows] = _newton(fade.take(at), outage[rows])
            log_threshold[rows] -= margin
    if not final.all():
        log_threshold[~final] = _bracketed(channel, outage, np.flatnonzero(~final), log_threshold, slope)
    return log_threshold
