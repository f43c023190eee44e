"""Checks on what a fit is given."""

import math
import numbers
from typing import TYPE_CHECKING, cast

import numpy as np

from fso_outage.arrays import Array
from fso_outage.diagnostics import flag
from fso_outage.errors import InputError

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

FEWEST_SAMPLES = 50


def check_numbers(options: dict[str, object]) -> None:
    for name, value in options.items():
        if value is not None and not (isinstance(value, numbers.Real) and math.isfinite(value)):
            raise InputError(f"{flag(name)}: {value!r} is not a finite number; give one")


def check_length(count: int) -> None:
    if count < FEWEST_SAMPLES:
        raise InputError(
            f"it has {count} values, and a fit needs at least {FEWEST_SAMPLES}; give a longer record"
        )


def as_series(samples: "ArrayLike | pd.Series | pd.DataFrame", name: str) -> tuple[Array, str]:
    """Numbers in time order, and a pandas Series' name. A masked or missing value is NaN."""
    try:
        if np.iscomplexobj(samples):
            raise TypeError
        values = samples
        if hasattr(samples, "iloc"):
            values = cast("pd.Series", samples).to_numpy(float, na_value=np.nan)
        values = np.ma.filled(np.ma.asarray(values, float), np.nan)
    except (TypeError, ValueError):
        raise InputError(
            f"{name}: they are not all real numbers; give an array, a list or a Series of them"
        ) from None
    if sum(length > 1 for length in values.shape) > 1:
        raise InputError(f"{name}: their shape is {values.shape}; give one series, in time order")
    label = samples.columns[0] if hasattr(samples, "columns") else getattr(samples, "name", None)
    return values.ravel(), label if isinstance(label, str) else ""
