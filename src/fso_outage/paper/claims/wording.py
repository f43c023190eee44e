"""Settings and numbers as a sentence gives them."""

import re
from collections.abc import Iterable
from typing import Any

from fso_outage.prose import listed


def in_words(setting: Any) -> str:
    """A number, a pair such as a jitter, a range or a list of them."""
    if isinstance(setting, dict) and "start" in setting:
        return f"{in_words(setting['start'])} to {in_words(setting['stop'])}"
    if isinstance(setting, dict):
        return f"({', '.join(map(in_words, setting.values()))})"
    if isinstance(setting, list):
        return listed(map(in_words, setting))
    return (
        f"{setting:,}" if type(setting) is int else f"{setting:g}" if type(setting) is float else str(setting)
    )


def filled(template: str, values: Iterable[Any]) -> str:
    """The template with its values, and with minus signs, exponents and percentages as we write them."""
    text = re.sub(r"(?<=\d)e([-+])0*(?=\d)", r"e\1", template.format(*values)).replace("e+", "e")
    return re.sub(r"(?<![\w.])-(?=\d)", "−", re.sub(r"(?<=\d)%", " %", text))
