"""The paper's equations as plain functions of numbers or arrays, which broadcast.

Everything is in SI units: metres, m^(-2/3), radians, and nepers a metre. Unlike `Link`, these functions do
not check their input. The paper is Boluda-Ruiz et al., "Outage Performance of Exponentiated Weibull FSO Links
Under Generalized Pointing Errors", and the equations have its numbers.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fso_outage.arrays import Floats
from fso_outage.channel import atmosphere
from fso_outage.channel import attenuation as losses
from fso_outage.channel.fading import exponentiated_weibull as weibull
from fso_outage.channel.fading import malaga
from fso_outage.channel.pointing import formulas as pointing

__all__ = [
    "aperture_averaging",
    "beckmann_density",
    "coherence_radius",
    "collected_fraction",
    "equivalent_beam_width",
    "exact_pointing_gain",
    "kim_attenuation",
    "log_irradiance_variances",
    "path_loss",
    "phi_squared",
    "pointing_gain",
    "rytov_variance",
    "scale_eta",
    "scatter_fraction",
    "scintillation_index",
    "shape_alpha",
    "shape_beta",
    "squared_radius_mgf",
    "weibull_cdf",
    "weibull_density",
]


def _as_arrays(*values: ArrayLike) -> list[ArrayLike]:
    """Lists and tuples as arrays. The rest is left as it is, so that a pandas Series keeps its index."""
    return [np.asarray(value) if isinstance(value, Sequence) else value for value in values]


def rytov_variance(cn2: ArrayLike, distance: ArrayLike, wavelength: ArrayLike) -> Floats:
    """The Rytov variance of a plane wave, which measures the strength of turbulence on a path.

    Parameters
    ----------
    cn2 : array_like
        The refractive index structure parameter Cn², in m^(-2/3).
    distance : array_like
        The length d of the path, in metres.
    wavelength : array_like
        The wavelength λ, in metres.

    Returns
    -------
    float or ndarray
        σ_R², which has no unit.

    Notes
    -----
    The equation is::

        σ_R² = 1.23 Cn² κ^(7/6) d^(11/6),  κ = 2π/λ

    Turbulence is weak where it is under about 1. It assumes a Kolmogorov spectrum with no inner or outer
    scale, and the same Cn² all along the path.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), which uses it in Eq. (5) without a
    definition.

    Examples
    --------
    >>> print(f"{rytov_variance(2e-14, 3000, 1550e-9):.4g}")
    2.984
    """
    return atmosphere.rytov_variance(*_as_arrays(cn2, distance, wavelength))


def coherence_radius(
    cn2: ArrayLike, distance: ArrayLike, wavelength: ArrayLike, spherical: ArrayLike = False
) -> Floats:
    """The distance across the wavefront over which the field at the receiver stays coherent.

    Parameters
    ----------
    cn2 : array_like
        The refractive index structure parameter Cn², in m^(-2/3).
    distance : array_like
        The length d of the path, in metres.
    wavelength : array_like
        The wavelength λ, in metres.
    spherical : bool or array_like of bool, optional
        Whether the wave is spherical. By default it is plane.

    Returns
    -------
    float or ndarray
        ρ0, in metres. It is infinite without turbulence.

    Notes
    -----
    The equation is::

        ρ0 = 0.79 (Cn² κ² d)^(−3/5),  κ = 2π/λ

    For a spherical wave, Cn² is multiplied by 3/8. It assumes a Kolmogorov spectrum with no inner or outer
    scale, and the same Cn² all along the path.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Section III.

    Andrews and Phillips, *Laser Beam Propagation through Random Media* (2005), as the paper cites it.

    Examples
    --------
    >>> print(f"{coherence_radius(2e-14, 3000, 1550e-9):.4g}")
    0.01263
    """
    return atmosphere.coherence_radius(*_as_arrays(cn2, distance, wavelength, spherical))


def log_irradiance_variances(
    rytov: ArrayLike,
    aperture_diameter: ArrayLike,
    distance: ArrayLike,
    wavelength: ArrayLike,
    spherical: ArrayLike = False,
) -> tuple[Floats, Floats]:
    """The variances of the log irradiance that large and small eddies cause behind an aperture.

    Parameters
    ----------
    rytov : array_like
        The Rytov variance σ_R², not σ_R. It is that of a plane wave, even where `spherical` is true.
    aperture_diameter : array_like
        The diameter D = 2a of the receiver's aperture, in metres.
    distance : array_like
        The length d of the path, in metres.
    wavelength : array_like
        The wavelength λ, in metres.
    spherical : bool or array_like of bool, optional
        Whether the wave is spherical. By default it is plane.

    Returns
    -------
    large_scale : float or ndarray
        X, which has no unit.
    small_scale : float or ndarray
        Y, which has no unit.

    Notes
    -----
    The equations are::

        X = 0.49 s / (1 + 0.65 δ² + 1.11 s^(6/5))^(7/6)
        Y = 0.51 s (1 + 0.69 s^(6/5))^(−5/6) / (1 + 0.9 δ² + 0.62 δ² s^(6/5))
        s = σ_R²,  δ² = κD²/4d,  κ = 2π/λ

    For a spherical wave, s is σ_R²·0.5/1.23, and 0.65 and 1.11 become 0.18 and 0.56. The formulas cover
    weak to strong turbulence. It assumes a Kolmogorov spectrum with no inner or outer scale, and the same
    Cn² all along the path.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (5).

    Andrews and Phillips, *Laser Beam Propagation through Random Media* (2005), as the paper cites it.

    Examples
    --------
    >>> large_scale, small_scale = log_irradiance_variances(1.5, 0.1, 3000, 1550e-9)
    >>> print(f"{large_scale:.4g} {small_scale:.4g}")
    0.1124 0.05487
    """
    return atmosphere.log_irradiance_variances(
        *_as_arrays(rytov, aperture_diameter, distance, wavelength, spherical)
    )


def scintillation_index(
    rytov: ArrayLike,
    aperture_diameter: ArrayLike,
    distance: ArrayLike,
    wavelength: ArrayLike,
    spherical: ArrayLike = False,
) -> Floats:
    """The variance of the received power over its squared mean.

    Parameters
    ----------
    rytov : array_like
        The Rytov variance σ_R², not σ_R. It is that of a plane wave, even where `spherical` is true.
    aperture_diameter : array_like
        The diameter D = 2a of the receiver's aperture, in metres.
    distance : array_like
        The length d of the path, in metres.
    wavelength : array_like
        The wavelength λ, in metres.
    spherical : bool or array_like of bool, optional
        Whether the wave is spherical. By default it is plane.

    Returns
    -------
    float or ndarray
        σ_I²(D), which has no unit. A diameter of 0 gives that of a point receiver.

    Notes
    -----
    The equation is::

        σ_I²(D) = exp(X + Y) − 1

    X and Y are the `log_irradiance_variances`. It covers weak to strong turbulence. It assumes a Kolmogorov
    spectrum with no inner or outer scale, and the same Cn² all along the path.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (5).

    Andrews and Phillips, *Laser Beam Propagation through Random Media* (2005), as the paper cites it.

    Examples
    --------
    >>> print(f"{scintillation_index(1.5, 0.1, 3000, 1550e-9):.4g}")
    0.182
    >>> print(f"{scintillation_index(1.5, 0, 3000, 1550e-9):.4g}")
    0.8761
    """
    return atmosphere.scintillation_index(
        *_as_arrays(rytov, aperture_diameter, distance, wavelength, spherical)
    )


def aperture_averaging(
    rytov: ArrayLike,
    aperture_diameter: ArrayLike,
    distance: ArrayLike,
    wavelength: ArrayLike,
    spherical: ArrayLike = False,
) -> Floats:
    """The factor by which an aperture reduces the scintillation of a point receiver.

    Parameters
    ----------
    rytov : array_like
        The Rytov variance σ_R², not σ_R. It is that of a plane wave, even where `spherical` is true.
    aperture_diameter : array_like
        The diameter D = 2a of the receiver's aperture, in metres.
    distance : array_like
        The length d of the path, in metres.
    wavelength : array_like
        The wavelength λ, in metres.
    spherical : bool or array_like of bool, optional
        Whether the wave is spherical. By default it is plane.

    Returns
    -------
    float or ndarray
        AA, from 0 to 1. Without turbulence, it is the limit for weak turbulence.

    Notes
    -----
    The equation is::

        AA = σ_I²(D) / σ_I²(0)

    It holds wherever `scintillation_index` does: from weak to strong turbulence, on a uniform path.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Section III.

    Examples
    --------
    >>> print(f"{aperture_averaging(1.5, 0.1, 3000, 1550e-9):.4g}")
    0.2078
    """
    return atmosphere.aperture_averaging(
        *_as_arrays(rytov, aperture_diameter, distance, wavelength, spherical)
    )


def shape_alpha(scintillation_index: ArrayLike) -> Floats:
    """The shape α of the exponentiated Weibull fading law, from the scintillation index.

    Parameters
    ----------
    scintillation_index : array_like
        The scintillation index σ_I² behind the aperture.

    Returns
    -------
    float or ndarray
        α, which has no unit.

    Notes
    -----
    The equation is::

        α = 7.220 σ_I^(2/3) / Γ(2.487 σ_I^(1/3) − 0.104)

    The 0.104 is inside the Gamma function, which corrects the paper's text as we have it. It is a fit for
    moderate to strong turbulence, where `aperture_averaging` is under 0.9 and the aperture's diameter is at
    least `coherence_radius`. Under an index of 0.01 the law overstates the fading, and under 5.3e-9 α is
    negative.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (3a).

    Barrios and Dios, Opt. Laser Technol. 45, 13 (2013), as the paper cites it.

    Examples
    --------
    >>> print(f"{shape_alpha(0.2):.4g}")
    4.536
    """
    return weibull.shape_alpha(*_as_arrays(scintillation_index))


def shape_beta(scintillation_index: ArrayLike, alpha: ArrayLike) -> Floats:
    """The shape β of the exponentiated Weibull fading law, from the scintillation index and α.

    Parameters
    ----------
    scintillation_index : array_like
        The scintillation index σ_I² behind the aperture.
    alpha : array_like
        The shape α, above 0.

    Returns
    -------
    float or ndarray
        β, which has no unit.

    Notes
    -----
    The equation is::

        β = 1.012 (α σ_I²)^(−13/25) + 0.142

    It is a fit for moderate to strong turbulence, where `aperture_averaging` is under 0.9 and the
    aperture's diameter is at least `coherence_radius`.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (3b).

    Barrios and Dios, Opt. Laser Technol. 45, 13 (2013), as the paper cites it.

    Examples
    --------
    >>> print(f"{shape_beta(0.2, shape_alpha(0.2)):.4g}")
    1.207
    """
    return weibull.shape_beta(*_as_arrays(scintillation_index, alpha))


def scale_eta(alpha: ArrayLike, beta: ArrayLike) -> Floats:
    """The scale η that gives the exponentiated Weibull fading law a mean of 1.

    Parameters
    ----------
    alpha : array_like
        The shape α, above 0.
    beta : array_like
        The shape β, above 0.

    Returns
    -------
    float or ndarray
        η, which has no unit.

    Notes
    -----
    The equations are::

        η = 1 / (α Γ(1 + 1/β) g1(α, β))
        g1(α, β) = Σ_k (−1)^k Γ(α) / (k! (k + 1)^(1 + 1/β) Γ(α − k)),  k = 0, 1, …

    The series is not summed: the mean is computed as an integral. That holds for α from 0.05 to 1000, and
    for β from 0.1.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eqs. (3c) and (4).

    Examples
    --------
    >>> print(f"{scale_eta(4.5, 1.2):.4g}")
    0.5309
    """
    return weibull.scale_eta(*_as_arrays(alpha, beta))


def weibull_density(gain: ArrayLike, alpha: ArrayLike, beta: ArrayLike, eta: ArrayLike) -> Floats:
    """The probability density of the gain under exponentiated Weibull fading.

    Parameters
    ----------
    gain : array_like
        The turbulence gain h_a, which is 0 or more.
    alpha : array_like
        The shape α, above 0.
    beta : array_like
        The shape β, above 0.
    eta : array_like
        The scale η, above 0. `scale_eta` gives the one for a mean gain of 1.

    Returns
    -------
    float or ndarray
        The density, which has no unit.

    Notes
    -----
    The equation is::

        f(h) = (αβ/η) (h/η)^(β − 1) exp(−v) (1 − exp(−v))^(α − 1),  v = (h/η)^β

    As a model of turbulence, it is meant for an aperture whose diameter is at least `coherence_radius`.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (2).

    Examples
    --------
    >>> print(f"{weibull_density(1.0, 4.5, 1.2, 0.53):.4g}")
    0.8772
    """
    return weibull.density(*_as_arrays(gain, alpha, beta, eta))


def weibull_cdf(gain: ArrayLike, alpha: ArrayLike, beta: ArrayLike, eta: ArrayLike) -> Floats:
    """The probability that the gain is at most `gain`, under exponentiated Weibull fading.

    Parameters
    ----------
    gain : array_like
        The turbulence gain h_a, which is 0 or more.
    alpha : array_like
        The shape α, above 0.
    beta : array_like
        The shape β, above 0.
    eta : array_like
        The scale η, above 0. `scale_eta` gives the one for a mean gain of 1.

    Returns
    -------
    float or ndarray
        The probability. It keeps its relative accuracy in deep fades.

    Notes
    -----
    The equation is::

        F(h) = (1 − exp(−(h/η)^β))^α

    As a model of turbulence, it is meant for an aperture whose diameter is at least `coherence_radius`.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), the integral of Eq. (2).

    Examples
    --------
    >>> print(f"{weibull_cdf(0.1, 4.5, 1.2, 0.53):.4g}")
    9.085e-05
    """
    return weibull.cdf(*_as_arrays(gain, alpha, beta, eta))


def kim_attenuation(visibility: ArrayLike, wavelength: ArrayLike) -> Floats:
    """The attenuation of fog or haze, from the visibility, by Kim's model.

    Parameters
    ----------
    visibility : array_like
        The visibility V at a contrast of 2 %, in metres.
    wavelength : array_like
        The wavelength λ, in metres.

    Returns
    -------
    float or ndarray
        Φ, in nepers a metre. Multiply it by 4343 for dB/km.

    Notes
    -----
    The equation is::

        Φ = (3.91/V) (λ/550 nm)^(−q)

    With V in km, q is 0 up to 0.5, V − 0.5 up to 1, 0.16 V + 0.34 up to 6, 1.3 up to 50, and 1.6 above. The
    model is for visible and near-infrared light, and does not cover rain or snow.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Section II.

    Kim, McArthur and Korevaar, in *Information Technologies 2000*, pp. 26–37, as the paper cites it.

    Examples
    --------
    >>> print(f"{kim_attenuation(4000, 1550e-9):.4g}")
    0.0003541
    """
    return losses.kim_attenuation(*_as_arrays(visibility, wavelength))


def path_loss(attenuation: ArrayLike, distance: ArrayLike) -> Floats:
    """The share of the power that the air lets through, by the Beer-Lambert law.

    Parameters
    ----------
    attenuation : array_like
        The attenuation Φ, in nepers a metre. 1 dB/km is 2.303e-4.
    distance : array_like
        The length d of the path, in metres.

    Returns
    -------
    float or ndarray
        L, from 0 to 1.

    Notes
    -----
    The equation is::

        L = exp(−Φd)

    It assumes the same attenuation all along the path, and leaves out the beam's spread.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Section II.

    Examples
    --------
    >>> print(f"{path_loss(kim_attenuation(4000, 1550e-9), 3000):.4g}")
    0.3456
    """
    return losses.path_loss(*_as_arrays(attenuation, distance))


def collected_fraction(aperture_diameter: ArrayLike, beam_width: ArrayLike) -> Floats:
    """The share of a centred Gaussian beam that a circular aperture collects.

    Parameters
    ----------
    aperture_diameter : array_like
        The diameter D = 2a of the receiver's aperture, in metres.
    beam_width : array_like
        The beam's 1/e² radius ω_z at the receiver, in metres.

    Returns
    -------
    float or ndarray
        A0, from 0 to 1. It holds all the geometric loss.

    Notes
    -----
    The equation is::

        A0 = erf(v)²,  v = √(π/2) a/ω_z

    It is accurate for a beam wider than six aperture radii. For a narrower one, use `exact_pointing_gain`.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (6).

    Farid and Hranilovic, J. Lightwave Technol. 25, 1702 (2007), as the paper cites it.

    Examples
    --------
    >>> print(f"{collected_fraction(0.1, 2.0):.4g}")
    0.001249
    """
    return pointing.collected_fraction(*_as_arrays(aperture_diameter, beam_width))


def equivalent_beam_width(aperture_diameter: ArrayLike, beam_width: ArrayLike) -> Floats:
    """The offset at which the collected share of a beam has fallen by 1/e², by Eq. (6).

    Parameters
    ----------
    aperture_diameter : array_like
        The diameter D = 2a of the receiver's aperture, in metres.
    beam_width : array_like
        The beam's 1/e² radius ω_z at the receiver, in metres.

    Returns
    -------
    float or ndarray
        ω_zeq, in metres. For a wide beam it is a little more than `beam_width`.

    Notes
    -----
    The equation is::

        ω_zeq² = ω_z² √π erf(v) / (2v exp(−v²)),  v = √(π/2) a/ω_z

    It is accurate for a beam wider than six aperture radii.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (6).

    Farid and Hranilovic, J. Lightwave Technol. 25, 1702 (2007), as the paper cites it.

    Examples
    --------
    >>> print(f"{equivalent_beam_width(0.1, 0.4):.4g}")
    0.4033
    """
    return pointing.equivalent_beam_width(*_as_arrays(aperture_diameter, beam_width))


def pointing_gain(radius: ArrayLike, aperture_diameter: ArrayLike, beam_width: ArrayLike) -> Floats:
    """The share of a Gaussian beam that is collected when it is off the aperture's centre.

    Parameters
    ----------
    radius : array_like
        The distance r from the aperture's centre to the beam's, in metres.
    aperture_diameter : array_like
        The diameter D = 2a of the receiver's aperture, in metres.
    beam_width : array_like
        The beam's 1/e² radius ω_z at the receiver, in metres.

    Returns
    -------
    float or ndarray
        h_p, from 0 to A0.

    Notes
    -----
    The equation is::

        h_p = A0 exp(−2r²/ω_zeq²)

    A0 is the `collected_fraction`, and ω_zeq the `equivalent_beam_width`. It is accurate for a beam wider
    than six aperture radii. For a narrower one, use `exact_pointing_gain`.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (6).

    Farid and Hranilovic, J. Lightwave Technol. 25, 1702 (2007), as the paper cites it.

    Examples
    --------
    >>> print(f"{pointing_gain(0.5, 0.1, 2.0):.4g}")
    0.001102
    """
    return pointing.pointing_gain(*_as_arrays(radius, aperture_diameter, beam_width))


def exact_pointing_gain(radius: ArrayLike, aperture_diameter: ArrayLike, beam_width: ArrayLike) -> Floats:
    """The exact share of a Gaussian beam that is collected when it is off the aperture's centre.

    Parameters
    ----------
    radius : array_like
        The distance r from the aperture's centre to the beam's, in metres.
    aperture_diameter : array_like
        The diameter D = 2a of the receiver's aperture, in metres.
    beam_width : array_like
        The beam's 1/e² radius ω_z at the receiver, in metres.

    Returns
    -------
    float or ndarray
        h_p, from 0 to 1.

    Notes
    -----
    The equation is::

        h_p = 1 − Q1(2r/ω_z, 2a/ω_z)

    Q1 is the Marcum Q function, so at r = 0 the share is 1 − exp(−2a²/ω_z²). It holds for a beam of any
    width.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), whose Eq. (6) approximates it.

    Examples
    --------
    >>> print(f"{exact_pointing_gain(0.05, 0.1, 0.05):.4g}")
    0.3965
    """
    return pointing.exact_pointing_gain(*_as_arrays(radius, aperture_diameter, beam_width))


def phi_squared(equivalent_width: ArrayLike, jitter: ArrayLike) -> Floats:
    """The squared ratio of the equivalent beam width to twice the jitter.

    Parameters
    ----------
    equivalent_width : array_like
        The equivalent beam width ω_zeq, in metres.
    jitter : array_like
        The standard deviation σ of the beam's position on one axis, in metres.

    Returns
    -------
    float or ndarray
        φ², which has no unit. It is infinite without jitter.

    Notes
    -----
    The equation is::

        φ² = (ω_zeq/2σ)²

    The least φ² of the two axes is the exponent with which the chance of a deep pointing fade falls. That
    rests on Eq. (6), and so on a beam wider than six aperture radii.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Section III.

    Examples
    --------
    >>> print(f"{phi_squared(2.0, 0.35):.4g}")
    8.163
    """
    return pointing.phi_squared(*_as_arrays(equivalent_width, jitter))


def beckmann_density(
    radius: ArrayLike,
    jitter_x: ArrayLike,
    jitter_y: ArrayLike,
    boresight_x: ArrayLike,
    boresight_y: ArrayLike,
) -> Floats:
    """The probability density of the distance between the beam's centre and the aperture's.

    Parameters
    ----------
    radius : array_like
        The distance r from the aperture's centre to the beam's, in metres.
    jitter_x, jitter_y : array_like
        The standard deviations σx and σy of the beam's position, in metres.
    boresight_x, boresight_y : array_like
        The means μx and μy of the beam's position, in metres.

    Returns
    -------
    float or ndarray
        The density, in 1/m.

    Raises
    ------
    ValueError
        If either jitter is not above 0.

    Notes
    -----
    The equation is::

        f(r) = r/(2π σx σy) ∫ exp(−(r cos θ − μx)²/2σx² − (r sin θ − μy)²/2σy²) dθ

    The integral is over a whole turn. It holds for offsets that are normal and independent on the two axes.
    The Rayleigh, Rice and Hoyt laws are special cases.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eq. (7).

    Examples
    --------
    >>> print(f"{beckmann_density(0.3, 0.3, 0.15, 0.1, 0.2):.4g}")
    2.338
    """
    return pointing.beckmann_density(*_as_arrays(radius, jitter_x, jitter_y, boresight_x, boresight_y))


def squared_radius_mgf(
    t: ArrayLike, jitter_x: ArrayLike, jitter_y: ArrayLike, boresight_x: ArrayLike, boresight_y: ArrayLike
) -> Floats:
    """The moment generating function of the beam's squared offset.

    Parameters
    ----------
    t : array_like
        The argument, in 1/m².
    jitter_x, jitter_y : array_like
        The standard deviations σx and σy of the beam's position, in metres.
    boresight_x, boresight_y : array_like
        The means μx and μy of the beam's position, in metres.

    Returns
    -------
    float or ndarray
        E[exp(t r²)], which has no unit. It is NaN where it diverges.

    Notes
    -----
    The equation is::

        M(t) = exp(μx² t/sx + μy² t/sy) / √(sx sy),  sx = 1 − 2tσx²,  sy = 1 − 2tσy²

    It exists while sx and sy are above 0. At t = 2αβ/ω_zeq², it is the factor by which misalignment raises
    the outage at a high SNR.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35, 1605 (2017), Eqs. (8) and (21).

    Examples
    --------
    >>> print(f"{squared_radius_mgf(2.0, 0.3, 0.15, 0.1, 0.2):.4g}")
    1.476
    """
    return pointing.squared_radius_mgf(*_as_arrays(t, jitter_x, jitter_y, boresight_x, boresight_y))


def scatter_fraction(
    b0: ArrayLike, rho: ArrayLike, omega: ArrayLike, phase: ArrayLike = math.pi / 2
) -> Floats:
    """The link field `scatter_fraction`, from the usual parameters of the Málaga fading law.

    Parameters
    ----------
    b0 : array_like
        Half of the mean scattered power.
    rho : array_like
        The share ρ of the scattered power that is coupled to the line of sight, from 0 to 1.
    omega : array_like
        The mean power Ω of the line of sight, in the unit of `b0`.
    phase : array_like, optional
        The phase between the line of sight and the coupled scatter, in radians. By default it is π/2.

    Returns
    -------
    float or ndarray
        The share of the mean power that is scattered off the axis, from 0 to 1.

    Notes
    -----
    The equation is::

        g/(g + Ω'),  g = 2 b0 (1 − ρ),  Ω' = Ω + 2 b0 ρ + 2 √(2 b0 ρ Ω) cos(phase)

    Once the mean gain is 1, the four parameters act on the law only through this share. It holds for any of
    them that leave the total power above 0. A share of 0 is Gamma-Gamma fading.

    References
    ----------
    The Málaga law is not in the paper. The page "From a paper to a command" gives its conventions.

    Examples
    --------
    >>> print(f"{scatter_fraction(b0=0.1079, rho=0.596, omega=1.3265):.4g}")
    0.05653
    """
    return malaga.scatter_fraction(*_as_arrays(b0, rho, omega, phase))
