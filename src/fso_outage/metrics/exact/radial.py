"""An exact metric under the exact overlap: its mean over the fading, integrated over the beam's offset."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading import FadingLaw
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.channel.pointing.exact_overlap import ExactOverlapLaw
from fso_outage.metrics.exact.contour import Fade
from fso_outage.metrics.exact.mellin import EPSILON, among, fade_mean, log_floor
from fso_outage.metrics.kernels import OUTAGE, Kernel

# Past this fade every metric has reached its limit, and the arithmetic would lose its digits.
_DEEPEST_FADE = 1e4
# A shift of the margin, in nepers, that the quadrature's own error covers.
_HARMLESS_SHIFT = 3e-12


def under_fading(kernel: Kernel, law: FadingLaw, links: Array, margin: Array) -> tuple[Array, Array]:
    """ln of the metric with no pointing loss and its relative error, for a row of margins on each link."""
    if kernel is OUTAGE and (log_cdf := law.take(links).log_cdf(-margin)) is not None:
        return log_cdf, np.zeros_like(margin)
    used, own = np.unique(links, return_inverse=True)
    fade = Fade(law.take(used), Beckmann(*np.zeros((2, len(used), 2))))
    flat = np.maximum(margin, -_DEEPEST_FADE).ravel()
    values, errors = (
        each.reshape(margin.shape)
        for each in fade_mean(kernel, fade, own.repeat(margin.shape[1]), flat, flat)
    )
    with np.errstate(divide="ignore", over="ignore"):
        return np.log(values), np.minimum(errors / np.maximum(values, 1e-290), 1)


def _integral(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float
) -> tuple[Array, Array]:
    """The mean, and the quadrature's own error."""
    pointing, margin = channel.pointing, channel.log_aligned_gain[rows] - log_threshold
    assert isinstance(pointing, ExactOverlapLaw)
    floor = log_floor(negligible)
    # Without fading, outage is the chance that the beam is past one radius; with no margin it is certain.
    logs = np.array([[0], [-np.inf]]).repeat(len(rows), 1)
    step = (channel.fading.law_values("log_scale")[rows] == 0) & (not kernel.width)
    if (at := np.flatnonzero(step & (margin > 0))).size:
        radius = pointing.radius_at(rows[at], margin[at])
        logs[:, at] = pointing.log_mean(
            rows[at], lambda _, losses: (0 * losses, 0 * losses), radius, floor=floor
        )
    for law_rows, law in channel.fading.laws:
        at, links = among(law_rows, rows, len(channel))
        at, links = at[~step[at]], links[~step[at]]

        def function(
            points: Array, losses: Array, law: FadingLaw = law, links: Array = links, at: Array = at
        ) -> tuple[Array, Array]:
            return under_fading(kernel, law, links[points], margin[at[points], None] - losses)

        logs[:, at] = pointing.log_mean(rows[at], function, floor=floor)
    mean, error = np.exp(logs)
    return np.minimum(mean, kernel.limit or np.inf), error


def radial_mean(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """The mean of g(ln h − log_threshold) on the channels `rows`, and an estimate of its absolute error.

    `negligible` is an absolute error that the caller can accept.
    """
    mean, error = _integral(kernel, channel, log_threshold, rows, negligible)
    assert isinstance(channel.pointing, ExactOverlapLaw)
    # Far off the aperture, a mean SNR makes the margin a difference of two huge losses, which loses digits.
    # A jitter too fine to integrate over blurs the margin too, and to second order shifts the mean gain.
    blur = channel.pointing.neglected_loss_spread[rows]
    shift = 8 * EPSILON * np.abs(log_threshold) + blur**2
    if (at := np.flatnonzero(shift > _HARMLESS_SHIFT)).size:
        step = shift[at] + blur[at]
        above, below = (
            _integral(kernel, channel, log_threshold[at] + side * step, rows[at], negligible)[0]
            for side in (1, -1)
        )
        error[at] += np.abs(above - below) / 2 * shift[at] / step + np.abs(above + below - 2 * mean[at])
    return mean, error
