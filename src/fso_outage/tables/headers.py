"""Which link field a column header means, in whatever spelling and unit it comes."""

import difflib
import re
import unicodedata

from fso_outage.vocabulary import FIELDS, NAMES, quantities_of

METRES = {"nm": 1e-9, "um": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1.0, "km": 1e3, "mi": 1609.344, "ft": 0.3048}
_RADIANS = {"urad": 1e-6, "mrad": 1e-3, "rad": 1.0}
_NEAR_MISS = 0.8


def squash(header: str) -> str:
    """Letters and digits only, so that `Distance (km)` and `distance_km` are the same."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", header).casefold().replace("μ", "u"))


def choice_of(name: str, text: str) -> str:
    """A field's own word for a spelling such as `Gamma-Gamma`."""
    choices = FIELDS[name].choices
    spellings = {squash(word): choice for choice, others in choices.items() for word in (choice, *others)}
    return spellings.get(squash(text), text.strip())


def _stem(name: str) -> str:
    return squash(re.sub(r"_(db_per_km|km|nm|cm|mrad|dbm|db)$", "", name))


def _spellings() -> dict[str, tuple[str, float]]:
    spellings = {squash(name): (name, 1.0) for name in NAMES}
    spellings |= {"cn2m23": ("cn2", 1.0), "attenuationdbkm": ("attenuation_db_per_km", 1.0)}
    for name, field in FIELDS.items():
        for scales in (METRES, _RADIANS):
            if field.unit in scales:
                # For a distance or a visibility, "nm" is how people write nautical miles.
                units = [unit for unit in scales if unit != "nm" or field.unit == "nm"]
                spellings |= {_stem(name) + unit: (name, scales[unit] / scales[field.unit]) for unit in units}
    return spellings


_SPELLINGS = _spellings()


def field_of(header: str) -> tuple[str, float] | None:
    """The field, and the factor that brings the column to the field's unit."""
    return _SPELLINGS.get(squash(header))


def near_miss(header: str, given: set[str]) -> str | None:
    """The field that an unknown header was probably meant to be. `given` holds the table's own fields."""
    word = squash(header)[:60]
    close = difflib.get_close_matches(word, [*_SPELLINGS, *map(_stem, NAMES)], n=1, cutoff=_NEAR_MISS)
    by_stem = {_stem(name): name for name in reversed(NAMES)}
    mentioned = [name for stem, name in by_stem.items() if stem in word]
    if mentioned and quantities_of(mentioned) <= quantities_of(given):
        # Beside the real column, `old_distance_km` is the user's own.
        return None
    if close:
        return _SPELLINGS[close[0]][0] if close[0] in _SPELLINGS else by_stem[close[0]]
    if "boresight" in word and not any(name.startswith("boresight") for name in given):
        return "boresight_x_cm"
    return next((name for name in mentioned if word.startswith(_stem(name))), None)


def header_score(row: list[str]) -> float:
    known = sum(field_of(cell) is not None for cell in row)
    return known or 0.1 * sum(near_miss(cell, set()) is not None for cell in row[:50] if cell)
