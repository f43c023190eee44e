"""Outage, BER and capacity of free-space optical links. Public are `__all__` and the module `equations`."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fso_outage.api.fits import fit_fading, fit_pointing
    from fso_outage.api.functions import (
        bit_error_rate,
        ergodic_capacity,
        link_budget,
        link_parameters,
        optimum_beam_width,
        outage_probability,
        required_snr_db,
    )
    from fso_outage.api.weather import availability
    from fso_outage.errors import InputError, ValidityWarning
    from fso_outage.link.model import Link

__all__ = [
    "InputError",
    "Link",
    "ValidityWarning",
    "availability",
    "bit_error_rate",
    "ergodic_capacity",
    "fit_fading",
    "fit_pointing",
    "link_budget",
    "link_parameters",
    "optimum_beam_width",
    "outage_probability",
    "required_snr_db",
]

# Imported on first use, so that `--help` and each pipeline job load only what they need.
_HOMES = {
    "InputError": "errors",
    "Link": "link.model",
    "ValidityWarning": "errors",
    "availability": "api.weather",
    "bit_error_rate": "api.functions",
    "ergodic_capacity": "api.functions",
    "fit_fading": "api.fits",
    "fit_pointing": "api.fits",
    "link_budget": "api.functions",
    "link_parameters": "api.functions",
    "optimum_beam_width": "api.functions",
    "outage_probability": "api.functions",
    "required_snr_db": "api.functions",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("fso-outage")
    if name == "equations":
        return importlib.import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
