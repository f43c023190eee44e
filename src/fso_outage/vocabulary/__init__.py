"""The names that describe a link: one vocabulary for Python, flags, tables, studies and the config.

It loads no numerical library, so that input is checked, and a finished run recognised, at once.
"""

from fso_outage.vocabulary.fields import FIELDS, NAMES
from fso_outage.vocabulary.forms import RIVALS, overlay, quantities_of, two_form_problems, without
from fso_outage.vocabulary.needs import missing_fields, unused_fields
from fso_outage.vocabulary.presets import PRESETS, preset
from fso_outage.vocabulary.rules import rules_for
from fso_outage.vocabulary.tasks import Task
from fso_outage.vocabulary.wording import axis_label, field_suggestion, flag

__all__ = [
    "FIELDS",
    "NAMES",
    "PRESETS",
    "RIVALS",
    "Task",
    "axis_label",
    "field_suggestion",
    "flag",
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
# Between the sentences of one `warnings` cell.
SEPARATOR = "; "
