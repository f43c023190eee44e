"""Whether a record's values are linear or in dB. Where they could be either, the user is asked."""

import re

import numpy as np

from fso_outage.analysis.fitting.faults import subsample
from fso_outage.arrays import Array, Real
from fso_outage.errors import InputError, suggestion

# The dB in a factor of 10 in the optical power.
DB_A_DECADE = {"db": 10.0, "dbm": 10.0, "electrical-db": 20.0}
# The second is linear too, and falls as the power rises.
LINEAR, NEGATIVE = "linear", "negative"
UNITS = (LINEAR, NEGATIVE, *DB_A_DECADE)
# No level in dB is further from 0, and no fading spreads wider.
GREATEST_DB, WIDEST_DB = 200, 15
_LINEAR_WORDS = re.compile(
    r"[munpµμ]?w|[munµμ][va]|v|watts?|volts?|counts?|cts|adc|adu|lin|linear|norm\w*|au"
)
_CHOICE = (
    "say which with --unit linear or --unit db, or with --unit negative for a signal that falls with light"
)


def _from_header(header: str) -> str | None:
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=dB)", " ", header).lower())
    in_db = {"db", "dbm", "dbw", "dbv", "dbmv", "dbuv", "dbfs"}.intersection(words)
    if in_db and {"loss", "attenuation", "att", "depth"}.intersection(words):
        raise InputError(
            "its name says that it is a loss, which rises as the power falls; change its sign, and rename it"
        )
    if in_db - {"db", "dbm", "dbw"} or (in_db and {"snr", "electrical", "rf"}.intersection(words)):
        return "electrical or optical"
    if in_db:
        return "dbm" if "dbm" in in_db else "db"
    return LINEAR if words and _LINEAR_WORDS.fullmatch(words[-1]) else None


def _could_be_db(values: Array) -> bool:
    """Whether positive values could be dB. Fading has its long tail below in dB, and above if linear."""
    mean, deviation = values.mean(), values.std()
    if np.median(values) < 2 or not 0 < deviation < WIDEST_DB:
        return False
    skewness = np.mean((values - mean) ** 3) / deviation**3
    return bool(skewness < min(deviation / mean / 2 + 2 * np.sqrt(6 / len(values)), 0.5))


def _from_values(values: Array) -> str:
    span = f"its values, from {values.min():.4g} to {values.max():.4g},"
    if np.abs(values).max() <= GREATEST_DB and (values.min() < 0 or _could_be_db(subsample(values))):
        raise InputError(f"{span} could be either dB or linear; {_CHOICE}")
    return LINEAR


def resolve_unit(values: Array, header: str, chosen: str | None) -> str:
    """The unit of some finite values: the one chosen, or the header's, or else the only one that fits."""
    if chosen is not None and chosen.lower() not in UNITS:
        raise InputError(f"--unit {chosen} is unknown; {suggestion(chosen, UNITS)}")
    declared = _from_header(header)
    if chosen is None and declared not in (None, *UNITS):
        raise InputError(
            "its dB may be electrical, which is twice the optical; "
            "say which with --unit db or --unit electrical-db"
        )
    unit = declared if chosen is None else chosen.lower()
    if unit is None:
        unit = _from_values(values)
    if declared is not None and (declared == LINEAR) == (unit in DB_A_DECADE):
        raise InputError(f"--unit {chosen} is not what its name says; leave --unit out, or rename the column")
    if unit in DB_A_DECADE and abs(np.median(values)) > GREATEST_DB:
        raise InputError(
            f"values such as {np.median(values):.4g} cannot be dB; if they are linear, give --unit linear"
        )
    return unit


def to_linear(values: Real, unit: str) -> Real:
    """The readings as linear power. A logger's code, far out of range in dB, gives 0 or a huge power."""
    if unit not in DB_A_DECADE:
        return -values if unit == NEGATIVE else values
    return 10 ** (np.minimum(values, 2 * GREATEST_DB) / DB_A_DECADE[unit])


def from_linear(power: float, unit: str) -> float:
    """The reading that `to_linear` turns into this power."""
    if unit not in DB_A_DECADE:
        return -power if unit == NEGATIVE else power
    return DB_A_DECADE[unit] * float(np.log10(power))
