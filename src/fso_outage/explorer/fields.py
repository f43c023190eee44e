"""One link's fields as the page holds them: as text, as values, and in the forms that were not given."""

import contextlib
import math
from collections.abc import Mapping
from typing import Any

from fso_outage import InputError, Link
from fso_outage.analysis.questions import PARAMETERS
from fso_outage.io.yaml_values import field_value
from fso_outage.link.equivalents import expressed_as, signal_forms
from fso_outage.link.model import require
from fso_outage.link.schema import (
    FIELDS,
    MUTUALLY_EXCLUSIVE,
    NAMES,
    Requirements,
    checks,
    overlay,
    quantities_of,
    unused_fields,
)
from fso_outage.link.schema.fields import RECEIVER_FIELDS, SLANT_FIELDS, WAIST_FIELDS
from fso_outage.link.schema.requirements import has_waist

Fields = dict[str, Any]
Texts = dict[str, str]
# With fewer, setting a value that the page suggests would move a deep outage by a percent.
SUGGESTED_DIGITS = 6


def as_text(value: Any, digits: int = 12) -> str:
    return value if isinstance(value, str) else f"{value + 0:.{digits}g}"


def parsed(texts: Mapping[str, str]) -> tuple[Fields, Texts]:
    """The fields that can be read, in their usual order, and what is wrong with each of the others."""
    fields, problems = {}, {}
    for name in (name for name in NAMES if name in texts):
        try:
            value = field_value(name, texts[name].replace("−", "-"))
            # Rounded as the page writes it, so that its commands give its numbers.
            fields[name] = value if FIELDS[name].choices else float(as_text(value))
        except ValueError as error:
            problems[name] = str(error)
    return fields, problems


def link_of(fields: Fields) -> Link:
    """The law is always named, since the page shows it."""
    return Link(**{"fading": FIELDS["fading"].default} | fields)


def with_defaults(fields: Fields) -> Fields:
    """A quantity that the link gives in another form takes no default, nor does a part that it lacks."""
    parts = {
        RECEIVER_FIELDS: "responsivity_a_per_w" in fields,
        SLANT_FIELDS: "altitude_km" in fields,
        WAIST_FIELDS: has_waist(fields),
    }
    lacking = [name for names, is_given in parts.items() if not is_given for name in names]
    return overlay({name: field.default for name, field in FIELDS.items() if name not in lacking}, fields)


def used(fields: Fields, requirements: Requirements) -> Fields:
    unused = unused_fields(fields, requirements)
    return {name: fields[name] for name in NAMES if name in fields and name not in unused}


def equivalents(fields: Fields) -> dict[str, float]:
    """What each other form of a quantity would be for this link, where its fields settle that."""
    found: dict[str, float] = {}
    # A link that is still being typed may have no meaning yet.
    with contextlib.suppress(InputError):
        require(link := link_of(fields), PARAMETERS.requirements)
        for name, field in FIELDS.items():
            if name not in fields and not MUTUALLY_EXCLUSIVE[name].isdisjoint(fields) and field.sets:
                first, *others = (expressed_as(link, part).item() for part in field.parts or [name])
                found[name] = first if all(each == first for each in others) else math.nan
        if "snr" in quantities_of(fields):
            found |= signal_forms(link)
    return {name: value for name, value in found.items() if name not in fields and not math.isnan(value)}


def grey_values(fields: Fields, others: dict[str, float], requirements: Requirements) -> Texts:
    """Those of the link's `equivalents` that can be set as they stand, and give the same result."""
    known, shown = others | fields, {}
    # Eq. (6), which defines φ, fails there.
    has_no_phi = fields.get("overlap") == "exact" and known.get("beam_width_cm", math.inf) < known.get(
        "aperture_diameter_cm", 0
    )
    for name, value in others.items():
        # Shapes have an index, but that index would give other shapes.
        if FIELDS[name].problem(value) or (name == "scintillation_index" and "fading_alpha" in fields):
            continue
        # Without its Cn², a beam with a waist would neither spread nor wander.
        if name in ("scintillation_index", "fading_alpha", "fading_beta") and has_waist(fields):
            continue
        if has_no_phi and name.startswith("phi"):
            continue
        changed = overlay(
            fields, {each: others[each] for each in (name, FIELDS[name].partner) if each in others}
        )
        if all(problem.code != checks.CONFLICT for problem in checks.link_problems(changed, requirements)):
            shown[name] = as_text(value, SUGGESTED_DIGITS)
    return shown


def place_on(name: str, fields: Fields, others: dict[str, float], requirements: Requirements) -> float | None:
    """The value of this field at which a curve against it passes through the link, if there is one."""
    value = with_defaults(fields).get(name)
    if value is None and name in grey_values(fields, others, requirements):
        value = others[name]
    return value if value is not None and math.isfinite(value) else None
