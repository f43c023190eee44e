"""The link budget: from the transmit power to the margin, in optical dB, and the longest distance."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from fso_outage.analysis.design.longest_distance import longest_distance
from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.channel.slant_path import SlantPath
from fso_outage.link.model import Link
from fso_outage.link.points import Block
from fso_outage.link.schema.fields import CM, KM
from fso_outage.metrics import validity
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.exact.inverse import log_threshold_for
from fso_outage.metrics.result_warnings import ResultWarning
from fso_outage.prose import plain_number


def _block_columns(block: Block) -> Columns:
    channel, power = block.channel.take(block.rows), block.transmit_power_dbm
    received = power + DB_PER_NEPER * channel.log_aligned_gain
    steady = received - block.sensitivity_dbm
    allowance, longest = np.full((2, len(channel)), np.nan)
    if block.link.target_outage is None:
        flags = validity.path_and_beam_flags(channel) | ResultWarning.NO_ALLOWANCE.bit
    else:
        target = block.values("target_outage")
        allowance = DB_PER_NEPER * (channel.log_aligned_gain - log_threshold_for(channel, target))
        flags = validity.model_flags(channel) | validity.depth_flags(channel, target)
        if not np.isnan(channel.path.distance).any():
            longest, on_distance = longest_distance(block, channel)
            flags = flags | on_distance
    flags |= ResultWarning.IMPOSSIBLE_BEAM.where(channel.is_under_diffraction(channel.beam_width))
    at_longest, elevation = channel.at_distance(longest), {}
    width_at_longest = at_longest.beam_width
    if isinstance(at_longest.path, SlantPath):
        # The lowest elevation takes the place of the longest distance.
        elevation = {"lowest_elevation_deg": np.degrees(at_longest.path.elevation)}
        longest = width_at_longest = np.full(len(channel), np.nan)
    columns = {
        "margin_optical_db": steady - np.nan_to_num(allowance),
        "longest_distance_km": longest / KM,
        **elevation,
        "transmit_power_dbm": power,
        "optics_loss_optical_db": block.values("optics_loss_db"),
        "geometric_loss_optical_db": -10 * np.log10(channel.collected_fraction) + 0,
        "atmospheric_loss_optical_db": -DB_PER_NEPER * channel.path.log_transmittance + 0,
        "received_power_dbm": received,
        "steady_margin_optical_db": steady,
        "fade_allowance_optical_db": allowance,
        "beam_width_at_longest_cm": width_at_longest / CM,
    }
    if block.has_power_on_receiver:
        columns["sensitivity_dbm"] = block.sensitivity_dbm
        flags |= validity.receiver_flags(block)
    return columns | {"flags": flags}


def budget_columns(link: Link) -> Columns:
    return gather(link, _block_columns)


# One link's fields and its budget's columns.
Row = Mapping[str, Any]


class Line(NamedTuple):
    """A line of the budget: a total, or a step that leads from the total above it to the one below."""

    label: str
    value: float
    unit: str
    is_step: bool = False


def named_losses(row: Row) -> dict[str, float]:
    return {
        name: row[f"{stem}_loss_optical_db"]
        for name, stem in (("Optics", "optics"), ("Geometric", "geometric"), ("Atmosphere", "atmospheric"))
    }


def budget_table(row: Row) -> list[Line]:
    """One link's budget as lines that add up."""
    found = [
        Line("Transmit power", row["transmit_power_dbm"], "dBm"),
        *(Line(name, -loss, "dB", True) for name, loss in named_losses(row).items()),
        Line("Received power", row["received_power_dbm"], "dBm"),
        Line(
            f"Less the sensitivity, {round(row['sensitivity_dbm'], 2):g} dBm",
            -row["sensitivity_dbm"],
            "dB",
            True,
        ),
    ]
    if not math.isnan(allowance := row["fade_allowance_optical_db"]):
        found.append(Line("Margin of a steady, centred beam", row["steady_margin_optical_db"], "dB"))
        found.append(Line(f"Fading and pointing, outage {row['target_outage']:.3g}", -allowance, "dB", True))
    return [*found, Line("Margin, in optical dB", row["margin_optical_db"], "dB")]


def how_far(row: Row, digits: int) -> str:
    """Up to which distance, or down to which elevation, the target holds; empty if there is none."""
    if not math.isnan(lowest := row.get("lowest_elevation_deg", math.nan)):
        return f"down to an elevation of {plain_number(lowest, digits)}°"
    longest = row["longest_distance_km"]
    return "" if math.isnan(longest) else f"up to {plain_number(longest, digits)} km"


def longest_distance_sentence(row: Row) -> str:
    """It is empty if there is no such distance or elevation."""
    limit = how_far(row, 4)
    held = "waist and angle of jitter" if "beam_waist_cm" in row else "angles of beam and jitter"
    return limit and f"At the same {held}, the target holds {limit}."
