"""The units in which a column may give a link field."""

import math
from collections.abc import Callable

from fso_outage.link.schema.fields import Field

METRES = {"nm": 1e-9, "um": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1.0, "km": 1e3, "mi": 1609.344, "ft": 0.3048}
RADIANS = {"urad": 1e-6, "mrad": 1e-3, "rad": 1.0}
# Each unit's kind, and its size in the kind's own unit.
_SIZES = {
    **{unit: ("length", size) for unit, size in (METRES | {"inch": 0.0254}).items()},
    **{unit: ("angle", size) for unit, size in RADIANS.items()},
    **{
        unit: ("angle", math.radians(1 / parts))
        for unit, parts in {"deg": 1, "arcmin": 60, "arcsec": 3600}.items()
    },
    **{
        unit: ("power", size)
        for unit, size in {"pw": 1e-9, "nw": 1e-6, "uw": 1e-3, "mw": 1.0, "w": 1e3}.items()
    },
    "dbm": ("power", 1.0),
    "dbw": ("power", 1e3),
    "db": ("decibels", 1.0),
    "dbperkm": ("attenuation", 1.0),
    "dbperm": ("attenuation", 1e3),
    "mmperh": ("precipitation", 1.0),
    "inchperh": ("precipitation", 25.4),
    "m23": ("turbulence", 1.0),
    "mpers": ("speed", 1.0),
    **{
        unit: ("current", size)
        for unit, size in {"pa": 1e-12, "na": 1e-9, "ua": 1e-6, "ma": 1e-3, "amp": 1.0}.items()
    },
    **{unit: ("frequency", size) for unit, size in {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}.items()},
    **{
        unit: ("resistance", size)
        for unit, size in {"milliohm": 1e-3, "ohm": 1.0, "kohm": 1e3, "megohm": 1e6}.items()
    },
    "aperw": ("responsivity", 1.0),
    "maperw": ("responsivity", 1e-3),
    "kelvin": ("temperature", 1.0),
    "celsius": ("temperature", 1.0),
}
_IN_WORDS = {
    "m": "meter metre",
    "km": "kilometer kilometre",
    "cm": "centimeter centimetre",
    "mm": "millimeter millimetre",
    "um": "micron micrometer micrometre",
    "nm": "nanometer nanometre",
    "mi": "mile",
    "ft": "feet",
    "inch": "inche",
    "deg": "degree",
    "mrad": "milliradian",
    "urad": "microradian",
    "rad": "radian",
    "w": "watt",
    "mw": "milliwatt",
    "amp": "amp ampere",
    "ohm": "ohm",
    "kohm": "kohm kiloohm",
    "megohm": "mohm megaohm",
}
SPELLINGS = {unit: unit for unit in _SIZES} | {
    word + plural: unit for unit, words in _IN_WORDS.items() for word in words.split() for plural in ("", "s")
}
_OF_FIELDS = {
    "dB/km": "dbperkm",
    "m^(-2/3)": "m23",
    "mm/h": "mmperh",
    "A/W": "aperw",
    "Ω": "ohm",
    "K": "kelvin",
    "degrees": "deg",
    "µrad": "urad",
    "m/s": "mpers",
}
_ZERO_CELSIUS = 273.15
Convert = Callable[[float], float]


def unit_of(field: Field) -> str:
    """The field's own unit, as this module spells it."""
    return _OF_FIELDS.get(field.unit, field.unit.lower())


def kind(unit: str) -> str | None:
    return _SIZES[unit][0] if unit else None


def fits(unit: str, field: Field) -> bool:
    """Whether the field can be given in this unit, or with no unit has none."""
    # For a distance or a visibility, "nm" is how people write nautical miles.
    return kind(unit) == kind(unit_of(field)) and (unit != "nm" or field.unit == "nm")


def converter(unit: str, field: Field, factor: float = 1.0) -> Convert | None:
    """A function that converts from `unit` to the field's own and applies the factor; None if not needed."""
    own = unit_of(field)
    if unit == own and factor == 1:
        return None
    scale = factor * _SIZES[unit][1] / _SIZES[own][1]
    if unit == "celsius":
        return lambda value: value + _ZERO_CELSIUS
    if unit in ("dbm", "dbw") and own != "dbm":
        return lambda value: 10 ** (min(value, 3000) / 10) * scale
    if own != "dbm":
        return lambda value: value * scale
    if unit == "dbw":
        return lambda value: value + 10 * math.log10(scale)
    return lambda value: 10 * math.log10(value * scale) if value > 0 else -math.inf
