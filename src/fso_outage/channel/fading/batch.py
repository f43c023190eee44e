"""The fading of a batch of links, which need not all have the same law."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading import LAWS, ExponentiatedWeibull, FadingLaw, Lognormal
from fso_outage.channel.fading.exponentiated_weibull import LEAST_SCINTILLATION_INDEX
from fso_outage.channel.fading.wave_optics import shipped_table

# Less scintillation than this is none: no double can show its effect.
NO_SCINTILLATION = 1e-60


@dataclass(frozen=True)
class Fading(ABC):
    """The law of h_a for each link. `names` are the laws that the links asked for."""

    names: Array

    @abstractmethod
    def _build_laws(self) -> Iterator[tuple[Array, FadingLaw]]: ...

    @cached_property
    def laws(self) -> list[tuple[Array, FadingLaw]]:
        """Each law in use, after the rows of the links that have it."""
        return list(self._build_laws())

    def law_values(self, attribute: str) -> Array:
        """An attribute of each link's law; NaN where the law has no such attribute."""
        values = np.empty(len(self.names))
        for rows, law in self.laws:
            values[rows] = getattr(law, attribute, np.nan)
        return values

    @cached_property
    def scintillation_index(self) -> Array:
        """The variance of h_a."""
        return self.law_values("scintillation_index")

    @property
    def formula_index(self) -> Array:
        """The same, but by Eq. (5) for a link whose law comes from the table of wave optics."""
        return self.scintillation_index

    @cached_property
    def tail_exponent(self) -> Array:
        """αβ, or its counterpart for another law; NaN where the law's far tail is not known."""
        values = self.law_values("tail_exponent")
        return values if self.has_transforms else np.where(self.law_values("has_transform"), values, np.nan)

    @cached_property
    def has_transforms(self) -> bool:
        """Whether every link's law has a Mellin transform."""
        return all(law.has_transform for _, law in self.laws)

    @property
    def least_resolved(self) -> Array:
        """The chance under which each link's fades are extrapolated; 0 for a law that is a formula."""
        return np.zeros(len(self.names))

    @property
    def shapes(self) -> tuple[Array, Array]:
        """`fading_alpha` and `fading_beta` of each link's law."""
        alpha, beta = np.empty((2, len(self.names)))
        for rows, law in self.laws:
            alpha[rows], beta[rows] = law.shapes
        return alpha, beta


@dataclass(frozen=True)
class FadingFromShapes(Fading):
    """Laws whose parameters are given."""

    alpha: Array
    beta: Array
    scatter_fraction: Array

    def _build_laws(self) -> Iterator[tuple[Array, FadingLaw]]:
        shapes = np.array([self.alpha, self.beta, self.scatter_fraction])
        # Without scatter, the Málaga law is Gamma-Gamma.
        names = np.where((self.names == "malaga") & (self.scatter_fraction == 0), "gamma_gamma", self.names)
        for name, law in LAWS.items():
            if (rows := np.flatnonzero(names == name)).size:
                yield rows, law.from_shapes(*shapes[:, rows])


@dataclass(frozen=True)
class FadingFromVariances(Fading):
    """Laws that are fitted to the large-scale and the small-scale variance of ln h_a.

    Where turbulence is too weak for a law to be defined, its log-normal limit is used.
    """

    large_scale: Array
    small_scale: Array

    @cached_property
    def scintillation_index(self) -> Array:
        """The index to which the laws are fitted. A law's own variance can differ from it."""
        return np.expm1(self.large_scale + self.small_scale)

    def _build_laws(self) -> Iterator[tuple[Array, FadingLaw]]:
        too_weak = np.ones(len(self.names), bool)
        for name, law in LAWS.items():
            least = LEAST_SCINTILLATION_INDEX if law is ExponentiatedWeibull else NO_SCINTILLATION
            (rows,) = ((self.names == name) & (self.scintillation_index >= least)).nonzero()
            if rows.size == len(self.names):
                yield rows, law.from_log_variances(self.large_scale, self.small_scale)
                return
            if rows.size:
                too_weak[rows] = False
                yield rows, law.from_log_variances(self.large_scale[rows], self.small_scale[rows])
        if too_weak.any():
            variance = (self.large_scale + self.small_scale)[too_weak]
            yield np.flatnonzero(too_weak), Lognormal(np.where(variance < NO_SCINTILLATION, 0.0, variance))


@dataclass(frozen=True)
class FadingWithWaveOptics(Fading):
    """Laws from the table of wave optics. `aperture` is the diameter in Fresnel scales.

    A link that names another law, or has no turbulence, takes its law from `others`.
    """

    others: FadingFromVariances
    rytov_variance: Array
    aperture: Array
    is_spherical: Array

    @cached_property
    def from_table(self) -> Array:
        """Which links take their law from the table."""
        return (self.names == "wave_optics") & (self.others.scintillation_index >= NO_SCINTILLATION)

    @property
    def _places(self) -> tuple[Array, Array, Array]:
        rows = self.from_table
        return self.rytov_variance[rows], self.aperture[rows], self.is_spherical[rows]

    def _build_laws(self) -> Iterator[tuple[Array, FadingLaw]]:
        if self.from_table.any():
            yield np.flatnonzero(self.from_table), shipped_table().law(*self._places)
        if not self.from_table.all():
            for rows, law in self.others.laws:
                if (kept := np.flatnonzero(~self.from_table[rows])).size:
                    yield rows[kept], law.take(kept)

    @cached_property
    def scintillation_index(self) -> Array:
        return np.where(
            self.from_table, self.law_values("scintillation_index"), self.others.scintillation_index
        )

    @property
    def formula_index(self) -> Array:
        return self.others.scintillation_index

    @cached_property
    def least_resolved(self) -> Array:
        least = np.zeros(len(self.names))
        if self.from_table.any():
            least[self.from_table] = shipped_table().least_resolved(*self._places)
        return least
