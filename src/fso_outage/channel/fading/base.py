"""What a fading law must provide for every outage method to work with it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from fso_outage.arrays import Array


@dataclass(frozen=True)
class FadingLaw(ABC):
    """The law of the turbulence gain h_a, with mean 1. Each field holds one value a link."""

    @classmethod
    @abstractmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        """The law for the two exponents of Eq. (5)."""

    def take(self, rows: Array) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    @property
    @abstractmethod
    def tail_exponent(self) -> Array:
        """b in P(h_a < h) ≈ C h^b as h → 0; infinite if the tail is lighter than any power."""

    @property
    @abstractmethod
    def log_tail_coefficient(self) -> Array:
        """ln C of that tail; NaN if the tail is not a pure power."""

    @property
    @abstractmethod
    def log_scale(self) -> Array:
        """Roughly the width of the finest feature in the density of ln h_a."""

    @abstractmethod
    def log_inverse_moment(self, s: Array) -> Array:
        """ln E[h_a^(−s)], for one row of s a link.

        Real s lies below the tail exponent. Complex s lies in the upper half plane, where the
        moment is continued analytically; any branch of the logarithm will do.
        """

    def cdf_sums(self, first: Array, second: Array, weights: Array) -> Array | None:
        """Σ w·P(ln h_a < a + b) over b ≥ 0 in rising `second`, for a law of one link.

        The result has a row for each row of `weights`, and a column for each a in `first`.
        Optional: a law with a cheap CDF gets the faster rule for curves. None declines.
        """
        return None

    @abstractmethod
    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Samples of ln h_a, for a law of one link."""

    @abstractmethod
    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        """Samples of ln h_a from about h^(−tilt) times the density, and their log likelihood ratios."""

    def log_tilt_bound(self, tilt: Array) -> Array:
        """ln of the least C for which `draw_tilted`'s likelihood ratio is at most C h_a^tilt."""
        return self.log_inverse_moment(tilt)
