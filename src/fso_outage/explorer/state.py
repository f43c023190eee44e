"""The page's state as its address holds it, and how an edit changes it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from fso_outage import vocabulary
from fso_outage.explorer.choices import AXES, METRICS, SETTINGS
from fso_outage.explorer.fields import Fields, Texts, as_text, equivalents, parsed
from fso_outage.vocabulary import (
    FIELDS,
    NAMES,
    RIVALS,
    field_suggestion,
    missing_fields,
    quantities_of,
    tasks,
)

# Before the key of a value that has just been changed.
EDIT = "edit."
# A choice can call for one of these. The page then starts it at a typical value, and says so.
COMPANIONS = ("sensitivity_dbm", "threshold_snr_db", "fading_alpha", "fading_beta", "scatter_fraction")
_KEYS = (*SETTINGS, *NAMES)


@dataclass
class State:
    """`texts` holds each setting and field as it was typed, and a pin holds a link's fields as a query."""

    texts: Texts
    pins: list[str] = field(default_factory=list)
    # The keys that were just changed, the last one last, and what the page added for them.
    edited: list[str] = field(default_factory=list)
    added: Texts = field(default_factory=dict)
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
            state._add_companions(before)
        state.texts.setdefault("metric", "outage")
        state.texts.setdefault("against", next((name for name in AXES[:3] if name in state.texts), AXES[2]))
        return state

    def _edit(self, name: str, text: str) -> None:
        against = self.texts.get("against")
        self.edited.append(name)
        # Only a value that can be used replaces the other forms of its quantity.
        if parsed({name: text})[0]:
            self.texts = vocabulary.without(self.texts, [name])
            if against in RIVALS[name] and "snr" in FIELDS[name].quantities:
                self.texts["against"] = name if name in AXES else AXES[2]
        self.texts[name] = text
        gone = [name] * (not text) + ["start", "stop"] * (self.texts.get("against") != against)
        self.texts = {key: value for key, value in self.texts.items() if key not in gone}

    def _add_companions(self, before: Fields) -> None:
        fields, task = (
            parsed(self.texts)[0],
            METRICS.get(self.texts.get("metric", ""), METRICS["outage"]).task,
        )
        swept = {name: 1.0 for name in AXES if name == self.texts.get("against")}
        missing = {
            each.names[0]
            for link in (fields, vocabulary.overlay(fields, swept))
            for each in missing_fields(link, task)
        }
        for name in COMPANIONS:
            if name in missing and name not in self.texts and name not in self.edited:
                held = equivalents(before).get(name)
                self.texts[name] = FIELDS[name].typical if held is None else as_text(held, 4)
                kind = "a typical one" if held is None else "the one that the link had"
                self.added[name] = f"your last change needs this value, so it starts at {kind}: check it"


def _is_whole(fields: Fields) -> bool:
    """Whether the fields describe a link, except perhaps for its signal."""
    signal = {"snr", "sensitivity", "threshold"}
    probe = vocabulary.overlay({"mean_snr_db": 0.0}, fields)
    return all(quantities_of(each.names) <= signal for each in missing_fields(probe, tasks.OUTAGE))


def starting_state(preset: str | None, flags: Mapping[str, Any]) -> tuple[State, list[str]]:
    """The state for a command's flags, and notes on what was added to them."""
    is_own = preset is None and _is_whole(dict(flags))
    base = {} if is_own else vocabulary.preset("moderate" if preset is None else preset)
    fields = vocabulary.overlay(base, flags)
    signal = "mean_snr_db" if missing_fields(fields, tasks.LOSSES) else "snr_db"
    if signal == "snr_db" and ("sensitivity_dbm" in flags or flags.get("detection") == "heterodyne"):
        signal = "transmit_power_dbm"
    typical = {name: FIELDS[name].typical for name in (signal, "target_outage")}
    texts = {name: as_text(value) for name, value in vocabulary.overlay(typical, fields).items()}
    if texts.get("jitter_x_cm", "x") == texts.get("jitter_y_cm"):
        texts = vocabulary.overlay(texts, {"jitter_cm": texts["jitter_x_cm"]})
    state = State.read(texts.items())
    state._add_companions({})

    def listed(names: Iterable[str]) -> str:
        return ", ".join(f"{name} {as_text(fields.get(name, state.texts.get(name)))}" for name in names)

    borrowed = listed(name for name in fields if name not in flags) if flags and preset is None else ""
    added = listed(name for name in (*typical, *state.added) if name in state.texts and name not in fields)
    notes = [f"the flags are no whole link, so the rest is the paper's: {borrowed}"] * bool(borrowed)
    return state, notes + [f"these were not given, and start at typical values: {added}"] * bool(
        flags and added
    )
