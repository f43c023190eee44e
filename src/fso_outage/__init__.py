"""Outage probability of free-space optical links. Only the names in `__all__` are public."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fso_outage.design.evaluate import optimum_beam_width, required_snr_db
    from fso_outage.errors import InputError, ValidityWarning
    from fso_outage.link import Link
    from fso_outage.outage.evaluate import outage_probability
    from fso_outage.weather.public import availability

__all__ = [
    "InputError",
    "Link",
    "ValidityWarning",
    "availability",
    "optimum_beam_width",
    "outage_probability",
    "required_snr_db",
]

# Imported on first use, so that `--help` and each pipeline job load only what they need.
_HOMES = {
    "InputError": "errors",
    "Link": "link",
    "ValidityWarning": "errors",
    "availability": "weather.public",
    "optimum_beam_width": "design.evaluate",
    "outage_probability": "outage.evaluate",
    "required_snr_db": "design.evaluate",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("fso-outage")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
