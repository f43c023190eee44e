"""How many digits the paper's tables keep: those that a column's method can stand behind.

The digits after them are rounding noise, and differ from one processor to the next.
"""

import math
import os
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from fso_outage.io.writing import SIGNIFICANT_DIGITS, write_csv
from fso_outage.link.schema import NAMES
from fso_outage.link.schema.fields import ALSO_DERIVED

# For closed forms, roots and the exact outage, which is promised to 1e-8.
_USUAL = ".9g"
# A format for the columns whose whole name fits. The first match rules.
_FORMATS = {
    # Inputs, which later stages read back.
    "|".join(
        [*(name for name in NAMES if name not in ALSO_DERIVED), "jitter_ratio", "first_snr_db", "last_snr_db"]
    ): f".{SIGNIFICANT_DIGITS}g",
    # The search for the exact optimum stops at 2e-4, and that for an SNR at about 1e-7 dB.
    r"optimum_(beam_width_cm|divergence_mrad)": ".4g",
    r"(paper_)?required_snr_db|saved_db|asymptote_error_db|exact_.*_db": ".5f",
    r"fade_optical_db|.*_error_optical_db": ".2f",
    r"(first_order|total)_index(_low|_high)?": ".4f",
    r"refit_.*": ".7g",
    r"slope|simulated_(outage|slope|ber|capacity)|outage_(low|high)|trial_value|ours|difference": ".6g",
    r".*_error": ".4g",
}


def _format(column: str, columns: Collection[str]) -> str:
    if column == "outage" and "samples" in columns and "outages" not in columns:
        column = "simulated_outage"
    return next((spec for pattern, spec in _FORMATS.items() if re.fullmatch(pattern, column)), _USUAL)


def last_digit(column: str, columns: Collection[str], value: float) -> float:
    """The size of the last digit that is kept of a value, in a table with these columns."""
    spec = _format(column, columns)
    digits = int(spec[1:-1])
    if spec.endswith("f"):
        return 10.0**-digits
    return (
        10.0 ** (int(f"{value:.{digits - 1}e}".partition("e")[2]) + 1 - digits)
        if 0 < abs(value) < math.inf
        else 0
    )


def write_result(path: str | os.PathLike[str], table: Mapping[str, Iterable[Any]]) -> None:
    """Write one of the paper's tables. `table` is a dict of arrays, or a DataFrame."""
    columns = {name: np.asarray(table[name]) for name in table}
    for name, values in columns.items():
        if values.dtype.kind == "f":
            spec = _format(name, columns)
            columns[name] = np.array([float(format(value, spec)) for value in values.tolist()])
    write_csv(path, columns)
