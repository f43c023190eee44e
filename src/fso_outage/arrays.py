"""Array types shared by the numerical code."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# A number or an array of numbers; functions that take several broadcast them.
Real: TypeAlias = Any


def as_float(value: Real) -> Real:
    """A float array, or a numpy scalar for one number."""
    return np.float64(value) if isinstance(value, float) else np.asarray(value, dtype=float)[()]
