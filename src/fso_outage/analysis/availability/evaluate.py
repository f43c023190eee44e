"""The availability of a link under a weather record."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.analysis.availability.conditions import (
    Conditions,
    blocked_in,
    flags_in,
    fog_law,
    outage_in,
    placeholders,
)
from fso_outage.analysis.availability.target import for_target
from fso_outage.analysis.questions import AVAILABILITY
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.diagnostics import SEPARATOR
from fso_outage.errors import InputError
from fso_outage.io.weather.record import Record
from fso_outage.link.model import Link, given_fields, require
from fso_outage.link.points import Block, blocks
from fso_outage.link.schema.requirements import SENSITIVITY, has_whole_receiver
from fso_outage.metrics import result_warnings, validity
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.result_warnings import ResultWarning

HOURS_A_YEAR = 8760
# The highest visibility counts as the sensor's cap if it takes up this share of the time.
CAP_SHARE = 0.2
PATCHY_SHARE = 0.05
# A year is whole if it has every month, and this share of the fullest year's hours.
WHOLE_SHARE = 0.75
PARTIAL_YEARS = "some years have only part of their hours"
# A month with fewer hours than this has no downtime of its own.
FEWEST_HOURS_A_MONTH = 72


@dataclass(frozen=True)
class Assessment:
    """A link's availability. `row` is the result, and the rest is what its plots need."""

    row: dict[str, Any]
    warnings: list[str]
    channel: Channel
    log_threshold: float
    conditions: Conditions
    monthly_unavailability: Array
    # The least unavailability that the record can show.
    resolution: float


def completed(link: Link, conditions: Conditions) -> Link:
    if not isinstance(link, Link):
        raise TypeError(f"expected a Link, not a {type(link).__name__}")
    link = link.replace(**placeholders(conditions.columns, given_fields(link)))
    require(link, AVAILABILITY.requirements)
    return link


def require_hardware(link: Link, wanted: str) -> None:
    if link.mean_snr_db is not None:
        raise InputError(
            f"mean_snr_db: {wanted} varies the beam, the power and the distance, which the mean SNR hides; "
            "give a transmit power and a sensitivity, or snr_db"
        )


def downtime(conditions: Conditions, outage: Array, blocked: Array) -> dict[str, float]:
    """The columns of downtime, from each condition's outage and whether attenuation alone blocks it."""
    unavailability = conditions.mean(outage)
    return {
        "unavailability": unavailability,
        "availability": 1 - unavailability,
        "downtime_hours_per_year": HOURS_A_YEAR * unavailability,
        "attenuation_hours_per_year": HOURS_A_YEAR * conditions.mean(blocked),
        "fading_and_pointing_hours_per_year": HOURS_A_YEAR * conditions.mean(outage - blocked),
    }


def unresolved_flag(conditions: Conditions, outage: Array, resolution: float) -> int:
    # A downtime of exactly one report is resolved, whatever the rounding.
    return ResultWarning.UNRESOLVED.where(conditions.mean(outage) < 0.999 * resolution)


def record_warnings(record: Record, target: float | None = None) -> list[str]:
    """Warnings where the record is too short or has gaps. `target` is the unavailability asked for."""
    used, missing, found = record.hours.sum(), record.hours_missing, list(record.notes)
    months = np.count_nonzero(np.bincount(record.month, record.hours) >= 24)
    if record.visibility_km is None:
        found.append(
            "no visibility was read, so the link's own holds at all hours (--visibility-column "
            "names a column)"
        )
    if months < 12 or used + missing < 0.9 * HOURS_A_YEAR:
        found.append(
            f"the record is short, with {used:.0f} hours in {months} of the 12 months, and fog is seasonal"
        )
    if missing > min(PATCHY_SHARE, target or 1) * (used + missing):
        found.append(f"the record is patchy: the {missing:.0f} hours missing could hide more downtime")
    if target is not None and target < record.resolution:
        found.append(
            "the record is too short for the target: "
            f"{used:.0f} hours resolve about {100 * record.resolution:.2g} %"
        )
    return found


def _cap(conditions: Conditions, outage: Array) -> tuple[dict[str, float], list[str]]:
    """The columns and warnings on the highest visibility that the sensor reports."""
    visibility = conditions.visibility_km
    at_cap = np.zeros(len(conditions), bool) if visibility is None else visibility == visibility.max()
    if visibility is None or conditions.mean(at_cap) < CAP_SHARE or at_cap.all():
        return {"visibility_cap_km": math.nan, "hours_at_cap": 0.0}, []
    columns = {"visibility_cap_km": visibility.max(), "hours_at_cap": conditions.hours[at_cap].sum()}
    if conditions.mean(outage * at_cap) <= max(0.1 * conditions.mean(outage), 1e-12):
        return columns, []
    return columns, [
        "hours at the sensor's cap give over a tenth of the downtime, "
        "which is overstated if the air was clearer"
    ]


