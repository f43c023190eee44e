"""Plots of a fit beside its record: the tail on a logarithmic scale, and the series."""

import math
import os
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Ellipse, Patch

from fso_outage import plotting
from fso_outage.analysis.fitting import blocks, laws
from fso_outage.analysis.fitting.centroids import PointingFit
from fso_outage.analysis.fitting.fading import FadingFit
from fso_outage.analysis.fitting.families import FAMILIES
from fso_outage.arrays import Array
from fso_outage.link.schema.labels import choice_label

_BAND: dict[str, Any] = {"color": "black", "alpha": 0.18, "linewidth": 0}
_UNRESOLVED: dict[str, Any] = plotting.SHADE | {"edgecolor": "0.8", "zorder": 0}
_MOST_COLUMNS, _MOST_DOTS = 1200, 3000


def _draw_series(axes: Axes, values: Array, step: float, **style: Any) -> None:
    """Draw a series by the least and the greatest value of each stretch, so that a long one loses no fade."""
    starts = np.arange(0, len(values), math.ceil(len(values) / _MOST_COLUMNS))
    extremes = np.column_stack([np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)])
    axes.plot(np.repeat(starts, 2) * step, extremes.ravel(), linewidth=0.5, **style)
    axes.margins(x=0)


def _draw_lower_tail(axes: Axes, fit: FadingFit) -> list[Line2D]:
    """Draw the measured distribution and each law's, and return the laws' legend entries."""
    empirical = fit.measured
    row = fit.rows[0]
    low, high = empirical.band(blocks.draws(row["blocks"]))
    shown = empirical.chances > 0
    axes.fill_between(empirical.levels_db[shown], low[shown], high[shown], **_BAND)
    axes.plot(empirical.levels_db[shown], empirical.chances[shown], color="black", linewidth=1.5)
    least = min(row["resolved_down_to"] / 10, 5e-4)
    deepest = laws.fades_db(fit.laws[0].fitted.link, least) + fit.laws[0].fitted.mean_db
    # A law that is far out must not squeeze the record into a corner.
    left = np.clip(
        deepest, 1.5 * empirical.levels_db[0], empirical.levels_db[np.searchsorted(empirical.chances, least)]
    )
    levels = np.linspace(1.05 * left, empirical.levels_db[np.searchsorted(empirical.chances, 0.95)], 120)
    keys = []
    for law in fit.laws:
        place = FAMILIES.index(law.family)
        style = {"color": plotting.COLOURS[place], **plotting.dashes(place + 1)}
        axes.plot(levels, laws.probabilities_below(law.fitted.link, levels - law.fitted.mean_db), **style)
        keys.append(plotting.key(f"{choice_label('fading', law.family.name)}: {law.verdict}", **style))
    axes.axhspan(least, row["resolved_down_to"], **_UNRESOLVED)
    axes.set(
        yscale="log",
        ylim=(least, 1),
        xlim=levels[[0, -1]],
        xlabel="Power over its mean (optical dB)",
        ylabel="Chance of a lower power",
    )
    return keys


def _draw_fading(fit: FadingFit, path: Path) -> None:
    record = fit.record
    rate = fit.sample_rate_hz
    with plotting.figure([path], height=3.2) as drawing:
        tail, series = plotting.panels(drawing, ["Lower tail", "The record"])
        fits = _draw_lower_tail(tail, fit)
        _draw_series(
            series,
            10 * np.log10(np.maximum(record.series, record.floor) / record.mean),
            1 / (rate or 1),
            color="black",
        )
        series.set(xlabel="Time (s)" if rate else "Sample", ylabel="Power over its mean (optical dB)")
        series.locator_params(axis="x", nbins=5)
        keys = [
            plotting.key("Measured", color="black", linewidth=1.5),
            Patch(label="Its 95 % interval", **_BAND),
        ]
        keys.append(Patch(label="Past what the record resolves", **_UNRESOLVED))
        if (left_out := np.flatnonzero(np.isnan(record.series))).size:
            mark: dict[str, Any] = {
                "color": plotting.COLOURS[1],
                "marker": "|",
                "linestyle": "none",
                "markersize": 8,
            }
            places = left_out[:: math.ceil(len(left_out) / _MOST_DOTS)] / (rate or 1)
            series.plot(places, np.full(len(places), 0.02), transform=series.get_xaxis_transform(), **mark)
            keys.append(plotting.key("Left out", **mark))
        if fit.rows[0]["samples_censored"]:
            floor = 10 * np.log10(record.floor / record.mean)
            series.axhline(floor, color="0.4", **plotting.dashes(2))
            keys.append(plotting.key("Noise floor", color="0.4", **plotting.dashes(2)))
        plotting.legend_below(drawing, keys, fits)


def _draw_pointing(fit: PointingFit, path: Path) -> None:
    gaussian = {"color": plotting.COLOURS[1], **plotting.dashes(1)}
    with plotting.figure([path], height=3.1, width=9) as drawing:
        plane, tail, series = plotting.panels(drawing, ["Centroids", "Tail of the offset", "The record"])
        plane.plot(
            *fit.offsets[:, :: math.ceil(len(fit.radii) / _MOST_DOTS)], ".", color="black", markersize=1.2
        )
        variances, directions = np.linalg.eigh(np.cov(fit.offsets))
        for chance in (0.5, 0.01):
            width, height = 2 * np.sqrt(-2 * np.log(chance) * variances.clip(0))
            angle = np.degrees(np.arctan2(directions[1, 0], directions[0, 0]))
            plane.add_patch(Ellipse((0, 0), width, height, angle=angle, fill=False, zorder=3, **gaussian))
        plane.set(xlabel=f"x from its mean ({fit.unit})", ylabel=f"y from its mean ({fit.unit})")
        plane.set_aspect("equal", "datalim")
        ranks = np.unique(np.geomspace(1, len(fit.radii), 300).astype(int))
        radii = np.sort(fit.radii)[-ranks]
        tail.plot(radii, ranks / len(fit.radii), color="black", linewidth=1.5)
        tail.plot(radii, np.exp(-(radii**2) / 2), **gaussian)
        tail.set(
            yscale="log",
            ylim=(1 / len(fit.radii), 1),
            xlabel="Offset (standard deviations)",
            ylabel="Chance of a larger offset",
        )
        axes_styles = [{"color": plotting.COLOURS[0]}, {"color": plotting.COLOURS[4]}]
        for values, style in zip(fit.offsets, axes_styles, strict=True):
            _draw_series(series, values, 1, **style)
        series.set(xlabel="Frame", ylabel=f"Offset from the mean ({fit.unit})")
        series.locator_params(axis="x", nbins=5)
        plotting.legend_below(
            drawing,
            [plotting.key("Measured", color="black", linewidth=1.5)],
            [plotting.key("Gaussian; in (a), around 50 % and 99 %", **gaussian)],
            *([plotting.key(axis, **style)] for axis, style in zip("xy", axes_styles, strict=True)),
        )


def draw(fit: FadingFit | PointingFit, path: str | os.PathLike[str]) -> None:
    """Save the plot of a fit to a PNG, PDF or SVG file."""
    plotting.check_path(path)
    if isinstance(fit, FadingFit):
        _draw_fading(fit, Path(path))
    else:
        _draw_pointing(fit, Path(path))
