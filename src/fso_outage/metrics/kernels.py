"""Metrics as kernels.

A metric is the mean of some g(m − S), for a margin m and the random fade S = ln(L A0/h). With
K(s) = ∫ g(x) e^(sx) dx, it is (1/2πi) ∫ e^(−sm) E[e^(sS)] K(s) ds. A kernel gives g and s·K(s).
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real
from fso_outage.channel.law import Parts
from fso_outage.channel.modulation import Binary, Scheme
from fso_outage.channel.photodiode import ShotNoise
from fso_outage.channel.quadrature import NO_FLOOR, Panels, log_integrals


class Kernel(ABC):
    # Whether `transform` takes a complex s, as Mellin inversion needs.
    has_transform: ClassVar[bool] = True

    def take(self, points: Array | int) -> Self:
        """The kernel of these points, for one that differs from point to point. It takes their shape."""
        return self

    @property
    @abstractmethod
    def limit(self) -> float:
        """The metric as the margin falls without end, which it never exceeds.

        A metric that rises with the margin has the limit 0, and is always crossed on the left.
        """

    @property
    def residue(self) -> float:
        """What crossing left of s = 0 leaves out."""
        return self.limit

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
        return Binary(self.p).ber(self.order * margin)

    def log_slope(self, margin: Array) -> Array:
        return np.log(self.order) + Binary(self.p).log_slope(self.order * margin)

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


@dataclass(frozen=True)
class Density(Kernel):
    """g is Dirac's delta, so the metric is the density of ln h at the threshold."""

    @property
    def limit(self) -> float:
        return np.inf

    @property
    def residue(self) -> float:
        return 0.0

    def steady(self, margin: Array) -> Array:
        return np.zeros_like(margin)

    def transform(self, s: Array) -> Parts:
        return s, 0.0


# The margins between which an error rate's transform is integrated at first.
_EDGES = np.array([-160, -80, -40, -20, -10, -5, -2, 0, 2, 5, 10, 20, 40, 80.0])


class KernelBySlope(Kernel):
    """A smooth kernel with no transform in closed form. Its exact mean is an integral of the outage curve."""

    has_transform = False

    def transform(self, s: Array) -> Parts:
        """∫ |g′(x)| e^(sx) dx, for a real s above 0 at each point. The asymptote and the tilts need that."""
        (points,) = np.isfinite(s).nonzero()

        def log_terms(panels: Panels) -> tuple[Array, Array]:
            own, margin = points[panels.point, None], panels.nodes
            return self.take(own).log_slope(margin) + s[own] * margin, np.zeros_like(margin)

        edges, logs = np.tile(_EDGES, (len(points), 1)), np.full(len(s), np.nan)
        panels = Panels.between(edges, np.full_like(edges[:, 1:], 1e299))
        logs[points], _ = log_integrals(log_terms, panels, len(points), NO_FLOOR)
        return 1.0, logs


@dataclass(frozen=True)
class SchemeErrors(KernelBySlope):
    """g is any scheme's bit error rate at γ = e^(order·margin)."""

    scheme: Scheme
    order: float

    @property
    def limit(self) -> float:
        # It is ½ but for an approximation, and a sum of weights gives that only to rounding.
        return round(float(self.scheme.ber(np.array([-np.inf])).item()), 12)

    @property
    def width(self) -> float:
        return 1 / self.order

    def steady(self, margin: Array) -> Array:
        return self.scheme.ber(self.order * margin)

    def log_slope(self, margin: Array) -> Array:
        return np.log(self.order) + self.scheme.log_slope(self.order * margin)


@dataclass(frozen=True)
class WithShotNoise(KernelBySlope):
    """Another kernel, where the noise grows with the signal. The margin is ln of a photodiode's amplitude.

    `plain` is for direct detection, and takes the margin shift + ln √γ.
    """

    plain: Kernel
    shift: float
    noise: ShotNoise
    shot_ratio: Real

    def take(self, points: Array | int) -> Self:
        if isinstance(self.shot_ratio, np.ndarray):
            return replace(self, shot_ratio=self.shot_ratio[points])
        return self

    @property
    def limit(self) -> float:
        return self.plain.limit

    @property
    def width(self) -> float:
        return self.plain.width

    def _plain_margin(self, margin: Array) -> Array:
        return self.shift + self.noise.log_snr(margin, self.shot_ratio) / 2

    def steady(self, margin: Array) -> Array:
        return self.plain.steady(self._plain_margin(margin))

    def log_slope(self, margin: Array) -> Array:
        stretch = self.noise.slope(margin, self.shot_ratio) / 2
        return self.plain.log_slope(self._plain_margin(margin)) + np.log(stretch)


OUTAGE, DENSITY = Outage(), Density()
