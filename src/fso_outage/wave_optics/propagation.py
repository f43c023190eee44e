"""Split-step propagation on a periodic grid, and the power behind an aperture at each place on it.

A spherical wave is a plane wave in the receiver's coordinates: the screen at z is magnified by L/z, which
weights it by (z/L)^(5/3), and the way between two screens is the difference of −L²/z.
"""

import numpy as np
from scipy import fft, special

from fso_outage.arrays import Array
from fso_outage.wave_optics.grid import Grid, Path
from fso_outage.wave_optics.screens import Screens, padded

# A spherical wave's screens crowd towards the transmitter, where its large fades arise.
_CROWDING = 1.5
_POINTS_IN_CACHE = 2**15
# The power is smooth over an aperture, so this many samples across one say all there is.
_SAMPLES_A_PATCH = 10


def layers(path: Path, count: int) -> tuple[Array, Array]:
    """Each screen's Cn² times thickness, and the distance from it to the next or to the receiver."""
    even = (np.arange(count) + 0.5) / count
    if path.wave == "plane":
        share, ahead = np.full(count, 1 / count), 1 - even
    else:
        place = even**_CROWDING
        share, ahead = _CROWDING * place / even / count * place ** (5 / 3), 1 / place - 1
    return path.cn2 * path.distance * share, -path.distance * np.diff(ahead, append=0)


class Simulator:
    """Realisations of one path. It keeps its work arrays from one to the next."""

    def __init__(self, path: Path, grid: Grid) -> None:
        strengths, gaps = layers(path, grid.screens)
        frequency = 2 * np.pi * fft.fftfreq(grid.size, grid.step)
        self._scales = (path.wave_number * np.sqrt(strengths)).astype(np.float32)
        # Fresnel propagation is the same filter along each axis in turn.
        self._filters = np.exp(-0.5j / path.wave_number * gaps[:, None] * frequency**2).astype(np.complex64)
        edge = np.hypot(frequency[:, None], frequency[: grid.size // 2 + 1]) * (path.aperture_diameter / 2)
        edge = np.maximum(edge, 1e-8)
        self._aperture = (2 * special.j1(edge) / edge).astype(np.float32)
        self._every = max(1, int(path.aperture_diameter / _SAMPLES_A_PATCH / grid.step))
        self._screens, self._field = Screens(grid.size, grid.step), padded(grid.size)
        self._turn = np.empty((max(8, _POINTS_IN_CACHE // grid.size // 8 * 8), grid.size), np.complex64)

    def _step(self, screen: Array, scale: np.float32, along_axis: Array) -> None:
        """Through one screen and on to the next. The rows are worked a few at a time, within the cache."""
        for start in range(0, len(screen), len(self._turn)):
            rows = self._field[start : start + len(self._turn)]
            phase, turn = scale * screen[start : start + len(rows)], self._turn[: len(rows)]
            turn.real, turn.imag = np.cos(phase), np.sin(phase)
            turn *= rows
            spectrum = fft.fft(turn, overwrite_x=True)
            spectrum *= along_axis
            rows[:] = fft.ifft(spectrum, overwrite_x=True)
        spectrum = fft.fft(self._field, axis=0, overwrite_x=True)
        spectrum *= along_axis[:, None]
        self._field = fft.ifft(spectrum, axis=0, overwrite_x=True)

    def received_power(self, rng: np.random.Generator) -> Array:
        """One realisation: the power on the aperture over its mean, at places across the grid.

        Neighbouring places are not independent.
        """
        self._field[:] = 1
        for first in range(0, len(self._scales), 2):
            for layer, screen in enumerate(self._screens.draw(rng), first):
                self._step(screen, self._scales[layer], self._filters[layer])
        intensity = self._field.real**2 + self._field.imag**2
        # No light is lost, but for rounding.
        intensity /= np.float32(intensity.mean(dtype=float))
        power = fft.irfft2(fft.rfft2(intensity) * self._aperture, intensity.shape)
        return power[:: self._every, :: self._every]
