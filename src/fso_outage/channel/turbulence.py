"""The ways in which a link's turbulence can be given. Each leads to the link's fading."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel import atmosphere
from fso_outage.channel.fading.batch import (
    Fading,
    FadingFromShapes,
    FadingFromVariances,
    FadingWithWaveOptics,
)
from fso_outage.channel.gaussian_beam import BeamByWaist
from fso_outage.channel.layers import Layers
from fso_outage.channel.part import Part, for_each_link
from fso_outage.channel.path import Path
from fso_outage.channel.terminals import Beam, Receiver


class Geometry(NamedTuple):
    """The other parts of a channel on which the effect of its turbulence depends."""

    path: Path
    beam: Beam
    receiver: Receiver

    @property
    def sphericity(self) -> Array:
        return self.beam.sphericity(self.path.distance)


@dataclass(frozen=True)
class Turbulence(Part, ABC):
    """The turbulence of each link, and the name of its fading law. What a kind does not settle is NaN."""

    law: Array
    # Only the Málaga law reads it. NaN if it was not given.
    scatter_fraction: Array

    @abstractmethod
    def fading(self, geometry: Geometry) -> Fading:
        """The fading that it causes behind the aperture."""

    def rytov_variance(self, geometry: Geometry) -> Array:
        """σ_R², that of a plane wave."""
        return np.full(len(self.law), np.nan)

    def coherence_radius(self, geometry: Geometry) -> Array:
        """ρ0, in metres."""
        return np.full(len(self.law), np.nan)

    def layers(self, path: Path) -> Layers | None:
        """Its Cn² along the path; None for a kind that does not settle that."""
        return None

    def aperture_averaging(self, geometry: Geometry) -> Array:
        """The scintillation index behind the aperture, over that at a point."""
        return np.full(len(self.law), np.nan)

    @property
    def grows_with_distance(self) -> Array:
        """Whether a longer path has more of it. Otherwise the fading stays as it was given."""
        return np.zeros(len(self.law), bool)

    def scaled(self, factor: Array) -> Self:
        """The same with Cn² multiplied by `factor`. A kind that has no Cn² stays as it is."""
        return self


@dataclass(frozen=True)
class GivenShapes(Turbulence):
    """Turbulence that is given by the two shapes of its fading law."""

    alpha: Array
    beta: Array

    def fading(self, geometry: Geometry) -> Fading:
        return FadingFromShapes(self.law, self.alpha, self.beta, np.nan_to_num(self.scatter_fraction))


@dataclass(frozen=True)
class GivenIndex(Turbulence):
    """Turbulence that is given by the scintillation index behind the aperture."""

    scintillation_index: Array

    def fading(self, geometry: Geometry) -> Fading:
        # The laws that take an index use only the sum of the two variances.
        return FadingFromVariances(self.law, np.log1p(self.scintillation_index), np.zeros(len(self.law)))


@dataclass(frozen=True)
class RytovTurbulence(Turbulence):
    """Turbulence with a Rytov variance, whose scintillation follows from Eq. (5)."""

    @abstractmethod
    def eq5_arguments(self, geometry: Geometry) -> tuple[Array, ...]:
        """The arguments of `atmosphere.log_irradiance_variances`, of which the Rytov variance is first."""

    def fading(self, geometry: Geometry) -> Fading:
        return self._fading(*self.eq5_arguments(geometry))

    def _fading(self, *arguments: Array) -> Fading:
        variances = for_each_link(atmosphere.log_irradiance_variances, *arguments)
        by_formula = FadingFromVariances(self.law, variances[0], variances[1])
        if "wave_optics" not in self.law.tolist():
            return by_formula
        rytov, diameter, distance, wavelength, sphericity = arguments
        aperture = diameter / atmosphere.fresnel_scale(distance, wavelength)
        return FadingWithWaveOptics(self.law, by_formula, rytov, aperture, sphericity > 0)

    def aperture_averaging(self, geometry: Geometry) -> Array:
        rytov, diameter, *path_and_wave = self.eq5_arguments(geometry)
        by_formula = for_each_link(atmosphere.aperture_averaging, rytov, diameter, *path_and_wave)
        if "wave_optics" not in self.law.tolist():
            return by_formula
        # Without turbulence, it is the limit of weak turbulence.
        averaged, at_a_point = (
            self._fading(np.maximum(rytov, 1e-20), each, *path_and_wave).scintillation_index
            for each in (diameter, np.zeros(len(diameter)))
        )
        return np.where(self.law == "wave_optics", averaged / at_a_point, by_formula)


@dataclass(frozen=True)
class UniformTurbulence(RytovTurbulence):
    """Turbulence with the same Cn², in m^(-2/3), all along the path."""

    cn2: Array

    def rytov_variance(self, geometry: Geometry) -> Array:
        path, beam, _ = geometry
        return for_each_link(atmosphere.rytov_variance, self.cn2, path.distance, beam.wavelength)

    def coherence_radius(self, geometry: Geometry) -> Array:
        path, beam, _ = geometry
        return for_each_link(
            atmosphere.coherence_radius, self.cn2, path.distance, beam.wavelength, geometry.sphericity
        )

    def eq5_arguments(self, geometry: Geometry) -> tuple[Array, ...]:
        path, beam, receiver = geometry
        rytov, sphericity = self.rytov_variance(geometry), geometry.sphericity
        if isinstance(beam, BeamByWaist):
            # The table of wave optics has no wave between the two, and the spherical one averages less.
            sphericity = np.where(self.law == "wave_optics", 1.0, sphericity)
            # That of a wave whose scintillation at a point is the beam's own.
            rytov = beam.on_axis_index(self.layers(path), path.distance) / atmosphere.rytov_share(sphericity)
        return rytov, receiver.averaging_diameter, path.distance, beam.wavelength, sphericity

    def layers(self, path: Path) -> Layers:
        return Layers.uniform(self.cn2, path.distance)

    @property
    def grows_with_distance(self) -> Array:
        return self.cn2 > 0

    def scaled(self, factor: Array) -> Self:
        return replace(self, cn2=self.cn2 * factor)


@dataclass(frozen=True)
class GivenRytovVariance(RytovTurbulence):
    """Turbulence that is given by its Rytov variance on an unknown path, and so at a point receiver."""

    variance: Array

    def rytov_variance(self, geometry: Geometry) -> Array:
        return self.variance

    def eq5_arguments(self, geometry: Geometry) -> tuple[Array, ...]:
        # At a point, any distance and wavelength give the same result.
        zeros, ones = np.zeros(len(self.law)), np.ones(len(self.law))
        return self.variance, zeros, ones, ones, geometry.sphericity


@dataclass(frozen=True)
class NoTurbulence(GivenRytovVariance):
    """A Cn² of 0 on a link that lacks its distance, wavelength or aperture. The variance is 0 too."""

    cn2: Array

    def coherence_radius(self, geometry: Geometry) -> Array:
        return atmosphere.coherence_radius(self.cn2, geometry.path.distance, geometry.beam.wavelength)
