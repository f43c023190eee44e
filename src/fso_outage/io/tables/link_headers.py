"""Which link field a column's header names, and what to suggest for a header that nearly names one."""

import difflib
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from fso_outage.io.tables import units
from fso_outage.io.tables.headers import DEVIATION_WORDS, any_unit, normalise, words_and_unit
from fso_outage.link.schema import FIELDS, quantities_of
from fso_outage.link.schema.fields import RECEIVER_FIELDS, SLANT_FIELDS, WAIST_FIELDS
from fso_outage.link.schema.forms import FORMS
from fso_outage.link.schema.labels import did_you_mean

# Version 0.1.0 read these, by their own names, and passed every other column through.
FIRST_FIELDS = (
    "distance_km", "wavelength_nm", "aperture_diameter_cm", "cn2", "visibility_km", "attenuation_db_per_km",
    "beam_width_cm", "divergence_mrad", "jitter_x_cm", "jitter_x_mrad", "jitter_y_cm", "jitter_y_mrad",
    "boresight_x_cm", "boresight_x_mrad", "boresight_y_cm", "boresight_y_mrad",
    "snr_db", "transmit_power_dbm", "sensitivity_dbm", "target_outage", "fading",
)  # fmt: skip
_LEAST_SIMILARITY = 0.8
# The units that may end a field's name in place of its own.
_NAME_UNITS = set(units.SPELLINGS.values()) - {
    "m23",
    "dbperkm",
    "mmperh",
    "inchperh",
    "aperw",
    "maperw",
    "mpers",
}
_UNIT_OF_A_NAME = re.compile(
    r"_(db_per_km|mm_per_hour|m_per_s|km|nm|cm|m|mrad|urad|deg|dbm|db|mw|a_per_w|na|nw|ohm|mhz|k)$"
)
# Whole headers that point to a field and do not settle what the column holds.
_VAGUE_HEADERS = {
    **dict.fromkeys(("power", "output power", "optical power"), "transmit_power_mw"),
    **dict.fromkeys(("xi 2", "xi2", "phi 2", "phi2"), "phi"),
    "beam divergence": "divergence_mrad",
    "pointing error": "jitter_mrad",
    "turbulence": "cn2",
    **dict.fromkeys(("correlation", "correlation coefficient"), "jitter_correlation"),
    "si": "scintillation_index",
    "sigma r": "rytov_variance",
}
# Words that point to a field wherever they stand in a header.
_KEYWORDS = {
    "cn2": "cn2",
    "rytov": "rytov_variance",
    "scintillation": "scintillation_index",
    "jitter": "jitter_cm",
    "xi": "phi",
    "phi": "phi",
    "divergence": "divergence_mrad",
    "waist": "beam_waist_cm",
    "aperture": "aperture_diameter_cm",
    "visibility": "visibility_km",
    "wavelength": "wavelength_nm",
    "threshold": "threshold_snr_db",
    "efficiency": "optics_loss_db",
    "transmittance": "optics_loss_db",
}
# A table for version 0.2.0 may have a column of its own that is named like one of these.
NEWER_FIELDS = (*RECEIVER_FIELDS, *SLANT_FIELDS, *WAIST_FIELDS, "threshold_ber", "modulation_order", "gain")
# In a table with a receiver, these words point to one of its parts.
_RECEIVER_KEYWORDS = {
    "excess": "excess_noise_factor",
    **dict.fromkeys(("gain", "apd", "avalanche", "multiplication"), "apd_gain"),
    **dict.fromkeys(("dark", "leakage"), "dark_current_na"),
    **dict.fromkeys(("background", "ambient", "sky"), "background_power_nw"),
    **dict.fromkeys(("bandwidth", "bw", "cutoff", "cut"), "bandwidth_mhz"),
    **dict.fromkeys(("temperature", "temp"), "temperature_k"),
    **dict.fromkeys(("load", "resistance"), "load_resistance_ohm"),
    "noise": "noise_current_na",
    "ber": "threshold_ber",
}
_RECEIVER_SYMBOLS = {
    "m": "apd_gain", "f": "excess_noise_factor", "f m": "excess_noise_factor", "b": "bandwidth_mhz",
    "id": "dark_current_na", "pb": "background_power_nw",
}  # fmt: skip
# Papers use these letters for every law's shapes, and for much else.
BARE_SHAPES = {"alpha": "fading_alpha", "α": "fading_alpha", "beta": "fading_beta", "β": "fading_beta"}


class Meaning(NamedTuple):
    """The link field that a header names.

    `convert` brings a value to the field's unit. `first_release` says that version 0.1.0 read this header.
    """

    name: str
    convert: units.Convert | None = None
    first_release: bool = False
    # Whether the column is one of our results, which gives way to the fields that it came from.
    is_result: bool = False


def stem(name: str) -> str:
    """A field's name without its unit."""
    return _UNIT_OF_A_NAME.sub("", name)


