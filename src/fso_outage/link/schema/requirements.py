"""What a question's answer depends on, and so which fields a link must give.

A field's value may be a number, an array, or a list of the values that it takes.
"""

import functools
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from fso_outage.link.schema.fields import (
    FIELDS,
    HORIZONTAL_FIELDS,
    M_ARY_SCHEMES,
    RECEIVER_FIELDS,
    SLANT_FIELDS,
)
from fso_outage.link.schema.forms import FORMS, overlay, quantities_of
from fso_outage.link.schema.rules import RULES, SNR_IS_DIRECT, Rule
from fso_outage.prose import listed

FADING_AND_JITTER = ("turbulence", "jitter_x", "jitter_y")
# What sets the level of the gain, which does not matter to a link that is given by its mean SNR.
GAIN_LEVEL = ("attenuation", "beam_width", "aperture_diameter")
_DEFAULTS_THAT_CAN_BREAK = ("fading", "averaging")
BORESIGHT = ("boresight_x", "boresight_y")
_POWERS = ("transmit_power_dbm", "transmit_power_mw")
_RATE = "precipitation_mm_per_hour"
# At 0, these need nothing beside them.
_CAN_VANISH = frozenset(
    name
    for name, field in FIELDS.items()
    if field.needs and field.lowest <= 0 and not field.choices and name not in (*_POWERS, "ground_cn2")
)
# The forms of the turbulence that settle Cn² along the path.
_WITH_CN2 = ("cn2", "rytov_variance", "ground_cn2")
_SHOWING_A_SLANT_PATH = ("altitude_km", "elevation_deg", "ground_cn2", "zenith_transmittance")
# A receiver's parts that count if they are given.
_OPTIONAL_PARTS = ("bandwidth", "dark_current", "background_power", "apd_gain", "excess_noise")
_MAY_NEED_OTHERS = ("threshold", "modulation", "gain_reference")
_SECOND_OF_A_PAIR = ("fading_beta", "elevation_deg")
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
    # Whether a link that gives no jitter is taken to have none.
    jitter_if_given: bool = False
    # Whether its answers need a fading law with a known tail.
    is_about_asymptote: bool = False
    # The fields that it gives its own values, in place of the link's.
    supplied: tuple["Supplied", ...] = ()
    # If it takes one of several targets: what it requires with each, by the target's field.
    by_target: Mapping[str, "Requirements"] | None = None

    def takes(self, quantity: str) -> bool:
        return quantity in self.needs or quantity in self.reads

    @property
    def wants_snr_itself(self) -> bool:
        """Whether it is BER or capacity, for which a receiver needs no threshold."""
        return "snr" in self.needs and not (self.compares_with_threshold or self.is_budget)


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
# What a link needs for its sensitivity to be known, if it has one.
SENSITIVITY = Requirements((), ("sensitivity",))


def has_whole_receiver(names: Collection[str]) -> bool:
    """Whether these fields give a receiver, with what it takes to find its sensitivity."""
    return "responsivity_a_per_w" in names and {"circuit_noise", "threshold"} <= quantities_of(names)


def has_shot_noise(names: Collection[str]) -> bool:
    """Whether they give such a receiver, and its noise grows with the signal."""
    return has_whole_receiver(names) and "bandwidth_mhz" in names


def has_sensitivity(names: Collection[str]) -> bool:
    return "sensitivity_dbm" in names or has_whole_receiver(names)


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
    m_ary: bool
    absolute_gain: bool
    uplink: bool
    downlink: bool
    tracked: bool

    @property
    def is_slant(self) -> bool:
        return not self.names.isdisjoint(_SHOWING_A_SLANT_PATH)

    @property
    def has_waist(self) -> bool:
        """Whether it gives one, or is an uplink whose divergence stands for one."""
        return "beam_waist_cm" in self.names or (self.uplink and "ground_cn2" in self.names)

    def giving(self, quantity: str) -> list[str]:
        return [name for name in FORMS[quantity] if name in self.names]


def _ever(value: Any, test: Callable[[Any], Any]) -> bool:
    if isinstance(value, list):
        return any(map(test, value))
    outcome = test(value)
    return outcome if type(outcome) is bool else bool(outcome.any())


def _is(choice: str) -> Callable[[Any], Any]:
    return lambda value: value == choice


