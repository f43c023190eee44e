"""Links to start from: the paper's, and a downlink from a satellite."""

from typing import Any

from fso_outage.errors import InputError, suggestion

_PAPER_LINK = {
    "distance_km": 3.0,
    "wavelength_nm": 1550.0,
    "aperture_diameter_cm": 10.0,
    "beam_width_cm": 200.0,
    "jitter_x_cm": 35.0,
    "jitter_y_cm": 35.0,
    "boresight_x_cm": 10.0,
    "boresight_y_cm": 20.0,
}
PAPER_PRESETS = {
    "moderate": _PAPER_LINK | {"cn2": 2e-14, "visibility_km": 4.0},
    "strong": _PAPER_LINK | {"cn2": 8e-14, "visibility_km": 16.0},
}
# Typical values, which are no mission's. The turbulence is the usual profile called HV-5/7.
_LEO_DOWNLINK = {
    "altitude_km": 500.0,
    "elevation_deg": 30.0,
    "ground_cn2": 1.7e-14,
    "wind_m_per_s": 21.0,
    "zenith_transmittance": 0.9,
    "wavelength_nm": 1550.0,
    "aperture_diameter_cm": 40.0,
    "beam_waist_cm": 1.0,
    "jitter_mrad": 0.01,
}
PRESETS = PAPER_PRESETS | {"leo_downlink": _LEO_DOWNLINK}


def preset(name: object) -> dict[str, Any]:
    """Its fields. The paper's link has Fig. 2's largest jitter."""
    if not isinstance(name, str) or name not in PRESETS:
        raise InputError(f"preset: {name!r} is unknown; {suggestion(str(name), PRESETS)}")
    return dict(PRESETS[name])
