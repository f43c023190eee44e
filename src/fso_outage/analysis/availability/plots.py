"""Availability against distance and against power, and downtime by month."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator

from fso_outage import plotting
from fso_outage.analysis.availability.evaluate import Assessment, require_hardware
from fso_outage.analysis.availability.sizing import rough_unavailability
from fso_outage.arrays import Array
from fso_outage.link.equivalents import sensitivity_of
from fso_outage.link.model import Link
from fso_outage.link.schema.fields import KM
from fso_outage.link.snr import log_threshold, power_from_snr_db, snr_db_at

POINTS = 41
# About a line's width.
STRAIGHT_DECADES = 0.02
_MONTH_HOURS = 24 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def _sampled(down_at: Callable[[float], float], x: Array, least: float) -> dict[float, float]:
    """The unavailability at every other x, and at the rest where a straight line would not do."""
    points = {each: max(down_at(each), least) for each in x[::2].tolist()}
    heights = np.log10(list(points.values()))
    # How far each point lies off the line through its neighbours.
    bends = np.abs(np.diff(heights, 2, prepend=np.nan, append=np.nan)) / 2
    uneven = np.fmax(bends[:-1], bends[1:]) > STRAIGHT_DECADES
    return points | {each: down_at(each) for each in x[1::2][uneven].tolist()}


def _curve(
    axes: Axes,
    x: Array,
    down_at: Callable[[float], float],
    present: float,
    needed: float,
    row: dict[str, Any],
    least: float,
) -> None:
    """Draw the availability against x, through the link's own x and the one that the target needs.

    The axis is logarithmic in the unavailability, so that each further nine is one step up.
    """
    target = 1 - row.get("target_availability", np.nan)
    points = _sampled(down_at, x, least) | {present: row["unavailability"]}
    if x[0] <= needed <= x[-1]:
        points[needed] = target
    along, down = np.array(sorted(points.items())).T
    axes.plot(along, np.maximum(down, least), color=plotting.COLOURS[0])
    axes.plot(present, max(row["unavailability"], least), **plotting.series(1), clip_on=False, zorder=3)
    if target >= least:
        axes.axhline(target, color="0.15", **plotting.dashes(1))
    top = least**1.12 / 1.2
    axes.axhspan(top, least, **plotting.SHADE)
    axes.set(yscale="log", ylim=(1, top), ylabel="Availability (%)")
    ticks = [10.0**-nines for nines in range(12)]
    if least > 0.01:
        ticks += [0.5, 0.2]
    axes.yaxis.set_major_locator(FixedLocator([each for each in ticks if each >= least]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * (1 - value):.10g}"))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.margins(x=0)


def _by_month(axes: Axes, monthly_unavailability: Array) -> None:
    hours = monthly_unavailability * _MONTH_HOURS
    axes.bar(range(12), np.nan_to_num(hours), color=plotting.COLOURS[0], tick_label=list("JFMAMJJASOND"))
    for month in np.flatnonzero(np.isnan(hours)).tolist():
        axes.text(
            month,
            0.03,
            "too little data",
            transform=axes.get_xaxis_transform(),
            rotation=90,
            ha="center",
            size=7,
        )
    # Under an hour is as unresolved here as on the curves.
    axes.set(
        ylabel="Downtime in a whole month (hours)",
        xlabel="Month",
        ylim=(0, max(1.05 * np.nan_to_num(hours).max(), 1)),
    )
    axes.grid(False, axis="x")


def _legend(row: dict[str, Any], least: float) -> list[list[Any]]:
    target = 1 - row.get("target_availability", np.nan)
    own, limit = "This link", "Not resolved by this record"
    if row["unavailability"] < least:
        own += ", at the record's limit"
    if target < least:
        limit += ", and nor is the target"
    return [
        [plotting.key(own, linestyle="none", **plotting.series(1))],
        [plotting.key("Target", **plotting.dashes(1))] if target >= least else [],
        [Patch(label=limit, **plotting.SHADE)],
    ]


def draw(assessment: Assessment, link: Link, path: str | os.PathLike[str]) -> None:
    plotting.check_path(path)
    require_hardware(link, "the plot")
    channel, threshold, row = assessment.channel, assessment.log_threshold, assessment.row
    conditions, least = assessment.conditions.condensed(), min(assessment.resolution, 0.5)
    present_km, longest_km = channel.path.distance.item() / KM, row.get("longest_distance_km", np.nan)
    farthest = np.nanmax([2 * present_km, 1.3 * longest_km])
    distances = np.linspace(np.nanmin([farthest / 50, present_km, longest_km]), farthest, POINTS)

    def at_km(km: float) -> float:
        return rough_unavailability(channel.at_distance(np.array([km * KM])), threshold, conditions, least)

    # The second panel is in dBm if there is a sensitivity, and else in the paper's electrical dB.
    sensitivity, snr_db = sensitivity_of(link), snr_db_at(threshold)
    has_power = not np.isnan(sensitivity)
    level = np.asarray(power_from_snr_db(snr_db, sensitivity) if has_power else snr_db).item()
    needed = row.get("required_transmit_power_dbm" if has_power else "required_snr_db", np.nan)
    # Electrical dB for each dB of the axis.
    per_db = 2 if has_power else 1
    aim = level if np.isnan(needed) else min(needed, level + 100 / per_db)
    levels = np.linspace(
        min(level - 40 / per_db, aim - 10 / per_db), max(level + 40 / per_db, aim + 10 / per_db), POINTS
    )

    def at_level(each: float) -> float:
        return rough_unavailability(
            channel, log_threshold(snr_db + per_db * (each - level)), conditions, least
        )

    with plotting.figure([Path(path)], height=3.1, width=9) as drawing:
        by_distance, by_power, by_month = plotting.panels(
            drawing, ["Distance, at fixed angles", "Power", "Month"]
        )
        _curve(by_distance, distances, at_km, present_km, longest_km, row, least)
        by_distance.set_xlabel("Distance (km)")
        _curve(by_power, levels, at_level, level, needed, row, least)
        by_power.set_xlabel("Transmit power (dBm)" if has_power else plotting.SNR_LABEL)
        by_power.xaxis.set_major_locator(MaxNLocator(6))
        _by_month(by_month, assessment.monthly_unavailability)
        plotting.legend_below(drawing, *_legend(row, least))
        drawing.suptitle(
            ", ".join(plotting.literal(row[name]) for name in ("station", "period") if row[name]), fontsize=9
        )
