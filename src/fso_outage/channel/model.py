"""The channel, h = L·h_a·h_p: its parts, and what follows from them together."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading.batch import Fading
from fso_outage.channel.gaussian_beam import BeamByWaist, Spot
from fso_outage.channel.layers import Layers, fried_parameter
from fso_outage.channel.part import Part, for_each_link
from fso_outage.channel.path import Path
from fso_outage.channel.pointing.base import PointingLaw
from fso_outage.channel.pointing.errors import ExactOverlap, Overlap, PointingErrors
from fso_outage.channel.pointing.formulas import equivalent_beam_width
from fso_outage.channel.terminals import Beam, Receiver
from fso_outage.channel.turbulence import Geometry, Turbulence


@dataclass(frozen=True)
class Channel(Part):
    """A batch of channels in SI units. Each part is of one kind for the whole batch.

    A metric needs only `log_aligned_gain` and the two laws, `fading` and `pointing`.
    A value that was not given, since the answer does not depend on it, is NaN.
    """

    path: Path
    turbulence: Turbulence
    beam: Beam
    pointing_errors: PointingErrors
    overlap: Overlap
    receiver: Receiver

    def __len__(self) -> int:
        return len(self.path.distance)

    @property
    def geometry(self) -> Geometry:
        return Geometry(self.path, self.beam, self.receiver)

    @cached_property
    def layers(self) -> Layers | None:
        """The turbulence along the path; None if the link does not give its Cn²."""
        layers = self.turbulence.layers(self.path)
        return None if layers is None or np.isnan(layers.strength).all() else layers

    @cached_property
    def spot(self) -> Spot | None:
        """What turbulence makes of the beam. That takes a waist and a Cn², and is None without them."""
        if isinstance(self.beam, BeamByWaist) and self.layers is not None:
            return self.beam.spot(self.layers, self.path)
        return None

    @property
    def beam_width(self) -> Array:
        """The beam's 1/e² radius at the receiver, about its own centre."""
        return self.beam.vacuum_width(self.path.distance) if self.spot is None else self.spot.short_term

    @cached_property
    def offset(self) -> PointingErrors:
        """How that centre moves: the pointing errors and the beam's wander together."""
        return (
            self.pointing_errors if self.spot is None else self.pointing_errors.with_wander(self.spot.wander)
        )

    @property
    def fried_parameter_at_transmitter(self) -> Array:
        """r0 of a wave that comes from a point at the receiver; NaN without `layers`."""
        if self.layers is None:
            return np.full(len(self), np.nan)
        return fried_parameter(
            self.layers.integral(self.layers.share_ahead ** (5 / 3)), self.beam.wave_number
        )

    @property
    def waist(self) -> Array:
        """The beam's 1/e² radius at the transmitter; NaN if it was given at the receiver."""
        return self.beam.waist if isinstance(self.beam, BeamByWaist) else np.full(len(self), np.nan)

    @cached_property
    def fading(self) -> Fading:
        """The law of h_a."""
        return self.turbulence.fading(self.geometry)

    @cached_property
    def pointing(self) -> PointingLaw:
        """The law of h_p/A0."""
        return self.overlap.law(self.offset, self.receiver.aperture_diameter, self.beam_width)

    @cached_property
    def pointing_exponent(self) -> Array:
        """min(φx², φy²), the tail exponent of the pointing law."""
        return self.pointing.tail_exponent

    @property
    def is_random(self) -> Array:
        """Whether the gain varies at all."""
        return (self.fading.scintillation_index > 0) | np.isfinite(self.pointing_exponent)

    @property
    def has_exact_overlap(self) -> bool:
        return type(self.overlap) is ExactOverlap

    @cached_property
    def collected_fraction(self) -> Array:
        """A0, the share of a centred beam that the aperture collects."""
        return self.overlap.collected_fraction(self.receiver.aperture_diameter, self.beam_width)

    @property
    def log_hardware_gain(self) -> Array:
        """ln A0, less the optics' loss. An unknown loss counts as none."""
        return np.fmin(np.log(self.collected_fraction), 0) - self.receiver.optics_loss

    @cached_property
    def log_aligned_gain(self) -> Array:
        """ln(L A0): the gain with no fading and a centred beam."""
        return self.path.log_transmittance + self.log_hardware_gain

    @cached_property
    def log_mean_gain(self) -> Array:
        """ln E[h]."""
        return self.log_aligned_gain + self.pointing.log_inverse_moment(np.full((len(self), 1), -1.0))[:, 0]

    @property
    def rytov_variance(self) -> Array:
        return self.turbulence.rytov_variance(self.geometry)

    @cached_property
    def aperture_averaging(self) -> Array:
        """The scintillation index behind the aperture, over that at a point."""
        return self.turbulence.aperture_averaging(self.geometry)

    @cached_property
    def equivalent_beam_width(self) -> Array:
        """ω_zeq of Eq. (6), whatever the overlap."""
        return for_each_link(equivalent_beam_width, self.receiver.aperture_diameter, self.beam_width)

    @property
    def phis(self) -> tuple[Array, Array]:
        """φx and φy."""
        return self.offset.phis(self.equivalent_beam_width)

    @property
    def narrowest_collimated_beam(self) -> Array:
        """√(2λL/π): no collimated Gaussian beam arrives narrower."""
        return np.sqrt(2 * self.beam.wavelength * self.path.distance / np.pi)

    def is_under_diffraction(self, width: Array) -> Array:
        """Whether a width is under that. A beam that is given by its waist always obeys diffraction."""
        return np.isnan(self.waist) & (width < self.narrowest_collimated_beam)

    def with_beam_width(self, width: Array) -> Self:
        """The same channel with a beam that would have another 1/e² radius at the receiver in a vacuum."""
        return replace(self, beam=self.beam.with_vacuum_width(width, self.path.distance))

    def at_distance(self, distance: Array) -> Self:
        """The same hardware over another distance: divergence, jitter and boresight keep their angles."""
        return replace(
            self,
            path=self.path.at_distance(distance),
            beam=self.beam.at_distance(self.path.distance, distance),
            pointing_errors=self.pointing_errors.at_distance(self.path.distance, distance),
        )
