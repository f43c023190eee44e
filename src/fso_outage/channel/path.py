"""The path from the transmitter to the receiver, and the air along it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.part import Part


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
class HorizontalPath(Part):
    """A path through the same air all the way. The distance is in metres."""

    distance: Array
    air: Air

    @property
    def log_transmittance(self) -> Array:
        """ln L, which stays finite in fog that underflows L. An unknown loss counts as none."""
        return np.fmin(-self.air.attenuation * self.distance, 0)

    def with_air(self, **changes: Array) -> Self:
        """The same path, with some fields of its air changed."""
        return replace(self, air=replace(self.air, **changes))
