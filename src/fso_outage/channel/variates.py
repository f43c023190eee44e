"""Single-precision random numbers, several times faster than numpy's own and with their tails intact."""

import math

import numpy as np

from fso_outage.arrays import Array

# Base 2 throughout, in which numpy's logarithm and exponential are fastest.
LN_2 = math.log(2)
# Uniforms under this are drawn again with 53 more bits.
_TAIL = 2.0**-10


def _bits(rng: np.random.Generator, count: int, kind: type[np.integer]) -> Array:
    words = -(-count * np.dtype(kind).itemsize // 8)
    return rng.bit_generator.random_raw(words).view(kind)[:count]


def log2_uniform(rng: np.random.Generator, count: int) -> Array:
    """log2 U for U uniform on (0, 1]. Small U keep 6 significant digits down to 1e-13."""
    values = _bits(rng, count, np.int32).astype(np.float32)
    np.abs(values, out=values)
    values *= 2.0**-31
    (tail,) = (values < _TAIL).nonzero()
    values[tail] = _TAIL * (1 - rng.random(len(tail)))
    return np.log2(values, out=values)


def normal_pair(rng: np.random.Generator, count: int) -> tuple[Array, Array]:
    """Two arrays of independent standard normals, by Box and Muller's method."""
    radius = log2_uniform(rng, count)
    radius *= -2 * LN_2
    np.sqrt(radius, out=radius)
    # Over a full turn, 65,536 equal steps average a smooth function exactly.
    tangent = _bits(rng, count, np.int16).astype(np.float32)
    tangent *= np.pi / 2**16
    # One tangent of the half angle gives both the cosine and the sine.
    x = np.square(np.tan(tangent, out=tangent))
    x += 1
    np.divide(radius, x, out=x)
    x *= 2
    tangent *= x
    x -= radius
    return x, tangent
