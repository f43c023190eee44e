"""The wording of results/claims.csv: the verdicts, and settings and numbers as a sentence gives them."""

import re
from collections.abc import Iterable
from typing import Any

from fso_outage.prose import listed

REPRODUCED = "reproduced"
ASSUMED = "reproduced under a stated assumption"
SETTLED = "a conjecture, settled here"
UNDECIDABLE = "not decidable from the text"
DIFFERS = "differs"
NOT_APPLICABLE = "not applicable"
VERDICTS = (REPRODUCED, ASSUMED, SETTLED, UNDECIDABLE, DIFFERS, NOT_APPLICABLE)
# What we call "close" or "the same": a share, and a loss or an SNR.
CLOSE, CLOSE_DB = 0.05, 1
# How much a disagreement matters, the gravest first.
RANKS = ("changes a result", "changes a quoted number", "a misprint with no effect", "rounding or wording")
# The section of the checks that are ours, and are not counted among the paper's claims.
OUR_CHECKS = "Our checks"
# Three more sections hold no claims: the settings that are not the paper's, the main results on the link that
# they give, and how that link fades as a spherical wave.
CHANGES, THIS_LINK, REAL_BEAM = "Changes", "This link", "The real beam"
# What is said of a main result.
HOLDS, IN_PART, FAILS = "holds", "holds in part", "does not hold"
INAPPLICABLE, UNTESTED = "does not apply", "is not tested by this config"
# Between the readings in one `tried` cell.
BETWEEN_READINGS = " | "


def in_words(setting: Any) -> str:
    """A setting as text: a number, a pair such as a jitter, a range, or a list of them."""
    if isinstance(setting, dict) and "start" in setting:
        return f"{in_words(setting['start'])} to {in_words(setting['stop'])}"
    if isinstance(setting, dict):
        return f"({', '.join(map(in_words, setting.values()))})"
    if isinstance(setting, list):
        return listed(map(in_words, setting))
    if type(setting) is int:
        return f"{setting:,}"
    if type(setting) is float:
        return f"{setting:g}"
    return str(setting)


def filled(template: str, values: Iterable[Any]) -> str:
    """The template with its values, and with minus signs, exponents and percentages as we write them."""
    text = re.sub(r"(?<=\d)e([-+])0*(?=\d)", r"e\1", template.format(*values)).replace("e+", "e")
    return re.sub(r"(?<![\w.])-(?=\d)", "−", re.sub(r"(?<=\d)%", " %", text))
