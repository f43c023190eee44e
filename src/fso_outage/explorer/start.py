"""The links on which the explorer can start."""

from collections.abc import Iterable, Mapping
from typing import Any

from fso_outage.analysis.questions import OUTAGE
from fso_outage.explorer.fields import Fields, as_text
from fso_outage.explorer.state import State
from fso_outage.link.schema import FIELDS, missing_fields, overlay, preset, quantities_of
from fso_outage.link.schema.fields import RECEIVER_FIELDS, SLANT_FIELDS
from fso_outage.link.schema.requirements import WHOLE_CHANNEL

# Those of examples/datasheet.csv, which is made up, with its 160 mW as a round number of dBm.
_DATASHEET_TERMINAL = {
    "wavelength_nm": 1550.0,
    "transmit_power_dbm": 22.0,
    "divergence_full_mrad": 2.0,
    "aperture_diameter_cm": 20.0,
    "optics_loss_db": 3.0,
    "sensitivity_dbm": -36.0,
}
# What a datasheet leaves open: a hazy path between two roofs.
_DATASHEET_SITE = {
    "distance_km": 2.5,
    "visibility_km": 2.0,
    "cn2": 5e-14,
    "jitter_mrad": 0.15,
    "wave": "spherical",
}
DATASHEET_LINK: Fields = _DATASHEET_TERMINAL | _DATASHEET_SITE
# Beside the preset. The direction is named so that the page shows its control.
SATELLITE_LINK: Fields = {"transmit_power_dbm": 27.0, "sensitivity_dbm": -30.0, "direction": "downlink"}


def is_datasheet_terminal(fields: Fields) -> bool:
    return _DATASHEET_TERMINAL.items() <= fields.items()


def _is_own_link(flags: Fields) -> bool:
    """Whether the flags stand by themselves. Fading that is given outright is not the paper's."""
    signal = {"snr", "threshold", "modulation_order", *quantities_of(RECEIVER_FIELDS)}
    missing = missing_fields(overlay({"mean_snr_db": 0.0}, flags), OUTAGE.requirements)
    is_whole = all(quantities_of(each.names) <= signal for each in missing)
    return is_whole or not {"fading_alpha", "scintillation_index"}.isdisjoint(flags)


def _signal_form(fields: Fields) -> str:
    if missing_fields(fields, WHOLE_CHANNEL):
        return "mean_snr_db"
    is_power = "sensitivity" in quantities_of(fields) or fields.get("detection") == "heterodyne"
    return "transmit_power_dbm" if is_power else "snr_db"


def starting_state(preset_name: str | None, flags: Mapping[str, Any]) -> tuple[State, list[str]]:
    """The state for a command's flags, and notes on what was added to them."""
    is_own = preset_name is None and _is_own_link(dict(flags))
    is_slant = not flags.keys().isdisjoint(SLANT_FIELDS)
    nearest, whose = ("leo_downlink", "a typical downlink's") if is_slant else ("moderate", "the paper's")
    fields = overlay({} if is_own else preset(nearest if preset_name is None else preset_name), flags)
    typical = {name: FIELDS[name].typical for name in (_signal_form(fields), "target_outage")}
    texts = {name: as_text(value) for name, value in overlay(typical, fields).items()}
    # Equal jitters get one slider.
    if "jitter_x_cm" in texts and texts["jitter_x_cm"] == texts.get("jitter_y_cm"):
        texts = overlay(texts, {"jitter_cm": texts["jitter_x_cm"]})
    state = State.read(texts.items())
    state.add_companions({})

    def listed(names: Iterable[str]) -> str:
        return ", ".join(f"{name} {as_text(fields.get(name, state.texts.get(name)))}" for name in names)

    notes = []
    if flags and preset_name is None and (borrowed := listed(name for name in fields if name not in flags)):
        notes.append(f"the flags are no whole link, so the rest is {whose}: {borrowed}")
    started = [name for name in (*typical, *state.notes) if name in state.texts and name not in fields]
    if flags and started:
        notes.append(f"these were not given, and start at typical values: {listed(started)}")
    return state, notes
