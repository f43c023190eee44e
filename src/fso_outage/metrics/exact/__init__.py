"""Exact metrics: by the polar rule where its error is small enough, and else by Mellin inversion.

The exact overlap has no transform to invert, and is integrated over the beam's offset.
A fading law that is given by its distribution alone has its own methods, and a kernel without a transform
is integrated over the outage curve.
"""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading.base import LawByDistribution
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.offset_law import OffsetLaw
from fso_outage.metrics.exact import outage_curve
from fso_outage.metrics.exact.contour import TOLERANCE
from fso_outage.metrics.exact.distribution import distribution_mean
from fso_outage.metrics.exact.mellin import among, log_floor, mellin_mean
from fso_outage.metrics.exact.polar import polar_mean
from fso_outage.metrics.exact.radial import radial_mean
from fso_outage.metrics.kernels import OUTAGE, Kernel


def exact_mean(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """The mean of g(ln h − log_threshold) on the channels `rows`, and an estimate of its absolute error.

    `negligible` is an absolute error that the caller can accept.
    """
    if not kernel.has_transform:
        return _over_outage_curve(kernel, channel, log_threshold, rows, negligible)
    curve = polar_mean(kernel, channel, log_threshold) if len(channel) == 1 else None
    if curve is None:
        return mean_by_points(kernel, channel, log_threshold, rows, negligible)
    mean, error = curve
    rough = ~(error <= TOLERANCE * mean + negligible)
    if rough.any():
        mean[rough], error[rough] = mean_by_points(
            kernel, channel, log_threshold[rough], rows[rough], negligible
        )
    return mean, error


def _over_outage_curve(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float
) -> tuple[Array, Array]:
    def log_chance(links: Array, levels: Array) -> tuple[Array, Array]:
        outage, error = exact_mean(OUTAGE, channel, channel.log_aligned_gain[links] + levels, links)
        with np.errstate(divide="ignore"):
            return np.log(outage if kernel.limit else 1 - outage), np.log(error)

    assert isinstance(channel.pointing, OffsetLaw)
    margin, centre = channel.log_aligned_gain[rows] - log_threshold, -channel.pointing.loss_at_boresight
    # A steady gain's outage curve is a step, and needs no integral.
    mean, error = kernel.steady(margin + centre[rows]), np.zeros(len(rows))
    (at,) = channel.is_random[rows].nonzero()
    logs = outage_curve.log_mean(
        kernel.take(at), log_chance, centre, rows[at], margin[at], log_floor(negligible)
    )
    mean[at], error[at] = np.exp(logs)
    return np.minimum(mean, kernel.limit or np.inf), error


def mean_by_points(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """The same, by the methods that suit each point on its own."""
    if not channel.fading.has_transforms:
        return _law_by_law(kernel, channel, log_threshold, rows, negligible)
    method = radial_mean if channel.has_exact_overlap else mellin_mean
    return method(kernel, channel, log_threshold, rows, negligible)


def _law_by_law(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float
) -> tuple[Array, Array]:
    assert isinstance(channel.pointing, OffsetLaw)
    results = np.empty((2, len(rows)))
    for law_rows, law in channel.fading.laws:
        at, links = among(law_rows, rows, len(channel))
        if not isinstance(law, LawByDistribution):
            results[:, at] = mean_by_points(
                kernel, channel.take(law_rows), log_threshold[at], links, negligible
            )
        else:
            margin = channel.log_aligned_gain[rows[at]] - log_threshold[at]
            pointing = channel.pointing.take(law_rows)
            results[:, at] = distribution_mean(kernel, law, pointing, links, margin, negligible)
    return results[0], results[1]
