"""A plane wave through Kolmogorov turbulence, as a careful user of hcipy would write it."""

import hcipy
import numpy as np


class Simulator:
    """The same periodic grid and screens as ours, with no padding or oversampling, and its filters kept."""

    def __init__(
        self,
        distance: float,
        wavelength: float,
        diameter: float,
        cn2: float,
        size: int,
        step: float,
        screens: int,
    ) -> None:
        self._grid, self._wavelength, gap = (
            hcipy.make_pupil_grid(size, size * step),
            wavelength,
            distance / screens,
        )
        spectrum = hcipy.power_spectral_density_von_karman(
            hcipy.fried_parameter_from_Cn_squared(cn2 * gap, wavelength), np.inf
        )
        self._noise = hcipy.SpectralNoiseFactoryFFT(spectrum, self._grid)
        whole, half = (
            hcipy.FresnelPropagator(self._grid, each, num_oversampling=1, zero_padding=1)
            for each in (gap, gap / 2)
        )
        self._ways = [whole] * (screens - 1) + [half]
        disc = hcipy.evaluate_supersampled(hcipy.make_circular_aperture(diameter), self._grid, 4).shaped
        self._aperture = np.fft.rfft2(disc / disc.sum())

    def received_power(self, rng: np.random.Generator) -> np.ndarray:
        wave = hcipy.Wavefront(self._grid.ones(), self._wavelength)
        for way in self._ways:
            wave.electric_field *= np.exp(1j * self._noise.make_random(rng)())
            wave = way(wave)
        intensity = np.asarray(wave.intensity.shaped)
        return np.fft.irfft2(np.fft.rfft2(intensity) * self._aperture, intensity.shape)
