"""What a fit is given: a log's columns, or samples from Python."""

import math
import numbers
import re
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.tables.headers import find_column
from fso_outage.tables.logs import Log
from fso_outage.vocabulary import flag

FEWEST_SAMPLES = 50
_POWER = re.compile(
    r"power|irradiance|intensity|rssi|signal|count|volt|level|dbm?\b|[munµ]w\b", re.IGNORECASE
)


def check_numbers(options: dict[str, Any]) -> None:
    for name, value in options.items():
        if value is not None and not (isinstance(value, numbers.Real) and math.isfinite(value)):
            raise InputError(f"{flag(name)}: {value!r} is not a finite number; give one")


def check_length(count: Any) -> None:
    if count < FEWEST_SAMPLES:
        raise InputError(
            f"it has {count} values, and a fit needs at least {FEWEST_SAMPLES}; give a longer record"
        )


def as_series(samples: Any, name: str) -> tuple[Array, str]:
    """Numbers in time order, and a pandas Series' name. A masked or missing value is NaN."""
    try:
        if np.iscomplexobj(samples):
            raise TypeError
        values = samples.to_numpy(float, na_value=np.nan) if hasattr(samples, "iloc") else samples
        values = np.ma.filled(np.ma.asarray(values, float), np.nan)
    except (TypeError, ValueError):
        raise InputError(
            f"{name}: they are not all real numbers; give an array, a list or a Series of them"
        ) from None
    if sum(length > 1 for length in values.shape) > 1:
        raise InputError(f"{name}: their shape is {values.shape}; give one series, in time order")
    label = samples.columns[0] if hasattr(samples, "columns") else getattr(samples, "name", None)
    return values.ravel(), label if isinstance(label, str) else ""


def _is_clock(values: Array) -> bool:
    """A clock or a counter rises in nearly equal steps."""
    steps = np.diff(values[np.isfinite(values)])
    rises = steps[steps != 0]
    return bool(rises.size and np.mean(np.abs(rises / np.median(np.abs(rises)) - 1) < 0.5) > 0.9)


def power_column(log: Log, name: str | None) -> int:
    """The column that --column names, or else the only one that can be the power."""
    if name is not None:
        return find_column(log.header, name, "--column")
    if not (others := [index for index, values in log.start.items() if not _is_clock(values)]):
        raise InputError(
            "its numbers only rise, as a clock does; if one column is the power, name it with --column"
        )
    named = [index for index in others if _POWER.search(log.header[index].replace("_", " "))]
    varying = [index for index in others if len(set(log.start[index])) > 1]
    if found := next((each for each in (named, varying, others) if len(each) == 1), None):
        return found[0]
    listed = ", ".join(repr(log.header[index]) for index in others[:20])
    raise InputError(
        f"several columns could be the power ({listed}); choose one with --column, "
        "or a beam's centroid with --x-column and --y-column"
    )
