"""The SNR and the beam width for a target outage, from the exact outage."""

import numpy as np
from scipy.optimize import elementwise

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.design.search import best_beam_width
from fso_outage.link import snr_db_at
from fso_outage.outage.mellin import estimate_log_threshold, mellin_outage

WIDTH_TOLERANCE = 2e-4


def exact_snr_db(channel: Channel, target: Array) -> Array:
    """The SNR at which each channel's exact outage equals its target."""
    log_threshold, slope = estimate_log_threshold(channel, target)
    random = np.flatnonzero(np.isfinite(slope))

    def excess(shift: Array, rows: Array) -> Array:
        at = rows.astype(int).ravel()
        outage, _ = mellin_outage(channel, log_threshold[at] + shift.ravel() / slope[at], at)
        return np.log(np.maximum(outage, 1e-300) / target[at]).reshape(shift.shape)

    if random.size:
        # The unknown is scaled by the slope, so that one tolerance suits steep and flat curves.
        rows = (random.astype(float),)
        bracket = elementwise.bracket_root(excess, -0.3, 0.3, args=rows)
        found = elementwise.find_root(
            excess, bracket.bracket, args=rows, tolerances={"xatol": 1e-9, "fatol": 1e-9}
        )
        if not np.all(found.success):
            raise ArithmeticError("the search for the required SNR did not converge")
        log_threshold[random] += found.x / slope[random]
    return snr_db_at(log_threshold)


def exact_beam_width(channel: Channel, target: Array) -> Array:
    """The width, in metres, that needs the least SNR for the target, with ω_z ≥ 6a and ω_z ≥ σx, σy."""
    # Between the optimum without fading and the wide-beam optimum of the bound.
    depth = 1 / (1 / (channel.tail_exponent + 1) - 1 / np.log(target))
    offset = np.hypot(channel.boresight_x, channel.boresight_y)
    guess = np.sqrt(2) * offset + 2 * channel.larger_jitter * np.sqrt(depth)
    return best_beam_width(
        channel, lambda trial, rows: exact_snr_db(trial, target[rows]), guess, WIDTH_TOLERANCE
    )
