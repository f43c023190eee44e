"""A Gaussian beam that is given at its transmitter: how it spreads, wanders and scintillates.

Lengths are in metres. The formulas are those of docs/slant_paths.md.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.layers import Layers
from fso_outage.channel.path import Path
from fso_outage.channel.terminals import Beam

# The trapezoidal rule in ln v, for the mean of a function of v over the density e^(−v).
_V = np.exp(np.arange(-16, 4.1, 0.5))


class Spot(NamedTuple):
    """The beam at the receiver.

    `long_term` is its radius on average, and `short_term` that about its own moving centre. `wander` is the
    standard deviation of that centre on each axis, after any tracking.
    """

    long_term: Array
    short_term: Array
    wander: Array


def _on_axis_share(spread: Array) -> Array:
    """(W/W_LT)² = ∫ exp(−u − x u^(5/6)) du, where x is the `spread`."""
    u = _V / (1 + spread[:, None] ** (6 / 5))
    return (u * np.exp(-u - spread[:, None] * u ** (5 / 6))).sum(axis=1) / (_V * np.exp(-_V)).sum()


def _untracked_share(separation: Array) -> Array:
    """The share of a layer's wander that is left where the beacon passes so many radii beside the beam."""
    return 2 * (1 - special.hyp1f1(1 / 6, 1, -(separation**2)))


@dataclass(frozen=True)
class BeamByWaist(Beam):
    """`waist` is its 1/e² radius at the transmitter, and `curvature` is 1 over the distance to its focus."""

    waist: Array
    curvature: Array
    # "none", or "ideal" for a transmitter that follows a beacon from the receiver.
    tracking: Array
    # The angle between the beam and that beacon, in radians. NaN leaves it to the path.
    point_ahead: Array

    def _widths(self, distances: Array) -> Array:
        """W(s) in a vacuum. The distances have a row for each link."""
        by_diffraction = (2 / (self.wave_number * self.waist))[:, None] * distances
        by_focus = self.waist[:, None] * (1 - self.curvature[:, None] * distances)
        return np.sqrt(by_diffraction**2 + by_focus**2)

    def vacuum_width(self, distance: Array) -> Array:
        return self._widths(distance[:, None])[:, 0]

    def divergence(self, distance: Array) -> Array:
        """Its half angle far away, in a vacuum."""
        return np.hypot(2 / (self.wave_number * self.waist), self.waist * self.curvature)

    def sharpest_waist(self, distance: Array) -> Array:
        """The waist that gives the narrowest beam at this distance; infinite at the focus."""
        with np.errstate(divide="ignore"):
            return np.sqrt(2 * distance / (self.wave_number * abs(1 - self.curvature * distance)))

    def with_vacuum_width(self, width: Array, distance: Array) -> Self:
        """Two waists give each width, and this takes the smaller."""
        product = 2 * distance / self.wave_number
        root = np.sqrt(np.maximum(width**4 - (2 * product * (1 - self.curvature * distance)) ** 2, 0))
        return replace(self, waist=product * np.sqrt(2 / (width**2 + root)))

    def at_distance(self, old: Array, new: Array) -> Self:
        return self

    def _at_receiver(self, distance: Array) -> tuple[Array, Array]:
        """Θ and Λ, the beam's curvature and its Fresnel ratio at the receiver."""
        width = self.vacuum_width(distance)
        curvature = (1 - self.curvature * distance) * (self.waist / width) ** 2
        return curvature, 2 * distance / (self.wave_number * width**2)

    def sphericity(self, distance: Array) -> Array:
        return np.clip(1 - self._at_receiver(distance)[0], 0, 1)

    def on_axis_index(self, layers: Layers, distance: Array) -> Array:
        """σ_B², the scintillation index at its own centre, to first order in Cn²."""
        curvature, fresnel_ratio = (each[:, None] for each in self._at_receiver(distance))
        ahead = layers.share_ahead
        real, imaginary = fresnel_ratio * ahead**2, ahead * (1 - (1 - curvature) * ahead)
        power = (real**2 + imaginary**2) ** (5 / 12) * np.cos(5 / 6 * np.arctan2(imaginary, real))
        total = layers.integral(np.maximum(power - real ** (5 / 6), 0))
        return 8.7035 * self.wave_number ** (7 / 6) * distance ** (5 / 6) * total

    def point_ahead_on(self, path: Path) -> Array:
        return np.where(np.isnan(self.point_ahead), path.point_ahead, self.point_ahead)

    def spot(self, layers: Layers, path: Path) -> Spot:
        distance = path.distance
        wave_number, width = self.wave_number, self.vacuum_width(distance)
        spread = 1.4572 * wave_number**2 * (8 * (distance / (wave_number * width)) ** 2) ** (5 / 6)
        long_term = width / np.sqrt(_on_axis_share(spread * layers.integral(layers.share_ahead ** (5 / 3))))
        widths = self._widths(layers.from_transmitter)
        # Each layer's part in r_c², the variance of the centre over both axes.
        wander = 4.569 * layers.strength * layers.to_receiver**2 / np.cbrt(widths)
        short_term = np.sqrt(long_term**2 - 2 * wander.sum(axis=1))
        if (tracked := self.tracking == "ideal").any():
            separation = self.point_ahead_on(path)[:, None] * layers.from_transmitter / widths
            wander[tracked] *= _untracked_share(separation[tracked])
        return Spot(long_term, short_term, np.sqrt(wander.sum(axis=1) / 2))


@dataclass(frozen=True)
class BeamByDivergence(BeamByWaist):
    """The collimated beam of a given divergence. It has the least waist, and so wanders most."""
