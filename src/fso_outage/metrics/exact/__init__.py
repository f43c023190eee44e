"""Exact metrics: by the polar rule where its error is small enough, and else by Mellin inversion.

The exact overlap has no transform to invert, and is integrated over the beam's offset.
"""

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.metrics.exact.contour import TOLERANCE
from fso_outage.metrics.exact.mellin import mellin_mean
from fso_outage.metrics.exact.polar import polar_mean
from fso_outage.metrics.exact.radial import radial_mean
from fso_outage.metrics.kernels import Kernel


def exact_mean(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """The mean of g(ln h − log_threshold) on the channels `rows`, and an estimate of its absolute error.

    `negligible` is an absolute error that the caller can accept.
    """
    if channel.has_exact_overlap:
        return radial_mean(kernel, channel, log_threshold, rows, negligible)
    curve = polar_mean(kernel, channel, log_threshold) if len(channel) == 1 else None
    if curve is None:
        return mellin_mean(kernel, channel, log_threshold, rows, negligible)
    mean, error = curve
    rough = ~(error <= TOLERANCE * mean + negligible)
    if rough.any():
        mean[rough], error[rough] = mellin_mean(
            kernel, channel, log_threshold[rough], rows[rough], negligible
        )
    return mean, error
