"""What a question's answer depends on, and so which fields a link must give and which go unused.

A field's value may be a number, an array, or a list of the values that it takes.
"""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from fso_outage.link.schema.fields import FIELDS
from fso_outage.link.schema.forms import FORMS, MUTUALLY_EXCLUSIVE, overlay, quantities_of
from fso_outage.link.schema.rules import RULES, SNR_IS_DIRECT, Rule
from fso_outage.prose import listed

BEAM_IS_CHOSEN = "the search for the best beam replaces it"
FADING_AND_JITTER = ("turbulence", "jitter_x", "jitter_y")
# What sets the level of the gain, which does not matter to a link that is given by its mean SNR.
GAIN_LEVEL = ("attenuation", "beam_width", "aperture_diameter")
_DEFAULTS_THAT_CAN_BREAK = ("fading", "averaging")
_BORESIGHT = ("boresight_x", "boresight_y")
_POWERS = ("transmit_power_dbm", "transmit_power_mw")
_RATE = "precipitation_mm_per_hour"
_OTHER_LOSSES = ("optics_loss", "fog_model", "visibility_threshold", "precipitation_rate", "precipitation")
# At 0, these need nothing beside them.
_CAN_VANISH = frozenset(
    name for name, field in FIELDS.items() if field.needs and field.lowest <= 0 and not field.choices
)
_OR_ELSE = {
    "rytov_variance": " for the aperture's averaging (averaging: none is a point receiver)",
    "snr_db": " (a paper's average SNR is mean_snr_db instead)",
}


@dataclass(frozen=True, eq=False)
class Requirements:
    """What a question asks of a link, in quantities. A field gives a quantity in one of its forms."""

    # Those that it always takes, and those that it uses if they are given.
    needs: tuple[str, ...]
    reads: tuple[str, ...] = ()
    # The one whose best value it finds.
    chooses: str | None = None
    # Values that it cannot take, besides those that no question can.
    rules: tuple[Rule, ...] = ()
    uses_boresight: bool = True
    # Whether it needs the SNR against its threshold, as outage does, or the SNR itself, as BER does.
    compares_with_threshold: bool = False
    # Whether it reports on whichever parts the link has, and so needs none in particular.
    describes_what_is_given: bool = False
    # Whether it can do without the gain's level, given a threshold, by answering with a mean SNR.
    level_if_given: bool = False
    # A budget starts from a power, and takes the fading and the pointing only with a target.
    is_budget: bool = False
    # Whether its answers need a fading law with a known tail.
    is_about_asymptote: bool = False
    # The fields that it gives its own values, in place of the link's.
    supplied: tuple["Supplied", ...] = ()
    # If it takes one of several targets: what it requires with each, by the target's field.
    by_target: Mapping[str, "Requirements"] | None = None

    def takes(self, quantity: str) -> bool:
        return quantity in self.needs or quantity in self.reads


class Supplied(NamedTuple):
    """A field that a question gives its own values. `value` stands for them when the link is checked."""

    name: str
    value: float
    # Why the link's own value is not used.
    reason: str


def as_asked(given: Mapping[str, Any], requirements: Requirements) -> tuple[Mapping[str, Any], Requirements]:
    """The link with the fields that the question supplies, and what is required of it with its target."""
    if not requirements.supplied:
        return given, requirements
    fields = overlay(given, {each.name: each.value for each in requirements.supplied})
    for target, with_target in (requirements.by_target or {}).items():
        if target in fields:
            return fields, with_target
    return fields, requirements


# All that settles the gain's law and its level.
WHOLE_CHANNEL = Requirements((*FADING_AND_JITTER, *GAIN_LEVEL), ("optics_loss",))


@functools.lru_cache(maxsize=256)
def rules_for(names: frozenset[str], requirements: Requirements) -> tuple[Rule, ...]:
    """The rules that a link with these fields could break."""
    rules = [*RULES, SNR_IS_DIRECT] if requirements.takes("snr") else RULES
    return tuple(
        rule
        for rule in (*rules, *requirements.rules)
        if rule.names[0] in names
        and all(name in names or name in _DEFAULTS_THAT_CAN_BREAK for name in rule.names)
    )


