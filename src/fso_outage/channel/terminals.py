"""The two ends of a link: the transmitter's beam, and the receiver's optics. Lengths are in metres."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.part import Part


@dataclass(frozen=True)
class Beam(Part):
    """A Gaussian beam that is given by its 1/e² radius at the receiver."""

    wavelength: Array
    width: Array
    # "plane" or "spherical": the wave whose scintillation it has.
    wave: Array

    @cached_property
    def is_spherical(self) -> Array:
        return self.wave == "spherical"

    def at_distance(self, old: Array, new: Array) -> Self:
        """The beam with the same divergence, where the distance changes from `old` to `new`."""
        return replace(self, width=self.width * new / old)


@dataclass(frozen=True)
class Receiver(Part):
    """A circular aperture, and the loss in the link's optics, in nepers."""

    aperture_diameter: Array
    # "aperture", or "none" for the scintillation of a point receiver.
    averaging: Array
    optics_loss: Array

    @cached_property
    def averaging_diameter(self) -> Array:
        """The diameter over which the scintillation is averaged."""
        return np.where(self.averaging == "none", 0.0, self.aperture_diameter)