def _spellings() -> dict[str, Meaning]:
    """The fields' own names, in any unit of length or angle."""
    spellings = {normalise(name): Meaning(name, None, name in FIRST_FIELDS) for name in FIELDS}
    spellings |= {"cn2m23": spellings["cn2"], "attenuationdbkm": spellings["attenuationdbperkm"]}
    for name, field in FIELDS.items():
        for unit in (*units.METRES, *units.RADIANS):
            if units.fits(unit, field):
                spellings[normalise(stem(name)) + unit] = Meaning(
                    name, units.converter(unit, field), name in FIRST_FIELDS
                )
    return spellings


def _phrases() -> dict[frozenset[str], list[tuple[str, float]]]:
    phrases: dict[frozenset[str], list[tuple[str, float]]] = {}
    for name, field in FIELDS.items():
        for header in (stem(name), *field.headers):
            phrase, factor = (header, 1.0) if isinstance(header, str) else header
            phrases.setdefault(words_and_unit(phrase)[0], []).append((name, factor))
    return phrases


SPELLINGS, PHRASES = _spellings(), _phrases()


def field_of(header: str) -> Meaning | None:
    """The link field that the header names, in any spelling and unit, or None."""
    meaning = SPELLINGS.get(normalise(header))
    if meaning and (meaning.name != "altitude_km" or not meaning.convert):
        return meaning
    words, unit = words_and_unit(header)
    # These are more often the station's.
    if words == {"wind"} or (words == {"altitude"} and unit != "km"):
        return None
    # A jitter or a noise is a standard deviation, which for any other field would be something else.
    for name, factor in PHRASES.get(words - DEVIATION_WORDS if words & {"jitter", "noise"} else words, ()):
        field = FIELDS[name]
        # A power in watts goes to the field in mW, and one in dBW to that in dBm.
        is_other_form = "snr" in field.quantities and unit.startswith("db") != field.unit.startswith("dB")
        # Cn² has only one unit, which a header may leave out.
        implied_unit = "m23" if name.endswith("cn2") else ""
        if units.fits(unit or implied_unit, field) and not is_other_form:
            return Meaning(name, units.converter(unit or units.unit_of(field), field, factor))
    return None


def _misspelt_field(header: str, given: Collection[str]) -> str | None:
    """The field of which the header may be a misspelling, or None."""
    word = normalise(header)[:60]
    supplied = quantities_of(given)
    # Beside a column for its quantity, only the first release's fields are looked for.
    names = [name for name in FIELDS if name in FIRST_FIELDS or supplied.isdisjoint(FIELDS[name].quantities)]
    by_stem = {normalise(stem(name)): name for name in reversed(names)}
    mentioned = [name for text, name in by_stem.items() if text in word and name in FIRST_FIELDS]
    if mentioned and quantities_of(mentioned) <= supplied:
        # Beside the real column, `old_distance_km` is the user's own.
        return None
    known = {text: meaning.name for text, meaning in SPELLINGS.items() if meaning.name in names} | by_stem
    # A short or everyday word is too like too many others.
    distinctive = [
        text
        for text, name in known.items()
        if name in FIRST_FIELDS
        or (len(text) > 5 and not (FIELDS[name].choices or FIELDS[name].only_where_read))
    ]
    if close := difflib.get_close_matches(word, distinctive, n=1, cutoff=_LEAST_SIMILARITY):
        return known[close[0]]
    if "boresight" in word and not any(name.startswith("boresight") for name in given):
        return "boresight_x_cm"
    return next((name for name in mentioned if word.startswith(normalise(stem(name)))), None)


def _fields_by_phrase(header: str) -> list[str]:
    """The fields that the header's words name, exactly or vaguely, whatever its unit."""
    words, _ = words_and_unit(header)
    vague = [name for phrase, name in _VAGUE_HEADERS.items() if words_and_unit(phrase)[0] == words]
    return [*vague, *(name for name, _ in PHRASES.get(words, ()) if name not in NEWER_FIELDS)]


def near_miss(header: str, given: Collection[str] = (), filled: Collection[str] = ()) -> str | None:
    """The field that an unknown header was probably meant to be.

    `given` holds the table's own fields, and `filled` those that a preset or a flag would supply.
    """
    if (named := _fields_by_phrase(header)) and quantities_of(named).isdisjoint(quantities_of(given)):
        return named[0]
    words, _ = words_and_unit(header)
    misspelt = _misspelt_field(header, given)
    for word, name in _KEYWORDS.items():
        quantities = quantities_of([name])
        matters = quantities & quantities_of(filled) or misspelt or FIELDS[name].default is not None
        if word in words and matters and quantities.isdisjoint(quantities_of(given)):
            return misspelt if misspelt and quantities_of([misspelt]) <= quantities else name
    return misspelt


def nearest_spelling(header: str, names: Iterable[str]) -> str | None:
    """The one of these fields whose name, with or without its unit, the header nearly spells."""
    spellings = {normalise(text): name for name in names for text in (name, stem(name))}
    close = difflib.get_close_matches(normalise(header)[:60], spellings, 1, _LEAST_SIMILARITY)
    return spellings[close[0]] if close else None


