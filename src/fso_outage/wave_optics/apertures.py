"""The power behind a circular aperture, at each place on a simulated field."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import fft, special

from fso_outage.arrays import Array
from fso_outage.wave_optics.grid import Grid

# The power is smooth over an aperture, so this many samples across one say all there is.
_SAMPLES_A_PATCH = 10


def disc_filter(diameter: float, down: Array, across: Array) -> Array:
    """The transform of the mean over a disc, at these angular frequencies."""
    edge = np.maximum(np.hypot(down[:, None], across) * (diameter / 2), 1e-8)
    return (2 * special.j1(edge) / edge).astype(np.float32)


class Apertures:
    """Receivers of several diameters, which all look at the same field."""

    def __init__(self, grid: Grid, diameters: Sequence[float]) -> None:
        frequency = 2 * np.pi * fft.fftfreq(grid.size, grid.step)
        half = frequency[: grid.size // 2 + 1]
        self._filters = [disc_filter(diameter, frequency, half) for diameter in diameters]
        self._strides = [max(1, int(diameter / _SAMPLES_A_PATCH / grid.step)) for diameter in diameters]

    def powers(self, field: Array) -> Iterator[Array]:
        """Each aperture's power over its mean. Neighbouring places are not independent."""
        intensity = field.real**2 + field.imag**2
        # No light is lost, but for rounding.
        intensity /= np.float32(intensity.mean(dtype=float))
        spectrum, size = fft.rfft2(intensity), len(field)
        for disc, stride in zip(self._filters, self._strides, strict=True):
            # Only the rows that are kept get the second half of the transform.
            rows = fft.ifft(spectrum * disc, axis=0, norm="forward", overwrite_x=True)[::stride]
            yield fft.irfft(rows, size, norm="forward")[:, ::stride] * np.float32(1 / size**2)


def _incoherent_share(diameter: float, coherence_length: float) -> float:
    """The mean share of the power on a disc that is not in the field's mean over the disc.

    The field's coherence at a distance r is exp(−(r/ρ)^(5/3)), at any strength of turbulence.
    """
    apart, weights = special.roots_sh_legendre(32)
    # How far apart two random points of a disc are, in diameters.
    density = 16 / np.pi * apart * (np.arccos(apart) - apart * np.sqrt(1 - apart**2))
    return float(weights @ (density * -np.expm1(-((apart * diameter / coherence_length) ** (5 / 3)))))


class SmallApertures:
    """Receivers that are far too small for the grid, down to a point.

    Even a small aperture fills in the deepest fades, because the field varies across it. The power on a disc
    is |the field's mean|² plus the field's variance. Well under the coherence length the field is
    self-similar, so both are scaled down from the smallest disc that the grid resolves.
    """

    def __init__(self, grid: Grid, diameters: Sequence[float], coherence_length: float) -> None:
        frequency = 2 * np.pi * fft.fftfreq(grid.size, grid.step)
        self._disc = disc_filter(grid.least_aperture, frequency, frequency)
        self._shares = [_incoherent_share(diameter, coherence_length) for diameter in diameters]

    def powers(self, field: Array) -> Iterator[Array]:
        """Each aperture's power over its mean, at every other place of the grid."""
        if not self._shares:
            return
        spectrum = fft.rfft2(field.real**2 + field.imag**2) * self._disc[:, : len(field) // 2 + 1]
        on_disc = fft.irfft2(spectrum, field.shape, overwrite_x=True)[::2, ::2]
        mean_field = fft.ifft2(fft.fft2(field) * self._disc, overwrite_x=True)[::2, ::2]
        variance = np.maximum(on_disc - np.abs(mean_field) ** 2, 0)
        at_centre, resolved_share = field[::2, ::2], float(variance.mean(dtype=float))
        for share in self._shares:
            scale = share / resolved_share
            coherent = at_centre + scale * (mean_field - at_centre)
            power = coherent.real**2 + coherent.imag**2 + scale * variance
            yield power / np.float32(power.mean(dtype=float))
