"""The one check of a link, and the advice on one that passes it. Every way in calls these.

A link is given here as its fields. A value may be a number, an array, or a list of the values that it takes.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from fso_outage.diagnostics import Diagnostic
from fso_outage.link.schema.fields import FIELDS, KM, NM
from fso_outage.link.schema.forms import FORMS, overlay, repeated_quantities
from fso_outage.link.schema.requirements import (
    Missing,
    Requirements,
    as_asked,
    missing_fields,
    rules_for,
)
from fso_outage.link.schema.rules import PATH_IS_HORIZONTAL
from fso_outage.link.schema.unused import unused_fields, unused_supplied

Fields = Mapping[str, Any]
# For a link whose fields hold lists: each combination of values that the named fields take.
Cases = Callable[[tuple[str, ...]], Iterable[Fields]]

TWO_FORMS, CONFLICT, MISSING = "two_forms", "conflict", "missing"
UNUSED_FIELD, UNNAMED_LAW, SPHERICAL_WAVE = "unused_field", "unnamed_law", "spherical_wave"
SPHERICAL_WAVE_CAUSE = (
    "this beam diverges, so it is a spherical wave, and the paper's plane wave can be several dB out"
)
# In radii of the narrowest collimated beam, √(λL/π).
_PLAINLY_DIVERGENT = 5
_DIVERGENCE_FIELDS = ("distance_km", "wavelength_nm", "cn2", "rytov_variance", *FORMS["beam_width"])


def _anywhere(condition: Any) -> bool:
    """For a truth value or an array of them, without loading numpy."""
    return condition if type(condition) is bool else bool(condition.any())


def _conflicts(fields: Fields, requirements: Requirements, cases: Cases | None) -> list[Diagnostic]:
    found = {}
    for rule in rules_for(frozenset(fields), requirements):
        broken = rule.broken(fields) if cases is None else any(map(rule.broken, cases(rule.names)))
        if _anywhere(broken):
            rows = None if isinstance(broken, bool) or not broken.ndim else broken
            found[rule] = Diagnostic(CONFLICT, "error", str(rule), rule.names, rows)
    # The other conflicts would then be about the record's own visibility and Cn².
    return [found[PATH_IS_HORIZONTAL]] if PATH_IS_HORIZONTAL in found else list(found.values())


def _target_problems(fields: Fields, requirements: Requirements) -> list[Diagnostic]:
    if requirements.by_target is None:
        return []
    targets = tuple(requirements.by_target)
    given = tuple(name for name in targets if name in fields)
    if not given:
        return [Diagnostic(MISSING, "error", str(Missing(targets)), targets)]
    if len(given) > 1:
        return [Diagnostic(CONFLICT, "error", f"{given[0]}: {given[1]} is a target too; keep one", given)]
    return []


def _with_supplied(cases: Cases | None, requirements: Requirements) -> Cases | None:
    if cases is None or not requirements.supplied:
        return cases
    return lambda names: (as_asked(case, requirements)[0] for case in cases(names))


def link_problems(fields: Fields, requirements: Requirements, cases: Cases | None = None) -> list[Diagnostic]:
    """Why a question cannot be asked of a link: a quantity given twice, values in conflict, or a gap.

    Only the first of those kinds that the link has is returned, since mending it often mends the others.
    """
    if twice := repeated_quantities(fields):
        return [Diagnostic(TWO_FORMS, "error", text, names) for names, text in twice.items()]
    asked, required = as_asked(fields, requirements)
    if wrong_targets := _target_problems(asked, requirements):
        return wrong_targets
    if conflicts := _conflicts(asked, required, _with_supplied(cases, requirements)):
        return conflicts
    if missing := missing_fields(asked, required):
        return [Diagnostic(MISSING, "error", str(each), each.names) for each in missing]
    if not requirements.supplied:
        return []
    return [
        Diagnostic(CONFLICT, "error", f"{name}: it changes nothing here, because {reason}", (name,))
        for name, reason in unused_supplied(fields, requirements).items()
    ]


def unused_field_advice(
    links: Sequence[Fields], requirements: Sequence[Requirements], written: Collection[str]
) -> list[Diagnostic]:
    """A note on each of the `written` fields on which no answer for any of the links depends."""
    reasons, used = dict[str, str](), set[str]()
    for fields in links:
        for each in requirements:
            unused = unused_fields(fields, each)
            reasons |= unused
            used |= fields.keys() - unused.keys()
    return [
        unused_field(name, reason) for name, reason in reasons.items() if name in written and name not in used
    ]


def unused_field(name: str, reason: str) -> Diagnostic:
    return Diagnostic(UNUSED_FIELD, "note", f"{{field}} was not used, because {reason}", (name,))


def law_advice(names: Collection[str]) -> list[Diagnostic]:
    """A warning for shapes without their law, since most papers' α and β are not the default law's."""
    if "fading_alpha" not in names or "fading" in names:
        return []
    text = "the shapes were taken as exponentiated Weibull's: name their law with fading, such as gamma_gamma"
    return [Diagnostic(UNNAMED_LAW, "warning", text, ("fading",))]


def _has_divergent_beam_in_turbulence(fields: Fields) -> bool:
    distance = fields.get("distance_km", math.nan) * KM
    least = _PLAINLY_DIVERGENT * (distance * fields.get("wavelength_nm", math.nan) * NM / math.pi) ** 0.5
    is_turbulent = fields.get("cn2", fields.get("rytov_variance", 0)) > 0
    for name in FORMS["beam_width"]:
        if name in fields:
            width = fields[name] * FIELDS[name].to_si * (distance if FIELDS[name].is_angle else 1)
            return _anywhere((width >= least) & is_turbulent)
    return False


def has_default_law(fields: Fields) -> bool:
    law = fields.get("fading")
    return law is None or (isinstance(law, str) and law == FIELDS["fading"].default)


def wave_advice(
    fields: Fields, requirements: Sequence[Requirements], cases: Cases | None = None
) -> list[Diagnostic]:
    """A note for a divergent beam whose wave is not named, since the default is the paper's plane wave."""
    if "wave" in fields or "beam_waist_cm" in fields:
        return []
    for each in requirements:
        fields, cases = as_asked(fields, each)[0], _with_supplied(cases, each)
    if not any(
        map(_has_divergent_beam_in_turbulence, [fields] if cases is None else cases(_DIVERGENCE_FIELDS))
    ):
        return []
    if all("wave" in unused_fields({**fields, "wave": "plane"}, each) for each in requirements):
        return []
    # The law has no asymptote, which is all that some questions are about.
    suits = has_default_law(fields) and not any(each.is_about_asymptote for each in requirements)
    law = " and {fading=wave_optics}" if suits else ""
    text = f"{SPHERICAL_WAVE_CAUSE}; add {{field=spherical}}{law}, or {{field=plane}} to keep the paper's"
    return [Diagnostic(SPHERICAL_WAVE, "note", text, ("wave",))]


def advice_on_chosen_beam(fields: Fields, width_cm: Any, requirements: Requirements) -> list[Diagnostic]:
    """The same for a link whose beam was found by a search."""
    if "beam_waist_cm" in fields:
        return []
    return wave_advice(overlay(fields, {"beam_width_cm": width_cm}), [requirements])
