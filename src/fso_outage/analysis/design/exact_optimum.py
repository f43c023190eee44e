"""The SNR and the beam width for a target outage, from the exact outage."""

import numpy as np

from fso_outage.analysis.design.search import best_beam_width
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.link.snr import snr_db_at
from fso_outage.metrics.exact.inverse import log_threshold_for

WIDTH_TOLERANCE = 2e-4


def exact_snr_db(channel: Channel, target: Array) -> Array:
    """The SNR at which each channel's exact outage equals its target."""
    return snr_db_at(log_threshold_for(channel, target))


def exact_beam_width(channel: Channel, target: Array) -> Array:
    """The width, in metres, that needs the least SNR for the target, within `narrowest_beam`."""
    # Between the optimum without fading and the wide-beam optimum of the bound.
    depth = 1 / (1 / (channel.fading.tail_exponent + 1) - 1 / np.log(target))
    offset = channel.pointing_errors.boresight_radius
    guess = np.sqrt(2) * offset + 2 * channel.pointing_errors.larger_jitter * np.sqrt(depth)
    return best_beam_width(
        channel, lambda trial, rows: exact_snr_db(trial, target[rows]), guess, WIDTH_TOLERANCE
    )
