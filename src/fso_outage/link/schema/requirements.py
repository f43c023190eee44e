"""What a task's answer depends on, and so what a link must give and what it gives in vain.

A field's value may be a number, an array, or a list of the values that it takes.
"""

import functools
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from fso_outage.link.schema import tasks
from fso_outage.link.schema.fields import FIELDS
from fso_outage.link.schema.forms import FORMS, quantities_of
from fso_outage.link.schema.tasks import Task
from fso_outage.prose import listed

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


class Missing(NamedTuple):
    """Any one of `names` would do. `cause` is the field that needs it, if it is not always needed."""

    names: tuple[str, ...]
    cause: str = ""

    def __str__(self) -> str:
        more = _OR_ELSE.get(self.cause, "")
        return f"{listed(self.names, 'or')} is missing" + f", and {self.cause} needs it{more}" * bool(
            self.cause
        )


@dataclass(frozen=True)
class _Outline:
    """All of a link that its needs depend on."""

    names: frozenset[str]
    zeros: frozenset[str]
    averaged: bool
    malaga: bool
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
    return field.needs + ("distance",) * field.is_angle + ("wavelength",) * (link.snow and name == _RATE)


def _precipitation(link: _Outline) -> dict[str, str]:
    """Wherever the attenuation counts, so does what is falling."""
    return {quantity: "" for quantity in ("precipitation_rate", "precipitation") if link.giving(quantity)}


def _roots(task: Task, link: _Outline) -> tuple[dict[str, str], set[str]]:
    """The quantities that the task itself needs, each with its cause, and those that it reads if given."""
    needed, read = dict.fromkeys(task.needs, ""), {*task.reads, "fading", "overlap", "jitter_correlation"}
    if task is tasks.PARAMETERS:
        read.remove("jitter_correlation")
        return {quantity: "" for quantity in task.reads if link.giving(quantity)} or {"turbulence": ""}, read
    if link.exact_overlap:
        needed.setdefault("beam_width", "overlap")
    if task is tasks.BUDGET:
        if link.giving("target"):
            return needed | dict.fromkeys(
                (*tasks.FADES, *filter(link.giving, _BORESIGHT)), "target_outage"
            ), read
        return needed, read - {"fading", "jitter_correlation"}
    if task is not tasks.DIVERSITY:
        needed |= {quantity: "" for quantity in _BORESIGHT if link.giving(quantity)}
    if task is tasks.REQUIRED_LEVEL and (link.giving("attenuation") or not link.giving("threshold")):
        needed |= dict.fromkeys(tasks.LEVEL, "")
    if "snr" in needed:
        (form,) = link.giving("snr")[:1] or [""]
        if form != "mean_snr_db" and (form or link.giving("beam_width")):
            needed |= dict.fromkeys(tasks.LEVEL, form)
            read.add("optics_loss")
        # The mean SNR says what the SNR is, and the other forms how far it is over its threshold.
        if form and (form == "mean_snr_db") == (task is tasks.OUTAGE):
            needed["threshold"] = form
    return needed, read


@functools.lru_cache(maxsize=256)
def _resolve(task: Task, link: _Outline) -> tuple[tuple[Missing, ...], frozenset[str]]:
    """What is missing, and the quantities that the answer depends on."""
    needed, read = _roots(task, link)
    if task is tasks.PARAMETERS and _precipitation(link):
        needed.setdefault("attenuation", _RATE)
    if "attenuation" in needed:
        needed |= _precipitation(link)
        read |= {"fog_model", "visibility_threshold"} if "visibility_km" in link.names else set()
    waiting, missing = [quantity for quantity in needed if quantity != task.chooses], []
    for quantity in waiting:
        if not link.giving(quantity):
            forms = _POWERS if task is tasks.BUDGET and quantity == "snr" else tuple(FORMS[quantity])
            missing.append(Missing(forms, needed[quantity]))
        for name in link.giving(quantity):
            if (partner := FIELDS[name].partner) and partner not in link.names:
                missing.append(Missing((partner,), name))
            read |= quantities_of([partner or ""])
            for other in _needed_beside(name, link):
                waiting += [other] * (other not in needed and other != task.chooses)
                needed.setdefault(other, name)
    if "turbulence" in needed and not {"cn2", "rytov_variance"}.isdisjoint(link.names):
        read |= {"averaging", "wave"}
    return tuple(dict.fromkeys(_shortened(each, link) for each in missing)), frozenset({*waiting, *read})


def _shortened(missing: Missing, link: _Outline) -> Missing:
    """The forms for both axes if neither has a jitter, and else those for the one axis."""
    neither = not (link.giving("jitter_x") or link.giving("jitter_y"))
    names = tuple(name for name in missing.names if bool(FIELDS[name].parts) == neither)
    return missing._replace(
        names=tuple(name for name in names or missing.names if name != "fading_beta") or missing.names
    )


def missing_fields(given: Mapping[str, Any], task: Task) -> tuple[Missing, ...]:
    return _resolve(task, _outline(given))[0]


def unused_fields(given: Mapping[str, Any], task: Task) -> dict[str, str]:
    """The fields that the answer does not depend on, each with the reason."""
    used = _resolve(task, _outline(given))[1]
    reasons: dict[Any, str] = {
        "threshold": "the other fields already place the SNR against its threshold; "
        "an average SNR is mean_snr_db"
        if task is tasks.OUTAGE
        else "only outage depends on it, once the mean SNR is given",
        **dict.fromkeys(("averaging", "wave"), "the index or the shapes are already those at the detector"),
        **dict.fromkeys(
            ("fog_model", "visibility_threshold"), "it applies to a visibility, and none is used"
        ),
        "scatter_fraction": "it belongs to fading: malaga, with its shapes",
        task.chooses: "the beam is what this command chooses",
    }
    if task is tasks.BUDGET and "target_outage" not in given:
        fading = (
            *tasks.FADES,
            *_BORESIGHT,
            "fading",
            "averaging",
            "wave",
            "jitter_correlation",
            "scatter_fraction",
        )
        reasons |= dict.fromkeys(fading, "fading and pointing enter a budget only with target_outage")
    elif task is tasks.BUDGET:
        reasons["threshold"] = "a budget ends at the sensitivity"
    if "mean_snr_db" in given and task.takes("snr"):
        reasons |= dict.fromkeys((*tasks.LEVEL, *_OTHER_LOSSES), "mean_snr_db is the SNR after every loss")
    return {
        name: reasons.get(FIELDS[name].quantities[0], "the answer does not depend on it")
        for name in given
        if name in FIELDS and used.isdisjoint(FIELDS[name].quantities)
    }


def unnamed_law(given: Collection[str]) -> list[str]:
    """A warning for shapes without their law, since most papers' α and β are not the default law's."""
    text = "the shapes were taken as exponentiated Weibull's: name their law with fading, such as gamma_gamma"
    return [text] * ("fading_alpha" in given and "fading" not in given)
