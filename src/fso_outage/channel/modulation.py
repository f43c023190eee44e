"""Modulation schemes, each as its bit error rate at a steady SNR γ. Functions take ln γ."""

import functools
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from fso_outage.arrays import Array

# Past this ln γ every scheme's error rate is 0, and its slope need only be hugely negative.
_HIGHEST_LOG_SNR = 600.0
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Scheme(ABC):
    @abstractmethod
    def ber(self, log_snr: Array) -> Array:
        """The bit error rate."""

    @abstractmethod
    def log_slope(self, log_snr: Array) -> Array:
        """ln |d BER/d ln γ|."""

    @property
    def peak_over_mean(self) -> float:
        """The brightest symbol's power over the power at which γ takes the noise."""
        return 1.0

    def nearest_neighbour(self) -> "Scheme":
        """The approximation that most papers use."""
        return self

    def log_snr_for(self, ber: Array) -> Array:
        """The inverse of `ber`, by bisection."""
        wanted, place = np.unique(ber, return_inverse=True)
        log_snr, step = np.zeros(len(wanted)), 64.0
        while (step := step / 2) > 1e-14:
            log_snr += np.where(self.ber(log_snr) > wanted, step, -step)
        return log_snr[place]


@dataclass(frozen=True)
class Binary(Scheme):
    """Γ(p, qγ)/2Γ(p), for p of ½ or 1."""

    p: float
    q: float = 1.0

    def ber(self, log_snr: Array) -> Array:
        snr = self.q * np.exp(np.minimum(log_snr, 10))
        return (np.exp(-snr) if self.p == 1 else special.erfc(np.sqrt(snr))) / 2

    def log_slope(self, log_snr: Array) -> Array:
        scaled = log_snr + math.log(self.q)
        return (
            self.p * scaled - np.exp(np.minimum(scaled, _HIGHEST_LOG_SNR)) - math.log(2 * math.gamma(self.p))
        )

    def log_snr_for(self, ber: Array) -> Array:
        return np.log(special.gammainccinv(self.p, 2 * ber) / self.q)


@dataclass(frozen=True)
class EvenLevels(Scheme):
    """Σ weight_i·Q((2i + 1)x) with x = √(snr_factor·γ): levels that lie 2x deviations of the noise apart."""

    weights: tuple[float, ...]
    snr_factor: float
    peak: float = 1.0

    @classmethod
    def gray_coded(cls, count: int, snr_factor: float, peak: float = 1.0) -> "EvenLevels":
        """A weight is the mean change in the share of wrong bits as the noise crosses one more border."""
        codes = [level ^ (level >> 1) for level in range(count)]
        changes = [
            sum(
                (sent ^ farther).bit_count() - (sent ^ nearer).bit_count()
                for sent, nearer, farther in zip(codes, codes[border:], codes[border + 1 :], strict=False)
            )
            for border in range(count - 1)
        ]
        # Noise of the other sign does as much again.
        return cls(tuple(2 * each / (count * math.log2(count)) for each in changes), snr_factor, peak)

    @property
    def peak_over_mean(self) -> float:
        return self.peak

    def nearest_neighbour(self) -> Scheme:
        return EvenLevels(self.weights[:1], self.snr_factor, self.peak)

    def ber(self, log_snr: Array) -> Array:
        x = np.sqrt(self.snr_factor * np.exp(np.minimum(log_snr, _HIGHEST_LOG_SNR)))
        total = np.zeros_like(x)
        for border, weight in enumerate(self.weights):
            total += weight * special.ndtr(-(2 * border + 1) * x)
        return total

    def log_slope(self, log_snr: Array) -> Array:
        log_square = log_snr + math.log(self.snr_factor)
        square = np.exp(np.minimum(log_square, _HIGHEST_LOG_SNR))
        # In units of the first term's exponential, which may underflow.
        total = np.zeros_like(square)
        for border, weight in enumerate(self.weights):
            total += weight * (2 * border + 1) * np.exp(np.maximum(-2 * border * (border + 1) * square, -600))
        return np.log(total / 2) + log_square / 2 - square / 2 - _LOG_ROOT_TWO_PI


# Past this distance, in deviations of the noise, PPM's union bound is exact to rounding.
_FAR_APART = 24.0


@functools.cache
def _union_shares(order: int) -> Callable[[Array], Array]:
    """For a distance d, ln of PPM's error rate over its union bound, and the same for their slopes.

    Each is an integral over the noise z in the lit slot. They are smooth, so a spline through them is exact
    to 1e-12.
    """
    # Slow to load, and only PPM needs it.
    from scipy.interpolate import make_interp_spline

    distance = np.linspace(0, _FAR_APART, 1201)
    offsets, step = np.linspace(-12, 12, 241, retstep=True)
    # An error is likeliest when the lit slot falls half way.
    noise = offsets - distance[:, None] / 2
    log_beaten = special.log_ndtr(noise + distance[:, None])
    log_density = math.log(step) - _LOG_ROOT_TWO_PI - noise**2 / 2
    wrong = np.sum(-np.expm1((order - 1) * log_beaten) * np.exp(log_density), axis=1)
    of_the_rate = np.log(wrong / (order - 1)) - special.log_ndtr(-distance / math.sqrt(2))
    of_the_slope = np.log(
        np.exp((order - 2) * log_beaten - offsets**2).sum(axis=1) * step / math.sqrt(math.pi)
    )
    return make_interp_spline(distance, np.column_stack([of_the_rate, of_the_slope]), k=7)


@dataclass(frozen=True)
class PulsePosition(Scheme):
    """The brightest of `order` slots is chosen. The lit one is √(γ·order·log2 order) deviations up."""

    order: int

    @property
    def peak_over_mean(self) -> float:
        return self.order

    def nearest_neighbour(self) -> Scheme:
        """The union bound."""
        return EvenLevels((self.order / 2,), self.order * math.log2(self.order) / 2, self.order)

    def _log_shares(self, log_snr: Array) -> Array:
        square = self.order * math.log2(self.order) * np.exp(np.minimum(log_snr, 10))
        return _union_shares(self.order)(np.minimum(np.sqrt(square), _FAR_APART))

    def ber(self, log_snr: Array) -> Array:
        return self.nearest_neighbour().ber(log_snr) * np.exp(self._log_shares(log_snr)[..., 0])

    def log_slope(self, log_snr: Array) -> Array:
        return self.nearest_neighbour().log_slope(log_snr) + self._log_shares(log_snr)[..., 1]


BINARY_SCHEMES = {"ook": Binary(0.5, 0.5), "bpsk": Binary(0.5), "dpsk": Binary(1.0), "fsk": Binary(1.0, 0.5)}


@functools.cache
def m_ary_scheme(modulation: str, order: int) -> Scheme:
    """Unipolar PAM or PPM at OOK's mean power, or square QAM with γ as the symbol's SNR."""
    if modulation == "pam":
        return EvenLevels.gray_coded(order, 1 / (order - 1) ** 2, peak=2)
    if modulation == "qam":
        return EvenLevels.gray_coded(math.isqrt(order), 3 / (order - 1))
    return PulsePosition(order)
