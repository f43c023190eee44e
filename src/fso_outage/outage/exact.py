"""Exact outage: the polar rule where its error estimate is good enough, Mellin inversion elsewhere."""

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.outage.contour import TOLERANCE
from fso_outage.outage.kernels import OUTAGE
from fso_outage.outage.mellin import mellin_mean
from fso_outage.outage.polar import polar_outage


def exact_outage(
    channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """P(ln h < log_threshold) on the channels `rows`, Eq. (10), and an estimate of its absolute error.

    `negligible` is an absolute error that the caller can accept.
    """
    curve = polar_outage(channel, log_threshold) if len(channel) == 1 else None
    if curve is None:
        return mellin_mean(OUTAGE, channel, log_threshold, rows, negligible)
    outage, error = curve
    rough = ~(error <= TOLERANCE * outage + negligible)
    if rough.any():
        outage[rough], error[rough] = mellin_mean(
            OUTAGE, channel, log_threshold[rough], rows[rough], negligible
        )
    return outage, error
