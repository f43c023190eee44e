"""The base class of fading laws: what one must provide for every method to work with it."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.law import Law, Parts

# A rising function of uniform numbers between 0 and 1, in double precision.
Quantile = Callable[[Array], Array]


class Component(NamedTuple):
    """On these rows of a law, h_a is e^log_mean times a gain of `law`, with the chance `weight`."""

    rows: Array
    weight: Real
    log_mean: Real
    law: "FadingLaw"


@dataclass(frozen=True)
class FadingLaw(Law):
    """The law of the turbulence gain h_a, with mean 1.

    `link.schema.rules` refuses a link before it reaches a constructor that its law lacks.
    """

    # How many times the usual number of nodes the polar rule takes for it.
    rule_fineness: ClassVar[int] = 1
    has_transform: ClassVar[bool] = True

    @classmethod
    def from_log_variances(cls, large_scale: Array, small_scale: Array) -> Self:
        """The law for the two exponents of Eq. (5)."""
        raise NotImplementedError

    @classmethod
    def from_shapes(cls, alpha: Array, beta: Array, scatter_fraction: Array) -> Self:
        """The law for `fading_alpha` and `fading_beta`."""
        raise NotImplementedError

    @property
    def shapes(self) -> tuple[Real, Real]:
        """`fading_alpha` and `fading_beta`; NaN for a law without them."""
        return np.nan, np.nan

    @property
    def upper_exponent(self) -> Real:
        """b in P(h_a > h) ≈ C h^(−b) for large h; infinite if the tail is lighter than any power."""
        return np.inf

    @property
    def scintillation_index(self) -> Array:
        """The law's own variance."""
        finite = np.broadcast_to(self.upper_exponent > 2, self.log_scale.shape)
        return np.where(finite, np.expm1(self.log_inverse_moment(-2.0 * finite[:, None])[:, 0]), np.inf)

    def components(self) -> list[Component]:
        """The law as a mixture. Each part is integrated and tilted about its own saddle point."""
        return [Component(np.arange(len(self.log_scale)), 1.0, 0.0, self)]

    @property
    @abstractmethod
    def log_tail_coefficient(self) -> Array:
        """ln C in P(h_a < h) ≈ C h^b; NaN if the tail is not a pure power."""

    def log_cdf(self, log_gain: Array) -> Array | None:
        """ln P(ln h_a < log_gain), for one row a link. Optional: None leaves it to Mellin inversion."""
        return None

    def log_density(self, log_gain: Array) -> Array | None:
        """ln of the density of ln h_a. Optional, in the same way."""
        return None

    def cdf_sums(self, first: Array, second: Array, weights: Array) -> Array | None:
        """Σ w·P(ln h_a < a + b) over b ≥ 0 in rising `second`, for a law of one link.

        The result has a row for each row of `weights`, and a column for each a in `first`.
        Optional: a law with a cheap CDF gets the faster rule for curves. None declines.
        """
        return None

    def mean_sums(
        self, g: Callable[[Array], Array], first: Array, second: Array, weights: Array
    ) -> Array | None:
        """The same for Σ w·E[g(ln h_a − a − b)], where g is a smooth kernel."""
        return None

    def log_quantiles(self) -> list[Quantile] | None:
        """For one link, the quantile functions of independent terms whose sum is ln h_a.

        Optional: with them, the brute-force simulation can screen its samples. None declines.
        """
        return None

    @abstractmethod
    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Samples of ln h_a, for a law of one link."""


@dataclass(frozen=True)
class LawByDistribution(FadingLaw):
    """A law that is given by its distribution alone, and has no Mellin transform and no asymptote.

    Its CDF should be analytic, so that quadrature converges fast. Its `tail_exponent` must be finite.
    """

    has_transform: ClassVar[bool] = False

    @abstractmethod
    def log_cdf(self, log_gain: Array) -> Array:
        """ln P(ln h_a < log_gain), for one row a link."""

    @abstractmethod
    def log_survival(self, log_gain: Array) -> Array:
        """ln P(ln h_a > log_gain), likewise."""

    @abstractmethod
    def log_density(self, log_gain: Array) -> Array:
        """ln of the density of ln h_a, likewise."""

    @property
    @abstractmethod
    def scintillation_index(self) -> Array:
        """The law's own variance."""

    @property
    def log_tail_coefficient(self) -> Array:
        return np.full_like(self.log_scale, np.nan)

    def inverse_moment(self, s: Array) -> Parts:
        return np.nan, np.zeros(s.shape)
