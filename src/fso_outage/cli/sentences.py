"""An availability in words, which on a terminal comes before the table."""

import math
from typing import Any

from fso_outage.analysis.availability.evaluate import HOURS_A_YEAR, PARTIAL_YEARS
from fso_outage.analysis.availability.target import BEST_BEAM, NARROWER_THAN_SEARCHED
from fso_outage.link.schema.labels import choice_label
from fso_outage.prose import plain_number

Row = dict[str, Any]


def _hours(value: float) -> str:
    return "1 hour" if plain_number(value) == "1" else f"{plain_number(value)} hours"


def _per_cent(availability: float) -> str:
    """With enough decimals to show two digits of the downtime, and never rounded up to a target."""
    decimals = max(1, math.ceil(-math.log10(max(100 * (1 - availability), 1e-9))) + 1)
    return f"{math.floor(10 ** (decimals + 2) * availability + 1e-9) / 10**decimals:.{decimals}f} %"


def _downtime(row: Row, resolution: float) -> str:
    if row["unavailability"] < min(resolution, 0.5):
        text = "down for less than the least that this record can show"
        if resolution < 0.5:
            text += f", which is {_hours(HOURS_A_YEAR * resolution)} a year"
        return text
    return (
        f"down for {_hours(row['downtime_hours_per_year'])} a year, "
        f"which is an availability of {_per_cent(row['availability'])}"
    )


def _with_range(row: Row, stem: str, unit: str) -> str:
    ends = "electrical_db" if unit == "dB" else unit.lower()
    found, low, high = (
        f"{row[name]:.3g}" if unit == "km" else f"{row[name]:.1f}"
        for name in (f"{stem}_{unit.lower()}", f"{stem}_low_{ends}", f"{stem}_high_{ends}")
    )
    return f"{found} {unit}" if low == high else f"{found} {unit} ({low} to {high})"


def _target(row: Row) -> str:
    target = f"{100 * row['target_availability']:.10g} %"
    has_power = not math.isnan(row["required_transmit_power_dbm"])
    if math.isnan(row["optimum_beam_width_cm"]):
        return f"No power gives {target}, because the visibility is zero for longer than that allows."
    stems = (
        ("required_transmit_power", "optimum_transmit_power")
        if has_power
        else ("required_snr", "optimum_required_snr")
    )
    present, best = (_with_range(row, stem, "dBm" if has_power else "dB") for stem in stems)
    text = f"For {target}, it needs {'' if has_power else 'an SNR of '}{present} with the present beam"
    if NARROWER_THAN_SEARCHED not in row["warnings"]:
        text += f", or {best} with the optimum beam of {plain_number(row['optimum_beam_width_cm'])} cm"
        if "optimum_beam_waist_cm" in row:
            text += f", from a waist of {plain_number(row['optimum_beam_waist_cm'])} cm"
    text += {"": ". Neither is practical.", BEST_BEAM: ". Only the second is practical."}.get(
        row["target_reachable_with"], "."
    )
    if not math.isnan(row["longest_distance_km"]):
        text += f" The present hardware reaches {_with_range(row, 'longest_distance', 'km')}."
    if "(" in text:
        text += " The ranges are what the record's steps in visibility allow."
    return text


def on_availability(rows: list[Row], resolution: float) -> list[str]:
    """A paragraph each."""
    ranked = sorted(rows, key=lambda row: row["unavailability"])
    if len(rows) > 1:
        return [
            f"Of these {len(rows)} links, the best is {_downtime(ranked[0], resolution)}. "
            f"The worst is {_downtime(ranked[-1], resolution)}."
        ]
    row, text = rows[0], f"This link is {_downtime(rows[0], resolution)}."
    if "worst_year" in row and row["unavailability"] >= resolution:
        text += f" The worst year is {row['worst_year']}, with {_hours(row['worst_year_downtime_hours'])}"
        text += ", though some years are incomplete." if PARTIAL_YEARS in row["warnings"] else "."
    if row["fog_model"]:
        law, contrast = choice_label("fog_model", row["fog_model"]), 100 * row["visibility_threshold"]
        text += f" The fog law is {law}, for a visibility defined at {contrast:g} % contrast."
    return [text, _target(row)] if "target_availability" in row else [text]
