"""What the laws of fading and of pointing share. Each is the law of one random factor g of the gain."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.part import Part

# A number as factor · exp(exponent). That keeps it in range, and spares the complex logarithm of a factor.
Parts: TypeAlias = tuple[Real, Real]
# Two poles that are this close, relatively, are one: what parts them is rounding.
TIE = 1e-9


@dataclass(frozen=True)
class Law(Part, ABC):
    """The probability law of g, for each link of a batch."""

    @property
    @abstractmethod
    def tail_exponent(self) -> Array:
        """b in P(g < x) ≈ C x^b as x → 0; infinite if the tail is lighter than any power."""

    @property
    @abstractmethod
    def log_scale(self) -> Array:
        """Roughly the width of the finest feature in the density of ln g; 0 if g is constant."""

    @abstractmethod
    def inverse_moment(self, s: Array) -> Parts:
        """E[g^(−s)], for one row of s a link.

        Real s lies between the poles that are nearest to 0. Complex s lies in the upper half plane, where
        the moment is continued analytically. The factor is NaN where the law cannot give it.
        """

    def log_inverse_moment(self, s: Array) -> Array:
        """ln E[g^(−s)], for real s."""
        factor, exponent = self.inverse_moment(s)
        return np.log(factor) + exponent

    def draw_tilted(self, rng: np.random.Generator, count: int, tilt: float) -> tuple[Array, Array]:
        """For one link, samples of ln g from about g^(−tilt) times the density, and their log weights.

        A mixture leaves this to its components.
        """
        raise NotImplementedError

    def log_tilt_bound(self, tilt: Array) -> Array:
        """ln of the least C for which `draw_tilted`'s weight is at most C g^tilt."""
        return self.log_inverse_moment(tilt)
