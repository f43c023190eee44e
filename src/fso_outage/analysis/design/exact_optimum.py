"""The SNR and the beam width for a target outage, from the exact outage."""

import numpy as np

from fso_outage.analysis import search
from fso_outage.analysis.design.beam_limits import narrowest_beam
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.link.snr import snr_db_at
from fso_outage.metrics.exact.inverse import log_threshold_for

# Relative.
WIDTH_TOLERANCE = 2e-4
# In dB for a factor e in the width. It settles a flat cost, and moves a true minimum by under 1e-5.
LEAN_TO_NARROW = 1e-4


def exact_snr_db(channel: Channel, target: Array) -> Array:
    """The SNR at which each channel's exact outage equals its target."""
    return snr_db_at(log_threshold_for(channel, target))


def _guessed_beam_width(channel: Channel, target: Array) -> Array:
    """A width between the optimum without fading and the wide-beam optimum of Eq. (20)."""
    exponent, errors = channel.fading.law_values("tail_exponent"), channel.offset
    depth = 1 / (1 / (exponent + 1) - 1 / np.log(target))
    return np.sqrt(2) * errors.boresight_radius + 2 * errors.larger_jitter * np.sqrt(depth)


def exact_beam_width(channel: Channel, target: Array) -> Array:
    """The width in a vacuum, in metres, that needs the least SNR for the target; from `narrowest_beam` on."""
    narrowest = narrowest_beam(channel)

    def snr_db(log_ratio: Array, rows: Array) -> Array:
        trial = channel.take(rows).with_beam_width(narrowest[rows] * np.exp(log_ratio))
        return exact_snr_db(trial, target[rows])

    guess = np.log(np.maximum(_guessed_beam_width(channel.with_beam_width(narrowest), target) / narrowest, 1))
    # Under the exact overlap the SNR can have two minima, or be flat.
    log_ratio = search.minimum(
        snr_db,
        np.zeros(len(channel)),
        guess + 0.7,
        guess=guess,
        tolerance=WIDTH_TOLERANCE,
        scan=channel.has_exact_overlap,
        lean=LEAN_TO_NARROW if channel.has_exact_overlap else 0.0,
    )
    return narrowest * np.exp(log_ratio)
