"""A link's quantities in forms other than those in which it gave them."""

from dataclasses import replace

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.link.model import Link, given_fields, require
from fso_outage.link.points import Block, blocks
from fso_outage.link.schema import FIELDS, missing_fields, quantities_of
from fso_outage.link.schema.requirements import (
    SENSITIVITY,
    WHOLE_CHANNEL,
    has_sensitivity,
    has_shot_noise,
    has_whole_receiver,
)
from fso_outage.link.snr import power_from_snr_db, snr_db_at

# Where a channel holds each quantity that has several forms, by its name in a field's `sets`.
_IN_CHANNEL = {
    "cn2": "turbulence.cn2",
    "attenuation": "path.air.attenuation",
    "beam_width": "beam.width",
    "jitter_x": "pointing_errors.jitter_x",
    "jitter_y": "pointing_errors.jitter_y",
    "boresight_x": "pointing_errors.boresight_x",
    "boresight_y": "pointing_errors.boresight_y",
}

_EVERY_SIGNAL = replace(WHOLE_CHANNEL, reads=("sensitivity", "threshold"))


def _in_channel(channel: Channel, name: str) -> Array:
    """A field's value for each row of the channel; NaN if the channel does not settle it."""
    if name == "rytov_variance":
        return channel.rytov_variance
    if name == "scintillation_index":
        return channel.fading.scintillation_index
    if name in ("fading_alpha", "fading_beta"):
        alpha, beta = channel.fading.shapes
        return alpha if name == "fading_alpha" else beta
    if name in ("phi_x", "phi_y"):
        phi_x, phi_y = channel.phis
        return phi_x if name == "phi_x" else phi_y
    field, arrays = FIELDS[name], channel.arrays()
    place = _IN_CHANNEL.get(field.sets[0]) if field.sets else None
    if place is None or place not in arrays:
        return np.full(len(channel), np.nan)
    values = arrays[place] / field.to_si
    return values / channel.path.distance if field.is_angle else values


def _in_block(block: Block, name: str) -> Array:
    link = block.link
    if name in given_fields(link):
        return block.values(name)
    if name == "sensitivity_dbm" and has_whole_receiver(given_fields(link)):
        return block.sensitivity_dbm
    if name == "threshold_snr_db" and link.threshold_ber is not None:
        return block.threshold_snr_db
    if name.startswith("transmit_power") and link.snr_db is None and link.mean_snr_db is None:
        dbm = block.transmit_power_dbm
        return dbm if FIELDS[name].unit == "dBm" else 10 ** (dbm / 10)
    return _in_channel(block.channel, name)[block.rows]


def expressed_as(link: Link, name: str) -> Array:
    """The value that a numeric field of one axis would have to have, in the link's shape; NaN if unknown."""
    # A link's own attenuation is that of the air, to which rain or snow is added.
    if name == "attenuation_db_per_km" and link.precipitation_mm_per_hour is not None:
        link = link.replace(precipitation_mm_per_hour=np.zeros_like(link.precipitation_mm_per_hour))
    values = np.empty(link.shape, object if FIELDS[name].choices else float)
    for block in blocks(link):
        values.reshape(-1)[block.points] = _in_block(block, name)
    return values


def sensitivity_of(link: Link) -> float:
    """One link's sensitivity in dBm, as it was given or from its receiver; NaN if it has none."""
    require(link, SENSITIVITY)
    return float(expressed_as(link, "sensitivity_dbm").item())


def signal_forms(link: Link) -> dict[str, float]:
    """One link's SNR or power in every form that its fields settle. Each gives the same outage and BER."""
    given = given_fields(link)
    has_threshold = "threshold" in quantities_of(given)
    if (link.mean_snr_db is not None and not has_threshold) or missing_fields(given, _EVERY_SIGNAL):
        return {}
    if link.snr_db is None and link.mean_snr_db is None and not has_sensitivity(given):
        return {}
    (block,) = blocks(link)
    snr_db, powers = snr_db_at(block.log_threshold), {}
    snrs = {} if link.detection == "heterodyne" else {"snr_db": snr_db}
    if has_threshold:
        snrs["mean_snr_db"] = block.mean_snr_db_at(block.channel.log_mean_gain - block.log_threshold)
    if has_sensitivity(given):
        power = power_from_snr_db(snr_db, block.sensitivity_dbm)
        powers = {"transmit_power_dbm": power, "transmit_power_mw": 10 ** (np.minimum(power, 3000) / 10)}
    forms = snrs | powers
    # Shot noise makes the SNR grow more slowly than any SNR field has it.
    if has_shot_noise(given):
        forms = powers if block.has_power_on_receiver else snrs
    return {name: value.item() for name, value in forms.items()}
