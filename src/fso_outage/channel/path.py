"""The path from the transmitter to the receiver, and the air along it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.part import Part
from fso_outage.limits import LONGEST_PATH_IN_AIR_KM, LONGEST_PATH_KM, SHORTEST_PATH_KM


@dataclass(frozen=True)
class Air(Part):
    """Air that is known only by its attenuation, in nepers a metre, with that of any rain or snow."""

    attenuation: Array


@dataclass(frozen=True)
class AirByVisibility(Air):
    """Air whose attenuation came from a visibility, in metres, by one of the laws of fog."""

    visibility: Array
    fog_model: Array
    # The contrast at which the visibility is defined.
    visibility_threshold: Array
    precipitation_mm_per_hour: Array


@dataclass(frozen=True)
class Path(Part, ABC):
    """The straight line between a link's two ends. The distance is in metres."""

    distance: Array

    @property
    @abstractmethod
    def optical_depth(self) -> Array:
        """The loss in the air, in nepers; NaN if it was not given."""

    @abstractmethod
    def distance_limits(self, in_turbulence: Array) -> tuple[Array, Array]:
        """The least and the greatest length that such a path can have."""

    @abstractmethod
    def at_distance(self, distance: Array) -> Self:
        """The same kind of path, with another length."""

    @property
    def log_transmittance(self) -> Array:
        """ln L, which stays finite in fog that underflows L. An unknown loss counts as none."""
        return np.fmin(-self.optical_depth, 0)

    @property
    def has_known_loss(self) -> Array:
        return ~np.isnan(self.optical_depth)

    @property
    def attenuation(self) -> Array:
        """The loss in nepers a metre; NaN unless it is the same all the way."""
        return np.full(len(self.distance), np.nan)

    @property
    def point_ahead(self) -> Array:
        """The angle by which a transmitter must lead its moving receiver, in radians."""
        return np.zeros(len(self.distance))


@dataclass(frozen=True)
class HorizontalPath(Path):
    """A path through the same air all the way."""

    air: Air

    @property
    def attenuation(self) -> Array:
        return self.air.attenuation

    @property
    def optical_depth(self) -> Array:
        return self.air.attenuation * self.distance

    @property
    def has_known_loss(self) -> Array:
        """An attenuation of 0 needs no distance."""
        return ~np.isnan(self.air.attenuation)

    def distance_limits(self, in_turbulence: Array) -> tuple[Array, Array]:
        longest_km = np.where(in_turbulence, LONGEST_PATH_IN_AIR_KM, LONGEST_PATH_KM)
        return np.full(len(self.distance), 1e3 * SHORTEST_PATH_KM), 1e3 * longest_km

    def at_distance(self, distance: Array) -> Self:
        return replace(self, distance=distance)

    def with_air(self, **changes: Array) -> Self:
        """The same path, with some fields of its air changed."""
        return replace(self, air=replace(self.air, **changes))
