"""Names as flags and as labels."""

import re

from fso_outage.vocabulary.fields import FIELDS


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
