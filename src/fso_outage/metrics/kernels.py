"""Metrics as kernels.

A metric is the mean of some g(m − S), for a margin m and the random fade S = ln(L A0/h). With
K(s) = ∫ g(x) e^(sx) dx, it is (1/2πi) ∫ e^(−sm) E[e^(sS)] K(s) ds. A kernel gives g and s·K(s).
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.law import Parts


class Kernel(ABC):
    @property
    @abstractmethod
    def limit(self) -> float:
        """The metric as the margin falls without end, which is what crossing left of s = 0 leaves out.

        A metric that rises with the margin has the limit 0, and is always crossed on the left.
        """

    @property
    def width(self) -> float:
        """Roughly the range of margins over which g changes."""
        return 0.0

    @property
    def left_pole(self) -> float:
        """The nearest pole of K under 0, as a distance."""
        return np.inf

    @abstractmethod
    def steady(self, margin: Array) -> Array:
        """g: the metric of a link whose gain does not vary."""

    def log_slope(self, margin: Array) -> Array:
        """ln |g′|, for a kernel with a width."""
        raise NotImplementedError

    @abstractmethod
    def transform(self, s: Array) -> Parts:
        """s·K(s). For real s, its size times e^(−sx) bounds g(x), or left of 0 its distance from `limit`."""


@dataclass(frozen=True)
class Outage(Kernel):
    """The margin is ln(L A0/h_th), and g is a step."""

    @property
    def limit(self) -> float:
        return 1.0

    def steady(self, margin: Array) -> Array:
        return np.where(margin < 0, 1.0, 0.0)

    def transform(self, s: Array) -> Parts:
        return 1.0, 0.0


@dataclass(frozen=True)
class BitErrors(Kernel):
    """g = Γ(p, qγ)/2Γ(p), for p of ½ or 1, where qγ = e^(order·margin)."""

    p: float
    order: float

    @property
    def limit(self) -> float:
        return 0.5

    @property
    def width(self) -> float:
        return 1 / self.order

    @property
    def left_pole(self) -> float:
        return self.p * self.order

    def steady(self, margin: Array) -> Array:
        snr = np.exp(np.minimum(self.order * margin, 10))
        return (np.exp(-snr) if self.p == 1 else special.erfc(np.sqrt(snr))) / 2

    def log_slope(self, margin: Array) -> Array:
        log_snr = self.order * margin
        constant = np.log(self.order / 2 / special.gamma(self.p))
        return constant + self.p * log_snr - np.exp(np.minimum(log_snr, 600))

    def transform(self, s: Array) -> Parts:
        return 0.5 / special.gamma(self.p), special.loggamma(self.p + s / self.order)


@dataclass(frozen=True)
class Capacity(Kernel):
    """g = log2(1 + cγ), where cγ = e^(order·margin)."""

    order: float

    @property
    def limit(self) -> float:
        return 0.0

    @property
    def width(self) -> float:
        return 1 / self.order

    @property
    def left_pole(self) -> float:
        return self.order

    def steady(self, margin: Array) -> Array:
        return np.logaddexp(0, self.order * margin) / np.log(2)

    def log_slope(self, margin: Array) -> Array:
        return np.log(self.order / np.log(2)) + special.log_expit(self.order * margin)

    def transform(self, s: Array) -> Parts:
        angle = np.pi / self.order * s
        if s.dtype.kind != "c":
            return np.pi / np.log(2) / np.sin(angle), 0.0
        # The same, without the sine's overflow far from the axis.
        return 2j * np.pi / np.log(2) / np.expm1(2j * angle), 1j * angle


OUTAGE = Outage()