class Missing(NamedTuple):
    """Any one of `names` would do. `cause` is the field that needs it, if it is not always needed."""

    names: tuple[str, ...]
    cause: str = ""

    def __str__(self) -> str:
        text = f"{listed(self.names, 'or')} is missing"
        if self.cause:
            text += f", and {self.cause} needs it{_OR_ELSE.get(self.cause, '')}"
        return text


@dataclass(frozen=True)
class _Outline:
    """All of a link that its needs depend on."""

    names: frozenset[str]
    zeros: frozenset[str]
    averaged: bool
    malaga: bool
    wave_optics: bool
    exact_overlap: bool
    snow: bool

    def giving(self, quantity: str) -> list[str]:
        return [name for name in FORMS[quantity] if name in self.names]


def _ever(value: Any, test: Callable[[Any], Any]) -> bool:
    if isinstance(value, list):
        return any(map(test, value))
    outcome = test(value)
    return outcome if type(outcome) is bool else bool(outcome.any())


def _outline(given: Mapping[str, Any]) -> _Outline:
    vanishing = _CAN_VANISH.intersection(given)
    return _Outline(
        frozenset(given),
        frozenset(name for name in vanishing if not _ever(given[name], lambda value: value != 0)),
        "averaging" not in given or _ever(given["averaging"], lambda value: value == "aperture"),
        "fading" in given and _ever(given["fading"], lambda value: value == "malaga"),
        "fading" in given and _ever(given["fading"], lambda value: value == "wave_optics"),
        "overlap" in given and _ever(given["overlap"], lambda value: value == "exact"),
        "precipitation" in given and _ever(given["precipitation"], lambda value: value != "rain"),
    )


def _needed_beside(name: str, link: _Outline) -> tuple[str, ...]:
    field = FIELDS[name]
    if name in link.zeros or (name == "rytov_variance" and not link.averaged):
        return ()
    if name == "cn2" and not link.averaged:
        return "distance", "wavelength"
    if name == "fading_alpha" and link.malaga:
        return ("scatter_fraction",)
    if field.is_angle:
        return (*field.needs, "distance")
    if link.snow and name == _RATE:
        return (*field.needs, "wavelength")
    return field.needs


def _precipitation(link: _Outline) -> dict[str, str]:
    """Wherever the attenuation counts, so does what is falling."""
    return {quantity: "" for quantity in ("precipitation_rate", "precipitation") if link.giving(quantity)}


def _roots(requirements: Requirements, link: _Outline) -> tuple[dict[str, str], set[str]]:
    """The quantities that the question needs, each with its cause, and those that it reads if given."""
    needed, read = (
        dict.fromkeys(requirements.needs, ""),
        {*requirements.reads, "fading", "overlap", "jitter_correlation"},
    )
    if requirements.describes_what_is_given:
        read.remove("jitter_correlation")
        return {quantity: "" for quantity in requirements.reads if link.giving(quantity)} or {
            "turbulence": ""
        }, read
    if link.exact_overlap:
        needed.setdefault("beam_width", "overlap")
    if requirements.is_budget:
        if link.giving("target"):
            return needed | dict.fromkeys(
                (*FADING_AND_JITTER, *filter(link.giving, _BORESIGHT)), "target_outage"
            ), read
        return needed, read - {"fading", "jitter_correlation"}
    if requirements.uses_boresight:
        needed |= {quantity: "" for quantity in _BORESIGHT if link.giving(quantity)}
    if requirements.level_if_given and (link.giving("attenuation") or not link.giving("threshold")):
        needed |= dict.fromkeys(GAIN_LEVEL, "")
    if "snr" in needed:
        (form,) = link.giving("snr")[:1] or [""]
        if form != "mean_snr_db" and (form or link.giving("beam_width")):
            needed |= dict.fromkeys(GAIN_LEVEL, form)
            read.add("optics_loss")
        # The mean SNR says what the SNR is, and the other forms how far it is over its threshold.
        if form and (form == "mean_snr_db") == requirements.compares_with_threshold:
            needed["threshold"] = form
    return needed, read


