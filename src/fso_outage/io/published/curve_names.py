"""The link fields that a curve's name gives, as in `phi=0.8` or `distance = 2 km, wave = spherical`."""

import math
import re

from fso_outage.errors import InputError
from fso_outage.io.tables import headers, link_headers
from fso_outage.io.tables.link_headers import Meaning
from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.link.schema import FIELDS

# What follows an equals sign: a number with any unit, or else a word.
_NUMBER = r"[+\-−]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][+\-−]?\d+| ?[x×*·] ?10\S+|\^\S+)?|inf\b|∞"
_VALUE = re.compile(rf"\s*(?:(?P<number>{_NUMBER})\s*(?P<unit>[^\s,;=)]*)|(?P<word>[^\s,;=)]+))")
# As in (σx, σy) = (35, 15) cm.
_PAIRS = re.compile(r"\(([^()=]+)\)\s*=\s*\(([^()=]+)\)\s*([^\s,;=()]*)")
_MOST_WORDS_IN_A_KEY = 4
# What legends write and tables do not.
_BEAM_WIDTHS = ("ωz", "wz", "omegaz")
_SQUARED_PHIS = ("ξ2", "xi2", "φ2", "phi2")


def _written_singly(pairs: re.Match[str]) -> str:
    keys, values = (re.split("[,;]", each) for each in (pairs[1], pairs[2]))
    if len(keys) != len(values):
        return pairs[0]
    return "; ".join(
        f"{key.strip()}={value.strip()} {pairs[3]}" for key, value in zip(keys, values, strict=True)
    )


def _meaning(key: str, unit: str, usual_unit: str) -> Meaning | None:
    """The field that the last words before an equals sign name."""
    words = re.split(r"[,;(]", key)[-1].split()[-_MOST_WORDS_IN_A_KEY:]
    for start in range(len(words)):
        phrase = " ".join(words[start:])
        letters = headers.normalise(phrase)
        if letters in link_headers.BARE_SHAPES:
            return Meaning(link_headers.BARE_SHAPES[letters])
        if letters in _SQUARED_PHIS:
            return Meaning("phi", math.sqrt)
        phrase = "beam width" if letters in _BEAM_WIDTHS else phrase
        # The value's unit holds, even after a name that has another.
        meaning = None if unit else link_headers.field_of(phrase)
        if meaning is None and (unit or usual_unit):
            meaning = link_headers.field_of(f"{link_headers.stem(phrase)} ({unit or usual_unit})")
        if meaning:
            return meaning
    return None


def fields_in(name: str, usual_unit: str = "") -> tuple[dict[str, float | str], list[str]]:
    """The fields that the name sets, and its other settings, which name no field.

    `usual_unit` is that of a value which needs a unit and has none.
    """
    fields: dict[str, float | str] = {}
    others = []
    key, *parts = _PAIRS.sub(_written_singly, name[:500]).split("=")
    for part in parts:
        value = _VALUE.match(part)
        unit = value["unit"] if value and value["unit"] and headers.unit_alone(value["unit"]) else ""
        meaning = _meaning(key, unit, usual_unit)
        if value is None or meaning is None:
            others.append(" ".join(re.split(r"[,;(]", key)[-1].split()[-1:]))
        else:
            fields[meaning.name] = _value(name, meaning, value["number"] or value["word"])
        # The next key follows the value.
        if value is None:
            key = part
        elif value["number"] and not unit:
            key = part[value.end("number") :]
        else:
            key = part[value.end() :]
    return fields, others


def _value(name: str, meaning: Meaning, text: str) -> float | str:
    field = FIELDS[meaning.name]
    value: float | str
    try:
        if field.choices:
            value = headers.choice_of(field.name, text)
        else:
            value = float(NumberStyle.of([text], ",", None).plain_text(text, endless=True))
            value = meaning.convert(value) if meaning.convert else value
        if problem := field.problem(value):
            raise ValueError(problem)
    except ValueError as error:
        raise InputError(f"the curve {name!r:.60}, {field.name}: {error}") from None
    return value
