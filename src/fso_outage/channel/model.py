"""A batch of channels, h = L h_a h_p, and what follows from their raw parameters."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel import atmosphere
from fso_outage.channel.beckmann import Beckmann
from fso_outage.channel.fading import LAWS, ExponentiatedWeibull, FadingLaw, Lognormal
from fso_outage.channel.fading.exponentiated_weibull import LEAST_SCINTILLATION_INDEX
from fso_outage.channel.pointing import collected_fraction, equivalent_beam_width
from fso_outage.channel.pointing_law import PointingLaw

# Less scintillation than this is none: no double can show its effect.
NO_SCINTILLATION = 1e-60


@dataclass(frozen=True)
class Channel:
    """One value a link in each field, in SI units. `attenuation` is in nepers a metre."""

    distance: Array
    wavelength: Array
    aperture_diameter: Array
    cn2: Array
    attenuation: Array
    beam_width: Array
    jitter_x: Array
    jitter_y: Array
    boresight_x: Array
    boresight_y: Array
    fading: Array

    def __len__(self) -> int:
        return len(self.distance)

    @classmethod
    def join(cls, parts: list["Channel"]) -> "Channel":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def take(self, rows: Array) -> "Channel":
        return Channel(*(getattr(self, field.name)[rows] for field in fields(self)))

    def apply(self, formula: Callable[..., Real], *arguments: Array) -> Any:
        """A formula's value for each link. A single link is worked on as scalars, ten times faster."""
        if len(self.distance) != 1:
            return formula(*arguments)
        return np.array(formula(*[each[0] for each in arguments]))[..., None]

    @cached_property
    def rytov_variance(self) -> Array:
        return self.apply(atmosphere.rytov_variance, self.cn2, self.distance, self.wavelength)

    @property
    def scintillation_arguments(self) -> tuple[Array, Array, Array, Array]:
        return self.rytov_variance, self.aperture_diameter, self.distance, self.wavelength

    @cached_property
    def log_variances(self) -> tuple[Array, Array]:
        return tuple(self.apply(atmosphere.log_irradiance_variances, *self.scintillation_arguments))

    @cached_property
    def scintillation_index(self) -> Array:
        return np.expm1(np.add(*self.log_variances))

    @cached_property
    def aperture_averaging(self) -> Array:
        return self.apply(atmosphere.aperture_averaging, *self.scintillation_arguments)

    @cached_property
    def coherence_radius(self) -> Array:
        return self.apply(atmosphere.coherence_radius, self.cn2, self.distance, self.wavelength)

    @property
    def log_path_loss(self) -> Array:
        """ln L, which stays finite in fog that underflows L."""
        return -self.attenuation * self.distance

    @cached_property
    def collected_fraction(self) -> Array:
        return self.apply(collected_fraction, self.aperture_diameter, self.beam_width)

    @cached_property
    def equivalent_beam_width(self) -> Array:
        return self.apply(equivalent_beam_width, self.aperture_diameter, self.beam_width)

    @cached_property
    def log_aligned_gain(self) -> Array:
        """ln(L A0): the gain with no fading and a centred beam."""
        return self.log_path_loss + np.log(self.collected_fraction)

    @property
    def larger_jitter(self) -> Array:
        return np.maximum(self.jitter_x, self.jitter_y)

    @cached_property
    def pointing(self) -> PointingLaw:
        lengths = np.array([self.jitter_x, self.jitter_y, self.boresight_x, self.boresight_y])
        scaled = (lengths / (self.equivalent_beam_width / math.sqrt(2))).T
        return Beckmann(scaled[:, :2], scaled[:, 2:])

    @cached_property
    def pointing_exponent(self) -> Array:
        """min(φx², φy²)."""
        return self.pointing.tail_exponent

    @cached_property
    def laws(self) -> list[tuple[Array, FadingLaw]]:
        """Each fading law in use, with the rows that it covers.

        Where turbulence is too weak for a law to be defined, its log-normal limit stands in.
        """
        return list(self._laws())

    def _laws(self) -> Iterator[tuple[Array, FadingLaw]]:
        large_scale, small_scale = self.log_variances
        left = np.ones(len(self), bool)
        for name, law in LAWS.items():
            least = LEAST_SCINTILLATION_INDEX if law is ExponentiatedWeibull else NO_SCINTILLATION
            (rows,) = ((self.fading == name) & (self.scintillation_index >= least)).nonzero()
            if rows.size == len(self):
                yield rows, law.from_log_variances(large_scale, small_scale)
                return
            if rows.size:
                left[rows] = False
                yield rows, law.from_log_variances(large_scale[rows], small_scale[rows])
        if left.any():
            variance = (large_scale + small_scale)[left]
            yield np.flatnonzero(left), Lognormal(np.where(variance < NO_SCINTILLATION, 0.0, variance))

    def law_values(self, attribute: str) -> Array:
        """An attribute of each link's fading law; NaN where the law has no such attribute."""
        values = np.empty(len(self))
        for rows, law in self.laws:
            values[rows] = getattr(law, attribute, np.nan)
        return values

    @cached_property
    def tail_exponent(self) -> Array:
        """αβ, or its counterpart for another fading law."""
        return self.law_values("tail_exponent")