def _near_miss_of_receiver(header: str, given: Collection[str]) -> str | None:
    """The part of a receiver that a header was probably meant to be, if the link lacks that part."""
    words, word = words_and_unit(header)[0], normalise(header)[:60]
    misspelt = nearest_spelling(header, RECEIVER_FIELDS)
    meant = [misspelt] if misspelt else []
    meant += [name for key, name in _RECEIVER_KEYWORDS.items() if key in words]
    # Without a unit, an ID names the row.
    if word != "id":
        meant += [name for symbol, name in _RECEIVER_SYMBOLS.items() if words == set(symbol.split())]
    if not meant or quantities_of(meant[:1]) <= quantities_of(given):
        return None
    return None if meant[0] == "temperature_k" and "load_resistance_ohm" not in given else meant[0]


def reason_to_refuse_beside_receiver(header: str, given: Collection[str]) -> str | None:
    """Why a column may have been meant as a part of the link's receiver, or None."""
    words, unit = words_and_unit(header)
    if "noise" in words and "hz" in normalise(header) and "circuit_noise" not in quantities_of(given):
        return (
            f"column {header!r} is a density; multiply it by the root of the bandwidth, and call that "
            "noise_current_na: 4 pA/√Hz over 1000 MHz is 126 nA."
        )
    if {"noise", "figure"} <= words and "load_resistance_ohm" in given:
        return f"column {header!r} is not read; multiply temperature_k by it, as a ratio and not in dB."
    if meant := _near_miss_of_receiver(header, given):
        in_db = " It is a ratio, and not in dB." if unit == "db" and not FIELDS[meant].unit else ""
        return f"column {header!r} is unknown; {renaming_advice(header, meant)}{in_db}"
    return None


def header_score(row: list[str]) -> float:
    """How much the row looks like a header of links: 1 for each field, or else 0.1 for each near miss."""
    known = sum(field_of(cell) is not None for cell in row)
    likely = (normalise(cell) in BARE_SHAPES or near_miss(cell) is not None for cell in row[:50] if cell)
    return known or 0.1 * sum(likely)


def _name_with_unit(name: str, unit: str) -> str:
    return f"{stem(name)}_{unit}" if unit in _NAME_UNITS and units.fits(unit, FIELDS[name]) else name


def renaming_advice(header: str, name: str) -> str:
    """Advice to rename the header as a field, in its own unit if possible, and to convert it if need be."""
    unit = any_unit(header)
    fitting = [each for each in FORMS[FIELDS[name].quantities[0]] if unit and units.fits(unit, FIELDS[each])]
    alike = [each for each in fitting if stem(each) == stem(name)]
    same_unit = [each for each in alike if units.unit_of(FIELDS[each]) == unit]
    if candidates := same_unit or alike or fitting:
        name = candidates[0]
    text = did_you_mean(name, lambda each: _name_with_unit(each, unit))
    if FIELDS[name].unit and not fitting:
        return f"{text} Its values are in {FIELDS[name].unit}, so convert yours if they are not."
    if (
        difflib.SequenceMatcher(None, normalise(header), normalise(_name_with_unit(name, unit))).ratio()
        < 0.88
    ):
        return f"{text} Convert the values if they are not exactly that."
    return text


def _fields_for_unit(unit: str, names: Collection[str]) -> list[str]:
    """The forms of these fields' quantities that such a unit could give."""
    forms = [form for name in names for quantity in FIELDS[name].quantities for form in FORMS[quantity]]
    fitting = [
        form for form in dict.fromkeys(forms) if units.fits(unit, FIELDS[form]) and form not in NEWER_FIELDS
    ]
    if unit == "db" and "attenuation" in quantities_of(names):
        fitting += ["optics_loss_db", "attenuation_db_per_km"]
    # Light is measured in nm or µm, and nothing else here is.
    return [form for form in fitting if (form == "wavelength_nm") == (unit in ("nm", "um"))]


def reason_to_refuse(header: str, given: Collection[str], filled: Collection[str]) -> str | None:
    """Why an unknown column may have been meant as a link field, or None if it can pass through."""
    if meant := near_miss(header, given, filled):
        return f"column {header!r} is unknown; {renaming_advice(header, meant)}"
    if normalise(header) == "preset":
        return (
            f"column {header!r} is not read, as a preset holds for the whole table; "
            "give each row's own fields."
        )
    unit = words_and_unit(header)[1]
    if units.kind(unit) == "precipitation" and "precipitation_mm_per_hour" not in given:
        return (
            f"column {header!r} was not understood; if it is what falls on the path, call it "
            "precipitation_mm_per_hour, and say with precipitation whether that is rain, "
            "dry_snow or wet_snow."
        )
    if unit and _fields_for_unit(unit, filled):
        absent = [name for name in FIELDS if quantities_of([name]).isdisjoint(quantities_of(given))]
        spelt = dict.fromkeys(_name_with_unit(form, unit) for form in _fields_for_unit(unit, absent))
        return (
            f"column {header!r} was not understood, while the preset or a flag gives a quantity of its kind; "
            f"if it is exactly what --help says of one of {', '.join(spelt)}, give it that name."
        )
    return None
