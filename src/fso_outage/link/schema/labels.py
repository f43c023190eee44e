"""Fields as figures label them and as advice names them."""

import difflib
import re
from collections.abc import Callable, Collection
from typing import Any

from fso_outage.errors import suggestion
from fso_outage.link.schema.fields import FIELDS, NAMES


def _alternatives(name: str, known: Collection[str]) -> list[str]:
    """The field, and those that differ from it only in what one might not think of."""
    return (
        [each for each in known if each.startswith("divergence")] if name.startswith("divergence") else [name]
    )


def did_you_mean(name: str, spelt: Callable[[str], str] = str, known: Collection[str] = NAMES) -> str:
    """A suggestion that says what the field holds, so that renaming alone does not give a wrong value."""
    options = (f"{spelt(each)} ({FIELDS[each].phrase})" for each in _alternatives(name, known))
    return f"did you mean {' or '.join(options)}?"


def field_suggestion(word: str, known: Collection[str] = NAMES) -> str:
    """The cure for an unknown key, where the known ones may be link fields."""
    nearest = difflib.get_close_matches(word.lower(), known, n=1, cutoff=0.6)
    if not nearest or nearest[0] not in FIELDS:
        return suggestion(word, known)
    question, unit = did_you_mean(nearest[0], known=known), FIELDS[nearest[0]].unit
    return f"{question} Its value is in {unit}" if unit else question


_LAW_LABELS = {
    "exponentiated_weibull": "Exponentiated Weibull",
    "lognormal": "Log-normal",
    "malaga": "Málaga",
    "wave_optics": "Wave optics",
}


def choice_label(name: str, choice: str) -> str:
    if name == "fading":
        return _LAW_LABELS.get(choice, choice.title().replace("_", "-"))
    return {
        "modulation": choice.upper(),
        "fog_model": choice.replace("naboulsi_", "Al Naboulsi, ") if "_" in choice else choice.title(),
        "averaging": f"Averaging: {choice}",
        "tracking": f"Tracking: {choice}",
        "wave": f"{choice.title()} wave",
        "overlap": f"{choice.title()} overlap",
    }.get(name, choice.capitalize().replace("_", " "))


def value_label(name: str, value: Any) -> str:
    """A field at one value, as a legend shows it."""
    field = FIELDS[name]
    if field.choices:
        return choice_label(name, value)
    number, unit = f"{value:g}".replace("inf", "∞"), "" if name.endswith("cn2") else field.unit
    return f"{field.label} = {number} {unit}".strip()


_UNITS = {
    "optical_db": "optical dB",
    "km": "km",
    "db_per_km": "dB/km",
    "hours_per_year": "hours a year",
    "db": "dB",
    "dbm": "dBm",
}


def _label_and_unit(name: str) -> tuple[str, str]:
    if name in FIELDS:
        return FIELDS[name].label, FIELDS[name].unit
    label, unit = [*re.split(rf"_({'|'.join(_UNITS)}|cm|mm|mrad)$", name, maxsplit=1), ""][:2]
    return label.replace("_", " ").capitalize().replace("snr", "SNR"), _UNITS.get(unit, unit)


def unit_label(name: str) -> str:
    """A field's or a result's unit, as text shows it; empty if it has none."""
    return _label_and_unit(name)[1]


def axis_label(name: str) -> str:
    """A field's or a result's name and unit, as a figure shows them."""
    label, unit = _label_and_unit(name)
    return f"{label} ({unit})" if unit else label
