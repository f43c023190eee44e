"""A link's quantities in forms other than those in which it gave them."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.link.model import Link, given_fields
from fso_outage.link.points import Block, blocks
from fso_outage.vocabulary import FIELDS


def _in_block(block: Block, name: str) -> Array:
    link, channel, field = block.link, block.channel, FIELDS[name]
    if name in given_fields(link):
        return block.values(name)
    if name.startswith("transmit_power") and link.snr_db is None and link.mean_snr_db is None:
        return block.transmit_power_dbm if field.unit == "dBm" else 10 ** (block.transmit_power_dbm / 10)
    if name in ("rytov_variance", "scintillation_index"):
        values = getattr(channel, name)
    elif name in ("fading_alpha", "fading_beta"):
        values = channel.shapes[name == "fading_beta"]
    elif name in ("phi_x", "phi_y"):
        values = channel.phis[name == "phi_y"]
    elif field.sets and field.sets[0] in channel.columns:
        values = getattr(channel, field.sets[0]) / field.to_si / (channel.distance if field.is_angle else 1)
    else:
        values = np.full(len(channel), np.nan)
    return values[block.rows]


def expressed_as(link: Link, name: str) -> Array:
    """The value that a numeric field of one axis would have to have, in the link's shape; NaN if unknown."""
    values = np.empty(link.shape, object if FIELDS[name].choices else float)
    for block in blocks(link):
        values.reshape(-1)[block.points] = _in_block(block, name)
    return values
