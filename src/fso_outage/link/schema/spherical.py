"""Noticing a beam for which the default, the plane wave, is the wrong one."""

import math
from collections.abc import Callable
from typing import Any

from fso_outage.link.schema.fields import FIELDS, KM, NM
from fso_outage.link.schema.forms import FORMS

# In radii of the narrowest collimated beam, √(λL/π).
_PLAINLY_DIVERGENT = 5
NAMES = ("distance_km", "wavelength_nm", "cn2", "rytov_variance", *FORMS["beam_width"])
CAUSE = "this beam diverges, so it is a spherical wave, and the paper's plane wave can be several dB out"


def advice(how: str) -> str:
    """`how` writes a field's value, given as {}."""
    return f"{CAUSE}; add {how.format('spherical')}, or {how.format('plane')} to keep the paper's"


def is_divergent(value_of: Callable[[str], Any]) -> Any:
    """Where turbulence is computed for such a beam. A value is a number or an array; NaN if absent."""
    distance = value_of("distance_km") * KM
    least = _PLAINLY_DIVERGENT * (distance * value_of("wavelength_nm") * NM / math.pi) ** 0.5
    wide = False
    for name in FORMS["beam_width"]:
        field = FIELDS[name]
        wide = wide | (value_of(name) * field.to_si * (distance if field.is_angle else 1) >= least)
    return wide & ((value_of("cn2") > 0) | (value_of("rytov_variance") > 0))
