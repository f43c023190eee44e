"""Kolmogorov phase screens on a periodic grid, in single precision."""

import functools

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


def folded_spectrum(size: int) -> Array:
    """κ^(−11/3) at the grid's frequencies, with κ in turns a step, and every finer frequency folded in.

    That makes the screen a true sample of Kolmogorov turbulence at the grid's points. Cutting the finer
    frequencies off instead would act as an inner scale.
    """
    half = np.arange(size // 2 + 1) / size
    shifts, total = range(-_IMAGES, _IMAGES + 1), np.zeros((len(half), len(half)))
    with np.errstate(divide="ignore"):
        for across in shifts:
            for down in shifts:
                total += ((half + across) ** 2 + (half[:, None] + down) ** 2) ** (-11 / 6)
    # The farther images, as an integral outside their square.
    total += 24 / 5 * (_IMAGES + 0.5) ** (-5 / 3) * special.hyp2f1(0.5, 11 / 6, 1.5, -1)
    # A constant phase does nothing.
    total[0, 0] = 0
    total[[0, 1], [1, 0]] *= 1 + _LARGEST_SCALES
    mirrored = np.minimum(np.arange(size), size - np.arange(size))
    return total.astype(np.float32)[mirrored][:, mirrored]


class Screens:
    """Draws two independent screens at a time, for k²·Cn²·thickness = 1 m^(−5/3)."""

    def __init__(self, size: int, step: float) -> None:
        # The phase's spectrum is 2π Φ_n, and each frequency stands for a cell of (2π/width)².
        variance = 2 * np.pi * KOLMOGOROV * (2 * np.pi / step) ** (-5 / 3) / size**2
        self._amplitude = np.sqrt(np.float32(variance) * folded_spectrum(size))
        self._work = padded(size)

    def draw(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """Two phase screens, in radians. The next draw overwrites them."""
        size = len(self._work)
        picks = rng.bit_generator.random_raw(size**2 // 4).view(np.uint16).reshape(size, size)
        for start in range(0, size, 64):
            rows = slice(start, start + 64)
            np.multiply(_normals().take(picks[rows]), self._amplitude[rows], out=self._work[rows])
        both = fft.fft2(self._work, overwrite_x=True)
        return both.real, both.imag
