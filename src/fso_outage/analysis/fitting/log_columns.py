"""Finding a log's column of power, and checking its other columns for gaps and for mixed channels."""

import re

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.logs import Log
from fso_outage.io.tables.headers import find_column, unit_alone

_POWER = re.compile(
    r"power|irradiance|intensity|rssi|signal|count|volt|level|detector|\b(rx|pd|dbm?|[munµ]?[wv])\b"
)
_TRANSMITTED = re.compile(r"\b(tx|ref\w*|transmit\w*|laser|monitor|source|set\w*)\b")
_TIME = re.compile(r"\b(t|time\w*|zeit|sec\w*)\b")
_SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6}


def _words(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", header.lower()))


def _is_clock(values: Array) -> bool:
    """Whether the values rise in nearly equal steps, as a clock or a counter does."""
    steps = np.diff(values[np.isfinite(values)])
    rises = steps[steps != 0]
    return bool(rises.size and np.mean(np.abs(rises / np.median(np.abs(rises)) - 1) < 0.5) > 0.9)


def _clock_columns(log: Log) -> list[int]:
    """The columns that say when a sample was taken, those named as times first."""
    named = [
        index
        for index, values in log.first_values.items()
        if _TIME.search(_words(log.header[index])) and not np.any(np.diff(values) < 0)
    ]
    return named + [
        index for index, values in log.first_values.items() if index not in named and _is_clock(values)
    ]


def power_column(log: Log, name: str | None) -> int:
    """The column that --column names, or else the only one that can be the power."""
    if name is not None:
        return find_column(log.header, name, "--column")
    clocks = _clock_columns(log)
    if not (others := [index for index in log.first_values if index not in clocks]):
        raise InputError(
            "its numbers only rise, as a clock does; name the power with --column, "
            "and take any unit out of its cells"
        )
    named = [index for index in others if _POWER.search(_words(log.header[index]))]
    named = [index for index in named if not _TRANSMITTED.search(_words(log.header[index]))]
    varying = [index for index in others if len(np.unique(log.first_values[index])) > 1]
    for candidates in (named, varying, others):
        if len(candidates) == 1:
            return candidates[0]
    listed = ", ".join(repr(log.header[index]) for index in others[:20])
    raise InputError(
        f"several columns could be the power ({listed}); choose one with --column, "
        "or a beam's centroid with --x-column and --y-column"
    )


def _clock_warnings(name: str, times: Array, seconds: float | None, rate_hz: float | None) -> list[str]:
    """A warning if the clock skips samples. A clock that contradicts the sample rate is refused.

    `seconds` is the unit of the times, if that is known.
    """
    steps = np.diff(times[np.isfinite(times)])
    # A clock that is coarser than the samples repeats itself.
    if not steps.size or (usual := np.median(steps)) <= 0:
        return []
    if seconds and rate_hz and abs(rate_hz * usual * seconds - 1) > 0.2:
        raise InputError(
            f"column {name} gives {1 / (usual * seconds):.4g} samples a second, not {rate_hz:g}; "
            "mend --sample-rate-hz"
        )
    gaps = steps[steps > 1.9 * usual]
    if not gaps.size:
        return []
    places = "places" if len(gaps) > 1 else "place"
    return [
        f"the record has dropouts, as column {name} skips about {np.sum(gaps / usual - 1):,.0f} samples "
        f"in {len(gaps):,} {places}: if the logger left out low readings, the fades are too shallow"
    ]


def read_power(log: Log, index: int, rate_hz: float | None) -> tuple[Array, list[str]]:
    """The values of the column at `index`, and warnings from the log's other columns."""
    warnings = []
    for name, labels in log.labels.items():
        if all(map(unit_alone, labels)):
            raise InputError(
                f"column {name} changes between {' and '.join(labels)}; convert the readings to one unit"
            )
        warnings.append(
            f"column {name} changes between {', '.join(labels)}: if these are channels, fit one at a time"
        )
    clocks = [each for each in _clock_columns(log) if each != index][:1]
    values, *times = log.numbers(index, *clocks)
    for place, each in zip(clocks, times, strict=True):
        name = log.header[place]
        warnings += _clock_warnings(name, each, _SECONDS.get(_words(name).rpartition(" ")[2]), rate_hz)
    if not clocks and (stamps := log.times_of_day()):
        warnings += _clock_warnings(*stamps, 1.0, rate_hz)
    return values, warnings
