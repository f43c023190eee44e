"""One link's budget as lines that add up. A row holds the budget's columns and the link's fields."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from fso_outage.prose import plain_number

Row = Mapping[str, Any]


class Line(NamedTuple):
    """A line of the budget: a total, or a step that leads from the total above it to the one below."""

    label: str
    value: float
    unit: str
    is_step: bool = False


def losses(row: Row) -> dict[str, float]:
    return {
        name: row[f"{stem}_loss_optical_db"]
        for name, stem in (("Optics", "optics"), ("Geometric", "geometric"), ("Atmosphere", "atmospheric"))
    }


def lines(row: Row) -> list[Line]:
    found = [
        Line("Transmit power", row["transmit_power_dbm"], "dBm"),
        *(Line(name, -loss, "dB", True) for name, loss in losses(row).items()),
        Line("Received power", row["received_power_dbm"], "dBm"),
        Line(f"Less the sensitivity, {row['sensitivity_dbm']:g} dBm", -row["sensitivity_dbm"], "dB", True),
    ]
    if not math.isnan(allowance := row["fade_allowance_optical_db"]):
        found.append(Line("Margin of a steady, centred beam", row["steady_margin_optical_db"], "dB"))
        found.append(Line(f"Fading and pointing, outage {row['target_outage']:.3g}", -allowance, "dB", True))
    return [*found, Line("Margin, in optical dB", row["margin_optical_db"], "dB")]


def reach(row: Row) -> str:
    """The longest distance in a sentence; empty if there is none."""
    if math.isnan(longest := row["longest_distance_km"]):
        return ""
    return f"At the same angles of beam and jitter, the target holds up to {plain_number(longest, 4)} km."
