"""The base class of pointing laws: what one must provide for every method to work with it."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.law import Law

Draw = Callable[[np.random.Generator, int], Array]


class LossRule(NamedTuple):
    """A quadrature over the loss: rising losses, and a row of weights for a fine and for a coarse rule."""

    losses: Array
    weights: Array
    mass_left_out: float


class PolarLoss(NamedTuple):
    """The loss as a function of the radius and the angle of a pair of standard normal variates.

    `at` takes both. `most` takes a radius, and is no less than the loss anywhere within it.
    """

    at: Callable[[Array, Array], Array]
    most: Callable[[Array], Array]


@dataclass(frozen=True)
class PointingLaw(Law):
    """The law of h_p/A0, the share of the aligned gain that is left. Its loss is −ln(h_p/A0)."""

    @property
    def has_pure_tail(self) -> Array:
        """Whether P(h_p/A0 < x) is exactly x to the tail exponent."""
        return np.zeros(len(self.log_scale), bool)

    def loss_rule(self, feature: float, fineness: int) -> LossRule | None:
        """For one link, a rule that resolves features of this width in the loss. None declines.

        `fineness` multiplies the usual number of nodes.
        """
        return None

    def polar_loss(self) -> PolarLoss | None:
        """For one link, the loss in the form that lets the brute force screen its samples. None declines."""
        return None

    @abstractmethod
    def sampler(self) -> tuple[float, Draw]:
        """For one link, a constant, and a function that draws the loss less that constant."""
