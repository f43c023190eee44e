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
from fso_outage.channel.exact_overlap import ExactOverlap
from fso_outage.channel.fading import LAWS, ExponentiatedWeibull, FadingLaw, Lognormal
from fso_outage.channel.fading.exponentiated_weibull import LEAST_SCINTILLATION_INDEX
from fso_outage.channel.overlap import centred_share
from fso_outage.channel.pointing import collected_fraction, equivalent_beam_width, phi_squared, principal_axes
from fso_outage.channel.pointing_law import PointingLaw

# Less scintillation than this is none: no double can show its effect.
NO_SCINTILLATION = 1e-60


@dataclass(frozen=True)
class Channel:
    """One value a link in each field, in SI units. Losses are in nepers, and `attenuation` in nepers a metre.

    A value that was not given, since the answer does not depend on it, is NaN.
    """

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
    averaging: Array | None = None
    optics_loss: Array | None = None
    # In place of Cn².
    given_rytov_variance: Array | None = None
    given_scintillation_index: Array | None = None
    fading_alpha: Array | None = None
    fading_beta: Array | None = None
    scatter_fraction: Array | None = None
    # In place of the jitters, for a link without a beam and an aperture.
    phi_x: Array | None = None
    phi_y: Array | None = None
    wave: Array | None = None
    # The same for every link of a batch.
    overlap: Array | None = None
    jitter_correlation: Array | None = None
    # What `attenuation` was made from. The visibility is kept only beside a fog law or a precipitation.
    visibility: Array | None = None
    fog_model: Array | None = None
    visibility_threshold: Array | None = None
    precipitation_rate: Array | None = None  # mm/h
    precipitation: Array | None = None

    def __len__(self) -> int:
        return len(self.distance)

    @property
    def columns(self) -> dict[str, Array]:
        """The fields that are set."""
        return {
            field.name: value for field in fields(self) if (value := getattr(self, field.name)) is not None
        }

    @classmethod
    def join(cls, parts: list["Channel"]) -> "Channel":
        return cls(
            **{name: np.concatenate([getattr(part, name) for part in parts]) for name in parts[0].columns}
        )

    def take(self, rows: Array) -> "Channel":
        return Channel(**{name: values[rows] for name, values in self.columns.items()})

    def apply(self, formula: Callable[..., Real], *arguments: Array) -> Any:
        """A formula's value for each link. A single link is worked on as scalars, ten times faster."""
        if len(self.distance) != 1:
            return formula(*arguments)
        return np.array(formula(*[each[0] for each in arguments]))[..., None]

    @cached_property
    def rytov_variance(self) -> Array:
        if self.given_rytov_variance is not None:
            return self.given_rytov_variance
        return self.apply(atmosphere.rytov_variance, self.cn2, self.distance, self.wavelength)

    @property
    def spherical(self) -> tuple[Array, ...]:
        """The last argument of the formulas for turbulence, where a wave is named."""
        return () if self.wave is None else (self.wave == "spherical",)

    @property
    def has_exact_overlap(self) -> bool:
        return self.overlap is not None and self.overlap[0] == "exact"

    @property
    def scintillation_arguments(self) -> tuple[Array, ...]:
        """The Rytov variance, the averaging diameter, the distance, the wavelength and any wave."""
        if self.given_rytov_variance is not None:
            # A point receiver, for which any path will do.
            return self.rytov_variance, np.zeros(len(self)), *np.ones((2, len(self))), *self.spherical
        diameter = self.aperture_diameter
        if self.averaging is not None:
            diameter = np.where(self.averaging == "none", 0, diameter)
        return self.rytov_variance, diameter, self.distance, self.wavelength, *self.spherical

    @cached_property
    def log_variances(self) -> tuple[Array, Array]:
        if self.given_scintillation_index is not None:
            # The laws that take an index use only the sum.
            return np.log1p(self.given_scintillation_index), np.zeros(len(self))
        return tuple(self.apply(atmosphere.log_irradiance_variances, *self.scintillation_arguments))

    @cached_property
    def scintillation_index(self) -> Array:
        if self.fading_alpha is not None:
            return self.law_values("scintillation_index")
        return np.expm1(np.add(*self.log_variances))

    @cached_property
    def aperture_averaging(self) -> Array:
        return self.apply(atmosphere.aperture_averaging, *self.scintillation_arguments)

    @cached_property
    def coherence_radius(self) -> Array:
        return self.apply(
            atmosphere.coherence_radius, self.cn2, self.distance, self.wavelength, *self.spherical
        )

    @property
    def log_path_loss(self) -> Array:
        """ln L, which stays finite in fog that underflows L. An unknown loss counts as none."""
        return np.fmin(-self.attenuation * self.distance, 0)

    @cached_property
    def collected_fraction(self) -> Array:
        formula = centred_share if self.has_exact_overlap else collected_fraction
        return self.apply(formula, self.aperture_diameter, self.beam_width)

    @cached_property
    def equivalent_beam_width(self) -> Array:
        return self.apply(equivalent_beam_width, self.aperture_diameter, self.beam_width)

    @property
    def log_hardware_gain(self) -> Array:
        """ln A0, less the optics' loss. An unknown loss counts as none."""
        log_collected = np.fmin(np.log(self.collected_fraction), 0)
        return log_collected if self.optics_loss is None else log_collected - self.optics_loss

    @cached_property
    def log_aligned_gain(self) -> Array:
        """ln(L A0): the gain with no fading and a centred beam."""
        return self.log_path_loss + self.log_hardware_gain

    @cached_property
    def log_mean_gain(self) -> Array:
        """ln E[h]."""
        return self.log_aligned_gain + self.pointing.log_inverse_moment(np.full((len(self), 1), -1.0))[:, 0]

    @cached_property
    def phis(self) -> tuple[Array, Array]:
        """φx and φy."""
        if self.phi_x is not None and self.phi_y is not None:
            return self.phi_x, self.phi_y
        width = self.equivalent_beam_width
        return np.sqrt(phi_squared(width, self.jitter_x)), np.sqrt(phi_squared(width, self.jitter_y))

    @property
    def pointing_errors(self) -> Array:
        """σ1, σ2, μ1 and μ2 as rows, along axes whose jitters are independent."""
        return self._uncorrelated(
            np.array([self.jitter_x, self.jitter_y, self.boresight_x, self.boresight_y])
        )

    def _uncorrelated(self, errors: Array) -> Array:
        if self.jitter_correlation is None:
            return errors
        return np.vstack(principal_axes(errors[:2], errors[2:], self.jitter_correlation))

    @property
    def larger_jitter(self) -> Array:
        return self.pointing_errors[:2].max(axis=0)

    @property
    def gaussian_pointing(self) -> Beckmann:
        """The law by Eq. (6), whatever the overlap."""
        if self.phi_x is None:
            scaled = (self.pointing_errors / (self.equivalent_beam_width / math.sqrt(2))).T
        else:
            scaled = self._uncorrelated(
                np.vstack([1 / (math.sqrt(2) * np.array(self.phis)), np.zeros((2, len(self)))])
            ).T
        return Beckmann(scaled[:, :2], scaled[:, 2:])

    @cached_property
    def pointing(self) -> PointingLaw:
        if not self.has_exact_overlap:
            return self.gaussian_pointing
        scaled = (
            np.vstack([self.pointing_errors, self.aperture_diameter / 2]) / (self.beam_width / math.sqrt(2))
        ).T
        return ExactOverlap(scaled[:, :2], scaled[:, 2:4], scaled[:, 4])

    @cached_property
    def pointing_exponent(self) -> Array:
        """min(φx², φy²)."""
        return self.pointing.tail_exponent

    @cached_property
    def laws(self) -> list[tuple[Array, FadingLaw]]:
        """Each fading law in use, with the rows that it covers.

        Where turbulence is too weak for a law to be defined, its log-normal limit stands in.
        """
        return list(self._laws_from_variances() if self.fading_alpha is None else self._laws_from_shapes())

    def _laws_from_shapes(self) -> Iterator[tuple[Array, FadingLaw]]:
        scatter = np.zeros(len(self)) if self.scatter_fraction is None else self.scatter_fraction
        shapes = np.array([self.fading_alpha, self.fading_beta, scatter])
        names = np.where((self.fading == "malaga") & (scatter == 0), "gamma_gamma", self.fading)
        for name, law in LAWS.items():
            if (rows := np.flatnonzero(names == name)).size:
                yield rows, law.from_shapes(*shapes[:, rows])

    def _laws_from_variances(self) -> Iterator[tuple[Array, FadingLaw]]:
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

    @property
    def shapes(self) -> tuple[Array, Array]:
        """`fading_alpha` and `fading_beta` of each link's law."""
        alpha, beta = np.empty((2, len(self)))
        for rows, law in self.laws:
            alpha[rows], beta[rows] = law.shapes
        return alpha, beta
