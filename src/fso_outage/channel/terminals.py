"""The two ends of a link: the transmitter's beam, and the receiver's optics. Lengths are in metres."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel import atmosphere
from fso_outage.channel.part import Part


@dataclass(frozen=True)
class Beam(Part, ABC):
    """A Gaussian beam. Its width is its 1/e² radius."""

    wavelength: Array

    @property
    def wave_number(self) -> Array:
        return np.asarray(atmosphere.wave_number(self.wavelength))

    def divergence(self, distance: Array) -> Array:
        """Its half angle, in radians."""
        return self.vacuum_width(distance) / distance

    @abstractmethod
    def vacuum_width(self, distance: Array) -> Array:
        """Its width at a receiver so far away, before any turbulence spreads it."""

    @abstractmethod
    def with_vacuum_width(self, width: Array, distance: Array) -> Self:
        """The same kind of beam, with another width at that receiver."""

    @abstractmethod
    def at_distance(self, old: Array, new: Array) -> Self:
        """The beam of the same transmitter, where the distance changes from `old` to `new`."""

    @abstractmethod
    def sphericity(self, distance: Array) -> Array:
        """The wave whose scintillation it has there: from 0 for a plane wave to 1 for a spherical one."""


@dataclass(frozen=True)
class BeamByWidth(Beam):
    """A beam that is given by its width at the receiver, which turbulence is not taken to change."""

    width: Array
    # "plane" or "spherical".
    wave: Array

    def vacuum_width(self, distance: Array) -> Array:
        return self.width

    def with_vacuum_width(self, width: Array, distance: Array) -> Self:
        return replace(self, width=width)

    def at_distance(self, old: Array, new: Array) -> Self:
        return replace(self, width=self.width * new / old)

    def sphericity(self, distance: Array) -> Array:
        return self._is_spherical

    @cached_property
    def _is_spherical(self) -> Array:
        return self.wave == "spherical"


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
