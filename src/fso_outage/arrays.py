"""Array types, and small helpers for them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# A number or an array of numbers; functions that take several broadcast them.
Real: TypeAlias = Any
# What a public function of numbers or arrays returns: a number for numbers, and else an array.
Floats: TypeAlias = float | NDArray[np.float64]


def as_float(value: Real) -> Real:
    """A float array, or a numpy scalar for one number."""
    return np.float64(value) if isinstance(value, float) else np.asarray(value, dtype=float)[()]


def few_of(marked: Array, most: int = 20) -> Array:
    """Enough of the marked points to show where they lie: each run's ends, and some evenly spaced."""
    padded = np.pad(marked, 1)
    is_end = ~(padded[:-2] & padded[2:])
    return marked & (is_end | (np.arange(len(marked)) % -(-len(marked) // most) == 0))


def runs(mask: Array) -> Array:
    """The first place of each run of true values, and the place after its last, as two rows."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).T
