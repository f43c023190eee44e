"""Single-precision random numbers that are the same on any processor, with their tails intact.

Numpy's logarithm and tangent round differently from one processor to the next. Adding, multiplying and
looking up do not, and are faster. So a quantile function is tabulated once in double precision, whose
own last bit is lost on rounding to single.
"""

import functools
from collections.abc import Callable, Iterator

import numpy as np

from fso_outage.arrays import Array, Real

# A uniform is kept as a whole number out of this many.
_WHOLE = 2.0**31
# Uniforms under this are drawn again with 53 more bits.
_LOW_TAIL = 2.0**-10 * _WHOLE
# Above this a quantile function bends too fast for the table.
_HIGH_TAIL = (1 - 2.0**-8) * _WHOLE
# Without these last bits, a single-precision number names its cell: 4,096 to an octave.
_PLACE_BITS = 11
_FIRST_CELL = int(np.float32(_LOW_TAIL).view(np.int32)) >> _PLACE_BITS
_CELLS = (int(np.float32(_HIGH_TAIL).view(np.int32)) >> _PLACE_BITS) - _FIRST_CELL
_ANGLES = 2**16
_IN_CACHE = 2**14


def slices(count: int) -> Iterator[slice]:
    """Parts of an array that are small enough for their work arrays to stay in the processor's cache."""
    return (slice(start, start + _IN_CACHE) for start in range(0, count, _IN_CACHE))


def _bits(rng: np.random.Generator, count: int, kind: type[np.integer]) -> Array:
    words = -(-count * np.dtype(kind).itemsize // 8)
    return rng.bit_generator.random_raw(words).view(kind)[:count]


class Sampler:
    """Draws `quantile(U)` for U uniform on (0, 1). Small U keep 6 significant digits down to 1e-13.

    `quantile` works in double precision. Between the tails a straight line stands for it in each cell, which
    for the laws here moves no probability by more than 1e-6.
    """

    def __init__(self, quantile: Callable[[Array], Array]) -> None:
        self._quantile = quantile

    @functools.cached_property
    def _lines(self) -> tuple[Array, Array]:
        """Each cell's slope and intercept."""
        edges = ((np.arange(_CELLS + 1, dtype=np.int32) + _FIRST_CELL) << _PLACE_BITS).view(np.float32)
        values = self._quantile(edges.astype(float) / _WHOLE).astype(np.float32)
        slopes = np.diff(values) / np.diff(edges)
        return slopes, values[:-1] - slopes * edges[:-1]

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        bits = _bits(rng, count, np.int32)
        values = bits.astype(np.float32)
        cells = np.abs(values, out=values).view(np.int32) >> _PLACE_BITS
        cells -= _FIRST_CELL
        # Unsigned, a cell under the first is a very high one.
        (ends,) = (cells.view(np.uint32) >= (_CELLS if count > _CELLS else 0)).nonzero()
        # From all 31 bits, and never 1, where a quantile is infinite.
        uniform = np.minimum(np.abs(bits[ends].astype(float)), _WHOLE - 0.5)
        low = uniform < _LOW_TAIL
        uniform[low] = _LOW_TAIL * (1 - rng.random(np.count_nonzero(low)))
        if count > _CELLS:
            slopes, intercepts = self._lines
            for part in slices(count):
                cell = cells[part].astype(np.intp)
                values[part] *= slopes.take(cell, mode="clip")
                values[part] += intercepts.take(cell, mode="clip")
        values[ends] = self._quantile(uniform / _WHOLE)
        return values


_RADIUS = Sampler(lambda uniform: np.sqrt(-2 * np.log(uniform)))


@functools.cache
def _directions() -> tuple[Array, Array]:
    """Over a full turn, 65,536 equal steps average a smooth function exactly."""
    angle = np.arange(_ANGLES) * (2 * np.pi / _ANGLES)
    return np.cos(angle).astype(np.float32), np.sin(angle).astype(np.float32)


class SquaredOffsets:
    """Draws x² + y² − μx² − μy², for normal x and y, by Box and Muller's method.

    At a radius R and an angle, that is R (R·a + b), where a and b depend on the angle alone.
    """

    def __init__(self, sigma_x: float, sigma_y: float, mu_x: float, mu_y: float) -> None:
        cos, sin = _directions()
        self._a: Real = sigma_x**2 if sigma_x == sigma_y else (cos * sigma_x) ** 2 + (sin * sigma_y) ** 2
        self._b = cos * (2 * sigma_x * mu_x) + sin * (2 * sigma_y * mu_y)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        values, angles = _RADIUS.draw(rng, count), _bits(rng, count, np.uint16)
        for part in slices(count):
            angle = angles[part].astype(np.intp)
            factor = values[part] * (
                self._a if isinstance(self._a, float) else self._a.take(angle, mode="clip")
            )
            factor += self._b.take(angle, mode="clip")
            values[part] *= factor
        return values
