"""A channel's pointing errors, and the overlap of beam and aperture that turns them into a loss."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.part import Part, for_each_link
from fso_outage.channel.pointing import formulas
from fso_outage.channel.pointing.base import PointingLaw
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.channel.pointing.exact_overlap import ExactOverlapLaw

_ROOT_2 = math.sqrt(2)


@dataclass(frozen=True)
class PointingErrors(Part):
    """The offset of the beam's centre at the receiver, in metres. It is normal on each axis.

    The jitter is its standard deviation, and the boresight its mean.
    """

    jitter_x: Array
    jitter_y: Array
    boresight_x: Array
    boresight_y: Array
    correlation: Array

    @property
    def on_principal_axes(self) -> Array:
        """σ1, σ2, μ1 and μ2 as rows, along axes whose jitters are independent."""
        return self._uncorrelated(
            np.array([self.jitter_x, self.jitter_y, self.boresight_x, self.boresight_y])
        )

    def _uncorrelated(self, errors: Array) -> Array:
        if not np.count_nonzero(self.correlation):
            return errors
        return np.vstack(formulas.principal_axes(errors[:2], errors[2:], self.correlation))

    @property
    def larger_jitter(self) -> Array:
        return self.on_principal_axes[:2].max(axis=0)

    @property
    def boresight_radius(self) -> Array:
        """How far the beam's mean position is from the aperture's centre."""
        return np.hypot(self.boresight_x, self.boresight_y)

    def phis(self, equivalent_width: Array) -> tuple[Array, Array]:
        """φx and φy, for a beam whose ω_zeq is `equivalent_width`."""
        return (
            np.sqrt(formulas.phi_squared(equivalent_width, self.jitter_x)),
            np.sqrt(formulas.phi_squared(equivalent_width, self.jitter_y)),
        )

    def beckmann(self, equivalent_width: Array) -> Beckmann:
        """The law of the loss by Eq. (6), for a beam whose ω_zeq is `equivalent_width`."""
        scaled = (self.on_principal_axes / (equivalent_width / _ROOT_2)).T
        return Beckmann(scaled[:, :2], scaled[:, 2:])

    def at_distance(self, old: Array, new: Array) -> Self:
        """The errors with the same angles, where the distance changes from `old` to `new`."""
        lengths = ("jitter_x", "jitter_y", "boresight_x", "boresight_y")
        return replace(self, **{name: getattr(self, name) * new / old for name in lengths})

    def with_wander(self, wander: Array) -> Self:
        """The errors with an independent motion added, whose standard deviation is the same on each axis."""
        jitter_x, jitter_y = np.hypot(self.jitter_x, wander), np.hypot(self.jitter_y, wander)
        covariance = self.correlation * self.jitter_x * self.jitter_y
        correlation = np.divide(
            covariance, jitter_x * jitter_y, out=self.correlation.copy(), where=wander > 0
        )
        return replace(self, jitter_x=jitter_x, jitter_y=jitter_y, correlation=correlation)

    def without_boresight(self) -> Self:
        zeros = np.zeros(len(self.correlation))
        return replace(self, boresight_x=zeros, boresight_y=zeros)

    def without_jitter(self) -> Self:
        zeros = np.zeros(len(self.correlation))
        return replace(self, jitter_x=zeros, jitter_y=zeros)


@dataclass(frozen=True)
class NormalisedJitter(PointingErrors):
    """The errors of a link without a beam or an aperture, whose law follows from φx and φy alone."""

    phi_x: Array
    phi_y: Array

    def phis(self, equivalent_width: Array) -> tuple[Array, Array]:
        return self.phi_x, self.phi_y

    def beckmann(self, equivalent_width: Array) -> Beckmann:
        jitter = 1 / (_ROOT_2 * np.array([self.phi_x, self.phi_y]))
        scaled = self._uncorrelated(np.vstack([jitter, np.zeros_like(jitter)])).T
        return Beckmann(scaled[:, :2], scaled[:, 2:])


@dataclass(frozen=True)
class Overlap(Part, ABC):
    """How much of a beam an aperture collects. One kind serves every link of a batch."""

    @abstractmethod
    def collected_fraction(self, aperture_diameter: Array, beam_width: Array) -> Array:
        """A0, the share of a centred beam."""

    @abstractmethod
    def law(self, errors: PointingErrors, aperture_diameter: Array, beam_width: Array) -> PointingLaw:
        """The law of h_p/A0."""


@dataclass(frozen=True)
class GaussianOverlap(Overlap):
    """Eq. (6), which is accurate for a beam wider than six aperture radii."""

    def collected_fraction(self, aperture_diameter: Array, beam_width: Array) -> Array:
        return for_each_link(formulas.collected_fraction, aperture_diameter, beam_width)

    def law(self, errors: PointingErrors, aperture_diameter: Array, beam_width: Array) -> Beckmann:
        return errors.beckmann(for_each_link(formulas.equivalent_beam_width, aperture_diameter, beam_width))


@dataclass(frozen=True)
class ExactOverlap(Overlap):
    """The integral of the beam over the aperture, for a beam of any width."""

    def collected_fraction(self, aperture_diameter: Array, beam_width: Array) -> Array:
        return for_each_link(formulas.centred_share, aperture_diameter, beam_width)

    def law(self, errors: PointingErrors, aperture_diameter: Array, beam_width: Array) -> ExactOverlapLaw:
        scaled = (np.vstack([errors.on_principal_axes, aperture_diameter / 2]) / (beam_width / _ROOT_2)).T
        return ExactOverlapLaw(scaled[:, :2], scaled[:, 2:4], scaled[:, 4])