def _outline(given: Mapping[str, Any]) -> _Outline:
    vanishing = _CAN_VANISH.intersection(given)
    return _Outline(
        frozenset(given),
        frozenset(name for name in vanishing if not _ever(given[name], lambda value: value != 0)),
        "averaging" not in given or _ever(given["averaging"], _is("aperture")),
        "fading" in given and _ever(given["fading"], _is("malaga")),
        "fading" in given and _ever(given["fading"], _is("wave_optics")),
        "overlap" in given and _ever(given["overlap"], _is("exact")),
        "precipitation" in given and _ever(given["precipitation"], lambda value: value != "rain"),
        "modulation" in given and any(_ever(given["modulation"], _is(name)) for name in M_ARY_SCHEMES),
        "gain_relative_to" in given and _ever(given["gain_relative_to"], _is("transmitted")),
        "direction" in given and _ever(given["direction"], _is("uplink")),
        "direction" not in given or _ever(given["direction"], _is("downlink")),
        "tracking" in given and _ever(given["tracking"], _is("ideal")),
    )


def has_waist(given: Mapping[str, Any]) -> bool:
    """Whether the beam of some of these links is followed from its transmitter."""
    return "beam_waist_cm" in given or ("ground_cn2" in given and _outline(given).has_waist)


def _needed_by_waist(link: _Outline) -> tuple[str, ...]:
    """The beam spreads and wanders in any turbulence whose Cn² is known."""
    optional = ["focus"] if "beam_waist_cm" in link.names else []
    if not link.names.difference(link.zeros).isdisjoint(_WITH_CN2):
        optional += ["tracking", "point_ahead"] if link.tracked and link.is_slant else ["tracking"]
    if not link.names.isdisjoint(_WITH_CN2):
        optional.append("turbulence")
    return (*FIELDS["beam_waist_cm"].needs, *filter(link.giving, optional))


def _needed_by_profile(link: _Outline) -> tuple[str, ...]:
    needs = list(FIELDS["ground_cn2"].needs)
    if link.downlink and link.averaged:
        needs.append("aperture_diameter")
    return (*needs, "beam_width") if link.has_waist else tuple(needs)


def _needed_beside(name: str, link: _Outline, requirements: Requirements) -> tuple[str, ...]:
    field = FIELDS[name]
    if name == "altitude_km":
        return tuple(filter(link.giving, ["station_altitude", "direction"]))
    if name == "ground_cn2":
        return _needed_by_profile(link)
    if link.has_waist and name in FORMS["beam_width"]:
        return _needed_by_waist(link)
    if link.has_waist and name in _WITH_CN2 and name not in link.zeros:
        return ("beam_width",)
    if name in link.zeros or (name == "rytov_variance" and not link.averaged):
        return ()
    if name == "cn2" and not link.averaged:
        return "distance", "wavelength"
    if name == "fading_alpha" and link.malaga:
        return ("scatter_fraction",)
    if name == "responsivity_a_per_w":
        threshold = () if requirements.wants_snr_itself else ("threshold",)
        return (*field.needs, *filter(link.giving, _OPTIONAL_PARTS), *threshold)
    if name == "threshold_ber":
        return ("modulation",) if link.giving("modulation") else ()
    if name == "modulation" and link.m_ary:
        return ("modulation_order",)
    if name == "gain_relative_to" and link.absolute_gain:
        return (*GAIN_LEVEL, *filter(link.giving, ["optics_loss"]))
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
    # What is read if it is given may need other fields. Only a whole receiver is of use then.
    needed |= {quantity: "" for quantity in _MAY_NEED_OTHERS if quantity in read and link.giving(quantity)}
    if "sensitivity" in read and has_whole_receiver(link.names):
        needed["sensitivity"] = ""
    elif "responsivity_a_per_w" in link.names or requirements.describes_what_is_given:
        read.discard("sensitivity")
    if requirements.describes_what_is_given:
        read.remove("jitter_correlation")
        needed |= {
            quantity: "" for quantity in requirements.reads if quantity in read and link.giving(quantity)
        }
        is_of_a_receiver = not link.names.isdisjoint(RECEIVER_FIELDS) and "sensitivity_dbm" not in link.names
        return needed or {"sensitivity" if is_of_a_receiver else "turbulence": ""}, read
    if requirements.jitter_if_given and (link.giving("jitter_x") or link.giving("jitter_y")):
        needed |= {"jitter_x": "", "jitter_y": ""}
    if link.exact_overlap:
        needed.setdefault("beam_width", "overlap")
    if requirements.is_budget:
        if link.giving("target"):
            return needed | dict.fromkeys(
                (*FADING_AND_JITTER, *filter(link.giving, BORESIGHT)), "target_outage"
            ), read
        return needed, read - {"fading", "jitter_correlation"}
    if requirements.uses_boresight:
        needed |= {quantity: "" for quantity in BORESIGHT if link.giving(quantity)}
    if requirements.level_if_given and (link.giving("attenuation") or not link.giving("threshold")):
        needed |= dict.fromkeys(GAIN_LEVEL, "")
    if "snr" in needed:
        (form,) = link.giving("snr")[:1] or [""]
        if form != "mean_snr_db" and (form or link.giving("beam_width")):
            needed |= dict.fromkeys(GAIN_LEVEL, form)
            read.add("optics_loss")
        # The mean SNR says what the SNR is, and the other forms how far it is over its threshold.
        on_receiver = form in _POWERS and link.giving("sensitivity") == ["responsivity_a_per_w"]
        if form and (form == "mean_snr_db") == requirements.compares_with_threshold and not on_receiver:
            needed["threshold"] = form
    return needed, read


