"""The units of visibility, and finding the one that a table declares."""

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fso_outage.errors import InputError
from fso_outage.io.tables.headers import normalise


class Unit(NamedTuple):
    name: str
    km: float

    @property
    def is_plain(self) -> bool:
        """Whether it is a length with no multiplier."""
        return self in PLAIN


KILOMETRES, METRES, MILES = Unit("km", 1.0), Unit("m", 1e-3), Unit("mi", 1.609344)
NAUTICAL_MILES, FEET = Unit("nmi", 1.852), Unit("ft", 0.3048e-3)
PLAIN = (KILOMETRES, METRES, MILES, NAUTICAL_MILES, FEET)
DECAMETRES, HECTOMETRES = Unit("10m", 0.01), Unit("100m", 0.1)
# What a legend gives if it says more than a unit.
_UNCLEAR = Unit("unclear", math.nan)
WMO_CLASSES, OTHER_CLASSES = Unit("wmo", math.nan), Unit("class codes", math.nan)
# WMO code table 4377: the least and the greatest visibility of each class, in km. 51 to 55 are not used.
CLASS_BOUNDS = np.array(
    [(code / 10, (code + 1) / 10) for code in range(50)]
    + [(5, 6)]
    + [(math.nan, math.nan)] * 5
    + [(km, km + 1) for km in range(6, 30)]
    + [(km, km + 5) for km in range(30, 70, 5)]
    + [(70, 75), (70, 70)]
    + [(0, 0.05), (0.05, 0.2), (0.2, 0.5), (0.5, 1), (1, 2), (2, 4), (4, 10), (10, 20), (20, 50), (50, 50)]
)

# `nm` is left out: it is written for nautical miles, and by mistake for statute miles. So is `dm`, which
# some services write for decametres.
_WORDS = {
    r"km|kilomet(?:er|re)s?": KILOMETRES,
    r"m|met(?:er|re)s?": METRES,
    r"nmi|nautical ?miles?": NAUTICAL_MILES,
    r"mi|sm|(?:statute ?)?miles?": MILES,
    r"ft|feet": FEET,
    r"dam|de[ck]amet(?:er|re)s?": DECAMETRES,
    r"hm|hectomet(?:er|re)s?": HECTOMETRES,
}
_FACTORS = {"ten": 10, "hundred": 100, "thousand": 1000, "tenth": 0.1, "hundredth": 0.01}
_FACTOR = rf"(?:[x×*] ?)?(?:1/10+|10+|0[.,]0*1)(?:'?s|ths?)?|(?:{'|'.join(_FACTORS)})s"
_LENGTH = "|".join(_WORDS)
_UNIT = re.compile(rf"(?:({_FACTOR}) ?(?:of )?(?:an? )?)?({_LENGTH})")
# In running text, a number before a unit is more often a height, so the unit has to be introduced.
_INTRODUCED = re.compile(
    rf"(?:[(\[]|\bin |\bunits?(?: of| is| are)? ?[:=]? ?|(?=[x×] ?\d)|^ ?[:=,] ?)(?:in )?(?:units of )?"
    rf"(?P<unit>{_UNIT.pattern})(?= ?(?:[)\],;]|\.(?!\d)|\(|$)| and | to )"
)
_SOMETHING_ELSE = re.compile(
    r"height|level|elevation|altitude|above|\bat\b|resolution|accura|precision"
    r"|step|vertical|threshold|\bup to"
)
_CLASSES = re.compile(r"\b(?:class(?:es)?|coded?|codes|categor(?:y|ies)|index)\b")
# Not a height or an averaging time.
_BARE_MULTIPLIER = re.compile(r"(?<![\w.])(?:x ?)?(?:10+|0[.,]0*1|1e-?\d)(?!\w| ?(?:m|min\w*|s|sec\w*|h)\b)")


def _plain_text(text: str) -> str:
    """Lower case, with the words of `visibilityKm` and `visibility_km` apart."""
    return " ".join(
        re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[_\ufeff]", " ", unicodedata.normalize("NFKC", text[:500]))
        .lower()
        .split()
    )


