"""The link that the weather tests share, and its mean outage worked out apart from `availability`."""

import numpy as np

from fso_outage import Link, outage_probability

MILE = 1.609344
FIELDS = {
    "distance_km": 1,
    "wavelength_nm": 1550,
    "aperture_diameter_cm": 10,
    "cn2": 2e-14,
    "beam_width_cm": 100,
}
FIELDS |= {"jitter_x_cm": 10, "jitter_y_cm": 10, "transmit_power_dbm": 20, "sensitivity_dbm": -34}
# Down at a visibility of 0.5 km and under, and up from 0.6 km.
SITE_LINK = Link(**FIELDS)
# So little power that every visibility matters.
LINK = SITE_LINK.replace(transmit_power_dbm=-9)
# Its scintillation peaks near 2.3 km, and falls further out faster than the beam spreads.
PEAKING = SITE_LINK.replace(
    wavelength_nm=850,
    aperture_diameter_cm=5,
    cn2=1e-13,
    wave="spherical",
    fading="gamma_gamma",
    attenuation_db_per_km=0.2,
    divergence_mrad=1,
    jitter_mrad=0.05,
    transmit_power_dbm=38,
)


def mean_outage(visibility_km, hours=None, link=LINK, **changes):
    return np.average(outage_probability(link.replace(visibility_km=visibility_km, **changes)), weights=hours)