@functools.lru_cache(maxsize=256)
def _resolve(requirements: Requirements, link: _Outline) -> tuple[tuple[Missing, ...], frozenset[str]]:
    """What is missing, and the quantities that the answer depends on."""
    needed, read = _roots(requirements, link)
    if requirements.describes_what_is_given and _precipitation(link):
        needed.setdefault("attenuation", _RATE)
    if "attenuation" in needed:
        needed |= _precipitation(link)
        read |= {"fog_model", "visibility_threshold"} if "visibility_km" in link.names else set()
    waiting, missing = [quantity for quantity in needed if quantity != requirements.chooses], []
    for quantity in waiting:
        if not link.giving(quantity):
            forms = _POWERS if requirements.is_budget and quantity == "snr" else tuple(FORMS[quantity])
            missing.append(Missing(forms, needed[quantity]))
        for name in link.giving(quantity):
            if (partner := FIELDS[name].partner) and partner not in link.names:
                missing.append(Missing((partner,), name))
            read |= quantities_of([partner or ""])
            for other in _needed_beside(name, link):
                if other not in needed and other != requirements.chooses:
                    waiting.append(other)
                needed.setdefault(other, name)
    if "turbulence" in needed and not {"cn2", "rytov_variance"}.isdisjoint(link.names):
        read |= {"averaging", "wave"}
    return tuple(dict.fromkeys(_shortened(each, link) for each in missing)), frozenset({*waiting, *read})


def _shortened(missing: Missing, link: _Outline) -> Missing:
    """The forms that the law takes. Of a jitter, those for both axes if neither has one, else for the one."""
    if link.wave_optics and "cn2" in missing.names:
        return missing._replace(names=("cn2", "rytov_variance"))
    neither = not (link.giving("jitter_x") or link.giving("jitter_y"))
    names = tuple(name for name in missing.names if bool(FIELDS[name].parts) == neither)
    return missing._replace(
        names=tuple(name for name in names or missing.names if name != "fading_beta") or missing.names
    )


def missing_fields(given: Mapping[str, Any], requirements: Requirements) -> tuple[Missing, ...]:
    return _resolve(requirements, _outline(given))[0]


def unused_fields(given: Mapping[str, Any], requirements: Requirements) -> dict[str, str]:
    """The fields that the answer does not depend on, each with the reason."""
    if not requirements.supplied:
        return _unused_fields(given, requirements)
    unused = _unused_fields(*as_asked(given, requirements))
    for name, _, reason in requirements.supplied:
        unused |= {own: reason for own in given if own == name or _is_replaced(own, name)}
    return {name: reason for name, reason in unused.items() if name in given}


def _is_replaced(own: str, name: str) -> bool:
    """Whether a field loses all that it gives to another. One for both axes keeps the other axis."""
    return own in MUTUALLY_EXCLUSIVE[name] and set(FIELDS[own].quantities) <= set(FIELDS[name].quantities)


def unused_supplied(given: Mapping[str, Any], requirements: Requirements) -> dict[str, str]:
    """The same for the fields that the question supplies."""
    unused = _unused_fields(*as_asked(given, requirements))
    return {each.name: unused[each.name] for each in requirements.supplied if each.name in unused}


def _unused_fields(given: Mapping[str, Any], requirements: Requirements) -> dict[str, str]:
    used = _resolve(requirements, _outline(given))[1]
    reasons: dict[Any, str] = {
        "threshold": "the other fields already place the SNR against its threshold; "
        "an average SNR is mean_snr_db"
        if requirements.compares_with_threshold
        else "only outage depends on it, once the mean SNR is given",
        **dict.fromkeys(("averaging", "wave"), "the index or the shapes are already those at the detector"),
        **dict.fromkeys(
            ("fog_model", "visibility_threshold"), "it applies to a visibility, and none is used"
        ),
        "scatter_fraction": "it belongs to fading: malaga, with its shapes",
        requirements.chooses: BEAM_IS_CHOSEN,
    }
    if requirements.is_budget and "target_outage" not in given:
        fading = (
            *FADING_AND_JITTER,
            *_BORESIGHT,
            "fading",
            "averaging",
            "wave",
            "jitter_correlation",
            "scatter_fraction",
        )
        reasons |= dict.fromkeys(fading, "fading and pointing enter a budget only with target_outage")
    elif requirements.is_budget:
        reasons["threshold"] = "a budget ends at the sensitivity"
    if "mean_snr_db" in given and requirements.takes("snr"):
        reasons |= dict.fromkeys((*GAIN_LEVEL, *_OTHER_LOSSES), "mean_snr_db is the SNR after every loss")
    return {
        name: reasons.get(FIELDS[name].quantities[0], "the answer does not depend on it")
        for name in given
        if name in FIELDS and used.isdisjoint(FIELDS[name].quantities)
    }
