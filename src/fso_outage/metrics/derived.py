"""The derived parameters and the paper's losses, as table columns."""

import numpy as np

from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.channel.fading.batch import FadingWithWaveOptics
from fso_outage.channel.gaussian_beam import BeamByWaist
from fso_outage.channel.model import Channel
from fso_outage.channel.profile import Profile
from fso_outage.channel.slant_path import SlantPath
from fso_outage.link.model import Link, given_fields
from fso_outage.link.points import Block
from fso_outage.link.schema.fields import CM, KM, MM, URAD
from fso_outage.link.schema.requirements import has_waist, has_whole_receiver
from fso_outage.metrics import asymptotic, validity
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.result_warnings import ResultWarning


def _parameters(channel: Channel) -> Columns:
    fading, turbulence, path = channel.fading, channel.turbulence, channel.path
    (alpha, beta), (phi_x, phi_y) = fading.shapes, channel.phis
    return {
        "rytov_variance": channel.rytov_variance,
        "coherence_radius_mm": turbulence.coherence_radius(channel.geometry) / MM,
        "scintillation_index": fading.scintillation_index,
        "aperture_averaging": channel.aperture_averaging,
        "alpha": alpha,
        "beta": beta,
        "eta": fading.law_values("eta"),
        # Without a given turbulence there is no law to speak of.
        "tail_exponent": np.where(np.isnan(fading.scintillation_index), np.nan, fading.tail_exponent),
        "path_loss": np.where(path.has_known_loss, np.exp(path.log_transmittance), np.nan),
        "path_attenuation_db_per_km": path.attenuation * DB_PER_NEPER * KM,
        "collected_fraction": channel.collected_fraction,
        "equivalent_beam_width_cm": channel.equivalent_beam_width / CM,
        "phi_x_squared": phi_x**2,
        "phi_y_squared": phi_y**2,
    }


def _losses(channel: Channel) -> Columns:
    return {
        "geometric_loss_db": asymptotic.geometric_loss_db(channel),
        "pointing_loss_db": asymptotic.pointing_loss_db(channel),
        "boresight_loss_db": asymptotic.boresight_loss_db(channel),
        "coding_gain_db": asymptotic.coding_gain_db(channel),
        "flags": validity.asymptote_flags(channel),
    }


def _phis(channel: Channel) -> Columns:
    return dict(zip(("phi_x", "phi_y"), channel.phis, strict=True))


def _place_in_table(channel: Channel) -> Columns:
    fading, unknown = channel.fading, np.full(len(channel), np.nan)
    is_tabulated = fading.least_resolved > 0
    aperture = fading.aperture if isinstance(fading, FadingWithWaveOptics) else unknown
    return {
        "aperture_fresnel_scales": np.where(is_tabulated, aperture, np.nan),
        "least_resolved_probability": np.where(is_tabulated, fading.least_resolved, np.nan),
    }


def _slant_path(channel: Channel) -> Columns:
    fried = angle = np.full(len(channel), np.nan)
    if isinstance(profile := channel.turbulence, Profile):
        fried, angle = profile.fried_parameter(channel.geometry), profile.isoplanatic_angle(channel.geometry)
    return {
        "slant_range_km": channel.path.distance / KM,
        "fried_parameter_cm": fried / CM,
        "isoplanatic_angle_urad": angle / URAD,
    }


def _spot(channel: Channel) -> Columns:
    unknown = np.full(len(channel), np.nan)
    long_term, short_term, wander = channel.spot or (channel.beam_width, channel.beam_width, unknown)
    columns = {
        "long_term_radius_cm": long_term / CM,
        "short_term_radius_cm": short_term / CM,
        "wander_cm": wander / CM,
    }
    if isinstance(channel.path, SlantPath):
        return columns
    return {"fried_parameter_cm": channel.fried_parameter_at_transmitter / CM} | columns


def _point_ahead(channel: Channel) -> Columns:
    angle = np.full(len(channel), np.nan)
    if isinstance(channel.beam, BeamByWaist):
        angle = channel.beam.point_ahead_on(channel.path)
    return {"point_ahead_urad": angle / URAD}


_OF_A_CHANNEL = {
    "parameters": _parameters,
    "phis": _phis,
    "losses": _losses,
    "table": _place_in_table,
    "slant_path": _slant_path,
    "spot": _spot,
    "point_ahead": _point_ahead,
}


def derived_columns(link: Link, *groups: str) -> Columns:
    """The columns of each group named: a key of `_OF_A_CHANNEL`, `receiver` or `diversity_order`."""

    def compute(block: Block) -> Columns:
        columns: Columns = {}
        for group in groups:
            if group == "diversity_order":
                columns[group] = asymptotic.diversity_order(block.channel, block.snr_order, block.rows)
            elif group == "receiver":
                columns |= {"sensitivity_dbm": block.sensitivity_dbm, "flags": validity.receiver_flags(block)}
            else:
                columns |= {
                    name: values[block.rows] for name, values in _OF_A_CHANNEL[group](block.channel).items()
                }
        flags = columns.pop("flags", 0) | validity.model_flags(block.channel)[block.rows]
        if "diversity_order" in groups:
            flags |= ResultWarning.NO_KNOWN_TAIL.where(block.channel.fading.least_resolved[block.rows] > 0)
        return columns | {"flags": flags}

    return gather(link, compute)


def parameter_columns(link: Link) -> Columns:
    """All that follows from the link's fields. What they do not settle is NaN."""
    groups = ["parameters", "phis"]
    if np.any(link.fading == "wave_optics"):
        groups.append("table")
    if is_slant := link.altitude_km is not None:
        groups.append("slant_path")
    if has_waist(given_fields(link)):
        groups.append("spot")
        if is_slant and np.any(link.tracking == "ideal"):
            groups.append("point_ahead")
    if has_whole_receiver(given_fields(link)):
        groups.append("receiver")
    return derived_columns(link, *groups)


def loss_columns(link: Link) -> Columns:
    return derived_columns(link, "losses")


def diversity_columns(link: Link) -> Columns:
    return derived_columns(link, "diversity_order")
