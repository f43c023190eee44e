"""Availability against distance and against power, and downtime by month."""

import os
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from fso_outage import plotting
from fso_outage.arrays import Array
from fso_outage.downtime.evaluate import Assessment, require_hardware
from fso_outage.downtime.sizing import at_distance, unavailability
from fso_outage.link import KM, Link, log_threshold, power_from_snr_db, snr_db_at

POINTS = 41
LEAST_SHOWN = 1e-7
_MONTH_HOURS = 24 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def _availability_curve(axes: Axes, x: Array, down: list[float], present: float, row: dict) -> None:
    """The axis is logarithmic in the unavailability, so that each further nine is one step up."""
    axes.plot(x, np.maximum(down, LEAST_SHOWN / 10), color=plotting.COLOURS[0])
    axes.plot(present, max(row["unavailability"], LEAST_SHOWN), **plotting.series(1), clip_on=False)
    wanted = [1 - row["target_availability"]] if "target_availability" in row else []
    for target in wanted:
        axes.axhline(target, color="0.15", **plotting.dashes(1))
    best = max(min(*down, *wanted, 0.1), LEAST_SHOWN)
    axes.set(yscale="log", ylim=(1, 10 ** np.floor(np.log10(best * 0.9))), ylabel="Availability (%)")
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * (1 - value):.10g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.margins(x=0)


def draw(assessment: Assessment, link: Link, path: str | os.PathLike[str]) -> None:
    plotting.check_path(path)
    require_hardware(link, "the plot")
    channel, threshold, row = assessment.channel, assessment.log_threshold, assessment.row
    conditions, distance, snr_db = (
        assessment.conditions.condensed(),
        channel.distance.item(),
        snr_db_at(threshold),
    )
    farthest = np.nanmax([2 * distance, 1.3 * KM * row.get("longest_distance_km", 0)])
    distances = np.linspace(farthest / 50, farthest, POINTS)
    needed = np.nanmin([row.get("required_snr_db", snr_db), snr_db + 100])
    snrs = np.linspace(min(snr_db - 40, needed - 10), max(snr_db + 40, needed + 10), POINTS)
    with plotting.figure([Path(path)], height=3.1, width=9) as drawing:
        by_distance, by_power, by_month = plotting.panels(
            drawing, ["Distance, at fixed angles", "Power", "Month"]
        )
        down = [
            unavailability(at_distance(channel, each), threshold, conditions, LEAST_SHOWN)
            for each in distances
        ]
        _availability_curve(by_distance, distances / KM, down, distance / KM, row)
        by_distance.set_xlabel("Distance (km)")
        down = [unavailability(channel, log_threshold(each), conditions, LEAST_SHOWN) for each in snrs]
        levels = np.append(snrs, snr_db)
        levels = levels if link.sensitivity_dbm is None else power_from_snr_db(levels, link.sensitivity_dbm)
        _availability_curve(by_power, levels[:-1], down, levels[-1], row)
        by_power.set_xlabel(plotting.SNR_LABEL if link.sensitivity_dbm is None else "Transmit power (dBm)")
        by_power.xaxis.set_major_locator(MaxNLocator(6))
        hours = assessment.monthly_unavailability * _MONTH_HOURS
        by_month.bar(
            range(12), np.nan_to_num(hours), color=plotting.COLOURS[0], tick_label=list("JFMAMJJASOND")
        )
        for month in np.flatnonzero(np.isnan(hours)).tolist():
            by_month.text(
                month,
                0.03,
                "no data",
                transform=by_month.get_xaxis_transform(),
                rotation=90,
                ha="center",
                size=7,
            )
        by_month.set(ylabel="Downtime (hours)", xlabel="Month", ylim=(0, None))
        by_month.grid(False, axis="x")
        target = [plotting.key("Target", **plotting.dashes(1))] * ("target_availability" in row)
        plotting.legend_below(
            drawing, [plotting.key("This link", linestyle="none", **plotting.series(1))], target
        )
        drawing.suptitle(
            ", ".join(plotting.literal(row[name]) for name in ("station", "period") if row[name]), fontsize=9
        )