def _model_warnings(
    channel: Channel, conditions: Conditions, outage: Array, target: float | None
) -> list[str]:
    flags, found = flags_in(channel, conditions, min(conditions.mean(outage), target or 1)), []
    for warning in ResultWarning:
        if (where := warning.is_in(flags)).any():
            share = conditions.mean(outage * where) / max(conditions.mean(outage), 1e-300)
            extent = (
                f" (for {100 * conditions.mean(where):.1f} % of the time and {100 * share:.1f} % of "
                "the downtime)"
            )
            found.append(warning.value if where.all() else warning.value + extent)
    return found


def _by_year(record: Record, outage: Array) -> tuple[dict[str, Any], list[str]]:
    """Each calendar year's downtime. `outage` is each report's."""
    years, place = np.unique(record.year, return_inverse=True)
    hours, down = np.bincount(place, record.hours), np.bincount(place, record.hours * outage)
    months = np.count_nonzero(
        np.bincount(12 * place + record.month, record.hours, 12 * len(years)).reshape(-1, 12) >= 24, axis=1
    )
    shown = hours >= min(24, hours.max() / 2)
    if record.is_typical_year or shown.sum() < 2 or np.ptp(record.times) < np.timedelta64(367, "D"):
        return {}, []
    # Fog is seasonal, so only a year with all its months can be scaled up over its gaps.
    whole = (months == 12) & (hours >= WHOLE_SHARE * hours.max())
    down *= np.where(whole, HOURS_A_YEAR / hours, 1)
    columns = {"worst_year": years[np.argmax(down)], "worst_year_downtime_hours": down.max()}
    columns |= {
        f"downtime_hours_in_{year}": each for year, each in zip(years[shown], down[shown], strict=True)
    }
    partial = ", ".join(f"{years[at]} ({hours[at]:.0f} hours)" for at in np.flatnonzero(shown & ~whole))
    if not partial:
        return columns, []
    return columns, [f"{PARTIAL_YEARS}, and count only the downtime in them: {partial}"]


def assess(record: Record, link: Link, target_availability: float | None) -> Assessment:
    if target_availability is not None and not (
        isinstance(target_availability, float) and 0.5 <= target_availability < 1
    ):
        raise InputError(
            f"target availability: {target_availability!r} is not a number from 0.5 to under 1; "
            "99.9 % is 0.999"
        )
    conditions, place = Conditions.of(record).distinct()
    link = completed(link, conditions)
    if math.prod(link.shape) != 1:
        raise InputError("availability takes one link, not arrays; sweep it in a study")
    if target_availability is not None:
        require_hardware(link, "a target")
    (block,) = blocks(link)
    channel, threshold = block.channel, block.log_threshold.item()
    outage, hours = outage_in(channel, threshold, conditions), record.hours
    row: dict[str, Any] = downtime(conditions, outage, blocked_in(channel, threshold, conditions))
    target = None if target_availability is None else 1 - target_availability
    cap, found = _cap(conditions, outage)
    found = record_warnings(record, target) + found + _model_warnings(channel, conditions, outage, target)
    found += result_warnings.sentences(unresolved_flag(conditions, outage, record.resolution))
    if has_whole_receiver(given_fields(link)):
        require(link, SENSITIVITY)
        found += result_warnings.sentences(validity.receiver_flags(block).item())
    years, more = _by_year(record, outage[place])
    row, found = row | years, found + more
    row |= {"hours_used": hours.sum(), "hours_missing": record.hours_missing, **cap}
    if target is not None:
        answers, more = for_target(link, channel, threshold, record, target)
        row, found = row | {"target_availability": target_availability, **answers}, found + more
    row = {name: value.item() if isinstance(value, np.generic) else value for name, value in row.items()}
    law, contrast = fog_law(channel) if link.visibility_km is not None else ("", math.nan)
    row |= record.about | {
        "fog_model": law,
        "visibility_threshold": contrast,
        "warnings": SEPARATOR.join(found),
    }
    in_month = np.bincount(record.month, hours, 12)
    monthly = np.bincount(record.month, hours * outage[place], 12) / np.where(
        in_month < FEWEST_HOURS_A_MONTH, np.nan, in_month
    )
    return Assessment(row, found, channel, threshold, conditions, monthly, record.resolution)


def availability_columns(
    link: Link, conditions: Conditions, hours_missing: float, resolution: float
) -> Columns:
    """The downtime of each point of a link, for a sweep. `assess` gives more columns for one link."""
    hours = {"hours_used": conditions.hours.sum(), "hours_missing": hours_missing}

    def compute(block: Block) -> Columns:
        rows = []
        for row, threshold in zip(block.rows, block.log_threshold.tolist(), strict=True):
            channel = block.channel.take(np.array([row]))
            outage, blocked = (each(channel, threshold, conditions) for each in (outage_in, blocked_in))
            flags = np.bitwise_or.reduce(flags_in(channel, conditions, conditions.mean(outage)))
            flags |= unresolved_flag(conditions, outage, resolution)
            rows.append(downtime(conditions, outage, blocked) | hours | {"flags": flags})
        columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
        if block.has_power_on_receiver:
            columns["flags"] |= validity.receiver_flags(block)
        return columns

    return gather(completed(link, conditions), compute)
