"""What a fading law must provide for every method to work with it."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.law import Law


@dataclass(frozen=True)
class FadingLaw(Law):
    """The law of the turbulence gain h_a, with mean 1."""

    @classmethod
    @abstractmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        """The law for the two exponents of Eq. (5)."""

    @property
    @abstractmethod
    def log_tail_coefficient(self) -> Array:
        """ln C in P(h_a < h) ≈ C h^b; NaN if the tail is not a pure power."""

    def cdf_sums(self, first: Array, second: Array, weights: Array) -> Array | None:
        """Σ w·P(ln h_a < a + b) over b ≥ 0 in rising `second`, for a law of one link.

        The result has a row for each row of `weights`, and a column for each a in `first`.
        Optional: a law with a cheap CDF gets the faster rule for curves. None declines.
        """
        return None

    @abstractmethod
    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Samples of ln h_a, for a law of one link."""
