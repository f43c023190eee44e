"""The names that describe a link: one schema for Python, flags, tables, studies and the config.

It loads no numerical library, so that input is checked, and a finished run recognised, at once.
"""

from fso_outage.link.schema.fields import FIELDS, NAMES
from fso_outage.link.schema.forms import (
    MUTUALLY_EXCLUSIVE,
    overlay,
    quantities_of,
    two_form_problems,
    without,
)
from fso_outage.link.schema.labels import axis_label, field_suggestion
from fso_outage.link.schema.presets import PRESETS, preset
from fso_outage.link.schema.requirements import Requirements, missing_fields, rules_for
from fso_outage.link.schema.unused import unused_fields

__all__ = [
    "FIELDS",
    "MUTUALLY_EXCLUSIVE",
    "NAMES",
    "PRESETS",
    "Requirements",
    "axis_label",
    "field_suggestion",
    "missing_fields",
    "overlay",
    "preset",
    "quantities_of",
    "rules_for",
    "two_form_problems",
    "unused_fields",
    "without",
]

DEFAULT_SAMPLES = 1_000_000
