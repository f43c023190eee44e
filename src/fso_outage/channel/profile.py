"""The turbulence of a slant path: the Hufnagel-Valley profile, crossed downwards or upwards."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel import layers as integrals
from fso_outage.channel.fading.batch import Fading, FadingFromVariances
from fso_outage.channel.gaussian_beam import BeamByWaist
from fso_outage.channel.layers import Layers, hufnagel_valley, layer_rule
from fso_outage.channel.path import Path
from fso_outage.channel.slant_path import SlantPath, altitude_along, slant_range
from fso_outage.channel.turbulence import Geometry, Turbulence

# In metres over the station. The air above adds under 1e-6 to any integral.
_TOP_OF_TURBULENCE = 40e3
# First-order theory has no bound near the horizon, and the laws' fits end here.
_LARGEST_INDEX = 100.0
# The large scales' share of the variance of ln h_a, as in Eq. (5) in weak turbulence.
_LARGE_SCALE_SHARE = 0.49
# ρ0 over r0.
_COHERENCE_RADIUS_IN_R0 = (0.4234 / 1.4572) ** (3 / 5)


@dataclass(frozen=True)
class Profile(Turbulence):
    """Cn² at the ground is in m^(-2/3), and the RMS wind from 5 to 20 km up is in m/s."""

    ground_cn2: Array
    wind: Array

    def from_above(self, path: Path) -> Layers:
        """The layers as light meets them on its way down."""
        assert isinstance(path, SlantPath)
        # They are kept, since a channel asks for those of its own path many times.
        last_path, layers = vars(self).get("_last", (None, None))
        if last_path is not path:
            layers = self._sampled(path)
            vars(self)["_last"] = path, layers
        return layers

    def _sampled(self, path: SlantPath) -> Layers:
        top = np.minimum(path.altitude, path.station_altitude + _TOP_OF_TURBULENCE)
        length, (nodes, weights) = slant_range(top, path.elevation, path.station_altitude), layer_rule()
        from_station = np.outer(length, nodes)
        station = path.station_altitude[:, None]
        altitudes = altitude_along(from_station, path.elevation[:, None], station)
        cn2 = hufnagel_valley(altitudes, station, self.ground_cn2[:, None], self.wind[:, None])
        return Layers(path.distance[:, None] - from_station, from_station, cn2 * np.outer(length, weights))

    @abstractmethod
    def first_order_index(self, geometry: Geometry) -> Array:
        """The scintillation index at the detector, to first order in Cn²."""

    def fading(self, geometry: Geometry) -> Fading:
        variance = np.log1p(np.minimum(self.first_order_index(geometry), _LARGEST_INDEX))
        return FadingFromVariances(
            self.law, _LARGE_SCALE_SHARE * variance, (1 - _LARGE_SCALE_SHARE) * variance
        )

    # These four are those of a star, as it is seen from the station.
    def rytov_variance(self, geometry: Geometry) -> Array:
        return integrals.rytov_variance(self.from_above(geometry.path), geometry.beam.wave_number)

    def fried_parameter(self, geometry: Geometry) -> Array:
        return integrals.fried_parameter(self.from_above(geometry.path).integral(), geometry.beam.wave_number)

    def coherence_radius(self, geometry: Geometry) -> Array:
        return _COHERENCE_RADIUS_IN_R0 * self.fried_parameter(geometry)

    def isoplanatic_angle(self, geometry: Geometry) -> Array:
        return integrals.isoplanatic_angle(self.from_above(geometry.path), geometry.beam.wave_number)

    @property
    def grows_with_distance(self) -> Array:
        return np.ones(len(self.law), bool)


@dataclass(frozen=True)
class DownlinkProfile(Profile):
    """The light is a spherical wave from the far end, and the station's aperture averages its fading."""

    def layers(self, path: Path) -> Layers:
        return self.from_above(path)

    def _index(self, geometry: Geometry, diameter: Array) -> Array:
        return integrals.spherical_wave_index(self.layers(geometry.path), geometry.beam.wave_number, diameter)

    def first_order_index(self, geometry: Geometry) -> Array:
        return self._index(geometry, geometry.receiver.averaging_diameter)

    def aperture_averaging(self, geometry: Geometry) -> Array:
        return self.first_order_index(geometry) / self._index(geometry, np.zeros(len(self.law)))


@dataclass(frozen=True)
class UplinkProfile(Profile):
    """The pattern of light at the far end is far wider than any aperture, which so averages nothing."""

    def layers(self, path: Path) -> Layers:
        return self.from_above(path).reversed()

    def first_order_index(self, geometry: Geometry) -> Array:
        path, beam, _ = geometry
        # Only a question that does not read the fading can leave the beam out.
        if not isinstance(beam, BeamByWaist):
            return np.full(len(self.law), np.nan)
        return beam.on_axis_index(self.layers(path), path.distance)

    def aperture_averaging(self, geometry: Geometry) -> Array:
        return np.ones(len(self.law))
