"""The paper's link, as a start for one's own."""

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
PRESETS = {
    "moderate": _PAPER_LINK | {"cn2": 2e-14, "visibility_km": 4.0},
    "strong": _PAPER_LINK | {"cn2": 8e-14, "visibility_km": 16.0},
}


def preset(name: object) -> dict[str, Any]:
    """The paper's link with Fig. 2's largest jitter, in one of its two weathers."""
    if not isinstance(name, str) or name not in PRESETS:
        raise InputError(f"preset: {name!r} is unknown; {suggestion(str(name), PRESETS)}")
    return dict(PRESETS[name])
