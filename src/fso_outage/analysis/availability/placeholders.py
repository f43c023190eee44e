"""The link fields that a weather record replaces."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from fso_outage.errors import InputError

# Any values would do that, like a record's, are not 0.
_VALUES = {"visibility_km": 10.0, "cn2": 1e-15}


def placeholders(supplied: Collection[str], given: Mapping[str, Any]) -> dict[str, float]:
    """Values with which to check and convert a link, for the fields that a record supplies."""
    if "visibility_km" in supplied and "mean_snr_db" in given:
        raise InputError(
            "mean_snr_db: it is the SNR after every loss, so the file's fog could not change it; "
            "give a transmit power and a sensitivity, or snr_db"
        )
    if "visibility_km" in supplied and np.any(given.get("precipitation_mm_per_hour", 0)):
        raise InputError(
            "precipitation_mm_per_hour: the file's visibility already includes the rain and snow that fell, "
            "so they would count twice; leave it out"
        )
    return {name: _VALUES[name] for name in supplied}
