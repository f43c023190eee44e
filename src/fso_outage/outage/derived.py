"""The derived parameters and the paper's losses, as table columns."""

import numpy as np

from fso_outage.channel import atmosphere, pointing
from fso_outage.channel.model import Channel
from fso_outage.link import CM, KM, MM, Block, Link, require
from fso_outage.outage import asymptotic, validity
from fso_outage.outage.evaluate import Columns, gather
from fso_outage.vocabulary import CHANNEL_QUANTITIES


def _parameters(channel: Channel) -> Columns:
    return {
        "rytov_variance": channel.rytov_variance,
        "coherence_radius_mm": channel.coherence_radius / MM,
        "scintillation_index": channel.scintillation_index,
        "aperture_averaging": channel.aperture_averaging,
        **{name: channel.law_values(name) for name in ("alpha", "beta", "eta")},
        "tail_exponent": channel.tail_exponent,
        "path_loss": atmosphere.path_loss(channel.attenuation, channel.distance),
        "path_attenuation_db_per_km": channel.attenuation * atmosphere.DB_PER_NEPER * KM,
        "collected_fraction": channel.collected_fraction,
        "equivalent_beam_width_cm": channel.equivalent_beam_width / CM,
        "phi_x_squared": pointing.phi_squared(channel.equivalent_beam_width, channel.jitter_x),
        "phi_y_squared": pointing.phi_squared(channel.equivalent_beam_width, channel.jitter_y),
    }


def _losses(channel: Channel) -> Columns:
    return {
        "geometric_loss_db": asymptotic.geometric_loss_db(channel),
        "pointing_loss_db": asymptotic.pointing_loss_db(channel),
        "boresight_loss_db": asymptotic.boresight_loss_db(channel),
        "coding_gain_db": asymptotic.coding_gain_db(channel),
        "flags": validity.asymptote_flags(channel),
    }


_GROUPS = {
    "parameters": _parameters,
    "losses": _losses,
    "diversity_order": lambda channel: {"diversity_order": asymptotic.diversity_order(channel)},
}


def derived_columns(link: Link, *groups: str) -> Columns:
    """The columns of each group named: `parameters`, `losses` or `diversity_order`."""
    require(link, *CHANNEL_QUANTITIES)

    def compute(block: Block) -> Columns:
        columns: Columns = {}
        for group in groups:
            columns |= _GROUPS[group](block.channel)
        flags = columns.pop("flags", np.zeros(1, int)) | validity.model_flags(block.channel)
        return {name: values[block.rows] for name, values in (columns | {"flags": flags}).items()}

    return gather(link, compute)
