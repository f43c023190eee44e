"""Turbulence that varies along a path, and the integrals over it that need no beam.

The spectrum is Kolmogorov's. Lengths are in metres, and Cn² is in m^(-2/3).
"""

import functools
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real

_LAYERS = 48
# 8π² times the 0.033 of the spectrum.
_FIRST_ORDER_FACTOR = 8 * np.pi**2 * 0.033005


@functools.cache
def layer_rule() -> tuple[Array, Array]:
    """Nodes and weights on [0, 1] that crowd towards 0, where the ground or the beam's waist is."""
    nodes, weights = np.polynomial.legendre.leggauss(_LAYERS)
    roots = (nodes + 1) / 2
    return roots**3, 1.5 * roots**2 * weights


class Layers(NamedTuple):
    """Thin layers of turbulence, with a row for each link. `strength` is Cn² times the thickness."""

    from_transmitter: Array
    to_receiver: Array
    strength: Array

    @classmethod
    def uniform(cls, cn2: Array, distance: Array) -> Self:
        nodes, weights = layer_rule()
        return cls(
            np.outer(distance, nodes), np.outer(distance, 1 - nodes), np.outer(cn2 * distance, weights)
        )

    def reversed(self) -> Self:
        """The same air, for light that goes the other way."""
        return self._replace(from_transmitter=self.to_receiver, to_receiver=self.from_transmitter)

    @property
    def share_ahead(self) -> Array:
        """ξ, the share of the path that lies between each layer and the receiver."""
        return self.to_receiver / (self.from_transmitter + self.to_receiver)

    def integral(self, weight: Array | float = 1.0) -> Array:
        """∫ Cn² · weight ds."""
        return (self.strength * weight).sum(axis=1)


def hufnagel_valley(height: Array, station_height: Real, ground_cn2: Real, wind: Real) -> Array:
    """Cn² at a height over the sea. The ground layer starts at the station, and the wind is in m/s."""
    return (
        0.00594 * (wind / 27) ** 2 * (height / 1e5) ** 10 * np.exp(-height / 1000)
        + 2.7e-16 * np.exp(-height / 1500)
        + ground_cn2 * np.exp((station_height - height) / 100)
    )


def fried_parameter(cn2_integral: Array, wave_number: Array) -> Array:
    """r0, from ∫ Cn² ds; infinite without turbulence."""
    with np.errstate(divide="ignore"):
        return (0.4234 * wave_number**2 * cn2_integral) ** (-3 / 5)


def isoplanatic_angle(layers: Layers, wave_number: Array) -> Array:
    """θ0 at the receiver, in radians."""
    return (2.914 * wave_number**2 * layers.integral(layers.to_receiver ** (5 / 3))) ** (-3 / 5)


def rytov_variance(layers: Layers, wave_number: Array) -> Array:
    """σ_R², the first-order scintillation index of a plane wave at a point."""
    return 2.2526 * wave_number ** (7 / 6) * layers.integral(layers.to_receiver ** (5 / 6))


@functools.cache
def _aperture_integrals() -> tuple[Array, Array]:
    """ln u, and ln of F(u) = ∫ t^(−8/3) [2J1(ut)/ut]² (1 − cos t²) dt.

    F is the inverse Mellin transform of the product of its two factors' transforms, which one FFT gives.
    """
    count, step, real_part = 2**14, 0.05, 1.0
    z = real_part + 1j * step * np.arange(count)
    log_gamma, power = special.loggamma, -5 / 3 - z
    of_aperture = log_gamma(z / 2) + log_gamma(1.5 - z / 2) - log_gamma(2 - z / 2) - log_gamma(3 - z / 2)
    # ln of Γ(p/2) cos(πp/4), with the cosine as Gamma functions, which do not overflow.
    of_ripple = log_gamma(power / 2) - log_gamma(0.5 + power / 4) - log_gamma(0.5 - power / 4)
    terms = -np.sqrt(np.pi) * np.exp(of_aperture + of_ripple)
    terms[0] /= 2
    log_u = np.fft.fftshift(np.fft.fftfreq(count, step / (2 * np.pi)))
    sums = np.fft.fftshift(np.fft.fft(terms).real) * step / np.pi
    is_kept = abs(log_u) < 8
    return log_u[is_kept], np.log(sums[is_kept]) - real_part * log_u[is_kept]


def _aperture_integral(u: Array) -> Array:
    """F(u). Past the table it is constant below, and falls as u^(−7/3) above."""
    known_log_u, known = _aperture_integrals()
    log_u = np.log(np.maximum(u, 1e-9))
    return np.exp(np.interp(log_u, known_log_u, known) - 7 / 3 * np.maximum(log_u - known_log_u[-1], 0))


def spherical_wave_index(layers: Layers, wave_number: Array, aperture_diameter: Array) -> Array:
    """σ_I² to first order in Cn², behind a circular aperture. A diameter of 0 is a point."""
    # The light that reaches the aperture is a cone, which is so much narrower at each layer.
    cone = 1 - layers.share_ahead
    fresnel_scale = np.sqrt(cone * layers.to_receiver / wave_number[:, None])
    by_layer = _aperture_integral(cone * aperture_diameter[:, None] / (2 * fresnel_scale))
    return _FIRST_ORDER_FACTOR * wave_number**2 * layers.integral(fresnel_scale ** (5 / 3) * by_layer)
