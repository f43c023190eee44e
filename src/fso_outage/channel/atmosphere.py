"""Turbulence strength on a horizontal path.

Lengths are in metres and cn2 is in m^(-2/3). The turbulence formulas are for a Kolmogorov
spectrum with no inner or outer scale, and for a plane wave unless `spherical` is true. A value of
`spherical` between 0 and 1 is a wave between the two.
"""

import numpy as np

from fso_outage.arrays import Real, as_float

# A spherical wave's Rytov variance over a plane wave's.
SPHERICAL_RYTOV_SHARE = 0.5 / 1.23


def _between(of_plane: Real, of_spherical: Real, spherical: Real) -> Real:
    return (1 - spherical) * of_plane + spherical * of_spherical


def rytov_share(spherical: Real) -> Real:
    """A wave's first-order scintillation index at a point, over a plane wave's."""
    return _between(1.0, SPHERICAL_RYTOV_SHARE, spherical)


def wave_number(wavelength: Real) -> Real:
    """κ = 2π/λ, in 1/m."""
    return 2 * np.pi / as_float(wavelength)


def fresnel_scale(distance: Real, wavelength: Real) -> Real:
    """√(L/κ), in metres."""
    return np.sqrt(distance / wave_number(wavelength))


def rytov_variance(cn2: Real, distance: Real, wavelength: Real) -> Real:
    """σ_R² = 1.23 Cn² κ^(7/6) d^(11/6), which the paper uses without stating."""
    return 1.23 * as_float(cn2) * wave_number(wavelength) ** (7 / 6) * as_float(distance) ** (11 / 6)


def coherence_radius(cn2: Real, distance: Real, wavelength: Real, spherical: Real = False) -> Real:
    """ρ0 of Section III, in metres; infinite without turbulence."""
    cn2 = as_float(cn2)
    if spherical is not np.False_:
        cn2 = cn2 * (1 - 5 / 8 * spherical)
    with np.errstate(divide="ignore"):
        return 0.79 * (cn2 * wave_number(wavelength) ** 2 * distance) ** (-3 / 5)


def log_irradiance_variances(
    rytov: Real, aperture_diameter: Real, distance: Real, wavelength: Real, spherical: Real = False
) -> tuple[Real, Real]:
    """The two exponents of Eq. (5): the large-scale and the small-scale variance of ln h_a.

    `rytov` is σ_R², not σ_R, and is the plane wave's in either case. Holds from weak to strong turbulence.
    The spherical wave's formula is Andrews and Phillips'.
    """
    d_squared = wave_number(wavelength) * as_float(aperture_diameter) ** 2 / (4 * as_float(distance))
    rytov = as_float(rytov)
    averaging: Real = 0.65
    saturating: Real = 1.11
    # For one plane wave, this would take longer than all the rest.
    if spherical is not False and spherical is not np.False_:
        rytov = rytov * rytov_share(spherical)
        averaging, saturating = _between(averaging, 0.18, spherical), _between(saturating, 0.56, spherical)
    saturation = rytov ** (6 / 5)
    large_scale = 0.49 * rytov / (1 + averaging * d_squared + saturating * saturation) ** (7 / 6)
    small_scale = 0.51 * rytov * (1 + 0.69 * saturation) ** (-5 / 6)
    return large_scale, small_scale / (1 + 0.9 * d_squared + 0.62 * d_squared * saturation)


def scintillation_index(
    rytov: Real, aperture_diameter: Real, distance: Real, wavelength: Real, spherical: Real = False
) -> Real:
    """σ_I²(D), Eq. (5). A diameter of 0 gives the point receiver."""
    large_scale, small_scale = log_irradiance_variances(
        rytov, aperture_diameter, distance, wavelength, spherical
    )
    return np.expm1(large_scale + small_scale)


def aperture_averaging(
    rytov: Real, aperture_diameter: Real, distance: Real, wavelength: Real, spherical: Real = False
) -> Real:
    """AA = σ_I²(D)/σ_I²(0) of Section III; without turbulence, its weak-turbulence limit."""
    rytov = np.maximum(rytov, 1e-100)
    averaged = scintillation_index(rytov, aperture_diameter, distance, wavelength, spherical)
    return averaged / scintillation_index(rytov, 0.0, distance, wavelength, spherical)
