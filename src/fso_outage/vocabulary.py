"""The names that describe a link: one vocabulary for Python, flags, tables, studies and the config.

It loads no numerical library, so that input is checked, and a finished run recognised, at once.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from fso_outage.errors import InputError, suggestion

METHODS = ("exact", "asymptotic", "monte-carlo", "importance")
FADING_LAWS = ("exponentiated_weibull", "gamma_gamma", "lognormal")
DEFAULT_FADING = "exponentiated_weibull"
DEFAULT_SAMPLES = 1_000_000
# Between the sentences of one `warnings` cell.
SEPARATOR = "; "


@dataclass(frozen=True)
class Field:
    """A numeric field. Its range is far wider than real links need: it is there to catch unit slips."""

    quantity: str
    label: str
    unit: str
    lowest: float
    highest: float
    hint: str

    def problem(self, value: float) -> str | None:
        """Why the value is impossible, if it is."""
        if self.lowest <= value <= self.highest:
            return None
        return f"{value:g} is not between {self.lowest:g} and {self.highest:g}; {self.hint}"


_JITTER = "it is a standard deviation, in "
FIELDS = {
    "distance_km": Field("distance", "Distance", "km", 1e-3, 200, "the unit is km, not m"),
    "wavelength_nm": Field("wavelength", "Wavelength", "nm", 200, 30_000, "the unit is nm: 1.55 µm is 1550"),
    "aperture_diameter_cm": Field(
        "aperture_diameter", "Aperture diameter", "cm", 0.01, 1e3, "the unit is cm"
    ),
    "cn2": Field(
        "cn2", "Cn²", "m^(-2/3)", 0, 1e-9, "it is typically 1e-17 to 1e-12: check the exponent's sign"
    ),
    "visibility_km": Field("attenuation", "Visibility", "km", 1e-3, 999, "the unit is km, not m"),
    "attenuation_db_per_km": Field("attenuation", "Attenuation", "dB/km", 0, 2e4, "a loss is positive"),
    "beam_width_cm": Field("beam_width", "Beam width", "cm", 0.01, 1e6, "it is the 1/e² radius, in cm"),
    "divergence_mrad": Field("beam_width", "Divergence", "mrad", 1e-4, 200, "it is the half angle, in mrad"),
    "jitter_x_cm": Field("jitter_x", "Horizontal jitter", "cm", 0, 1e5, _JITTER + "cm"),
    "jitter_x_mrad": Field("jitter_x", "Horizontal jitter", "mrad", 0, 50, _JITTER + "mrad"),
    "jitter_y_cm": Field("jitter_y", "Vertical jitter", "cm", 0, 1e5, _JITTER + "cm"),
    "jitter_y_mrad": Field("jitter_y", "Vertical jitter", "mrad", 0, 50, _JITTER + "mrad"),
    "boresight_x_cm": Field("boresight_x", "Horizontal boresight", "cm", -1e5, 1e5, "the unit is cm"),
    "boresight_x_mrad": Field("boresight_x", "Horizontal boresight", "mrad", -50, 50, "the unit is mrad"),
    "boresight_y_cm": Field("boresight_y", "Vertical boresight", "cm", -1e5, 1e5, "the unit is cm"),
    "boresight_y_mrad": Field("boresight_y", "Vertical boresight", "mrad", -50, 50, "the unit is mrad"),
    "snr_db": Field("snr", "SNR over threshold", "dB", -1e3, 1e4, "the unit is dB, not a ratio"),
    "transmit_power_dbm": Field("snr", "Transmit power", "dBm", -150, 150, "the unit is dBm, not mW"),
    "sensitivity_dbm": Field("sensitivity", "Sensitivity", "dBm", -150, 20, "it is in dBm: check the sign"),
    "target_outage": Field("target", "Target outage", "", 1e-100, 0.99, "it is a probability, such as 1e-6"),
}
NAMES = (*FIELDS, "fading")
QUANTITY = {name: field.quantity for name, field in FIELDS.items()} | {"fading": "fading"}
FORMS = {quantity: [name for name in NAMES if QUANTITY[name] == quantity] for quantity in QUANTITY.values()}
_RIVAL_FORMS = [forms for forms in FORMS.values() if len(forms) > 1]
CHANNEL_QUANTITIES = (
    *("distance", "wavelength", "aperture_diameter", "cn2", "attenuation"),
    *("beam_width", "jitter_x", "jitter_y"),
)

_PAPER_LINK = {
    "distance_km": 3.0,
    "wavelength_nm": 1550.0,
    "aperture_diameter_cm": 10.0,
    "beam_width_cm": 200.0,
    "jitter_x_cm": 35.0,
    "jitter_y_cm": 35.0,
    "boresight_x_cm": 10.0,
    "boresight_y_cm": 20.0,
}
PRESETS = {
    "moderate": _PAPER_LINK | {"cn2": 2e-14, "visibility_km": 4.0},
    "strong": _PAPER_LINK | {"cn2": 8e-14, "visibility_km": 16.0},
}


def preset(name: object) -> dict[str, Any]:
    """The paper's link with Fig. 2's largest jitter, in one of its two weathers."""
    if not isinstance(name, str) or name not in PRESETS:
        raise InputError(f"preset: {name!r} is unknown; {suggestion(str(name), PRESETS)}")
    return dict(PRESETS[name])


def value_problem(name: str, value: Any) -> str | None:
    """Why one value of a field is impossible, if it is."""
    if name != "fading":
        return FIELDS[name].problem(value)
    return (
        None if value in FADING_LAWS else f"{str(value)!r} is unknown; {suggestion(str(value), FADING_LAWS)}"
    )


def missing_problems(given: Iterable[str], quantities: Iterable[str]) -> list[str]:
    """A message for each of the quantities that the given fields leave out."""
    given = set(given)
    problems = [
        f"{' or '.join(FORMS[quantity])} is missing"
        for quantity in quantities
        if given.isdisjoint(FORMS[quantity])
    ]
    if "transmit_power_dbm" in given and "sensitivity_dbm" not in given:
        problems.append("sensitivity_dbm is missing, and transmit_power_dbm needs it")
    return problems


def two_form_problems(given: Iterable[str]) -> list[str]:
    clashes = filter(set(given).issuperset, _RIVAL_FORMS)
    return [f"{' and '.join(forms)} give the same quantity; keep one" for forms in clashes]


def overlay(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Merge link fields. A later layer replaces a quantity in whichever form an earlier one gave it."""
    merged: dict[str, Any] = {}
    for layer in layers:
        given = {name: value for name, value in layer.items() if value is not None}
        replaced = {QUANTITY.get(name) for name in given}
        merged = {name: value for name, value in merged.items() if QUANTITY.get(name, name) not in replaced}
        merged |= given
    return merged


def flag(name: str) -> str:
    """The command-line flag of a field."""
    return "--" + name.replace("_", "-")


_UNITS = {"db_per_km": "dB/km", "hours_per_year": "hours a year", "db": "dB", "dbm": "dBm"}


def axis_label(name: str) -> str:
    """A field's or a result's name and unit, as a figure shows them."""
    if name in FIELDS:
        label, unit = FIELDS[name].label, FIELDS[name].unit
    else:
        label, unit = [*re.split(rf"_({'|'.join(_UNITS)}|cm|mm|mrad)$", name, maxsplit=1), ""][:2]
        label, unit = label.replace("_", " ").capitalize().replace("snr", "SNR"), _UNITS.get(unit, unit)
    return f"{label} ({unit})" if unit else label
