"""The page's state as its address holds it, and how an edit changes it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode

from fso_outage.analysis.questions import METRICS
from fso_outage.explorer.axis import SIGNAL_AXES
from fso_outage.explorer.fields import SUGGESTED_DIGITS, Fields, Texts, as_text, equivalents, parsed
from fso_outage.explorer.limits import SETTINGS
from fso_outage.link import schema
from fso_outage.link.schema import FIELDS, MUTUALLY_EXCLUSIVE, NAMES, field_suggestion, missing_fields
from fso_outage.link.schema.forms import FORMS

# Before the key of a value that has just been changed.
EDIT = "edit."
# A choice can call for one of these. The page then starts it at a typical value, and says so.
COMPANIONS = (
    "sensitivity_dbm", "threshold_snr_db", "threshold_ber", "fading_alpha", "fading_beta", "scatter_fraction",
    "noise_current_na", "temperature_k", "bandwidth_mhz", "modulation_order",
    "altitude_km", "elevation_deg", "wind_m_per_s",
)  # fmt: skip
_OTHER_LAW = "the shapes were kept, and mean other fading under this law; give cn2 to compare laws"
_KEYS = (*SETTINGS, *NAMES)


@dataclass
class State:
    """`texts` holds each setting and field as typed. A pin is a query, of a link's fields and a `name`."""

    texts: Texts
    pins: list[str] = field(default_factory=list)
    # The keys that were just changed, the last one last, and notes on the fields that they bear on.
    edited: list[str] = field(default_factory=list)
    notes: Texts = field(default_factory=dict)
    # What is wrong with the address itself.
    problems: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, pairs: Iterable[tuple[str, str]]) -> "State":
        state, edits = cls({}), {}
        for key, text in pairs:
            name = key.removeprefix(EDIT)
            if key == "pin":
                state.pins.append(text)
            elif name not in _KEYS:
                cure = field_suggestion(name[:40], _KEYS)
                cure = cure if "did you mean" in cure else "it takes link fields, such as distance_km"
                state.problems.append(f"the address has the unknown key {name!r:.40}; {cure}")
            elif name != key:
                edits[name] = text.strip()
            elif name in state.texts:
                state.problems.append(f"the address gives {name} twice; keep one")
            elif text.strip():
                state.texts[name] = text.strip()
        if edits:
            before = parsed(state.texts)[0]
            for name, text in edits.items():
                state._edit(name, text)
            state.add_companions(before)
        state._complete_pins()
        state.texts.setdefault("metric", "outage")
        state.texts.setdefault(
            "against", next((name for name in SIGNAL_AXES if name in state.texts), SIGNAL_AXES[-1])
        )
        return state

    def _edit(self, name: str, text: str) -> None:
        against = self.texts.get("against")
        self.edited.append(name)
        # Only a value that can be used replaces the other forms of its quantity.
        if parsed({name: text})[0]:
            self.texts = schema.without(self.texts, [name])
            if against in MUTUALLY_EXCLUSIVE[name] and "snr" in FIELDS[name].quantities:
                self.texts["against"] = name if name in SIGNAL_AXES else SIGNAL_AXES[-1]
        if name == "fading" and "fading_alpha" in self.texts:
            self.notes["fading_alpha"] = _OTHER_LAW
        self.texts[name] = text
        removed = [] if text else [name]
        if self.texts.get("against") != against:
            removed += ["start", "stop"]
        self.texts = {key: value for key, value in self.texts.items() if key not in removed}

    @property
    def whole_numbers(self) -> list[str]:
        """The fields whose sliders step by 1."""
        return ["fading_beta"] if parsed(self.texts)[0].get("fading") == "malaga" else []

    def add_companions(self, before: Fields) -> None:
        """`before` is the link before its edits, whose other shape is kept when one shape is given."""
        fields, metric = parsed(self.texts)[0], METRICS.get(self.texts.get("metric", ""), METRICS["outage"])
        # A curve against a signal needs what that form needs, though the link may give another.
        swept = schema.overlay(
            fields, {name: 1.0 for name in FORMS["snr"] if name == self.texts.get("against")}
        )
        missing = {
            each.names[0] for link in (fields, swept) for each in missing_fields(link, metric.requirements)
        }
        for name in COMPANIONS:
            if name in missing and name not in self.texts and name not in self.edited:
                held = equivalents(before).get(name)
                value = float(FIELDS[name].typical) if held is None else held
                self.texts[name] = as_text(
                    math.ceil(value) if name in self.whole_numbers else value, SUGGESTED_DIGITS
                )
                kind = "a typical value" if held is None else "the value that the link had"
                self.notes[name] = f"a choice of yours needed this, and the page started it at {kind}"
                # It may call for another, as a threshold BER does for the order of its modulation.
                self.add_companions(before)

    def _complete_pins(self) -> None:
        """A later metric or axis may need a sensitivity or a threshold. A pin keeps the first it sees."""
        known = sorted(parsed(self.texts)[0].keys() & {"sensitivity_dbm", *FORMS["threshold"]})
        for place, pin in enumerate(self.pins):
            if lacking := list(schema.without(dict.fromkeys(known), dict(parse_qsl(pin)))):
                self.pins[place] += f"&{urlencode({name: self.texts[name] for name in lacking})}"
