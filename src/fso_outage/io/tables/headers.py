"""Parsing a column's header into its words and its unit, and finding the column that an option names."""

import functools
import re
import unicodedata

from fso_outage.errors import InputError, suggestion
from fso_outage.io.tables import units
from fso_outage.link.schema import FIELDS

# Applied in turn, to bring symbols and units that hold signs down to plain words.
_REWRITES = {
    r"μ(?=m|rad|w|a\b)": "u",
    r"(?<![a-z])([mu]?)a[\s_]*(?:/|per)[\s_]*\1w(?![a-z])": " aperw ",
    r"(?<![a-z])ma[\s_]*(?:/|per)[\s_]*w(?![a-z])": " maperw ",
    r"(?<=responsivity)[\s(]*(?:@|at)\s*\d+\s*nm\)?": " ",
    # A single letter is a unit only in brackets.
    r"[(\[]\s*a\s*(rms)?\s*[)\]]": " amp ",
    r"[(\[]\s*k\s*[)\]]": " kelvin ",
    r"[(\[]\s*([km]?)ω\s*[)\]]": r" \1ohm ",
    r"(?:°|deg)[\s_]*c(?![a-z])": " celsius ",
    r"db[\s_]*(?:/|per|)[\s_]*km\b": " dbperkm ",
    r"db[\s_]*(?:/|per)[\s_]*m\b": " dbperm ",
    r"(?<![a-z])mm[\s_]*(?:/|per|)[\s_]*h(?:ou)?r?(?![a-z])": " mmperh ",
    r"(?<![a-z])in(?:ch|ches)?[\s_]*(?:/|per)[\s_]*h(?:ou)?r?(?![a-z])": " inchperh ",
    r"(?<![a-z])m[\s_]*(?:/|per)[\s_]*s(?![a-z])": " mpers ",
    r"1\s*/\s*e\^?2": " ",
    r"(?<![a-z])m[\s^({]*[-−]\s*2\s*[/⁄ᐟ]\s*3": " m23 ",
    r"full[\s_-]*width[\s_-]*(?:at[\s_-]*)?half[\s_-]*max(?:imum)?": " fwhm ",
    r"[(\[]\s*in\.?\s*[)\]]": " inch ",
    r"(?<=[a-z])[\^_]+(?=[n2](?![a-z]))": "",
}
_SYMBOLS = {
    "λ": "lambda",
    "φ": "phi",
    "ξ": "xi",
    "σ": "sigma",
    "α": "alpha",
    "β": "beta",
    "γ": "gamma",
    "μ": "mu",
    "°": "deg",
}
_SYNONYMS = {
    **dict.fromkeys(("tx", "transmitter", "transmitted"), "transmit"),
    **dict.fromkeys(("rx", "receive", "received", "receiving"), "receiver"),
    **dict.fromkeys(("horizontal", "azimuth", "az"), "x"),
    **dict.fromkeys(("vertical", "elevation", "el"), "y"),
    **dict.fromkeys(("dia", "diam"), "diameter"),
    **dict.fromkeys(("average", "avg"), "mean"),
    **{"scint": "scintillation", "minimum": "min", "pwr": "power", "dist": "distance", "losses": "loss"},
}
_FILLER = {"the", "of", "at", "in", "angle"}
# These may follow the unit, as in `Divergence (mrad FWHM)`.
DEVIATION_WORDS = {"std", "rms"}
_QUALIFIERS = {"fwhm", "full", "half", "x", "y", *DEVIATION_WORDS, *_FILLER}


def _folded(header: str) -> str:
    return unicodedata.normalize("NFKC", header).casefold()


def normalise(header: str) -> str:
    """The header's letters and digits in lower case, so that `Distance (km)` equals `distance_km`."""
    return re.sub(r"[\W_]+", "", _folded(header).replace("μ", "u"))


def choice_of(name: str, text: str) -> str:
    """A field's own word for a spelling such as `Gamma-Gamma`."""
    choices = FIELDS[name].choices
    spellings = {normalise(word): choice for choice, others in choices.items() for word in (choice, *others)}
    return spellings.get(normalise(text), text.strip())


@functools.lru_cache(maxsize=1024)
def _words(header: str) -> tuple[str, ...]:
    # Only its case tells mΩ from MΩ.
    header = re.sub(r"\bm(?:[\u03a9\u2126]|[Oo]hms?)", "milliohm", header[:200])
    text = _folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]{3})", " ", header))
    for pattern, plain in _REWRITES.items():
        text = re.sub(pattern, plain, text)
    text = "".join(f" {_SYMBOLS[letter]} " if letter in _SYMBOLS else letter for letter in text)
    return tuple(_SYNONYMS.get(word, word) for word in re.findall(r"[^\W_]+", text))


def words_and_unit(header: str) -> tuple[frozenset[str], str]:
    """The words that say what a column holds, and its unit or ""."""
    words = list(_words(header))
    unit = ""
    last = max((place for place, word in enumerate(words) if word not in _QUALIFIERS), default=0)
    if last and words[last] in units.SPELLINGS:
        unit = units.SPELLINGS[words.pop(last)]
    named = set(words) - _FILLER
    # "Link range" is "range", but "length" alone could be any length.
    return frozenset(named if "length" in named else named - {"link"}), unit


def any_unit(header: str) -> str:
    """The header's unit or "", even where words that are not understood follow it."""
    if unit := words_and_unit(header)[1]:
        return unit
    for word in _words(header)[1:]:
        if word in units.SPELLINGS and len(word) > 1:
            return units.SPELLINGS[word]
    return ""


def unit_alone(cell: str) -> str | None:
    """The unit, if that is all that the cell holds."""
    words, unit = words_and_unit(f"value ({cell})")
    # NA is a missing value, and nA a current.
    return unit if unit and cell.strip() != "NA" and words <= {"value", *_QUALIFIERS} else None


def find_column(header: list[str], name: str, flag: str) -> int:
    """The column that an option names, by its header or by its number from 1."""
    exact = [index for index, each in enumerate(header) if each == name]
    matches = exact or [index for index, each in enumerate(header) if normalise(each) == normalise(name)]
    if not matches and name.isdecimal() and 0 < int(name) <= len(header):
        return int(name) - 1
    if not matches:
        raise InputError(f"{flag}: there is no column {name!r}; {suggestion(name, header[:40])}")
    if len(matches) > 1:
        raise InputError(
            f"{flag}: {len(matches)} columns are named {name!r}; give its number, such as {matches[0] + 1}"
        )
    return matches[0]
