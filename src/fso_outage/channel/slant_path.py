"""The path between a ground station and a satellite or a high platform, over a round Earth."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.path import Path
from fso_outage.channel.photodiode import SPEED_OF_LIGHT

# In SI units.
EARTH_RADIUS, _EARTH_GM = 6371e3, 3.986004e14
# Anything lower is a platform, whose speed is too small to count.
LOWEST_ORBIT = 100e3


def slant_range(altitude: Real, elevation: Real, station_altitude: Real) -> Real:
    """The distance to where the line of sight reaches an altitude. The elevation is in radians."""
    rise = (EARTH_RADIUS + station_altitude) * np.sin(elevation)
    # The difference of the two ends' squared radii, written so that it keeps its digits.
    squares = (altitude - station_altitude) * (2 * EARTH_RADIUS + altitude + station_altitude)
    return squares / (np.sqrt(squares + rise**2) + rise)


def altitude_along(from_station: Array, elevation: Real, station_altitude: Real) -> Array:
    """The altitude at these distances along the line of sight. It is the inverse of `slant_range`."""
    station = EARTH_RADIUS + station_altitude
    return (
        np.sqrt(station**2 + from_station * (from_station + 2 * station * np.sin(elevation))) - EARTH_RADIUS
    )


def air_mass(elevation: Real) -> Real:
    """How many times more air the path crosses than at the zenith, by Kasten and Young's formula."""
    return 1 / (np.sin(elevation) + 0.50572 * (np.degrees(elevation) + 6.07995) ** -1.6364)


@dataclass(frozen=True)
class SlantPath(Path):
    """Altitudes are in metres over the sea, and the elevation is in radians. Refraction is left out."""

    altitude: Array
    elevation: Array
    station_altitude: Array
    # The loss straight up, in nepers.
    zenith_depth: Array
    # "downlink" or "uplink".
    direction: Array

    @property
    def optical_depth(self) -> Array:
        return self.zenith_depth * air_mass(self.elevation)

    def distance_limits(self, in_turbulence: Array) -> tuple[Array, Array]:
        """The ranges at the zenith and at the horizon."""
        at_horizon = np.asarray(slant_range(self.altitude, 0.0, self.station_altitude))
        return self.altitude - self.station_altitude, at_horizon

    def at_distance(self, distance: Array) -> Self:
        """The path to the same altitude, at the elevation that gives this range."""
        station, far_end = EARTH_RADIUS + self.station_altitude, EARTH_RADIUS + self.altitude
        sine = ((far_end - station) * (far_end + station) - distance**2) / (2 * station * distance)
        return replace(self, distance=distance, elevation=np.arcsin(np.clip(sine, 0, 1)))

    @property
    def point_ahead(self) -> Array:
        """2V⊥/c, for a circular orbit that passes overhead. The Earth's own turning is left out."""
        orbit = EARTH_RADIUS + self.altitude
        sine_from_nadir = (EARTH_RADIUS + self.station_altitude) * np.cos(self.elevation) / orbit
        speed_across = np.sqrt(_EARTH_GM / orbit * (1 - sine_from_nadir**2))
        return np.where(self.altitude < LOWEST_ORBIT, 0.0, 2 * speed_across / SPEED_OF_LIGHT)
