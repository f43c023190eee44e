"""Seeded links whose fields lie anywhere in their allowed ranges, the ends included."""

import math

import numpy as np

from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import M_ARY_SCHEMES

TURBULENCE = (["cn2"], ["rytov_variance"], ["scintillation_index"], ["fading_alpha", "fading_beta"])
ATTENUATION = (
    ["visibility_km"],
    ["attenuation_db_per_km"],
    ["visibility_km", "fog_model", "visibility_threshold"],
)
BEAM = (["beam_width_cm"], ["divergence_mrad"], ["divergence_full_mrad"], ["divergence_fwhm_mrad"])
JITTER = (
    ["jitter_cm"],
    ["jitter_mrad"],
    ["phi"],
    ["jitter_x_cm", "jitter_y_cm"],
    ["jitter_x_mrad", "jitter_y_mrad", "jitter_correlation"],
    ["phi_x", "phi_y"],
)
BORESIGHT = (
    [],
    ["boresight_x_cm"],
    ["boresight_x_cm", "boresight_y_cm"],
    ["boresight_x_mrad", "boresight_y_mrad"],
)
SIGNAL = (["snr_db"], ["mean_snr_db"], ["mean_snr_db"], ["transmit_power_dbm"], ["transmit_power_mw"])
MORE = ([], [], ["optics_loss_db"], ["precipitation_mm_per_hour", "precipitation"])
ALWAYS = [
    "distance_km", "wavelength_nm", "aperture_diameter_cm", "sensitivity_dbm", "threshold_snr_db",
    "target_outage", "fading", "averaging", "wave", "overlap", "detection", "modulation",
]  # fmt: skip


def any_value(rng, name, share_extreme):
    """One of the field's usual values; or else an end of its range, or any order of magnitude within it."""
    field = FIELDS[name]
    if field.choices:
        return str(rng.choice(list(field.choices)))
    if rng.random() > share_extreme:
        low, high = field.span
        return math.exp(rng.uniform(math.log(low), math.log(high))) if low > 0 else rng.uniform(low, high)
    if rng.random() < 0.5:
        return float(rng.choice([field.lowest, field.highest]))
    if field.unit.startswith("dB") and field.lowest < 0:
        return rng.uniform(field.lowest, field.highest)
    highest = min(field.highest, 1e12)
    size = math.exp(
        rng.uniform(math.log(field.lowest if field.lowest > 0 else 1e-14 * highest), math.log(highest))
    )
    return size if field.lowest >= 0 else size * rng.choice([-1.0, 1.0])


def extreme_fields(seed):
    """One link. Its fields may conflict, and then it must be refused."""
    rng = np.random.default_rng([seed, 4])
    groups = (TURBULENCE, ATTENUATION, BEAM, JITTER, BORESIGHT, SIGNAL, MORE)
    names = ALWAYS + [name for group in groups for name in group[rng.integers(len(group))]]
    share_extreme = rng.choice([0.1, 0.25, 0.6])
    fields = {name: any_value(rng, name, share_extreme) for name in names}
    if fields["modulation"] in M_ARY_SCHEMES:
        fields["modulation_order"] = float(rng.choice([4, 16, 256]))
    if "snr_db" in fields:
        fields["detection"] = "direct"
    if "fading_alpha" not in fields:
        laws = ["exponentiated_weibull", "lognormal"]
        laws += [] if "scintillation_index" in fields else ["gamma_gamma", "fisher_snedecor"]
        fields["fading"] = str(rng.choice(laws))
    elif fields["fading"] in ("malaga", "lognormal"):
        fields |= {"fading": "malaga", "scatter_fraction": any_value(rng, "scatter_fraction", share_extreme)}
        fields["fading_beta"] = float(min(math.ceil(fields["fading_beta"]), 6))
    return fields


def extreme_slant_or_waist(seed):
    """One link on a slant path, or with a beam that is given by its waist."""
    rng = np.random.default_rng([seed, 5])
    slant = ["altitude_km", "elevation_deg", "station_altitude_m", "direction", "ground_cn2", "wind_m_per_s"]
    waists = (["beam_waist_cm"], ["beam_waist_cm", "focus_km"], ["beam_waist_cm", "point_ahead_urad"])
    if rng.random() < 0.7:
        names, beams = [*slant, "zenith_transmittance"], (*waists, ["divergence_mrad"])
    else:
        names, beams = ["distance_km", "cn2", "visibility_km"], waists
    names += [name for group in (beams, JITTER[1::3], BORESIGHT) for name in group[rng.integers(len(group))]]
    names += ["wavelength_nm", "aperture_diameter_cm", "transmit_power_dbm", "sensitivity_dbm"]
    names += ["threshold_snr_db", "target_outage", "averaging", "tracking"]
    share_extreme = rng.choice([0.1, 0.25, 0.6])
    fields = {name: any_value(rng, name, share_extreme) for name in names}
    return fields | {"fading": str(rng.choice(["exponentiated_weibull", "gamma_gamma", "lognormal"]))}
