"""Split-step propagation on a periodic grid.

A spherical wave is a plane wave in the receiver's coordinates: the screen at z is magnified by L/z, which
weights it by (z/L)^(5/3), and the way between two screens is the difference of −L²/z.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import fft

from fso_outage.arrays import Array
from fso_outage.wave_optics.grid import Grid, Path
from fso_outage.wave_optics.screens import Screens, padded

# A spherical wave's screens crowd towards the transmitter, where its large fades arise.
_CROWDING = 1.5
_POINTS_IN_CACHE = 2**15


def layers(path: Path, count: int) -> tuple[Array, Array]:
    """Each screen's Cn² times thickness, and the distance from it to the next or to the receiver."""
    even = (np.arange(count) + 0.5) / count
    if path.wave == "plane":
        share, ahead = np.full(count, 1 / count), 1 - even
    else:
        place = even**_CROWDING
        share, ahead = _CROWDING * place / even / count * place ** (5 / 3), 1 / place - 1
    return path.cn2 * path.distance * share, -path.distance * np.diff(ahead, append=0)


class SplitStep:
    """Realisations of light that crosses screens. It keeps its work arrays from one to the next.

    Each screen has its Cn² times thickness, and a gap to the next or to the receiver. `scales` holds an inner
    and an outer scale for all the screens, or for each.
    """

    def __init__(
        self,
        wave_number: float,
        strengths: Array,
        gaps: Array,
        grid: Grid,
        scales: Sequence[tuple[float, float]] = ((0.0, np.inf),),
    ) -> None:
        frequency = 2 * np.pi * fft.fftfreq(grid.size, grid.step)
        self._scales = (wave_number * np.sqrt(strengths)).astype(np.float32)
        # Fresnel propagation is the same filter along each axis in turn.
        self._filters = np.exp(-0.5j / wave_number * gaps[:, None] * frequency**2).astype(np.complex64)
        self._screens_differ = len(scales) > 1
        self._screens, self._field = Screens(grid.size, grid.step, scales), padded(grid.size)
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

    def _draw_screens(self, rng: np.random.Generator) -> Iterator[Array]:
        for layer in range(len(self._scales)):
            if self._screens_differ:
                yield self._screens.draw(rng, layer)[0]
            elif layer % 2 == 0:
                yield from self._screens.draw(rng)

    def field(self, rng: np.random.Generator, source: Array | float = 1.0) -> Array:
        """The field at the receiver, from that at the first screen. The next realisation overwrites it."""
        self._field[:] = source
        for layer, screen in enumerate(self._draw_screens(rng)):
            self._step(screen, self._scales[layer], self._filters[layer])
        return self._field


class Simulator(SplitStep):
    """Realisations of a plane or a spherical wave on a horizontal path. The mean intensity is 1."""

    def __init__(self, path: Path, grid: Grid) -> None:
        strengths, gaps = layers(path, grid.screens)
        # Kolmogorov turbulence looks the same when it is magnified, and other turbulence does not.
        screens_differ = path.has_scales and path.wave == "spherical"
        magnified = 1 + np.cumsum(gaps[::-1])[::-1] / path.distance if screens_differ else [1.0]
        scales = [(path.inner_scale * each, path.outer_scale * each) for each in magnified]
        super().__init__(path.wave_number, strengths, gaps, grid, scales)
