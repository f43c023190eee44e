"""Random phase screens on a periodic grid, in single precision."""

import functools
from collections.abc import Sequence

import numpy as np
from scipy import fft, special

from fso_outage.arrays import Array

# Φ_n(κ) = KOLMOGOROV · Cn² κ^(−11/3).
KOLMOGOROV = 0.033
_TABLE_SIZE = 2**16
_IMAGES = 2
# At large scales the intensity's spectrum goes as κ^(1/3), whose sum over a square lattice falls short of its
# integral by −4ζ(−1/6)β(−1/6), with Dirichlet's β. The four lowest frequencies make that up.
_LARGEST_SCALES = 0.160
# The same shortfall for the phase's slope, whose spectrum goes as κ^(−5/3): −4ζ(5/6)β(5/6).
_SLOPES_BEYOND_THE_GRID = 16.3


def missing_slope_variance(width: float) -> float:
    """The variance of a screen's slope on one axis that a grid so wide lacks, for k²·Cn²·thickness = 1."""
    lacking = _SLOPES_BEYOND_THE_GRID - 4 * _LARGEST_SCALES
    return float(np.pi * KOLMOGOROV * (2 * np.pi / width) ** (1 / 3) * lacking)


def padded(size: int) -> Array:
    """A square work array whose columns do not all fall in the same few lines of the processor's cache."""
    return np.zeros((size, size + 8), np.complex64)[:, :size]


@functools.cache
def _normals() -> Array:
    """Complex normal numbers, spread evenly over their distribution like a sunflower's seeds.

    Picking one takes 16 random bits, where drawing one takes ten times as long.
    """
    place = np.arange(_TABLE_SIZE) + 0.5
    values = np.sqrt(-np.log(place / _TABLE_SIZE)) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * place)
    values -= values.mean()
    return (values * np.sqrt(2 / np.mean(np.abs(values) ** 2))).astype(np.complex64)


def scale_filter(wave_number: Array, inner_scale: float, outer_scale: float) -> Array:
    """Andrews's modified spectrum over Kolmogorov's, with κ_l = 3.3/l0 and κ_0 = 2π/L0."""
    small = wave_number * (inner_scale / 3.3)
    bump = (1 + 1.802 * small - 0.254 * small ** (7 / 6)) * np.exp(-(small**2))
    return bump * (1 + (2 * np.pi / outer_scale / wave_number) ** 2) ** (-11 / 6)


def folded_spectrum(size: int, inner_scale: float, outer_scale: float) -> Array:
    """κ^(−11/3) at the grid's frequencies, with κ in turns a step, and every finer frequency folded in.

    That makes the screen a true sample of the turbulence at the grid's points. Cutting the finer frequencies
    off instead would act as an inner scale. The two scales are in steps.
    """
    half, has_scales = np.arange(size // 2 + 1) / size, inner_scale > 0 or outer_scale < np.inf
    shifts, total = range(-_IMAGES, _IMAGES + 1), np.zeros((len(half), len(half)))
    with np.errstate(divide="ignore", invalid="ignore"):
        for across in shifts:
            for down in shifts:
                squares = (half + across) ** 2 + (half[:, None] + down) ** 2
                image = squares ** (-11 / 6)
                if has_scales:
                    image *= scale_filter(2 * np.pi * np.sqrt(squares), inner_scale, outer_scale)
                total += image
    # The farther images, as an integral outside their square. Each of `farther` has an equal share of it.
    farther = 2 * np.pi * (_IMAGES + 0.8) * ((np.arange(100) + 0.5) / 100) ** (-3 / 5)
    left = scale_filter(farther, inner_scale, outer_scale).mean()
    total += 24 / 5 * (_IMAGES + 0.5) ** (-5 / 3) * special.hyp2f1(0.5, 11 / 6, 1.5, -1) * left
    # A constant phase does nothing.
    total[0, 0] = 0
    total[[0, 1], [1, 0]] *= 1 + _LARGEST_SCALES
    mirrored = np.minimum(np.arange(size), size - np.arange(size))
    return total.astype(np.float32)[mirrored][:, mirrored]


class Screens:
    """Draws two independent screens at a time, for k²·Cn²·thickness = 1 m^(−5/3).

    `scales` holds an inner and an outer scale for each kind of screen.
    """

    def __init__(
        self, size: int, step: float, scales: Sequence[tuple[float, float]] = ((0.0, np.inf),)
    ) -> None:
        # The phase's spectrum is 2π Φ_n, and each frequency stands for a cell of (2π/width)².
        variance = 2 * np.pi * KOLMOGOROV * (2 * np.pi / step) ** (-5 / 3) / size**2
        self._amplitudes = [
            np.sqrt(np.float32(variance) * folded_spectrum(size, inner / step, outer / step))
            for inner, outer in scales
        ]
        self._work = padded(size)

    def draw(self, rng: np.random.Generator, kind: int = 0) -> tuple[Array, Array]:
        """Two phase screens, in radians. The next draw overwrites them."""
        size, amplitude = len(self._work), self._amplitudes[kind]
        picks = rng.bit_generator.random_raw(size**2 // 4).view(np.uint16).reshape(size, size)
        for start in range(0, size, 64):
            rows = slice(start, start + 64)
            np.multiply(_normals().take(picks[rows]), amplitude[rows], out=self._work[rows])
        both = fft.fft2(self._work, overwrite_x=True)
        return both.real, both.imag
