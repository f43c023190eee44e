"""Outage, BER and capacity of free-space optical links.

The public interface is the names in `__all__` and the module `equations`.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fso_outage import equations as equations
    from fso_outage.api.comparison import compare
    from fso_outage.api.figures import plot
    from fso_outage.api.fits import fit_fading, fit_pointing
    from fso_outage.api.functions import (
        bit_error_rate,
        ergodic_capacity,
        gain_distribution,
        link_budget,
        link_parameters,
        optimum_beam_width,
        outage_probability,
        required_snr_db,
        solve,
    )
    from fso_outage.api.results import BerResult, CapacityResult, DesignResult, OutageResult, ResultDict
    from fso_outage.api.studies import run_study, sweep
    from fso_outage.api.uncertainty import uncertainty
    from fso_outage.api.weather import availability
    from fso_outage.errors import InputError, ValidityWarning
    from fso_outage.link.model import Link

__all__ = [
    "BerResult",
    "CapacityResult",
    "DesignResult",
    "InputError",
    "Link",
    "OutageResult",
    "ResultDict",
    "ValidityWarning",
    "availability",
    "bit_error_rate",
    "compare",
    "ergodic_capacity",
    "fit_fading",
    "fit_pointing",
    "gain_distribution",
    "link_budget",
    "link_parameters",
    "optimum_beam_width",
    "outage_probability",
    "plot",
    "required_snr_db",
    "run_study",
    "solve",
    "sweep",
    "uncertainty",
]

# A name is imported on first use, so that `--help` and each pipeline job load only what they need.
# Those that are not listed here are in `api.functions`.
_MODULES = {
    "InputError": "errors",
    "Link": "link.model",
    "ValidityWarning": "errors",
    "BerResult": "api.results",
    "CapacityResult": "api.results",
    "DesignResult": "api.results",
    "OutageResult": "api.results",
    "ResultDict": "api.results",
    "availability": "api.weather",
    "compare": "api.comparison",
    "fit_fading": "api.fits",
    "fit_pointing": "api.fits",
    "plot": "api.figures",
    "run_study": "api.studies",
    "sweep": "api.studies",
    "uncertainty": "api.uncertainty",
}
__version__: str

# A type checker would take `__getattr__` to mean that any name exists, a misspelt one too.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version("fso-outage")
        if name == "equations":
            return importlib.import_module(f"{__name__}.equations")
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_MODULES.get(name, 'api.functions')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
