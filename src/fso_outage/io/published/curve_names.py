"""The link fields that a curve's name gives, as in `phi=0.8` or `distance = 2 km, wave = spherical`."""

import re

from fso_outage.errors import InputError
from fso_outage.io.tables import headers, link_headers
from fso_outage.io.tables.link_headers import Meaning
from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.link.schema import FIELDS

# What follows an equals sign: a number with any unit, or else a word.
_NUMBER = r"[+\-−]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][+\-−]?\d+| ?[x×*·] ?10\S+|\^\S+)?|inf\b|∞"
_VALUE = re.compile(rf"\s*(?:(?P<number>{_NUMBER})\s*(?P<unit>[^\s,;=)]*)|(?P<word>[^\s,;=)]+))")
_MOST_WORDS_IN_A_KEY = 4


def _meaning(key: str, unit: str) -> Meaning | None:
    """The field that the last words before an equals sign name."""
    words = re.split(r"[,;(]", key)[-1].split()[-_MOST_WORDS_IN_A_KEY:]
    for start in range(len(words)):
        phrase = " ".join(words[start:])
        if phrase.casefold() in link_headers.BARE_SHAPES:
            return Meaning(link_headers.BARE_SHAPES[phrase.casefold()])
        meaning = link_headers.field_of(phrase)
        if unit:
            # The value's unit holds, even after a name that has another.
            meaning = link_headers.field_of(f"{link_headers.stem(phrase)} ({unit})")
        if meaning:
            return meaning
    return None


def fields_in(name: str) -> tuple[dict[str, float | str], list[str]]:
    """The fields that the name sets, and its other settings, which name no field."""
    fields: dict[str, float | str] = {}
    others = []
    parts = name[:500].split("=")
    key = parts[0]
    for part in parts[1:]:
        value = _VALUE.match(part)
        unit = value["unit"] if value and value["unit"] and headers.unit_alone(value["unit"]) else ""
        meaning = _meaning(key, unit)
        if value is None or meaning is None:
            others.append(" ".join(re.split(r"[,;(]", key)[-1].split()[-1:]))
        else:
            fields[meaning.name] = _value(name, meaning, value["number"] or value["word"])
        key = (
            part[value.end("unit" if unit else "number" if value["number"] else "word") :] if value else part
        )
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
