"""The names that describe a link: one vocabulary for Python, flags, tables, studies and the config.

It loads no numerical library, so that input is checked, and a finished run recognised, at once.
"""

from fso_outage.vocabulary.fields import FIELDS, NAMES
from fso_outage.vocabulary.forms import RIVALS, overlay, quantities_of, two_form_problems, without
from fso_outage.vocabulary.needs import CHANNEL_QUANTITIES, missing_problems
from fso_outage.vocabulary.presets import PRESETS, preset
from fso_outage.vocabulary.wording import axis_label, flag

__all__ = [
    "CHANNEL_QUANTITIES",
    "FIELDS",
    "NAMES",
    "PRESETS",
    "RIVALS",
    "axis_label",
    "flag",
    "missing_problems",
    "overlay",
    "preset",
    "quantities_of",
    "two_form_problems",
    "without",
]

METHODS = ("exact", "asymptotic", "monte-carlo", "importance")
DEFAULT_SAMPLES = 1_000_000
# Between the sentences of one `warnings` cell.
SEPARATOR = "; "