def unit_alone(text: str) -> Unit | None:
    """The unit, if that is all that the text holds."""
    text = _plain_text(text).strip("()[]# ").removeprefix("in ")
    if not (found := _UNIT.fullmatch(text)):
        return None
    unit = next(unit for words, unit in _WORDS.items() if re.fullmatch(words, found[2]))
    if not found[1]:
        return unit
    if number := re.search(r"(1/)?([\d.,]+)(th)?", found[1]):
        factor = float(number[2].replace(",", ".")) ** (-1 if number[1] or number[3] else 1)
    else:
        factor = _FACTORS[found[1].removesuffix("s")]
    same = (each for each in (*PLAIN, DECAMETRES, HECTOMETRES) if math.isclose(each.km, factor * unit.km))
    return next(same, Unit(f"{factor:g}{unit.name}", factor * unit.km))


def unit_named(text: str) -> Unit:
    """The unit that --visibility-unit names."""
    if normalise(text) == WMO_CLASSES.name:
        return WMO_CLASSES
    if unit := unit_alone(text):
        return unit
    raise InputError(
        f"--visibility-unit {text} is unknown; use one of {', '.join(unit.name for unit in PLAIN)}, "
        "a multiple such as 10m, or wmo for the classes of WMO code table 4377"
    )


def _class_codes_in(text: str) -> Unit | None:
    if "4377" in text:
        return WMO_CLASSES
    return OTHER_CLASSES if _CLASSES.search(text) else None


def _unit_in_header(header: str) -> Unit | None:
    text = _plain_text(header)
    text = re.sub(rf"^(hvis|vis|visibility|vsby)(?=(?:{_LENGTH})$)", r"\1 ", text)
    # With no bracket, the 10 m of `visibility_10m` may as well be a height.
    last = re.search(
        rf"(?:(?<!\d)(?<!\d )[ /.\-])(?P<unit>(?:(?:{'|'.join(_FACTORS)})s of )?(?:{_LENGTH}))$", text
    )
    introduced = list(_INTRODUCED.finditer(text))
    found = introduced[-1] if introduced else last
    if not found:
        return _class_codes_in(text)
    rest = f"{text[: found.start('unit')]} {text[found.end('unit') :]}"
    if _BARE_MULTIPLIER.search(rest) or re.search(rf"\b({'|'.join(_FACTORS)}|dec[ai]|hecto|kilo)", rest):
        return None
    return unit_alone(found["unit"])


def _unit_in_legend(row: list[str], header: str) -> Unit | None:
    """The unit in a line above the header that speaks of the column."""
    text = _plain_text(", ".join(filter(None, row)))
    name = re.escape(_plain_text(header))
    text = text.replace("units of 1 ", "units of ")
    mentions = list(re.finditer(rf"(?<!\w)(?:{name}|visibility)(?!\w)", text))
    if not mentions or re.search(r"vertical|missing|flag|quality", text[: mentions[-1].end() + 20]):
        return None
    if re.search(r"scale|factor|multipl|divide|convert|original", text):
        return _UNCLEAR
    # What follows a semicolon or a full stop is about something else.
    rest = re.split(r";|\. ", text[mentions[-1].end() :])[0]
    found = _INTRODUCED.search(rest)
    between = rest[: found.start()] if found else rest
    if _SOMETHING_ELSE.search(between) or re.search(r",(?! ?units?\b) ?\w", between):
        return None
    return unit_alone(found["unit"]) if found else _class_codes_in(rest[:20])


def _declarations(
    header: str, index: int, above: list[list[str]], below: list[list[str]]
) -> Iterator[Unit | None]:
    yield _unit_in_header(header)
    yield from (unit_alone(row[index]) for row in below if index < len(row))
    # Above the names, a row of units could be taken for a line such as `Elevation,10 m`.
    for row in above[-2:]:
        if index < len(row) and normalise(row[0]) in ("", "unit", "units", "utc", "ts", "s"):
            yield unit_alone(row[index])
    yield from (_unit_in_legend(row, header) for row in (*above, *below))


def declared_units(header: str, index: int, above: list[list[str]], below: list[list[str]]) -> list[Unit]:
    """Each unit that a table gives a column: in its header, in a row of units, or in a legend above it."""
    found = list(dict.fromkeys(filter(None, _declarations(header, index, above, below))))
    if _UNCLEAR in found:
        return []
    return [unit for unit in found if unit != OTHER_CLASSES] or found