def _forms_to_offer(quantity: str, cause: str, requirements: Requirements) -> tuple[str, ...]:
    """The fields that could give a missing quantity, the likeliest first."""
    if quantity == "snr" and requirements.is_budget:
        return _POWERS
    if quantity == "sensitivity" and requirements.describes_what_is_given:
        return ("responsivity_a_per_w",)
    if quantity == "threshold" and cause == "responsivity_a_per_w":
        return "threshold_ber", "threshold_snr_db"
    return tuple(FORMS[quantity])


@functools.lru_cache(maxsize=256)
def _resolve(requirements: Requirements, link: _Outline) -> tuple[tuple[Missing, ...], frozenset[str]]:
    """What is missing, and the quantities that the answer depends on."""
    needed, read = _roots(requirements, link)
    if requirements.describes_what_is_given and _precipitation(link):
        needed.setdefault("attenuation", _RATE)
    if "attenuation" in needed:
        needed |= _precipitation(link)
        read |= {"fog_model", "visibility_threshold"} if "visibility_km" in link.names else set()
    if requirements.chooses and link.has_waist:
        needed = dict.fromkeys(_needed_by_waist(link), "") | needed
    if requirements.chooses and "beam_waist_cm" in link.names:
        # Its value is replaced, but it says that the waist is to be chosen.
        read.add("beam_width")
    if "distance" in read and link.is_slant:
        needed.setdefault("distance", "")
    waiting, missing = [quantity for quantity in needed if quantity != requirements.chooses], []
    for quantity in waiting:
        if not link.giving(quantity):
            missing.append(
                Missing(_forms_to_offer(quantity, needed[quantity], requirements), needed[quantity])
            )
        for name in link.giving(quantity):
            if (partner := FIELDS[name].partner) and partner not in link.names:
                missing.append(Missing((partner,), name))
            for other in _needed_beside(name, link, requirements):
                if other not in needed and other != requirements.chooses:
                    waiting.append(other)
                needed.setdefault(other, name)
    if "turbulence" in needed and not {"cn2", "rytov_variance"}.isdisjoint(link.names):
        read |= {"averaging"} if link.has_waist else {"averaging", "wave"}
    if "turbulence" in needed and "ground_cn2" in link.names and link.downlink:
        read.add("averaging")
    return tuple(dict.fromkeys(_shortened(each, link) for each in missing)), frozenset({*waiting, *read})


def _shortened(missing: Missing, link: _Outline) -> Missing:
    """The forms that the path and the law take. Of a jitter, those for the axes that lack one."""
    other_path = HORIZONTAL_FIELDS if link.is_slant else SLANT_FIELDS
    unsuited = (*other_path, "beam_width_cm") if link.has_waist else other_path
    missing = missing._replace(names=tuple(name for name in missing.names if name not in unsuited))
    if link.wave_optics and "cn2" in missing.names:
        return missing._replace(names=("cn2", "rytov_variance"))
    neither = not (link.giving("jitter_x") or link.giving("jitter_y"))
    names = tuple(name for name in missing.names if bool(FIELDS[name].parts) == neither)
    return missing._replace(
        names=tuple(name for name in names or missing.names if name not in _SECOND_OF_A_PAIR) or missing.names
    )


def missing_fields(given: Mapping[str, Any], requirements: Requirements) -> tuple[Missing, ...]:
    return _resolve(requirements, _outline(given))[0]


def used_quantities(given: Mapping[str, Any], requirements: Requirements) -> frozenset[str]:
    """Those on which the answer depends."""
    return _resolve(requirements, _outline(given))[1]
