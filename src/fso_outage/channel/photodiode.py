"""A PIN or avalanche photodiode for direct detection, in SI units.

Its amplitude u is the signal's current over the noise with no signal. The signal's own shot noise makes the
variance 1 + a·u times as large, where a is the shot ratio.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real

# Exact in the SI.
CHARGE, BOLTZMANN, PLANCK, SPEED_OF_LIGHT = 1.602176634e-19, 1.380649e-23, 6.62607015e-34, 299_792_458.0


def thermal_noise(load_resistance: Real, temperature: Real, bandwidth: Real) -> Real:
    """The RMS current of a resistor's Johnson noise."""
    return np.sqrt(4 * BOLTZMANN * temperature * bandwidth / load_resistance)


def ideal_responsivity(wavelength: Real) -> Real:
    """That of one electron for each photon."""
    return CHARGE * wavelength / (PLANCK * SPEED_OF_LIGHT)


@dataclass(frozen=True)
class Photodiode:
    """The responsivity and the dark current are those before the gain. A bandwidth of 0 is no shot noise."""

    responsivity: Array
    circuit_noise: Array
    bandwidth: Array
    dark_current: Array
    background_power: Array
    gain: Array
    excess_noise_factor: Array

    @property
    def _variance_an_ampere(self) -> Array:
        """The shot noise's variance for each ampere after the gain."""
        return 2 * CHARGE * self.bandwidth * self.gain * self.excess_noise_factor

    @cached_property
    def _noise_with_no_signal(self) -> Array:
        current = self.gain * (self.responsivity * self.background_power + self.dark_current)
        return np.sqrt(self.circuit_noise**2 + self._variance_an_ampere * current)

    @property
    def unit_power(self) -> Array:
        """The received power whose amplitude is 1."""
        return self._noise_with_no_signal / (self.gain * self.responsivity)

    @property
    def shot_ratio(self) -> Array:
        return self._variance_an_ampere / self._noise_with_no_signal


class NoiseAtMeanPower:
    """γ = u²/(1 + a·u): every symbol has the noise of the mean power. Methods take a as `ratio`."""

    @staticmethod
    def log_snr(log_amplitude: Array, ratio: Real) -> Array:
        return 2 * log_amplitude - np.logaddexp(0, log_amplitude + np.log(ratio))

    @staticmethod
    def slope(log_amplitude: Array, ratio: Real) -> Array:
        """d ln γ/d ln u."""
        return 2 - special.expit(log_amplitude + np.log(ratio))

    @staticmethod
    def amplitude(snr: Array, ratio: Array) -> Array:
        return snr * ratio / 2 + np.sqrt((snr * ratio / 2) ** 2 + snr)


class NoiseOfEachLevel:
    """The same for OOK, whose levels 0 and 2u each have their own noise: √γ = 2u/(1 + √(1 + 2a·u))."""

    @staticmethod
    def log_snr(log_amplitude: Array, ratio: Real) -> Array:
        log_upper_noise = np.logaddexp(0, log_amplitude + np.log(2 * ratio)) / 2
        return 2 * (log_amplitude + np.log(2) - np.logaddexp(0, log_upper_noise))

    @staticmethod
    def slope(log_amplitude: Array, ratio: Real) -> Array:
        return 1 + np.exp(-np.logaddexp(0, log_amplitude + np.log(2 * ratio)) / 2)

    @staticmethod
    def amplitude(snr: Array, ratio: Array) -> Array:
        return np.sqrt(snr) + snr * ratio / 2


ShotNoise = type[NoiseAtMeanPower] | type[NoiseOfEachLevel]
