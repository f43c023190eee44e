"""The density and the cumulative probability of a link's gain, as table columns."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.law import TIE
from fso_outage.channel.model import Channel
from fso_outage.link.model import Link, given_fields
from fso_outage.link.points import Block
from fso_outage.link.schema import quantities_of
from fso_outage.metrics import validity
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.exact import exact_mean
from fso_outage.metrics.exact.density import density_of_log_gain
from fso_outage.metrics.kernels import OUTAGE
from fso_outage.metrics.result_warnings import ResultWarning

# Stands for a gain of 0, where a density that is finite and above 0 has reached its limit.
_NEARLY_ZERO = 1e-100
# A density whose error is over this share of it lies so far out that it is 0 for any purpose.
_LOST = 0.1


def _log_unit_gain(block: Block) -> Array:
    """ln of the channel's gain that the field `gain` calls 1."""
    channel, reference = block.channel, block.values("gain_relative_to")
    return np.select(
        [reference == "mean", reference == "centred"],
        [channel.log_mean_gain[block.rows], channel.log_aligned_gain[block.rows]],
    )


def _density_at_zero(channel: Channel, rows: Array, nearby: Array) -> Array:
    """Near 0 the density goes as h^(b − 1), for the least of the laws' tail exponents b."""
    exponent = np.minimum(channel.fading.law_values("tail_exponent"), channel.pointing_exponent)[rows]
    return np.select([np.isnan(nearby), exponent > 1 + TIE, exponent < 1 - TIE], [np.nan, 0, np.inf], nearby)


def _block_columns(block: Block) -> Columns:
    channel, rows, is_zero = block.channel, block.rows, block.values("gain") == 0
    gain = np.where(is_zero, _NEARLY_ZERO, block.values("gain"))
    log_gain = np.log(gain) + _log_unit_gain(block)
    cumulative = np.where(is_zero, 0, exact_mean(OUTAGE, channel, log_gain, rows)[0])
    of_log_gain, error = density_of_log_gain(channel, log_gain, rows)
    density = np.where(error > _LOST * of_log_gain, 0, of_log_gain) / gain
    density = np.where(is_zero, _density_at_zero(channel, rows, density), density)
    in_tails = validity.depth_flags(channel, cumulative, rows) | validity.height_flags(
        channel, cumulative, rows
    )
    flags = validity.model_flags(channel)[rows] | np.where(is_zero & (density == 0), 0, in_tails)
    return {
        "density": density,
        "cumulative_probability": cumulative,
        "flags": flags | ResultWarning.NO_DENSITY.where(np.isnan(density)),
    }


def distribution_columns(link: Link) -> Columns:
    if "jitter_x" not in quantities_of(given_fields(link)):
        link = link.replace(jitter_cm=0.0)
    return gather(link, _block_columns)
