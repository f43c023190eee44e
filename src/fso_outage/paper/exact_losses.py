"""The exact losses and best beam at a stated outage, for fading under which Eqs. (23)–(25) do not exist.

Those equations are the limits of these as the outage tends to 0. Log-normal fading has no such limit.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fso_outage.analysis.design.beam_limits import constraint_flags, diffraction_flags
from fso_outage.analysis.design.exact_optimum import exact_beam_width, exact_snr_db
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.link.schema.fields import CM
from fso_outage.metrics.asymptotic import geometric_loss_db
from fso_outage.metrics.columns import Columns


def loss_columns(channel: Channel, outage: Array) -> Columns:
    """The SNR that each link needs for the outage, less that with no pointing loss, or with no boresight."""
    centred = channel.pointing_errors.without_boresight()
    snr_db, centred_db, aligned_db = (
        exact_snr_db(replace(channel, pointing_errors=errors), outage)
        for errors in (channel.pointing_errors, centred, centred.without_jitter())
    )
    return {
        # As in Eq. (23), this includes the geometric loss.
        "exact_pointing_loss_electrical_db": snr_db - aligned_db + geometric_loss_db(channel),
        # A boresight never helps, but the two searches round differently.
        "exact_boresight_loss_electrical_db": np.maximum(snr_db - centred_db, 0),
    }


def optimum_columns(channel: Channel, outage: Array) -> Columns:
    """The beam with which each link needs the least SNR for the outage."""
    width = exact_beam_width(channel, outage)
    flags = constraint_flags(channel, width) | diffraction_flags(channel, width)
    return {"optimum_beam_width_cm": width / CM, "flags": flags}


def with_exact(
    columns: Columns,
    compute: Callable[[Channel, Array], Columns],
    channel: Channel,
    target_outage: float | None,
) -> Columns:
    """The columns, and those that `compute` gives for the links whose fading has no power-law tail.

    Nothing is added if there is no such link, or no target.
    """
    rows = np.flatnonzero(np.isinf(channel.fading.tail_exponent))
    if target_outage is None or not rows.size:
        return columns
    found = compute(channel.take(rows), np.full(len(rows), target_outage))
    extended = columns | {
        "target_outage": np.full(len(channel), target_outage),
        "flags": columns["flags"].copy(),
    }
    extended["flags"][rows] |= found.pop("flags", 0)
    for name, values in found.items():
        extended[name] = np.full(len(channel), np.nan)
        extended[name][rows] = values
    return extended
