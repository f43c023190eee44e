"""The loss in fog, haze, rain and snow. Lengths are in metres, and attenuations in nepers a metre."""

import numpy as np

from fso_outage.arrays import Real, as_float

DB_PER_NEPER = 10 / np.log(10)
KIM_CONTRAST_CONSTANT = 3.91
KIM_REFERENCE_WAVELENGTH = 550e-9
_KIM_VISIBILITIES_KM, _KIM_EXPONENTS = np.array([[0.5, 1.0, 6.0], [0.0, 0.5, 1.3]])
# The contrast at which these laws take an object to vanish.
LAWS_CONTRAST = 0.02
NABOULSI_WAVELENGTHS, NABOULSI_VISIBILITIES = (690e-9, 1550e-9), (50.0, 1000.0)
# Polynomials in the wavelength in µm, the highest power first.
_NABOULSI = {"naboulsi_advection": (0.11478, 3.8367), "naboulsi_radiation": (0.18126, 0.13709, 3.7502)}
# The same for the dB/km at 1 mm/h, and the power of the rate.
_PRECIPITATION = {
    "rain": ((1.2924,), 0.6436),
    "dry_snow": ((0.0542, 5.4959), 1.38),
    "wet_snow": ((0.1023, 3.7855), 0.72),
}


def kim_exponent(visibility: Real) -> Real:
    """The wavelength exponent q of Kim's model (the paper's reference 22). It jumps at 50 km."""
    km = as_float(visibility) / 1e3
    return np.interp(km, _KIM_VISIBILITIES_KM, _KIM_EXPONENTS) + 0.3 * (km > 50)


def kim_attenuation(visibility: Real, wavelength: Real) -> Real:
    """Φ in nepers a metre. It models fog and haze in the visible and near infrared, not rain or snow."""
    spectral = (as_float(wavelength) / KIM_REFERENCE_WAVELENGTH) ** -kim_exponent(visibility)
    return KIM_CONTRAST_CONSTANT / as_float(visibility) * spectral


def kruse_attenuation(visibility: Real, wavelength: Real) -> Real:
    """Φ by Kruse's law, which is Kim's above 6 km. In fog it favours long wavelengths, as Kim's does not."""
    km = as_float(visibility) / 1e3
    exponent = np.where(km < 6, 0.585 * np.cbrt(km), kim_exponent(visibility))
    return KIM_CONTRAST_CONSTANT / as_float(visibility) * (wavelength / KIM_REFERENCE_WAVELENGTH) ** -exponent


def fog_attenuation(
    visibility: Real, wavelength: Real, law: Real = "kim", contrast: Real = LAWS_CONTRAST
) -> Real:
    """Φ by the named law, for a visibility that is defined at that contrast.

    The visibility is first brought to the laws' 2 %, as ITU-R P.1814-1 does. Al Naboulsi's two laws hold
    for 0.69 to 1.55 µm and for 50 m to 1 km.
    """
    visibility = visibility * (np.log(LAWS_CONTRAST) / np.log(contrast))
    attenuation = kim_attenuation(visibility, wavelength)
    if isinstance(law, str) and law == "kim":
        return attenuation
    attenuation = np.where(law == "kruse", kruse_attenuation(visibility, wavelength), attenuation)
    for name, coefficients in _NABOULSI.items():
        attenuation = np.where(
            law == name, np.polyval(coefficients, 1e6 * wavelength) / visibility, attenuation
        )
    return attenuation[()]


def precipitation_attenuation(mm_per_hour: Real, wavelength: Real, kind: Real = "rain") -> Real:
    """Φ of rain (ITU-R P.1814-1, drop shape 0) or snow. Rain's does not depend on the wavelength."""
    db_per_km: Real = 0.0
    for name, (coefficients, power) in _PRECIPITATION.items():
        factor = coefficients[0] if name == "rain" else np.polyval(coefficients, 1e6 * wavelength)
        db_per_km = np.where((kind == name) & (mm_per_hour > 0), factor * mm_per_hour**power, db_per_km)
    return db_per_km[()] / DB_PER_NEPER / 1e3


def path_loss(attenuation: Real, distance: Real) -> Real:
    """L = exp(−Φ d) of Section II: the fraction of the power that is left."""
    return np.exp(-as_float(attenuation) * distance)
